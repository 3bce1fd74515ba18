"""Looking for counterexamples along one variable, by root isolation. The caller confirms what is found."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from sympy import QQ
from sympy.polys.factortools import dup_factor_list
from sympy.polys.rootisolation import dup_isolate_real_roots_sqf

from proofs.signs.inference import Cell, Polynomial, powers

# Isolating the roots of a polynomial with more bits can take minutes.
MAX_BITS = 8000

Point = Mapping[int, Fraction]  # a variable that is missing is 0


def value(poly: Polynomial, point: Point) -> Fraction:
    terms = (
        math.prod((point.get(x, 0) ** n for x, n in enumerate(term) if n), start=_fraction(c))
        for term, c in poly.items()
    )
    return sum(terms, Fraction(0))


def failure_along(cell: Cell, x: int, point: Point) -> Point | None:
    """A point that differs from `point` in x alone, where all that is given holds and the goal fails."""
    conditions = [
        ([value(part, point) for part in reversed(powers(sign.poly, x))], sign.strict)
        for sign in (*cell.given, cell.goal.negated())
    ]
    marks = sorted({Fraction(0)} | {root for line, _ in conditions for root in _roots(line) if root > 0})
    if x in cell.integers:
        candidates = sorted({Fraction(math.floor(mark) + step) for mark in marks for step in (0, 1)})
    else:
        between = [simplest(a, b) for a, b in pairwise([*marks, marks[-1] + 2])]
        candidates = sorted([*marks, *between], key=lambda c: (c.denominator, c))
    for candidate in candidates:
        values = ((_horner(line, candidate), strict) for line, strict in conditions)
        if all(v > 0 if strict else v >= 0 for v, strict in values):
            return {**point, x: candidate}
    return None


def touches_zero(cell: Cell, x: int) -> bool:
    """Whether a goal in x alone seems to be tight at an irrational point, which no bisection can settle."""
    ends = [cell.goal.poly.gcd(sign.poly) for sign in cell.given if sign.poly.degree(x) > 1]
    for poly in [*ends, cell.goal.poly] if cell.goal.strict else ends:
        line = [value(part, {}) for part in reversed(powers(poly, x))]
        for root in _roots(line):
            if _horner(line, root) and all(value(sign.poly, {x: root}) >= 0 for sign in cell.given):
                return True
    return False


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """A fraction strictly between the two, with the smallest denominator."""
    floor = math.floor(low)
    if floor + 1 < high:
        return Fraction(floor + 1)
    if low == floor:
        return floor + Fraction(1, math.floor(1 / (high - floor)) + 1)
    return floor + 1 / simplest(1 / (high - floor), 1 / (low - floor))


def _fraction(number: QQ.dtype) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def _horner(line: list[Fraction], at: Fraction) -> Fraction:
    total = Fraction(0)
    for c in line:
        total = total * at + c
    return total


def _roots(line: list[Fraction]) -> list[Fraction]:
    """The rational roots, and close fractions on both sides of the others. Some may be left out."""
    while line and not line[0]:
        line = line[1:]
    if not line or min(line) >= 0 or max(line) <= 0:
        return []
    if len(line) == 2:
        return [-line[1] / line[0]]
    if sum((c.numerator * c.denominator).bit_length() for c in line) > MAX_BITS:
        return []
    roots = []
    for factor, _ in dup_factor_list([QQ(c.numerator, c.denominator) for c in line], QQ)[1]:
        if len(factor) == 2:
            roots.append(_fraction(-factor[1] / factor[0]))
        else:
            intervals = dup_isolate_real_roots_sqf(factor, QQ, eps=QQ(1, 10**12), inf=QQ(0), fast=True)
            roots += [_fraction(end) for interval in intervals for end in interval]
    return roots
