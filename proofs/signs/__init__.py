"""An exact prover for equations and inequalities between rational functions.

>>> from sympy import symbols
>>> k, j = symbols("k j")
>>> prove("C_2j", (k - 3) * (k - 2 * j), ">=", 0, [integer(k, 6, step=2), integer(j, 1, k / 2)]).proved
True
>>> prove("roots", k**2 - 4 * k + 3, ">", 0, [integer(k, 2)]).witness
{'k': Fraction(2, 1)}

Assumptions on symbols are ignored: only the ranges count. Every denominator that is written must be
non-zero, even if it cancels. Sympy itself turns x/x into 1 on sight, so pass such a divisor in `nonzero`
or build the expression with evaluate=False.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from sympy import Expr, S, Symbol

from proofs.results import Formula, Obligation, Status
from proofs.signs.domain import (
    RELATIONS,
    Condition,
    NotRational,
    Value,
    Variable,
    admits,
    charts,
    denominators,
    describe,
    exact,
    holds_at,
    integer,
    real,
    value_at,
)
from proofs.signs.evidence import Derivation, Evidence
from proofs.signs.inference import Proof, check
from proofs.signs.points import value
from proofs.signs.proof_search import search

__all__ = ["Condition", "Variable", "describe", "example", "integer", "is_empty", "prove", "real"]

Domain = tuple[Variable, ...]
Given = tuple[Condition, ...]
Values = dict[Symbol, Fraction]

_FALSE = (S.Zero, ">", S.Zero)


def prove(
    name: str,
    left: Value,
    relation: str,
    right: Value,
    domain: Sequence[Variable] = (),
    given: Iterable[Condition] = (),
    *,
    nonzero: Iterable[Value] = (),
    allow_empty: bool = False,
) -> Obligation:
    """Decide `left relation right` for all values of the domain that meet the `given` conditions.

    The relation is one of > >= < <= == !=. A variable's bounds may use the variables before it, and its range
    may be empty for some of their values. If no values at all are admissible the result is undecided,
    unless `allow_empty`. A refuted result has a witness, which is a pole if a side is undefined there.
    """
    condition, ranges, conditions = _condition(left, relation, right), tuple(domain), _given(given)
    formula = Formula(condition[0], "=" if relation == "==" else relation, condition[2])
    result = Obligation(name, Status.UNDECIDED, formula, describe(ranges, conditions))
    try:
        poles = [*_domain_poles(ranges, conditions)]
        symbols = frozenset(variable.symbol for variable in ranges)
        divisors = [*map(exact, nonzero)]
        inner = [d for side in (condition[0], condition[2], *divisors) for d in denominators(side, symbols)]
        for divisor in dict.fromkeys([*inner, *divisors]):
            outcome = _nonzero(divisor, ranges, conditions)
            if isinstance(outcome, dict):
                return _refuted(result, outcome, f"the denominator {Formula(divisor)} is 0 there")
            if outcome is None:
                return replace(result, evidence=(f"the denominator {Formula(divisor)} may be 0",))
            poles.append(outcome)
        outcome = _decide(condition, ranges, conditions)
    except NotRational as error:
        return replace(result, evidence=(str(error),))
    if isinstance(outcome, dict):
        sides = (value_at(side, outcome) for side in condition[::2])
        return _refuted(result, outcome, "there the left side is {} and the right side is {}".format(*sides))
    if outcome is None:
        return replace(result, evidence=("neither a proof nor a counterexample was found",))
    if not allow_empty and not isinstance(_decide(_FALSE, ranges, conditions), dict):
        return replace(result, evidence=("no admissible values were found, so this would say nothing",))
    return replace(result, status=Status.PROVED, evidence=Evidence(tuple(poles), outcome))


def example(domain: Sequence[Variable], given: Iterable[Condition] = ()) -> dict[str, Fraction] | None:
    """Small admissible values, or None if none were found. Only `is_empty` proves that there are none."""
    result = prove("", *_FALSE, domain, given)
    return {n: Fraction(v) for n, v in result.witness.items()} if result.status is Status.REFUTED else None


def is_empty(domain: Sequence[Variable], given: Iterable[Condition] = ()) -> bool:
    """Whether it is proved that no values are admissible."""
    return prove("", *_FALSE, domain, given, allow_empty=True).proved


def _condition(left: Value, relation: str, right: Value) -> Condition:
    if relation not in RELATIONS:
        raise ValueError(f"unknown relation {relation!r}")
    return exact(left), relation, exact(right)


def _given(given: Iterable[Condition]) -> Given:
    return tuple(_condition(*condition) for condition in given)


def _refuted(result: Obligation, values: Values, reason: str) -> Obligation:
    witness = {str(symbol): number for symbol, number in values.items()}
    return replace(result, status=Status.REFUTED, witness=witness, evidence=(reason,))


@lru_cache(maxsize=512)
def _domain_poles(domain: Domain, given: Given) -> tuple[Derivation, ...]:
    """Each bound and each condition must be defined for all values that pass the ones before it."""
    if len({str(variable.symbol) for variable in domain}) < len(domain):
        raise ValueError("two variables have the same name")
    places: list[tuple[Expr, Domain, Given]] = [
        (bound, domain[:i], ()) for i, variable in enumerate(domain) for _, _, bound in variable.bounds()
    ]
    places += [(side, domain, given[:i]) for i, condition in enumerate(given) for side in condition[::2]]
    poles = []
    for expr, outer, earlier in places:
        for divisor in denominators(expr, frozenset(variable.symbol for variable in outer)):
            outcome = _nonzero(divisor, outer, earlier)
            if not isinstance(outcome, Derivation):
                raise NotRational(f"the range uses {Formula(expr)}, whose denominator may be 0")
            poles.append(outcome)
    return tuple(poles)


def _nonzero(divisor: Expr, domain: Domain, given: Given) -> Derivation | Values | None:
    for relation in (">", "<"):
        if isinstance(outcome := _decide((divisor, relation, S.Zero), domain, given), Derivation):
            return outcome
    return _decide((divisor, "!=", S.Zero), domain, given)


@lru_cache(maxsize=4096)
def _decide(condition: Condition, domain: Domain, given: Given) -> Derivation | Values | None:
    """The search's word counts for nothing: a proof is replayed, and a point is put into the condition."""
    proofs: list[Proof] = []
    complete = True
    for chart in charts(domain, given):
        for cell in chart.cells(condition):
            outcome = search(cell)
            if isinstance(outcome, Proof) and check(cell, outcome):
                proofs.append(outcome)
                continue
            complete = False
            if isinstance(outcome, dict):
                values = {symbol: value(poly, outcome) for symbol, poly in chart.values.items()}
                if admits(domain, given, values) and not holds_at(condition, values):
                    return values
    return Derivation(condition, domain, given, tuple(proofs)) if complete else None
