"""The comb's plans, and the exact sum that tells which budgets a plan defeats. docs/comb.md has the proof.

The spine's vertices are 1, ..., width - 1. In a phase, the multiples of the period separate the blocks.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from strings_game.errors import InputError

Term = Any  # a number here, a sympy expression when the prover calls

MAX_K = 10**12
# Numbers with many divisors, which become the periods. Up to k = 1,000 the best is at most 840.
WIDTHS = (3, 6, 12, 24, 36, 60, 120, 180, 240, 360, 720, 840, 5040, 55440, 55440 * 2**40)
# A plan for twice the budget holds randomized algorithms to the ratio of four times its load.
RANDOMIZED_BUDGET, RANDOMIZED_LOAD = 2, 4


def forced_ratio(load: Term) -> Term:
    """OPT/ALG if OPT is `load` for each block, and the algorithm is one edge short in each."""
    return load / (load - Fraction(1))


def uncovered_ends(period: Term, complemented: bool) -> list[Term]:
    """The vertices of the block 1, ..., period - 1 that the adversary's matching leaves uncovered."""
    ends = [1] if complemented else []
    if complemented == (period % 2 == 1):
        ends.append(period - 1)
    return ends


def phase_flips(period: Term, blocks: Term, load: Term, opt: Term) -> Term:
    """The flips on the spine that it takes to survive a phase whose cut leaves OPT at `opt` or below."""
    complements = load * blocks - opt
    return (period - 2) * (complements - blocks)


def first_opt(width: Term, period: Term) -> Term:
    """OPT after the first cut: half of the spine's vertices and of the teeth at its uncovered ones."""
    blocks = width // period
    teeth = blocks - 1 + blocks * len(uncovered_ends(period, False))
    return (width - 1 + teeth) // 2


def cut_growth(width: int, old: int, new: int) -> int:
    """The most that the cut from the period `old` to `new` adds to OPT, whichever blocks are complemented."""
    return width // lcm(old, new) * _worst_changes(old, new) // 2


@cache
def _worst_changes(old: int, new: int) -> int:
    """How many vertices can change their cover between two separators that both phases share."""
    span = lcm(old, new)
    uncovered = {start + end for start in range(0, span, new) for end in [0, *uncovered_ends(new, False)]}
    changes = len(uncovered)
    for start in range(0, span, old):
        # A vertex that the old phase leaves uncovered is one change more, or one fewer if it stays so.
        changes += max(
            sum(-1 if start + end in uncovered else 1 for end in [0, *uncovered_ends(old, complemented)])
            for complemented in (False, True)
        )
    return changes


class Phase(NamedTuple):
    """Its cut leaves OPT at `first_opt` or below, and it ends at `last_opt`. Surviving it takes `flips`."""

    period: int
    blocks: int
    first_opt: int
    last_opt: int
    flips: int


@dataclass(frozen=True)
class CombPlan:
    """B, W and the periods. In a phase with S blocks, OPT grows to `load` times S."""

    load: int
    width: int
    periods: tuple[int, ...]

    def __post_init__(self) -> None:
        if self.load < 2 or self.width < 3 or not self.periods:
            raise InputError("a comb needs a load of 2 or more, a width of 3 or more, and a period")
        if any(period < 3 or self.width % period for period in self.periods):
            raise InputError("each period of a comb is at least 3 and divides its width")

    @property
    def bound(self) -> Fraction:
        return Fraction(forced_ratio(self.load))

    @property
    def spine_edges(self) -> int:
        return self.width - 2

    @property
    def max_events(self) -> int:
        """The comb is a tree with a perfect matching, so it has 2 OPT - 1 edges."""
        return 2 * self.load * (self.width // self.periods[-1]) - 1

    def phases(self) -> list[Phase]:
        opts = [first_opt(self.width, self.periods[0])]
        for old, new in pairwise(self.periods):
            opts.append(self.load * (self.width // old) + cut_growth(self.width, old, new))
        phases = []
        for period, opt in zip(self.periods, opts, strict=True):
            blocks = self.width // period
            flips = phase_flips(period, blocks, self.load, opt)
            phases.append(Phase(period, blocks, opt, self.load * blocks, flips))
        return phases

    @cached_property
    def largest_k(self) -> int:
        """The largest k for which the phases take more than k flips for each edge of the spine.

        It is 0 if there is none, or if some cut does not fit into its phase.
        """
        phases = self.phases()
        if any(phase.first_opt > phase.last_opt for phase in phases):
            return 0
        flips = sum(phase.flips for phase in phases)
        return max(0, (flips - 1) // self.spine_edges)


def best_plan(k: int, epsilon: Fraction = Fraction(0)) -> CombPlan:
    """A plan that defeats k: the narrowest whose bound is within epsilon of the best that the widths give.

    It takes O(log k) exact sums for each width, each of O(log k) phases.
    """
    if not 1 <= k <= MAX_K:
        raise InputError(f"the comb has plans for k from 1 to {MAX_K:,}")
    plans = [_lightest_plan(k, width) for width in WIDTHS]
    best = max(plan.bound for plan in plans)
    return next(plan for plan in plans if plan.bound >= best - epsilon)


def played_plan(k: int, epsilon: Fraction | None = None) -> CombPlan:
    """By default it gives up a twentieth of the bound's excess over 1, for a far shorter game."""
    return best_plan(k, epsilon or (comb_bound(k) - 1) / 20)


def comb_bound(k: int) -> Fraction:
    """No deterministic algorithm with the budget k has a ratio below this, even with arrivals alone."""
    return best_plan(k).bound


def randomized_bound(k: int) -> Fraction:
    """The same for randomized algorithms, against a stream that does not depend on their coins."""
    return Fraction(forced_ratio(RANDOMIZED_LOAD * best_plan(RANDOMIZED_BUDGET * k).load))


def _lightest_plan(k: int, width: int) -> CombPlan:
    """Bisects on the load. Only a plan whose exact sum was checked is returned."""
    too_light, enough = 3, 4
    while _plan(enough, width).largest_k < k:
        too_light, enough = enough, 2 * enough
    while enough - too_light > 1:
        load = (too_light + enough) // 2
        if _plan(load, width).largest_k >= k:
            enough = load
        else:
            too_light = load
    return _plan(enough, width)


@lru_cache(maxsize=20_000)
def _plan(load: int, width: int) -> CombPlan:
    """The periods are the divisors up to about twice the load, where the spine alone brings OPT to B S."""
    periods = tuple(period for period in _divisors(width) if 3 <= period <= 2 * load - 4)
    return CombPlan(load, width, periods)


@cache
def _divisors(width: int) -> list[int]:
    """Largest first. The odd part of each of our widths is small."""
    if width % 2:
        return [divisor for divisor in range(width, 0, -2) if width % divisor == 0]
    halves = _divisors(width // 2)
    return sorted({*halves, *(2 * divisor for divisor in halves)}, reverse=True)
