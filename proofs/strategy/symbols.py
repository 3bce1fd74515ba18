"""Symbolic execution: run ordinary code on symbols, once for each way that its comparisons can go.

`explore` splits a region into cases, in each of which the code takes one path. So the code that gives a
file its meaning in the game runs here unchanged, for all k at once.
"""

from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

from sympy import ZZ
from sympy.polys.fields import field

from proofs.strategy.regions import Region, Unsupported, Vector, combine, unit
from strings_game.errors import InputError
from strings_game.strategy.parser import MAX_INDICES

MAX_PATHS = 3000
MAX_MODULUS = 120

# Rational functions of eps, k and the indices of one line, which go by their place.
FIELD, *GENERATORS = field(["eps", "k", *(f"i{place}" for place in range(MAX_INDICES))], ZZ)

Function = Any  # an element of FIELD
T = TypeVar("T")


class Linear:
    """An affine form in k and the indices. Comparing or rounding it may split the current case."""

    __slots__ = ("form",)

    def __init__(self, form: Vector) -> None:
        self.form = form

    def __repr__(self) -> str:
        return f"Linear({' '.join(map(str, self.form))})"

    def _plus(self, factor: int, other: Any) -> Any:
        if isinstance(other, Linear):
            return linear(combine(self.form, factor, other.form))
        if isinstance(other, Nonlinear):
            return Nonlinear(as_function(self) + factor * other.function)
        return Linear((self.form[0] + factor * other, *self.form[1:]))

    def __add__(self, other: Any) -> Any:
        return self._plus(1, other)

    def __sub__(self, other: Any) -> Any:
        return self._plus(-1, other)

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __neg__(self) -> Any:
        return self * -1

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Linear | Nonlinear):
            return Nonlinear(as_function(self)) * other
        return linear(tuple([entry and entry * other for entry in self.form]))

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Linear | Nonlinear):
            return Nonlinear(as_function(self)) / other
        return self if other == 1 else self * (1 / Fraction(other))

    def __rtruediv__(self, other: Any) -> Any:
        return other / Nonlinear(as_function(self))

    def __pow__(self, exponent: int) -> Any:
        return self if exponent == 1 else Nonlinear(as_function(self) ** exponent)

    __radd__ = __add__
    __rmul__ = __mul__

    def __ge__(self, other: Any) -> bool:
        return _ask(">=", self - other)

    def __le__(self, other: Any) -> bool:
        return _ask(">=", other - self)

    def __gt__(self, other: Any) -> bool:
        return not self <= other

    def __lt__(self, other: Any) -> bool:
        return not self >= other

    def __eq__(self, other: Any) -> bool:
        return _ask("=", self - other)

    def __bool__(self) -> bool:
        return self != 0

    def __floor__(self) -> Any:
        return self - _PATH.get().choose("fraction", self.form)

    def __ceil__(self) -> Any:
        return -(-self).__floor__()

    def __mod__(self, modulus: int) -> Any:
        return _plain(_PATH.get().choose("fraction", (self / modulus).form) * modulus)


class Nonlinear:
    """Any other rational function. It can be computed with, but not compared or rounded."""

    __slots__ = ("function",)

    def __init__(self, function: Function) -> None:
        self.function = function

    def __repr__(self) -> str:
        return f"Nonlinear({dict(self.function.numer)}, {dict(self.function.denom)})"

    def __add__(self, other: Any) -> "Nonlinear":
        return Nonlinear(self.function + as_function(other))

    def __sub__(self, other: Any) -> "Nonlinear":
        return Nonlinear(self.function - as_function(other))

    def __rsub__(self, other: Any) -> "Nonlinear":
        return Nonlinear(as_function(other) - self.function)

    def __mul__(self, other: Any) -> "Nonlinear":
        return Nonlinear(self.function * as_function(other))

    def __truediv__(self, other: Any) -> "Nonlinear":
        divisor = as_function(other)
        if not divisor:
            raise InputError("division by zero")
        # The field cancels common factors, so the divisor is kept for a proof that it is not 0.
        _PATH.get().divisors.append(Nonlinear(divisor))
        return Nonlinear(self.function / divisor)

    def __rtruediv__(self, other: Any) -> "Nonlinear":
        return Nonlinear(as_function(other)) / self

    def __pow__(self, exponent: int) -> "Nonlinear":
        return Nonlinear(self.function**exponent if exponent else FIELD.one)

    __radd__ = __add__
    __rmul__ = __mul__

    def _refuse(self, *others: Any) -> Any:
        raise Unsupported("types, ranges, floor, ceil, min and max must be linear in k and the indices")

    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __bool__ = __floor__ = __ceil__ = __mod__ = _refuse


EPS = Nonlinear(GENERATORS[0])


def _plain(number: Any) -> Any:
    return number.numerator if number.denominator == 1 else number


def linear(form: Vector) -> Any:
    """A plain number if no variable is left."""
    return Linear(form) if any(form[1:]) else _plain(form[0])


def form_of(value: Any) -> Vector:
    if isinstance(value, Nonlinear):
        value._refuse()
    return value.form if isinstance(value, Linear) else unit(0, value)


def resolved(value: Any, region: Region) -> Any:
    """The same value on the region, without the variables that earlier ones determine."""
    if not isinstance(value, Linear):
        return value
    vector, scale = region.coordinates(value.form)
    return linear(tuple(_plain(Fraction(entry, scale)) for entry in region.in_variables(vector)))


def variable(place: int, region: Region) -> Any:
    return _variable(place, region.lattice)


@lru_cache(maxsize=4096)
def _variable(place: int, lattice: tuple[Vector, ...]) -> Any:
    return resolved(Linear(unit(place)), Region(lattice=lattice))


def as_function(value: Any) -> Function:
    return value.function if isinstance(value, Nonlinear) else _linear_function(form_of(value))


@lru_cache(maxsize=4096)
def _linear_function(form: Vector) -> Function:
    assert not any(form[len(GENERATORS) :]), "only one line's indices go into a formula"
    vector, scale = Region().coordinates(form)
    top = sum((c * x for c, x in zip(vector[1:], FIELD.ring.gens[1:], strict=False)), FIELD.ring(vector[0]))
    return FIELD.new(top, FIELD.ring(scale))


class _Path:
    """One run. It follows `script` at the first forks, and takes the first branch after that."""

    def __init__(self, region: Region, script: tuple[int, ...]) -> None:
        self.region, self.script = region, script
        self.forks: list[tuple[Region, int]] = []
        self.divisors: list[Nonlinear] = []

    def choose(self, question: str, form: Vector) -> Any:
        branches = _branches(self.region, question, form)
        if not branches:
            raise _Impossible
        if len(branches) == 1 and question != "assume":
            return branches[0][0]
        depth = len(self.forks)
        self.forks.append((self.region, len(branches)))
        answer, self.region = branches[self.script[depth] if depth < len(self.script) else 0]
        return answer


class _Impossible(Exception):
    """The current case has turned out to have no points."""


_PATH: ContextVar[_Path] = ContextVar("path")


@lru_cache(maxsize=50_000)
def _branches(region: Region, question: str, form: Vector) -> list[tuple[Any, Region]]:
    """Each answer that the question may have, with the part of the region that gives it."""
    vector, scale = region.coordinates(form)
    above, below = combine(unit(0, -1), 1, vector), combine(unit(0, -1), -1, vector)
    options: list[tuple[Any, Region | None]]
    if question == "fraction":
        if scale > MAX_MODULUS:
            raise Unsupported(f"rounding would split into more than {MAX_MODULUS} cases")
        if scale == 1:
            return [(0, region)]
        rests = ((rest, combine(vector, -rest, unit(0))) for rest in range(scale))
        options = [(_plain(Fraction(rest, scale)), region.where_divisible(v, scale)) for rest, v in rests]
    elif question == ">=":
        options = [(True, region.where_nonnegative(vector)), (False, region.where_nonnegative(below))]
    else:
        options = [(True, region.where_zero(vector))]
        if question == "=" and options[0][1] is None:
            return [(False, region)]
        if question == "=":
            options += [(False, region.where_nonnegative(side)) for side in (below, above)]
    return [(answer, part) for answer, part in options if part]


def _ask(question: str, difference: Any) -> bool:
    if isinstance(difference, int | Fraction):
        return difference >= 0 if question == ">=" else difference == 0
    return bool(_PATH.get().choose(question, form_of(difference)))


def assume_equal(left: Any, right: Any) -> bool:
    """Drops the points where the two differ. Only for code that runs under `solutions`."""
    return _ask("assume", left - right)


def surely_nonnegative(value: Any) -> bool:
    """Whether the value is at least 0 in all of the current case. This splits nothing."""
    return all(answer for answer, _ in _branches(_PATH.get().region, ">=", form_of(value)))


def divisors() -> list[Nonlinear]:
    """All that the current run has divided by, other than numbers."""
    return _PATH.get().divisors.copy()


def explore(region: Region, run: Callable[[], T]) -> list[tuple[Region, T]]:
    """Cases that cover the region, each with what `run` returns in it. Cases that agree are joined."""
    return _Explorer(region, run, join=True).cases(())


def solutions(region: Region, run: Callable[[], bool]) -> list[Region]:
    """Regions that together hold just the points where `run` returns True."""
    return [part for part, found in _Explorer(region, run, join=False).cases(()) if found]


class _Explorer:
    def __init__(self, region: Region, run: Callable[[], Any], join: bool) -> None:
        self.region, self.run, self.join, self.paths = region, run, join, 0

    def cases(self, script: tuple[int, ...]) -> list[tuple[Region, Any]]:
        """All the cases whose paths start with `script`."""
        self.paths += 1
        if self.paths > MAX_PATHS or len(script) > 200:
            raise Unsupported("there are too many cases")
        path = _Path(self.region, script)
        token = _PATH.set(path)
        try:
            result = self.run()
            found = [(path.region, result)]
        except _Impossible:
            found = []
        finally:
            _PATH.reset(token)
        for depth in reversed(range(len(script), len(path.forks))):
            before, count = path.forks[depth]
            for branch in range(1, count):
                found += self.cases((*script, *[0] * (depth - len(script)), branch))
            # Results are compared as text, since comparing symbols would ask about their values.
            if self.join and len({repr(result) for _, result in found}) == 1:
                found = [(before, found[0][1])]
        return found
