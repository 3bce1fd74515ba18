"""Numbers that are symbols. Ordinary code computes with them, under `cases.explore`.

So the code that gives a file its meaning in the game runs here unchanged, for all k at once.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from sympy import ZZ
from sympy.polys.fields import field

from proofs.strategy.cases import branches, current_path
from proofs.strategy.regions import Region, Unsupported, Vector, combine, unit
from proofs.time_limit import check_time
from strings_game.errors import InputError
from strings_game.strategy.magnitude import MAX_MONOMIALS
from strings_game.strategy.parser import MAX_INDICES

# Rational functions of eps, k and the indices of one line, which go by their place.
FIELD, *GENERATORS = field(["eps", "k", *(f"i{place}" for place in range(MAX_INDICES))], ZZ)

Function = Any  # an element of FIELD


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
        return self - current_path().choose("fraction", self.form)

    def __ceil__(self) -> Any:
        return -(-self).__floor__()

    def __mod__(self, modulus: int) -> Any:
        return _plain(current_path().choose("fraction", (self / modulus).form) * modulus)


class Nonlinear:
    """Any other rational function. It can be computed with, but not compared or rounded."""

    __slots__ = ("function",)

    def __init__(self, function: Function) -> None:
        check_time()
        if len(function.numer) + len(function.denom) > 2 * MAX_MONOMIALS:
            raise Unsupported("the formulas have too many terms")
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
        current_path().divisors.append(Nonlinear(divisor))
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


def _ask(question: str, difference: Any) -> bool:
    if isinstance(difference, int | Fraction):
        return difference >= 0 if question == ">=" else difference == 0
    return bool(current_path().choose(question, form_of(difference)))


def assume_equal(left: Any, right: Any) -> bool:
    """Drops the points where the two differ. Only for code that runs under `solutions`."""
    return _ask("assume", left - right)


def surely_nonnegative(value: Any) -> bool:
    """Whether the value is at least 0 in all of the current case. This splits nothing."""
    return all(answer for answer, _ in branches(current_path().region, ">=", form_of(value)))


def divisors() -> list[Nonlinear]:
    """All that the current run has divided by, other than numbers."""
    return current_path().divisors.copy()
