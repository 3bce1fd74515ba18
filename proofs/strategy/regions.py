"""Sets of whole values for k and the indices, given by linear inequalities, equations and congruences.

A vector holds a constant and then one coefficient for each variable, k first. Equations and congruences
are solved exactly, by writing each variable in integer coordinates. Inequalities are in those
coordinates. A region is dropped as empty only if Fourier-Motzkin elimination finds a contradiction.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import gcd, lcm
from typing import Any, NamedTuple

from strings_game.strategy.parser import MAX_INDICES

# Room for the constant, k, and the indices of two lines.
WIDTH = 2 + 2 * MAX_INDICES
MAX_ROWS = 400
MAX_TRIES = 5000

Vector = tuple[Any, ...]
Substitutions = list[tuple[int, Vector]]
Point = tuple[int, ...]


class Unsupported(Exception):
    """The prover cannot reason about this. Whatever was to be shown stays undecided."""


def unit(place: int, value: Any = 1) -> Vector:
    return (0,) * place + (value,) + (0,) * (WIDTH - place - 1)


def combine(first: Vector, factor: Any, second: Vector) -> Vector:
    return tuple([a + factor * b if b else a for a, b in zip(first, second, strict=True)])


def last_variable(vector: Vector) -> int:
    for place in range(WIDTH - 1, 0, -1):
        if vector[place]:
            return place
    return 0


def without(vector: Vector, place: int) -> Vector:
    return (*vector[:place], 0, *vector[place + 1 :])


IDENTITY = tuple(map(unit, range(WIDTH)))


class Region(NamedTuple):
    """Variable p is lattice[p], which uses coordinates up to p only. Each row is at least 0."""

    names: tuple[str, ...] = ("k",)
    lattice: tuple[Vector, ...] = IDENTITY
    rows: tuple[Vector, ...] = ()

    def step(self, place: int) -> int:
        """The distance between values of a variable. It is 0 if the earlier variables determine it."""
        return int(self.lattice[place][place])

    def coordinates(self, form: Vector) -> tuple[Vector, int]:
        """A form in the variables as a whole form in the coordinates, and its denominator."""
        total = unit(0, form[0])
        for place in range(1, WIDTH):
            if form[place]:
                total = combine(total, form[place], self.lattice[place])
        scale = lcm(*[entry.denominator for entry in total])
        return tuple([int(entry * scale) for entry in total]), scale

    def in_variables(self, vector: Vector) -> Vector:
        form: list[Any] = [0] * WIDTH
        while place := last_variable(vector):
            share = Fraction(vector[place]) / self.step(place)
            form[place] = share.numerator if share.denominator == 1 else share
            vector = combine(vector, -form[place], self.lattice[place])
        return (vector[0], *form[1:])

    def where_nonnegative(self, vector: Vector) -> "Region | None":
        return _region(self, (*self.rows, vector))

    def where_zero(self, vector: Vector) -> "Region | None":
        return self._substituted(_solve(vector))

    def where_divisible(self, vector: Vector, modulus: int) -> "Region | None":
        return self._substituted(_solve_modulo(vector, modulus))

    def where_equal(self, place: int, value: int) -> "Region | None":
        return self.where_zero(combine(self.lattice[place], -value, unit(0)))

    def within_k_of(self, other: "Region") -> "Region | None":
        """Keeps at least the points whose k occurs in `other`."""
        first, step = other.lattice[1][:2]
        if not step:
            return self.where_equal(1, first)
        region = self.where_divisible(combine(self.lattice[1], -first, unit(0)), step)
        for row in other.bounds(1):
            region = region and region.where_nonnegative(region.coordinates(other.in_variables(row))[0])
        return region

    def _substituted(self, substitutions: Substitutions | None) -> "Region | None":
        if substitutions is None:
            return None
        lattice = tuple(_apply(vector, substitutions) for vector in self.lattice)
        return _region(self._replace(lattice=lattice), [_apply(row, substitutions) for row in self.rows])

    def bounds(self, place: int) -> list[Vector]:
        """Inequalities that follow from the rows, and bound one coordinate by the earlier ones."""
        return (_eliminate(self.rows) or {}).get(place, [])

    def span(self, earlier: Sequence[int]) -> tuple[int | None, int | None]:
        """The limits of the next coordinate. `earlier` starts with the 1 that multiplies the constant."""
        place = len(earlier)
        if not self.step(place):
            return 0, 0
        rests = [(row[place], dot(row, earlier)) for row in self.bounds(place)]
        low = max((-(rest // factor) for factor, rest in rests if factor > 0), default=None)
        return low, min((rest // -factor for factor, rest in rests if factor < 0), default=None)

    def point(self, coordinates: Sequence[int]) -> Point:
        return tuple(dot(vector, coordinates) for vector in self.lattice[1 : len(self.names) + 1])

    def contains(self, point: Point) -> bool:
        region: Region | None = self
        for place, value in enumerate(point, 1):
            region = region and region.where_equal(place, value)
        return region is not None

    def sample(self) -> Point | None:
        """A point with a small k. None does not prove that there is none."""
        return next(filter(None, islice(self._walk((1,)), MAX_TRIES)), None)

    def all_points(self) -> list[Point] | None:
        """Every point, or None if there may be too many."""
        if any(len({row[p] > 0 for row in self.bounds(p)}) < 2 for p in self.free()):
            return None
        tried = list(islice(self._walk((1,)), MAX_TRIES))
        return list(filter(None, tried)) if len(tried) < MAX_TRIES else None

    def free(self) -> list[int]:
        return [place for place in range(1, len(self.names) + 1) if self.step(place)]

    def _walk(self, earlier: tuple[int, ...]) -> Iterator[Point | None]:
        """The points in order, and a None for each step so that the caller can give up."""
        if len(earlier) > len(self.names):
            yield self.point(earlier)
            return
        low, high = self.span(earlier)
        low = min(0, high or 0) if low is None else low
        for value in range(low, low + MAX_TRIES if high is None else high + 1):
            yield None
            yield from self._walk((*earlier, value))


def dot(vector: Sequence[Any], values: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(vector, values, strict=False))


def _apply(vector: Vector, substitutions: Substitutions) -> Vector:
    for place, value in substitutions:
        if vector[place]:
            vector = combine(without(vector, place), vector[place], value)
    return vector


def _solve_modulo(vector: Vector, modulus: int) -> Substitutions | None:
    """New coordinates for just the points where `modulus` divides the vector. None if there are none."""
    vector = tuple([entry % modulus for entry in vector])
    place = last_variable(vector)
    if not place:
        return None if vector[0] else []
    common, rest = gcd(vector[place], modulus), without(vector, place)
    earlier = _solve_modulo(rest, common)
    if earlier is None:
        return None
    step = modulus // common
    inverse = pow(vector[place] // common, -1, step)
    offset = tuple([-(entry // common) * inverse % step for entry in _apply(rest, earlier)])
    return [*earlier, (place, combine(offset, step, unit(place)))]


def _solve(vector: Vector) -> Substitutions | None:
    place = last_variable(vector)
    if not place:
        return None if vector[0] else []
    rest = without(vector, place)
    earlier = _solve_modulo(rest, abs(vector[place]))
    if earlier is None:
        return None
    return [*earlier, (place, tuple([-entry // vector[place] for entry in _apply(rest, earlier)]))]


def _strongest(rows: Iterable[Vector]) -> dict[Vector, int] | None:
    """The least constant for each direction, rounded as whole coordinates allow. None if a row is false."""
    strongest: dict[Vector, int] = {}
    for row in rows:
        common = gcd(*row[1:])
        if not common:
            if row[0] < 0:
                return None
            continue
        direction = row[1:] if common == 1 else tuple([entry // common for entry in row[1:]])
        strongest[direction] = min(row[0] // common, strongest.get(direction, row[0] // common))
    return strongest


def _region(region: Region, rows: Iterable[Vector]) -> Region | None:
    strongest = _strongest(rows)
    if strongest is None:
        return None
    region = region._replace(rows=tuple(sorted((constant, *way) for way, constant in strongest.items())))
    for row in region.rows:
        if strongest.get(tuple([-entry for entry in row[1:]])) == -row[0]:
            return region.where_zero(row)
    return None if _eliminate(region.rows) is None else region


@lru_cache(maxsize=20_000)
def _eliminate(rows: tuple[Vector, ...]) -> dict[int, list[Vector]] | None:
    """The bounds of each coordinate, or None if the rows contradict each other.

    Each coordinate that is eliminated can square the number of rows.
    """
    bounds = {}
    remaining = list(rows)
    while remaining:
        place = max(map(last_variable, remaining))
        bounds[place] = [row for row in remaining if row[place]]
        sums = [
            tuple([a * -upper[place] + b * lower[place] for a, b in zip(lower, upper, strict=True)])
            for lower in bounds[place]
            for upper in bounds[place]
            if lower[place] > 0 > upper[place]
        ]
        strongest = _strongest([row for row in remaining if not row[place]] + sums)
        if strongest is None:
            return None
        if len(strongest) > MAX_ROWS:
            raise Unsupported("the ranges of the indices are too intricate")
        remaining = [(constant, *direction) for direction, constant in strongest.items()]
    return bounds
