"""Guessing multipliers from linear programs at sample values of k and eps."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import islice
from operator import mul
from typing import Any, NamedTuple

from sympy.polys.matrices import DomainMatrix

from proofs.strategy.effects import Kind
from proofs.strategy.regions import Point, Region, combine, dot, unit
from proofs.strategy.simplex import minimize
from proofs.strategy.statements import Case, along, has_eps, value_at
from proofs.strategy.symbols import FIELD, GENERATORS, Function, as_function

# A longer range of an index is sampled at its ends and in the middle only.
SHORT_RANGE = 8
MAX_COLUMNS = 60


class Row(NamedTuple):
    """What one string of a kind adds to the goal and to each condition. Without a kind: their constants."""

    region: Region
    kind: Kind | None
    values: list[Function]


class Problem(NamedTuple):
    """`relations` has the goal's first, as `Row.values` has."""

    origin: Row
    rows: list[Row]
    relations: list[str]
    largest_eps: Fraction | None
    case: Case = ()


class Column(NamedTuple):
    """A row at a point. Its indices would move with k at these `slopes`."""

    row: Row
    point: Point
    slopes: Sequence[Any]
    values: list[Fraction]

    def functions(self) -> list[Function]:
        k = GENERATORS[1] - self.point[0]
        indices = [
            as_function(slope) * k + FIELD(at) for at, slope in zip(self.point, self.slopes, strict=True)
        ]
        return [along(value, indices[1:]) for value in self.row.values]


class Sample(NamedTuple):
    eps: Fraction
    start: Column
    columns: list[Column]

    @property
    def point(self) -> Point:
        return self.start.point

    @property
    def origin(self) -> list[Fraction]:
        return self.start.values


def spread(region: Region, k: int) -> Iterator[tuple[Point, Sequence[Any]]]:
    """Points with this k, each index with the slope of its nearer bound."""
    first, step = region.lattice[1][:2]
    coordinate, rest = divmod(k - first, step) if step else (0, k - first)
    low, high = region.span((1,))
    if not rest and (low is None or coordinate >= low) and (high is None or coordinate <= high):
        yield from islice(_spread(region, (1, coordinate), (0, Fraction(1, step or 1))), MAX_COLUMNS)


def _spread(
    region: Region, earlier: tuple[int, ...], slopes: tuple[Any, ...]
) -> Iterator[tuple[Point, Sequence[Any]]]:
    place = len(earlier)
    if place > len(region.names):
        yield region.point(earlier), region.point(slopes)
        return
    low, high = region.span(earlier)
    if low is None or high is None:
        return
    ends = (low, high, low + 1, high - 1, (low + high) // 2)
    for value in range(low, high + 1) if high - low < SHORT_RANGE else ends:
        nearest = min(
            region.bounds(place),
            key=lambda row: Fraction(dot(row, (*earlier, value)), abs(row[place])),
            default=None,
        )
        slope = Fraction(-dot(nearest, slopes), nearest[place]) if nearest else 0
        yield from _spread(region, (*earlier, value), (*slopes, slope))


class Sampler:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.extra: list[tuple[Row, Point]] = []

    @cached_property
    def samples(self) -> list[Sample]:
        region, largest = self.problem.origin.region, self.problem.largest_eps or Fraction(1)
        first = region.sample()
        if first is None:
            return []
        later = region.where_nonnegative(combine(region.lattice[1], -2 * first[0] - 8, unit(0)))
        k = ((later and later.sample()) or first)[0]
        choices = [(first[0], largest), (k, largest)]
        if any(has_eps(value) for row in (self.problem.origin, *self.problem.rows) for value in row.values):
            choices = [choices[0], (first[0], largest / 10), (first[0], largest / 997), (k, largest / 10**9)]
        return [sample for choice in dict.fromkeys(choices) for sample in self._samples(*choice)]

    def _samples(self, k: int, eps: Fraction) -> list[Sample]:
        def columns(row: Row) -> list[Column]:
            points = dict(spread(row.region, k))
            known = {point: [0] * len(point) for other, point in self.extra if other is row and point[0] == k}
            return [
                Column(row, point, slopes, [value_at(value, eps, point) for value in row.values])
                for point, slopes in (known | points).items()
            ]

        try:
            stock = [column for row in self.problem.rows for column in columns(row)]
            stock = list({tuple(column.values): column for column in stock}.values())
            return [Sample(eps, start, stock) for start in columns(self.problem.origin)]
        except ZeroDivisionError:
            return []

    def learn(self, row: Row, witness: Mapping[str, Any]) -> None:
        """Sample where a proposal has failed."""
        if witness:
            point = tuple(int(witness[name]) for name in row.region.names)
            if row.region.contains(point):
                self.extra.append((row, point))
            eps = Fraction(witness.get("eps", self.problem.largest_eps or 1))
            self.samples.extend(self._samples(int(witness["k"]), eps))

    def within(self, border: Function, relation: str) -> "Sampler":
        """The same problem where `border` is ">=" 0 or "<" 0."""
        side = Sampler(self.problem._replace(case=(*self.problem.case, (border, relation))))
        side.extra = self.extra
        side.samples = [
            s for s in self.samples if (value_at(border, s.eps, s.point) < 0) == (relation == "<")
        ]
        return side

    def border(self) -> Function | None:
        """A polynomial in k and eps whose sign tells where one sample's multipliers stop working."""
        for own in reversed(self.samples):
            multipliers = self._solve(own)
            for other in self.samples:
                if multipliers and not self._passes(multipliers, other):
                    with suppress(ZeroDivisionError):
                        for margin in self._margins(multipliers, other):
                            if border := _border(margin, own, other):
                                return border
        return None

    def _margins(self, multipliers: list[Function], sample: Sample) -> Iterator[Function]:
        """All that must be at least 0 for the multipliers to pass at a sample."""
        relations = self.problem.relations[1:]
        yield from (each for each, relation in zip(multipliers, relations, strict=True) if relation != "=")
        for column in (sample.start, *sample.columns):
            goal, *others = column.functions()
            yield goal - sum(map(mul, multipliers, others), FIELD.zero)

    def proposals(self, hinted: list[list[Function]]) -> Iterator[list[Function]]:
        """Multipliers that pass at all samples. The simplest come first."""
        count = len(self.problem.relations) - 1
        simple = [[FIELD(int(place == chosen)) for place in range(count)] for chosen in range(-1, count)]
        solved = filter(None, map(self._solve, reversed(self.samples)))
        for source in (hinted, simple, solved):
            yield from (each for each in source if all(self._passes(each, sample) for sample in self.samples))

    def _passes(self, multipliers: list[Function], sample: Sample) -> bool:
        try:
            numbers = [value_at(each, sample.eps, sample.point) for each in multipliers]
        except ZeroDivisionError:
            return False
        relations = self.problem.relations
        signed = list(zip(numbers, relations[1:], strict=True))
        if any(number < 0 for number, relation in signed if relation != "="):
            return False
        if any(column.values[0] < dot(column.values[1:], numbers) for column in sample.columns):
            return False
        left = sample.origin[0] - dot(sample.origin[1:], numbers)
        strict = relations[0] == ">" and not any(number and relation == ">" for number, relation in signed)
        return bool(left > 0 if strict else left >= 0)

    def conditions(self) -> list[tuple[int, int]]:
        """The place and sign of each inequality. An equation gives two."""
        relations = list(enumerate(self.problem.relations))[1:]
        return [
            (place, sign) for place, relation in relations for sign in ((1, -1) if relation == "=" else (1,))
        ]

    def _solve(self, sample: Sample) -> list[Function] | None:
        """The multipliers that are tight, for all k and eps, where the best ones at the sample are."""
        # The last column caps the constant at 1, so that conditions which no state meets get multipliers too.
        cap = [1 - sample.origin[0], *(-value for value in sample.origin[1:])]
        table = [sample.origin, *(column.values for column in sample.columns), cap]
        conditions = self.conditions()
        best = minimize(
            [each[0] for each in table], [[sign * each[p] for each in table] for p, sign in conditions]
        )
        if best is None or best.value < 0:
            return None
        size = len(table) - 1
        places = [place for number, (place, _) in enumerate(conditions, size) if number not in best.basic]
        try:
            tight = [
                column.functions() for number, column in enumerate(sample.columns) if number in best.basic
            ]
            if size - 1 in best.basic:
                constant, *others = sample.start.functions()
                tight.append([constant - FIELD.one, *others])
        except ZeroDivisionError:
            return None
        found = _solve_equations([[*(each[place] for place in places), each[0]] for each in tight])
        if found is None:
            return None
        values = dict(zip(places, found, strict=True))
        return [values.get(place, FIELD.zero) for place in range(1, len(self.problem.relations))]


def _border(margin: Function, good: Sample, bad: Sample) -> Function | None:
    """The part of the margin, numerator or denominator, that has another sign at the bad sample."""
    top, bottom = FIELD(margin.numer), FIELD(margin.denom)
    if value_at(bottom, good.eps, good.point) < 0:
        top, bottom = -top, -bottom
    for border in (-bottom, top):
        if (value_at(border, good.eps, good.point) < 0) != (value_at(border, bad.eps, bad.point) < 0):
            return border
    return None


def _solve_equations(rows: list[list[Function]]) -> list[Function] | None:
    """The one solution of a square system whose last column is its right side, or None."""
    size = len(rows)
    reduced, pivots = DomainMatrix(rows, (size, size + 1), FIELD.to_domain()).rref(method="GJ")
    return [row[-1] for row in reduced.to_list()] if pivots == tuple(range(size)) else None
