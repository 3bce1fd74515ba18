"""Whole counts of strings that meet a problem's conditions and miss its goal."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm

from sympy import Symbol

from proofs import signs
from proofs.strategy.proposals import Column, Sample, Sampler
from proofs.strategy.simplex import whole_solution
from proofs.strategy.statements import EPS, expression, value_at
from proofs.strategy.symbols import FIELD

Found = tuple[Sample, list[int]]  # a count for each column of the sample

# How far a state may be from missing the goal, in multiples of eps, and still be worth a search for eps.
MARGINS = [Fraction(8) ** power for power in range(-2, 5)]


def counterexample(sampler: Sampler) -> Found | None:
    for sample in sampler.samples:
        if (counts := _state(sampler, sample, Fraction(0))) is not None:
            return sample, counts
    return None


def narrow_counterexample(sampler: Sampler) -> Found | None:
    """A threshold that is slightly off fails only for eps in narrow windows, which the samples miss.

    So take a state that nearly fails, and solve for eps.
    """
    if sampler.problem.largest_eps is None:
        return None
    for sample in sampler.samples:
        for counts in _near_misses(sampler, sample):
            if (eps := _failing_eps(sampler, sample, counts)) is not None:
                start, *columns = (_at(column, eps) for column in (sample.start, *sample.columns))
                return Sample(eps, start, columns), counts
    return None


def _near_misses(sampler: Sampler, sample: Sample) -> Iterator[list[int]]:
    seen: list[list[int]] = []
    for margin in MARGINS:
        counts = _state(sampler, sample, margin * sample.eps)
        if counts is not None and counts not in seen:
            seen.append(counts)
            yield counts


def _state(sampler: Sampler, sample: Sample, margin: Fraction) -> list[int] | None:
    """Counts that meet the conditions, and miss the goal once `margin` is taken from it."""
    relations = sampler.problem.relations
    table = [sample.origin, *(column.values for column in sample.columns)]
    rows = [
        _whole([sign * each[p] for each in table], relations[p] == ">") for p, sign in sampler.conditions()
    ]
    rows.append(_whole([margin - table[0][0], *(-each[0] for each in table[1:])], relations[0] != ">"))
    return whole_solution(rows)


def _whole(row: list[Fraction], strict: bool) -> list[int]:
    """The condition row >= 0, or row > 0, on whole unknowns as a whole row that is at least 0."""
    scale = lcm(*(entry.denominator for entry in row))
    constant, *factors = (int(entry * scale) for entry in row)
    common = gcd(*factors) or 1
    return [entry // common for entry in (constant - strict, *factors)]


def _failing_eps(sampler: Sampler, sample: Sample, counts: list[int]) -> Fraction | None:
    relations, k = sampler.problem.relations, sample.point[0]
    totals = [FIELD.zero] * len(relations)
    for column, count in zip((sample.start, *sample.columns), (1, *counts), strict=True):
        if count:
            totals = [total + count * each for total, each in zip(totals, column.functions(), strict=True)]
    goal, *given = (expression(total, ("k",)) for total in totals)
    conditions = [
        (side, "==" if sign == "=" else sign, 0) for side, sign in zip(given, relations[1:], strict=True)
    ]
    domain = [
        signs.integer(Symbol("k"), k, k),
        signs.real(EPS, 0, sampler.problem.largest_eps, open_low=True),
    ]
    found = signs.example(domain, [*conditions, (goal, "<=" if relations[0] == ">" else "<", 0)])
    return found["eps"] if found else None


def _at(column: Column, eps: Fraction) -> Column:
    return column._replace(values=[value_at(value, eps, column.point) for value in column.row.values])
