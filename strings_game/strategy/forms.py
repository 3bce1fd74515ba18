"""Linear forms in the counters, of which invariants, switches and ranks are made."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from strings_game.errors import InputError
from strings_game.strategy.expressions import (
    Comparison,
    Expr,
    Values,
    check_names,
    evaluate,
    leaves,
    name,
    node,
    number,
)
from strings_game.strategy.magnitude import check_formula

RETIRED = "retired"


class Term(NamedTuple):
    """`coefficient` times each member of `counter` whose index, called `names`, meets the conditions."""

    counter: str
    names: tuple[str, ...]
    conditions: tuple[Comparison, ...]
    coefficient: Expr


class Form(NamedTuple):
    constant: Expr
    terms: tuple[Term, ...]

    def expressions(self) -> Iterator[Expr]:
        yield self.constant
        for term in self.terms:
            yield term.coefficient
            yield from (side for each in term.conditions for side in (each.left, each.right))

    def weight(self, counter: str, index: Sequence[Any], values: Values) -> Any:
        """What one string of class counter[index], or one retired edge, adds to the form."""
        total = 0
        for term in self.terms:
            if term.counter == counter:
                inner = {**values, **dict(zip(term.names, index, strict=False))}
                if all(condition.holds(inner) for condition in term.conditions):
                    total = total + evaluate(term.coefficient, inner)
        return total


class Condition(NamedTuple):
    """`form relation 0`, where the relation is =, >= or >. A "constant" form keeps its value instead."""

    label: str
    text: str
    form: Form
    relation: str

    def __str__(self) -> str:
        return self.text if self.label == self.text else f"{self.label} ({self.text})"


def condition(label: str, text: str, comparison: Comparison, known: set[str]) -> Condition:
    left, relation, right = comparison
    if relation in ("<", "<="):
        left, relation, right = right, relation.replace("<", ">"), left
    return Condition(label, text, linear_form(node("-", left, right), known), relation)


def linear_form(expr: Expr, known: set[str]) -> Form:
    """Raises InputError unless `expr` is linear in the counters, with coefficients in the `known` names."""
    constant, terms = _collect(expr, known, summing=False)
    form = Form(constant or number(0), tuple(terms))
    check_formula(form.constant, known)
    for term in terms:
        check_formula(term.coefficient, known | set(term.names))
        for left, _, right in term.conditions:
            check_formula(node("-", left, right), (known - {"eps"}) | set(term.names))
    return form


def _collect(expr: Expr, known: set[str], summing: bool) -> tuple[Expr | None, list[Term]]:
    """The part without counters, if there is one, and the terms."""
    if not leaves(expr, "count"):
        return expr, []
    if expr.op == "count":
        return None, [_term(expr, known, summing)]
    if expr.op == "Sum":
        return None, _sum(expr, known, summing)
    if expr.op in ("+", "-"):
        (left, terms), (right, more) = (_collect(arg, known, summing) for arg in expr.args)
        if expr.op == "-":
            more = [term._replace(coefficient=node("-", number(0), term.coefficient)) for term in more]
        return (node(expr.op, left or number(0), right) if right else left), terms + more
    if expr.op in ("*", "/"):
        counted, factor = expr.args
        if expr.op == "*" and leaves(factor, "count"):
            counted, factor = factor, counted
        if not leaves(factor, "count"):
            if not summing:
                check_names(factor, known)
            constant, terms = _collect(counted, known, summing)
            terms = [term._replace(coefficient=node(expr.op, term.coefficient, factor)) for term in terms]
            return (node(expr.op, constant, factor) if constant else None), terms
    raise InputError("this is not linear in the counters: add them, and multiply them by numbers only")


def _term(count: Expr, known: set[str], summing: bool) -> Term:
    names: list[str] = []
    conditions = []
    for place, index in enumerate(count.args):
        if summing and index.op == "name" and index.leaf not in {*known, *names, "eps"}:
            names.append(index.leaf)
        else:
            names.append(f"#{place}")
            conditions.append(Comparison(name(names[-1]), "=", index))
    return Term(count.leaf, tuple(names), tuple(conditions), number(1))


def _sum(expr: Expr, known: set[str], summing: bool) -> list[Term]:
    if summing:
        raise InputError("a Sum cannot hold another; one Sum runs over all the indices in it")
    body, *limits = expr.args
    constant, terms = _collect(body, known, summing=True)
    if constant or not all(term.names for term in terms):
        raise InputError("each term of a Sum needs an indexed counter, such as a[j]")
    conditions: list[Comparison] = []
    for index, low, high in zip(limits[::3], limits[1::3], limits[2::3], strict=True):
        conditions += [Comparison(low, "<=", index), Comparison(index, "<=", high)]
    return [term._replace(conditions=(*term.conditions, *conditions)) for term in terms]
