"""Variables with their ranges, and the translation of a statement about them into cells."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from sympy import QQ, Expr, Rational, Symbol
from sympy.polys.rings import PolyRing

from proofs.results import Formula
from proofs.signs.inference import Cell, Polynomial, Sign, evident, make_cell, whole

Value = Any  # a sympy expression, an int or a Fraction
Condition = tuple[Value, str, Value]

RELATIONS = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
}


class NotRational(ValueError):
    """An expression is not a rational function of the variables with rational coefficients."""


class Variable(NamedTuple):
    """Made by `integer` and `real`. A missing bound is None, and a real variable has step 0."""

    symbol: Symbol
    low: Value
    high: Value
    step: int
    open_low: bool
    open_high: bool

    def bounds(self) -> list[Condition]:
        below = (self.symbol, ">" if self.open_low else ">=", self.low)
        above = (self.symbol, "<" if self.open_high else "<=", self.high)
        return [bound for bound in (below, above) if bound[2] is not None]


def integer(
    symbol: Symbol,
    low: Value = None,
    high: Value = None,
    step: int = 1,
    *,
    open_low: bool = False,
    open_high: bool = False,
) -> Variable:
    """The integers between the bounds. With a step they are low, low + step, ..., so low must be whole."""
    if step < 1 or (step > 1 and low is None):
        raise ValueError(f"{symbol}: a step must be positive and needs a lower bound to start from")
    return Variable(symbol, _optional(low), _optional(high), step, open_low, open_high)


def real(
    symbol: Symbol, low: Value = None, high: Value = None, *, open_low: bool = False, open_high: bool = False
) -> Variable:
    return Variable(symbol, _optional(low), _optional(high), 0, open_low, open_high)


def exact(value: Value) -> Expr:
    if isinstance(value, int | Fraction):
        return Rational(value.numerator, value.denominator)
    if isinstance(value, Expr):
        return value
    raise TypeError(f"{value!r} is not a sympy expression, an int or a Fraction")


def _optional(value: Value) -> Value:
    return None if value is None else exact(value)


def describe(domain: Sequence[Variable], given: Sequence[Condition] = ()) -> Formula:
    """Such as: even k >= 6, integer 1 <= j <= k/2, 0 < eps <= 1."""
    phrases = [*map(_phrase, domain), *given]
    return Formula(*[part for phrase in phrases for part in (",", *phrase)][1:])


def _phrase(variable: Variable) -> tuple[object, ...]:
    symbol, low, high, step, open_low, open_high = variable
    if low is not None and low == high and not (open_low or open_high):
        return symbol, "=", low
    bounds = variable.bounds()
    words: tuple[object, ...] = bounds[0] if bounds else (symbol,)
    if len(bounds) == 2:
        words = (low, "<" if open_low else "<=", *bounds[1])
    if step == 2 and low.is_Integer:
        return "odd" if low % 2 else "even", *words
    if step > 1:
        return *words, f"in steps of {step}"
    return ("integer", *words) if step else words


def value_at(expr: Expr, values: Mapping[Symbol, Fraction]) -> Fraction:
    """Plain arithmetic on the expression as it is written. Raises ZeroDivisionError at a pole."""
    if expr.is_Rational:
        return Fraction(expr.p, expr.q)
    if expr.is_Symbol:
        return values[expr]
    first, *others = (value_at(arg, values) for arg in expr.args)
    if expr.is_Pow:
        return first ** int(others[0])
    for other in others:
        first = first + other if expr.is_Add else first * other
    return first


def holds_at(condition: Condition, values: Mapping[Symbol, Fraction]) -> bool:
    left, relation, right = condition
    try:
        return bool(RELATIONS[relation](value_at(left, values), value_at(right, values)))
    except ZeroDivisionError:
        return False


def admits(domain: Sequence[Variable], given: Sequence[Condition], values: Mapping[Symbol, Fraction]) -> bool:
    if not all(holds_at(c, values) for c in (*(b for v in domain for b in v.bounds()), *given)):
        return False
    starts = ((v, value_at(v.low, values) if v.step > 1 else 0) for v in domain if v.step)
    return all((values[v.symbol] - start) % v.step == 0 for v, start in starts)


def denominators(expr: Expr, symbols: frozenset[Symbol]) -> Iterator[Expr]:
    """All that the expression divides by, innermost first. Refuses what is not a rational function."""
    if expr.is_Rational or expr in symbols:
        return
    if not (expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer)):
        kind = "has no range" if expr.is_Symbol else "is not a rational function with exact coefficients"
        raise NotRational(f"{expr} {kind}")
    for arg in expr.args:
        yield from denominators(arg, symbols)
    if expr.is_Pow and expr.exp.p < 0 and not (expr.base.is_Rational and expr.base.p):
        yield expr.base


class Chart(NamedTuple):
    """The variables as polynomials in coordinates that are >= 0, on the part of the domain that it covers."""

    ring: PolyRing
    values: dict[Symbol, Polynomial]
    given: tuple[Sign, ...]
    integers: frozenset[int]

    def quotient(self, expr: Expr) -> tuple[Polynomial, Polynomial]:
        """Numerator and denominator. The latter is not 0 where none of `denominators(expr)` is."""
        one = self.ring.one
        if expr.is_Rational:
            return self.ring.ground_new(QQ(expr.p, expr.q)), one
        if expr.is_Symbol:
            return self.values[expr], one
        top, bottom = self.quotient(expr.args[0])
        if expr.is_Pow:
            n = expr.exp.p
            return (top**n, bottom**n) if n > 0 else (bottom**-n, top**-n) if n else (one, one)
        for a, b in map(self.quotient, expr.args[1:]):
            if expr.is_Mul:
                top, bottom = top * a, bottom * b
            else:
                top, bottom = (top + a, b) if b == bottom else (top * b + a * bottom, bottom * b)
        return top, bottom

    def signs(self, condition: Condition) -> list[Sign]:
        """Polynomial conditions that together say the same, away from the poles."""
        left, relation, right = condition
        (a, b), (c, d) = self.quotient(left), self.quotient(right)
        top, bottom = (a - c, b) if b == d else (a * d - c * b, b * d)
        if not bottom.is_ground:
            top, bottom = top.cancel(bottom)
        if relation == "==":
            return [Sign(top), Sign(-top)] if top else [Sign(top)]
        if relation == "!=":
            return [Sign(top * top, True)]
        if not bottom or not evident(Sign(bottom), ()):
            top = -top if bottom and evident(Sign(-bottom), ()) else top * bottom
        return [Sign(top if relation[0] == ">" else -top, len(relation) == 1)]

    def cells(self, condition: Condition) -> list[Cell]:
        return [make_cell(goal, self.given, self.integers) for goal in self.signs(condition)]

    def restricted(self, conditions: Sequence[Condition]) -> "Chart":
        return self._replace(given=(*self.given, *(s for c in conditions for s in self.signs(c))))


@cache
def _ring(size: int) -> PolyRing:
    return PolyRing([f"x{i}" for i in range(max(size, 1))], QQ)


@lru_cache(maxsize=512)
def charts(domain: tuple[Variable, ...], given: tuple[Condition, ...]) -> list[Chart]:
    """Charts that together cover the domain. No bound and nothing given may have a pole."""
    integers = frozenset(i for i, variable in enumerate(domain) if variable.step)
    found = [Chart(_ring(len(domain)), {}, (), integers)]
    for x, variable in enumerate(domain):
        found = [
            chart._replace(values=chart.values | {variable.symbol: value}).restricted(variable.bounds())
            for chart in found
            for value in _coordinates(chart, variable, chart.ring.gens[x])
        ]
    return [chart.restricted(given) for chart in found]


def _coordinates(chart: Chart, variable: Variable, x: Polynomial) -> list[Polynomial]:
    """Count up from the lower bound if that is a polynomial, else both ways from 0."""
    if variable.low is not None:
        top, bottom = chart.quotient(variable.low)
        if bottom and bottom.is_ground:
            low = top.quo_ground(bottom.LC)
            if not variable.step or whole(low, chart.integers):
                return [low if variable.low == variable.high else low + (variable.step or 1) * x]
    if variable.step > 1:
        raise NotRational(f"{variable.symbol} takes steps from {variable.low}, which may not be whole")
    return [x, -x - variable.step]
