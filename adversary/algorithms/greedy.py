"""Greedy: apply unblocked augmenting paths while there are any."""

from itertools import pairwise

from adversary.engine.board import Board
from adversary.engine.events import Edge, Event
from adversary.engine.matching.maximum import MaximumMatching
from adversary.engine.matching.storage import Copyable


class Greedy(Copyable):
    """Keeps its matching maximum among the edges that an augmenting path may still use.

    A blocked edge is unmatched for even k, and is simply left out. For odd k it is matched and
    freezes both its ends, whose other edges are left out until it departs.
    An event costs one update of a `MaximumMatching`, and one more for each edge that it leaves out.
    """

    def __init__(self) -> None:
        self._usable = MaximumMatching()
        self._frozen: set[int] = set()
        self._k = 0

    def __call__(self, board: Board, event: Event) -> list[Edge] | None:
        kind, u, v = event
        usable, frozen = self._usable, self._frozen
        a, b = usable.number(u), usable.number(v)
        if kind == "arrive":
            path = None if a in frozen or b in frozen else usable.insert(a, b)
        elif a in frozen and usable.mate[a] == b:
            return self._thaw(board, a, b)
        else:
            path = usable.delete(a, b) if usable.has_edge(a, b) else None
        return self._flip(board, list(pairwise(path))) if path else None

    def _flip(self, board: Board, edges: list[tuple[int, int]]) -> list[Edge]:
        """Names the edges, and leaves out from now on what flipping them blocks."""
        usable, names = self._usable, self._usable.names
        k = self._k = self._k or board.k
        flips = []
        for a, b in edges:
            u, v = names[a], names[b]
            flips.append((u, v))
            parity = 1 if usable.mate[a] == b else 0  # of its new type, which saves half of the lookups
            if parity != k % 2 or board.type(u, v) + 1 < k:
                continue
            if k % 2 == 0:
                usable.delete(a, b)
                continue
            self._frozen.update((a, b))
            for end in a, b:
                for other in usable.neighbors(end):
                    if other != usable.mate[end]:
                        usable.delete(end, other)
        return flips

    def _thaw(self, board: Board, a: int, b: int) -> list[Edge]:
        """A blocked matched edge has departed. Each of its ends may now start an augmenting path."""
        usable, frozen = self._usable, self._frozen
        usable.delete(a, b)
        frozen.difference_update((a, b))
        changed: dict[tuple[int, int], None] = {}
        for end in a, b:
            for name in board.neighbors(usable.names[end]):
                other = usable.numbers[name]
                if other in frozen:
                    continue
                for x, y in pairwise(usable.insert(end, other) or ()):
                    edge = min(x, y), max(x, y)
                    if edge in changed:  # the second path undoes the first here
                        del changed[edge]
                    else:
                        changed[edge] = None
        return self._flip(board, list(changed))
