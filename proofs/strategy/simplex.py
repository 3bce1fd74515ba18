"""Small linear programs in exact arithmetic. They only propose multipliers and states, which are checked."""

import heapq
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from operator import mul
from typing import NamedTuple

from proofs.time_limit import check_time

Row = Sequence[Fraction | int]  # a constant, then one coefficient for each unknown

MAX_NODES = 40


class Optimum(NamedTuple):
    """`basic` numbers the unknowns in the basis. The rows' slacks are numbered after the real ones."""

    value: Fraction
    point: list[Fraction]
    basic: set[int]


def minimize(cost: Row, rows: Sequence[Row]) -> Optimum | None:
    """The least cost with all rows and all unknowns at least 0. None if there is none.

    The simplex method with Bland's rule. A pivot costs rows * unknowns.
    """
    size = len(cost) - 1
    table = [[Fraction(entry) for entry in row] for row in (*rows, cost)]
    outside, basic = [-1, *range(size)], list(range(size, size + len(rows)))

    def pivot(row: int, column: int) -> None:
        check_time()
        factor = table[row][column]
        solved = [entry and -entry / factor for entry in table[row]]
        solved[column] = 1 / factor
        for number, other in enumerate(table):
            if share := other[column]:
                other[column] = Fraction(0)
                table[number] = [a + share * b if b else a for a, b in zip(other, solved, strict=True)]
        table[row] = solved
        basic[row], outside[column] = outside[column], basic[row]

    columns = range(1, size + 1)
    while negative := [row for row in range(len(rows)) if table[row][0] < 0]:
        row = min(negative, key=basic.__getitem__)
        rising = [column for column in columns if table[row][column] > 0]
        if not rising:
            return None
        pivot(row, min(rising, key=outside.__getitem__))
    while cheaper := [column for column in columns if table[-1][column] < 0]:
        column = min(cheaper, key=outside.__getitem__)
        limits = [
            (table[r][0] / -table[r][column], basic[r], r) for r in range(len(rows)) if table[r][column] < 0
        ]
        if not limits:
            return None
        pivot(min(limits)[2], column)
    values = {unknown: row[0] for unknown, row in zip(basic, table, strict=False)}
    return Optimum(table[-1][0], [values.get(unknown, Fraction(0)) for unknown in range(size)], set(basic))


def whole_solution(rows: Sequence[Row]) -> list[int] | None:
    """Small whole unknowns that make all rows at least 0, or None if none are found."""
    size = len(rows[0]) - 1
    total = [0] + [1] * size
    least = minimize(total, rows)
    if least is None:
        return None
    # Near its tip a thin cone has no whole points, so later rounds start further out.
    for reach in (0, 2 * least.value + 10, 100 * least.value + 10_000):
        last = rows[-1]
        margin = reach and minimize([-entry for entry in last], [*rows, [reach] + [-1] * size])
        aim = [[last[0] + margin.value / 2, *last[1:]]] if margin else []
        if (found := _branch(total, [*rows], aim)) is not None:
            return found
    return None


def _branch(cost: Row, rows: list[Row], aim: Sequence[Row]) -> list[int] | None:
    """Branch and bound. A cut is keyed by its unknown and its side, so that a later one replaces it."""
    queue: list[tuple[Fraction, int, dict[tuple[int, int], Row]]] = [(Fraction(0), 0, {})]
    for count in range(1, MAX_NODES):
        if not queue:
            break
        _, _, cuts = heapq.heappop(queue)
        best = minimize(cost, [*rows, *aim, *cuts.values()])
        if best is None:
            continue
        for rounded in ([floor(x) for x in best.point], [ceil(x) for x in best.point]):
            if all(row[0] + sum(map(mul, row[1:], rounded)) >= 0 for row in rows):
                return rounded
        place, value = next((place, x) for place, x in enumerate(best.point) if x.denominator > 1)
        for side, constant in ((1, -ceil(value)), (-1, floor(value))):
            cut = [constant, *(side * (other == place) for other in range(len(best.point)))]
            heapq.heappush(queue, (best.value, -2 * count + (side < 0), {**cuts, (place, side): cut}))
    return None
