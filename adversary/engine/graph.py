"""The real graph of a game: its edges with their types, the algorithm's matching, and a maximum one."""

from collections.abc import Iterator

from adversary.engine.events import Edge, Vertex, show_edge
from adversary.engine.matching.maximum import MaximumMatching
from adversary.engine.matching.storage import NONE, Copyable, ints

# Above every vertex number, which is a C int. A power of two would make the keys collide in a dict.
KEY_BASE = 2_654_435_761


class TypedGraph(Copyable):
    """Answers questions by the vertices' names. Only the referee, which extends it, changes anything."""

    def __init__(self, k: int, model: str) -> None:
        self.k: int = k
        self.model: str = model
        self.alg: int = 0
        self._optimum: MaximumMatching = MaximumMatching()  # numbers the vertices and knows their neighbours
        self._mate = ints(0)  # the algorithm's, by number, with room to spare
        self._types: dict[int, int] = {}  # by `edge_key`, in order of arrival

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        return edge_key(self._optimum.find(u), self._optimum.find(v)) in self._types

    def edge_count(self) -> int:
        return len(self._types)

    def type(self, u: Vertex, v: Vertex) -> int:
        """How often the edge has been flipped. KeyError if it is not in the graph."""
        flipped = self._types.get(edge_key(self._optimum.find(u), self._optimum.find(v)))
        if flipped is None:
            raise KeyError(f"there is no edge {show_edge(u, v)}")
        return flipped

    def mate(self, v: Vertex) -> Vertex | None:
        number = self._optimum.find(v)
        if number == NONE or self._mate[number] == NONE:
            return None
        return self._optimum.names[self._mate[number]]

    def neighbors(self, v: Vertex) -> list[Vertex]:
        number = self._optimum.find(v)
        return [] if number == NONE else [self._optimum.names[w] for w in self._optimum.neighbors(number)]

    def vertices(self) -> Iterator[Vertex]:
        """Every vertex seen so far, in order of appearance."""
        return iter(self._optimum.names)

    def edges(self) -> Iterator[tuple[Vertex, Vertex, int]]:
        """The edges now in the graph with their types, in order of arrival."""
        names = self._optimum.names
        for key, flipped in self._types.items():
            yield names[key // KEY_BASE], names[key % KEY_BASE], flipped

    def matching(self) -> Iterator[Edge]:
        names = self._optimum.names
        for u in range(len(names)):
            if u < self._mate[u]:
                yield names[u], names[self._mate[u]]


def edge_key(a: int, b: int) -> int:
    """One int for an edge. It is NONE if an end is."""
    return NONE if a == NONE or b == NONE else min(a, b) * KEY_BASE + max(a, b)
