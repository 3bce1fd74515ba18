"""Better prices by linear programs, on HiGHS.

Each path must be dear or gain little. Once it is settled which of the two, the least delta is a linear
program. A descent settles it by the prices that it has, solves, and repeats with the new prices.
"""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from proofs.prices.finder.paths import TOLERANCE, Paths

LEAST_PRICE = 0.01
NEAR = 0.02  # a known path so near to failing is in the program from the start


class Prices(NamedTuple):
    delta: float
    values: np.ndarray


def descend(
    paths: Paths, start: Prices, lean: float, cutoff: float, stop: Callable[[], bool]
) -> Prices | None:
    """Prices that no further program improves, or None if the first program does not get below the cutoff."""
    best = None
    while found := solve(paths, best or start, 1 if best else lean, cutoff, stop):
        best, cutoff = found, found.delta - 1e-5
    return best


def solve(paths: Paths, guide: Prices, lean: float, cutoff: float, stop: Callable[[], bool]) -> Prices | None:
    """The least delta if each path takes the side that is nearer at the guide's prices.

    With a `lean` below 1, more paths are made dear. Paths join the program only once they fail.
    """
    solver = highspy.Highs()
    for option, value in ("output_flag", False), ("presolve", "off"):
        solver.setOptionValue(option, value)
    # Near the guide, as prices far from it would fail on many paths that do not matter.
    low = np.maximum(np.floor(guide.values * 12) / 20, LEAST_PRICE)
    high = np.minimum(np.ceil(guide.values * 32) / 20, 1)
    solver.addVars(paths.size + 1, np.append(low, 0), np.append(high, 1))
    solver.changeColCost(paths.size, 1)
    now, included = Prices(guide.delta - NEAR, guide.values * (1 - NEAR)), np.zeros(0, int)
    solved = False
    while not stop():
        faults = paths.faults(now.values, now.delta)
        faults[included] = 0
        worst = np.argsort(-faults)[: 2 * paths.size]
        worst = worst[faults[worst] > TOLERANCE]
        if solved and not len(worst):
            if not paths.add_failing(now.values, now.delta):
                return now
            continue
        _require(solver, paths, worst, guide, lean)
        included = np.append(included, worst)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        *values, delta = solver.getSolution().col_value
        if delta > cutoff:
            return None
        now, solved = Prices(delta, np.array(values)), True
    return None


def _require(solver: highspy.Highs, paths: Paths, chosen: np.ndarray, guide: Prices, lean: float) -> None:
    """Adds the row cost >= 1 or the row delta - gain >= 0 for each chosen path."""
    costs, gains = paths.costs[chosen], paths.gains[chosen]
    short, excess = 1 - costs @ guide.values - TOLERANCE, gains @ guide.values - guide.delta
    dear = paths.blocked[chosen] | ((lean * short < excess) & costs.any(axis=1))
    matrix = np.column_stack([np.where(dear[:, None], costs, -gains), ~dear])
    rows, columns = matrix.nonzero()
    starts = np.searchsorted(rows, np.arange(len(chosen)))
    unbounded = np.full(len(chosen), highspy.kHighsInf)
    solver.addRows(len(chosen), dear * 1.0, unbounded, len(rows), starts, columns, matrix[rows, columns])
