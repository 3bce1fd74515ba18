"""The algorithm without recourse."""

from adversary.engine.board import Board
from adversary.engine.events import Edge, Event


class Maximal:
    """Matches an edge whose ends are free, also after a departure. Ratio 2 in every model.

    An arrival costs O(1), and a departure the degrees of its ends.
    """

    def __call__(self, board: Board, event: Event) -> list[Edge]:
        kind, u, v = event
        if kind == "arrive":
            return [(u, v)] if board.mate(u) is None and board.mate(v) is None else []
        flips: list[Edge] = []
        taken = None
        for end in u, v:
            if board.mate(end) is None:
                for other in board.neighbors(end):
                    if other != taken and board.mate(other) is None:
                        flips.append((end, other))
                        taken = other
                        break
        return flips
