"""Expression trees and their values.

Evaluation uses Python's operators alone. The game passes in numbers and the prover passes in symbols,
so that both read an expression with the same code.
"""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from strings_game.errors import InputError

MAX_SIZE = 2000
MAX_DEPTH = 100

Values = Mapping[str, Any]

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
    "<=": operator.le,
    "<": operator.lt,
}


class Expr(NamedTuple):
    """`leaf` is the value of a "number", the name of a "name" or "count", or the exponent of a "^"."""

    op: str
    args: tuple["Expr", ...]
    leaf: Any
    size: int
    depth: int


def node(op: str, *args: Expr, leaf: Any = None) -> Expr:
    # A power counts as the product that it stands for, so that towers of powers meet the limit too.
    size = 1 + sum(arg.size for arg in args) * (max(leaf, 1) if op == "^" else 1)
    depth = 1 + max((arg.depth for arg in args), default=0)
    if size > MAX_SIZE:
        raise InputError(f"the expression has more than {MAX_SIZE} parts when written out")
    if depth > MAX_DEPTH:
        raise InputError(f"the expression is nested more than {MAX_DEPTH} deep")
    return Expr(op, args, leaf, size, depth)


def number(value: int | Fraction) -> Expr:
    return node("number", leaf=value)


def name(text: str) -> Expr:
    return node("name", leaf=text)


def _divide(top: Any, bottom: Any) -> Any:
    if isinstance(bottom, int | Fraction) and bottom == 0:
        raise InputError("division by zero")
    return Fraction(top, bottom) if isinstance(top, int) and isinstance(bottom, int) else top / bottom


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "floor": math.floor,
    "ceil": math.ceil,
    "min": min,
    "max": max,
}


def evaluate(expr: Expr, values: Values) -> Any:
    if expr.op == "number":
        return expr.leaf
    if expr.op == "name":
        return values[expr.leaf]
    if expr.op == "^":
        return evaluate(expr.args[0], values) ** expr.leaf
    return _OPERATIONS[expr.op](*(evaluate(arg, values) for arg in expr.args))


def whole(expr: Expr, values: Values) -> Any:
    value = evaluate(expr, values)
    rounded = math.floor(value)
    if rounded != value:
        raise InputError(f"{value} is not a whole number")
    return rounded


def leaves(expr: Expr, op: str) -> set[str]:
    """The names, or the counters, that an expression mentions."""
    own = {expr.leaf} if expr.op == op else set()
    return own.union(*(leaves(arg, op) for arg in expr.args))


def substitute(expr: Expr, replacements: Mapping[str, Expr]) -> Expr:
    if expr.op == "name":
        return replacements.get(expr.leaf, expr)
    return node(expr.op, *(substitute(arg, replacements) for arg in expr.args), leaf=expr.leaf)


def check_names(expr: Expr, allowed: set[str]) -> None:
    """Raise InputError unless the expression is a plain number once the `allowed` names have values."""
    if expr.op == "Sum":
        raise InputError("a Sum cannot stand here")
    if expr.op == "count":
        raise InputError(f"the counter {expr.leaf} cannot stand here")
    if expr.op == "name" and expr.leaf not in allowed:
        known = ", ".join(sorted(each for each in allowed if each.isidentifier()))
        raise InputError(f"the name {expr.leaf} has no value here; these have: {known}")
    for arg in expr.args:
        check_names(arg, allowed)


class Comparison(NamedTuple):
    left: Expr
    relation: str
    right: Expr

    def holds(self, values: Values) -> bool:
        return RELATIONS[self.relation](evaluate(self.left, values), evaluate(self.right, values))
