"""What an algorithm sees of the game."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from adversary.events import Edge, Event, Vertex

if TYPE_CHECKING:
    import networkx as nx

    from adversary.referee import Referee


class Board:
    """A read-only view of the referee's graph and matching."""

    def __init__(self, referee: "Referee") -> None:
        self._referee = referee

    @property
    def k(self) -> int:
        return self._referee.k

    @property
    def model(self) -> str:
        return self._referee.model

    def mate(self, v: Vertex) -> Vertex | None:
        return self._referee.mate(v)

    def type(self, u: Vertex, v: Vertex) -> int:
        return self._referee.type(u, v)

    def neighbors(self, v: Vertex) -> list[Vertex]:
        return self._referee.neighbors(v)

    @property
    def matching(self) -> set[Edge]:
        return {(u, v) for u, v, t in self._referee.edges() if t % 2}

    @property
    def graph(self) -> "nx.Graph":
        import networkx as nx

        return nx.Graph((u, v, {"type": t}) for u, v, t in self._referee.edges())


Algorithm = Callable[[Board, Event], Iterable[Edge] | None]
