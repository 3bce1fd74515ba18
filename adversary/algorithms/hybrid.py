"""AMP with L-Greedy's short augmentations between its phases: the paper's open question."""

from fractions import Fraction

from adversary.algorithms.amp import Amp
from adversary.algorithms.l_greedy import checked_length, short_augmentations
from adversary.engine.board import Board
from adversary.engine.events import Edge, Vertex


class Hybrid(Amp):
    """Both parts steer toward the same OPT. No bound is claimed. An event costs as in both parts together."""

    def __init__(self, r: Fraction | None = None, L: int | None = None) -> None:
        super().__init__(r)
        self.L = checked_length(L)

    def between_phases(self, board: Board, changed: list[Vertex]) -> list[Edge]:
        return short_augmentations(board, self.optimum, changed, self.L)
