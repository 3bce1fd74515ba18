"""The exact sums of the comb's plans, counted again on sets of vertices rather than by their formulas."""

from itertools import pairwise

from proofs.results import Formula, Obligation, all_of, fact
from strings_game.comb_plan import CombPlan

MAX_COUNTED_WIDTH = 60_000
WORST_CUT = "In the exact sum of so wide a plan, `cut_growth` is the most that a cut adds to OPT."


def exact_sum(plan: CombPlan, budget: int) -> Obligation:
    is_counted = plan.width <= MAX_COUNTED_WIDTH
    opts = _opts_after_cuts(plan) if is_counted else [phase.first_opt for phase in plan.phases()]
    fit, flips = True, 0
    for period, opt in zip(plan.periods, opts, strict=True):
        blocks = plan.width // period
        complements = plan.load * blocks - opt
        fit &= complements >= 0
        flips += (period - 2) * (complements - blocks)
    allowed = budget * (plan.width - 2)
    return all_of(
        f"B = {plan.load} and W = {plan.width} force {plan.bound} at k = {budget}",
        [
            fact("each cut fits", fit, f"the periods are {', '.join(map(str, plan.periods))}"),
            fact("its exact sum", flips > allowed, "added in whole numbers", Formula(flips, ">", allowed)),
        ],
        trusted=[] if is_counted else [WORST_CUT],
    )


def _opts_after_cuts(plan: CombPlan) -> list[int]:
    """Each change of a vertex's cover adds a vertex to the comb, and OPT is half of its vertices."""
    spine = set(range(1, plan.width))

    def uncovered(period: int) -> set[int]:
        return spine.difference(*(_covered(start, period, False) for start in range(0, plan.width, period)))

    opts = [(len(spine) + len(uncovered(plan.periods[0]))) // 2]
    for old, new in pairwise(plan.periods):
        wanted = spine - uncovered(new)
        changes = 0
        for start in range(0, plan.width, old):
            covered_next = wanted.intersection(range(start, start + old))
            changes += max(len(_covered(start, old, state) ^ covered_next) for state in (False, True))
        opts.append(plan.load * (plan.width // old) + changes // 2)
    return opts


def _covered(start: int, period: int, complemented: bool) -> set[int]:
    """The ends of every second edge in the block that follows the vertex `start`."""
    first = start + 2 if complemented else start + 1
    return {end for left in range(first, start + period - 1, 2) for end in (left, left + 1)}
