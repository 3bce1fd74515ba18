"""What an algorithm sees of the game."""

from collections.abc import Callable, Iterable, Iterator, MutableSet, Set
from functools import cached_property
from typing import TYPE_CHECKING, Any

from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.graph import TypedGraph
from adversary.engine.mirror import Mirror

if TYPE_CHECKING:
    import networkx as nx


class Board:
    """The graph and matching as they stand. Changing anything here changes nothing in the game."""

    # The referee empties __dict__ before each event, which undoes assignments such as board.k = 9.
    __slots__ = ("__dict__", "_mirror", "_truth")

    def __init__(self, truth: TypedGraph, mirror: Mirror) -> None:
        self._truth = truth
        self._mirror = mirror

    @cached_property
    def k(self) -> int:
        """The budget: no edge is flipped more often."""
        return self._truth.k

    @cached_property
    def model(self) -> str:
        return self._truth.model

    def mate(self, v: Vertex) -> Vertex | None:
        """The vertex matched to v, or None."""
        return self._truth.mate(v)

    def type(self, u: Vertex, v: Vertex) -> int:
        """How often the edge has been flipped. KeyError if it is not in the graph."""
        return self._truth.type(u, v)

    def neighbors(self, v: Vertex) -> list[Vertex]:
        """The neighbours of v, oldest edge first."""
        return self._truth.neighbors(v)

    @cached_property
    def matching(self) -> "Matching":
        """The matched edges, each once. `in` knows both directions of an edge."""
        return Matching(self._truth)

    @cached_property
    def graph(self) -> "nx.Graph":
        """A networkx graph of all vertices seen so far, whose edges carry "type"."""
        return self._mirror.graph()


class Matching(MutableSet[Edge]):
    """A view of the matched edges. The first change turns it into a private copy."""

    def __init__(self, truth: TypedGraph) -> None:
        self._truth = truth
        self._own: dict[Edge, None] | None = None

    def __contains__(self, edge: Any) -> bool:
        if not isinstance(edge, tuple | list | set | frozenset) or len(edge) != 2:
            return False
        u, v = edge
        if self._own is None:
            return v is not None and self._truth.mate(u) == v
        return (u, v) in self._own or (v, u) in self._own

    def __iter__(self) -> Iterator[Edge]:
        return self._truth.matching() if self._own is None else iter(self._own)

    def __len__(self) -> int:
        return self._truth.alg if self._own is None else len(self._own)

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self)) + "}" if self else "set()"

    def _edges(self) -> dict[Edge, None]:
        if self._own is None:
            self._own = dict.fromkeys(self)
        return self._own

    def add(self, edge: Edge) -> None:
        if edge not in self:
            self._edges()[edge] = None

    def discard(self, edge: Edge) -> None:
        u, v = edge
        self._edges().pop((u, v), None)
        self._edges().pop((v, u), None)

    def clear(self) -> None:
        self._own = {}

    def update(self, edges: Iterable[Edge]) -> None:
        for edge in edges:
            self.add(edge)

    def copy(self) -> "Matching":
        return self._from_iterable(self)

    def __deepcopy__(self, memo: object) -> "Matching":
        return self.copy()

    __copy__ = copy

    def _from_iterable(self, edges: Iterable[Edge]) -> "Matching":  # type: ignore[override]
        """Builds the results of &, |, - and ^, so that they too ignore the direction of an edge."""
        result = Matching(self._truth)
        result.clear()
        result.update(edges)
        return result

    def union(self, edges: Iterable[Edge]) -> "Matching":
        return self._from_iterable([*self, *edges])

    def intersection(self, edges: Iterable[Edge]) -> "Matching":
        return self._from_iterable(edge for edge in edges if edge in self)

    def difference(self, edges: Iterable[Edge]) -> "Matching":
        others = self._from_iterable(edges)
        return self._from_iterable(edge for edge in self if edge not in others)

    def symmetric_difference(self, edges: Iterable[Edge]) -> "Matching":
        others = self._from_iterable(edges)
        return self.difference(others).union(others.difference(self))

    # The inherited ones ask the other set, which may know only one direction.
    __sub__ = difference  # type: ignore[assignment]
    __xor__ = __rxor__ = symmetric_difference  # type: ignore[assignment]

    def __le__(self, edges: Any) -> bool:
        return not self.difference(edges)

    def __eq__(self, edges: object) -> bool:
        return isinstance(edges, Set) and len(self) == len(edges) and self <= edges


Algorithm = Callable[[Board, Event], Iterable[Edge] | None]
