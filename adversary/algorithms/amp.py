"""AMP, the doubling algorithm of Avitabile, Mathieu and Parkinson."""

import math
from collections.abc import Callable
from fractions import Fraction

from adversary.algorithms.l_greedy import follow
from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.matching import MaximumMatching
from adversary.errors import InputError
from proofs.bounds import amp, even_budget


class Amp:
    """Moves to its own OPT whenever floor(log_r OPT) passes its highest value, and rests in between.

    By default r^(budget - 2) = budget - 1, and r = 2 for k <= 3.
    An event costs one update of OPT, and a phase O(1) for each vertex at which OPT has changed.
    """

    def __init__(self, r: Fraction | None = None) -> None:
        if r is not None and (not isinstance(r, Fraction | int) or r <= 1):
            raise InputError(f"r must be a fraction above 1, such as 3/2, not {r}")
        self.r = r
        self.optimum = MaximumMatching()
        self._next_phase = 1  # the size of OPT that starts it
        self._changed: dict[Vertex, None] = {}  # since the phase began; a set's order would vary

    def __call__(self, board: Board, event: Event) -> list[Edge] | None:
        changed = follow(self.optimum, event)
        if not changed:
            return None
        self._changed.update(dict.fromkeys(changed))
        if self.optimum.size < self._next_phase:
            return self.between_phases(board, changed)
        budget = even_budget(board.k)
        self._next_phase = next_phase(self.optimum.size, budget, self.r)
        return self._move_to_optimum(board, budget)

    def between_phases(self, board: Board, changed: list[Vertex]) -> list[Edge] | None:
        return None

    def _move_to_optimum(self, board: Board, budget: int) -> list[Edge]:
        alg, opt = board.mate, self.optimum.partner
        flips: list[Edge] = []
        dropped: set[Vertex] = set()
        for v in self._changed:
            w = alg(v)
            if w is not None and w != opt(v) and v not in dropped and board.type(v, w) < budget:
                flips.append((v, w))
                dropped.update((v, w))
        taken: set[Vertex] = set()
        for v in self._changed:
            w = opt(v)
            if w is None or v in taken or board.type(v, w) >= budget:
                continue
            # For k = 1 an edge outside OPT cannot be dropped, and may be in the way.
            if all(end in dropped or alg(end) is None for end in (v, w)):
                flips.append((v, w))
                taken.add(w)
        self._changed.clear()
        return flips


def next_phase(size: int, budget: int, r: Fraction | None = None) -> int:
    """The least n with floor(log_r n) > floor(log_r size). Floats only guess; integers decide."""
    # r is the root-th root of power.
    if r is None and budget >= 4:
        proved = amp(budget)
        power, root = Fraction(proved.base), proved.root
    else:
        power, root = Fraction(r or 2), 1
    p, q = power.numerator, power.denominator
    # While r <= 1 + 1/size each size starts a phase. Seeing that spares huge powers for r near 1.
    if size * (p - q) <= q if root == 1 else (size + 1) * p.bit_length() <= root:
        return size + 1
    log_r = (math.log(p) - math.log(q)) / root
    raised = size**root
    level = _least(lambda n: p**n > raised * q**n, int(math.log(size) / log_r) + 1)
    above, below = p**level, q**level
    if root == 1:
        return -(-above // below)
    return _least(lambda n: n**root >= above, math.ceil(math.exp(level * log_r)))


def _least(holds: Callable[[int], bool], guess: int) -> int:
    """The least positive n from which on `holds` is true, given a guess close to it."""
    while not holds(guess):
        guess += 1
    while guess > 1 and holds(guess - 1):
        guess -= 1
    return guess
