"""How large an expression can get, read from its tree alone, so that a huge one is refused unevaluated."""

from collections.abc import Mapping
from math import comb, log10
from typing import NamedTuple

from strings_game.errors import InputError
from strings_game.strategy.expressions import Expr, check_names, leaves

MAX_DIGITS = 100
MAX_DEGREE = 24
MAX_MONOMIALS = 500
MAX_INDEX_DIGITS = 30
MAX_INDEX_DEGREE = 4


class Size(NamedTuple):
    """Upper bounds for a polynomial with whole coefficients: their total in digits, and its degree."""

    digits: float
    degree: int

    def times(self, other: "Size") -> "Size":
        return Size(self.digits + other.digits, self.degree + other.degree)

    def plus(self, other: "Size") -> "Size":
        smaller, larger = sorted((self.digits, other.digits))
        return Size(larger + log10(1 + 10 ** (smaller - larger)), max(self.degree, other.degree))

    def either(self, other: "Size") -> "Size":
        return Size(max(self.digits, other.digits), max(self.degree, other.degree))


ONE, VARIABLE = Size(0, 0), Size(0, 1)


def check_formula(expr: Expr, allowed: set[str]) -> None:
    """Raise InputError unless this is a number of moderate size once the `allowed` names have values."""
    check_names(expr, allowed)
    digits, degree = Size.either(*_as_fraction(expr, {}))
    if digits > MAX_DIGITS:
        raise InputError(f"multiplied out, its numbers pass the limit of {MAX_DIGITS} digits")
    if degree > MAX_DEGREE:
        raise InputError(f"multiplied out, it passes the limit of degree {MAX_DEGREE}")
    if comb(degree + len(leaves(expr, "name")), degree) > MAX_MONOMIALS:
        raise InputError(f"multiplied out, it could pass the limit of {MAX_MONOMIALS} terms")


def index_size(low: Expr, high: Expr, earlier: Mapping[str, Size]) -> Size:
    """The size of an index as a function of k, given those of the earlier ones. Refuses a huge one."""
    size = _as_fraction(low, earlier)[0].either(_as_fraction(high, earlier)[0])
    if size.digits > MAX_INDEX_DIGITS or size.degree > MAX_INDEX_DEGREE:
        raise InputError(
            f"a range passes the limit of {MAX_INDEX_DIGITS} digits and degree {MAX_INDEX_DEGREE} in k"
        )
    return size


def _as_fraction(expr: Expr, names: Mapping[str, Size]) -> tuple[Size, Size]:
    """The sizes of its numerator and denominator."""
    if expr.op == "number":
        return Size(log10(abs(expr.leaf.numerator) or 1), 0), Size(log10(expr.leaf.denominator), 0)
    if expr.op == "name":
        return names.get(expr.leaf, VARIABLE), ONE
    (top, bottom), *others = (_as_fraction(arg, names) for arg in expr.args)
    if expr.op == "^":
        power = max(expr.leaf, 1)
        return Size(power * top.digits, power * top.degree), Size(
            power * bottom.digits, power * bottom.degree
        )
    if expr.op in ("floor", "ceil"):
        return top.either(bottom), ONE
    ((other_top, other_bottom),) = others
    if expr.op == "*":
        return top.times(other_top), bottom.times(other_bottom)
    if expr.op == "/":
        return top.times(other_bottom), bottom.times(other_top)
    if expr.op in ("min", "max"):
        return top.either(other_top), bottom.either(other_bottom)
    return top.times(other_bottom).plus(other_top.times(bottom)), bottom.times(other_bottom)
