"""Handing an inequality on a region to the sign prover, and naming points in its results."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any

from sympy import Add, Mul, Rational, S, Symbol

from proofs import signs
from proofs.results import Formula, Obligation, Status
from proofs.signs.domain import RELATIONS
from proofs.strategy.regions import Point, Region, Unsupported, Vector, combine, unit, without
from proofs.strategy.symbols import FIELD, GENERATORS, Function
from proofs.time_limit import check_time
from strings_game.allowance import TooMuchWork
from strings_game.errors import InputError
from strings_game.strategy.error_context import shortened

EPS = Symbol("eps")

Case = tuple[tuple[Function, str], ...]  # polynomials in k and eps, each ">=" 0 or "<" 0


def _symbols(region: Region) -> list[Symbol]:
    return [EPS, *map(Symbol, region.names)]


def _form(vector: Vector, region: Region) -> Any:
    """A vector in the region's coordinates, as an expression in its variables."""
    terms = zip(region.in_variables(vector), (1, *_symbols(region)[1:]), strict=False)
    return Add(*(Rational(c.numerator, c.denominator) * symbol for c, symbol in terms if c))


@lru_cache(maxsize=2048)
def domain_of(region: Region) -> tuple[list[signs.Variable], list[signs.Condition]]:
    variables, given = [], []
    for place, symbol in enumerate(_symbols(region)[1:], 1):
        value, step = region.lattice[place], region.step(place)
        if not step:
            variables.append(signs.integer(symbol, *[_form(value, region)] * 2))
            continue
        rows = _needed(region, place)
        low = next((row for row in rows if row[place] == 1), None)
        high = next((row for row in rows if row[place] < 0), None)
        if low is None and step > 1:
            # The steps have no first value to start from, so a further variable counts them.
            count = Symbol(f"{symbol}#")
            exact = _form(without(value, place), region) + step * count
            variables += [signs.integer(count), signs.integer(symbol, exact, exact)]
            high = None
        else:
            ends = [
                row and _form(combine(value, Fraction(-step, row[place]), row), region) for row in (low, high)
            ]
            variables.append(signs.integer(symbol, ends[0], ends[1], step))
        given += [(_form(row, region), ">=", S.Zero) for row in rows if row not in (low, high)]
    return variables, given


def _needed(region: Region, place: int) -> list[Vector]:
    """The bounds of a coordinate, less those that the other bounds imply."""
    rows = list(region.bounds(place))
    earlier = [row for before in range(1, place) for row in region.bounds(before)]
    for row in sorted(rows):
        others = region._replace(rows=(*earlier, *(other for other in rows if other != row)))
        if others.where_nonnegative(combine(unit(0, -1), -1, row)) is None:
            rows.remove(row)
    return rows


def scope_of(region: Region) -> Formula:
    return signs.describe(*domain_of(region))


def has_eps(function: Function) -> bool:
    return function.numer.degree(0) > 0 or function.denom.degree(0) > 0


def has_indices(function: Function) -> bool:
    return any(any(powers[2:]) for poly in (function.numer, function.denom) for powers in poly)


def is_number(function: Function) -> bool:
    return bool(function.numer.is_ground and function.denom.is_ground)


@lru_cache(maxsize=4096)
def expression(function: Function, names: tuple[str, ...], factored: bool = False) -> Any:
    """If `factored`, the numerator goes by powers of eps, each coefficient in factors, as in the paper."""
    symbols = [EPS, *map(Symbol, names), *FIELD.symbols[len(names) + 1 :]]

    def product(poly: Any) -> Any:
        if not factored or poly.is_ground:
            return poly.as_expr(*symbols)
        number, factors = poly.factor_list()
        return Mul(int(number), *(factor.as_expr(*symbols) ** power for factor, power in factors))

    top = function.numer
    if not factored or not top:
        return product(top) / product(function.denom)
    powers = (product(top.coeff_wrt(0, power)) * EPS**power for power in range(top.degree(0) + 1))
    return Add(*powers) / product(function.denom)


def show(
    name: str,
    left: Function,
    relation: str,
    right: Function,
    region: Region,
    largest_eps: Fraction | None,
    factored: bool = False,
    case: Case = (),
) -> Obligation:
    """Decide `left relation right` on the region, for 0 < eps <= largest_eps, in the given case."""
    check_time()
    variables, given = domain_of(region)
    given = [*given, *((expression(side, region.names), sign, 0) for side, sign in case)]
    sides = [expression(side, region.names, factored) for side in (left, right)]
    exact = "==" if relation == "=" else relation
    if is_number(left) and is_number(right) and RELATIONS[exact](*sides):
        formula = Formula(sides[0], relation, sides[1])
        return Obligation(name, Status.PROVED, formula, scope_of(region), ("both sides are numbers",))
    if any(map(has_eps, (left, right, *(side for side, _ in case)))):
        variables = [*variables, signs.real(EPS, 0, largest_eps, open_low=True)]
    return signs.prove(name, sides[0], exact, sides[1], variables, given, allow_empty=True)


def value_at(function: Function, eps: Fraction, point: Sequence[Any]) -> Fraction:
    """Raises ZeroDivisionError at a pole."""
    check_time()
    values = (eps, *point)
    top, bottom = (
        sum(
            int(c) * prod(x**n for x, n in zip(values, powers, strict=False) if n)
            for powers, c in poly.items()
        )
        for poly in (function.numer, function.denom)
    )
    return Fraction(top, bottom)


def along(function: Function, indices: Sequence[Function]) -> Function:
    """The function with each index replaced by a function of k."""
    values = (*GENERATORS[:2], *indices)
    if not has_indices(function):
        return function
    top, bottom = (
        sum(
            (
                prod((x**n for x, n in zip(values, powers, strict=False) if n), start=FIELD(c))
                for powers, c in poly.items()
            ),
            FIELD.zero,
        )
        for poly in (function.numer, function.denom)
    )
    return top / bottom


def undecided(name: str, reason: str, region: Region | None = None) -> Obligation:
    return Obligation(
        name, Status.UNDECIDED, scope=scope_of(region) if region else Formula(), evidence=(reason,)
    )


def established(name: str, reason: str, regions: Iterable[Region] = ()) -> Obligation:
    cases = [f"case: {scope_of(region)}" for region in regions]
    return Obligation(name, Status.PROVED, evidence=(reason, *cases))


def failure(
    name: str, regions: Sequence[Region], confirm: Callable[[Region, Point], str | None]
) -> Obligation:
    """The symbolic check failed on these regions. `confirm` says what the game's own code finds at a point.

    A region with few points is settled by trying them all.
    """
    open_cases = []
    for region in regions:
        points = region.all_points()
        for point in filter(None, [region.sample()] if points is None else points):
            check_time()
            try:
                fault = confirm(region, point)
            except (Unsupported, TooMuchWork) as error:
                return undecided(name, str(error), region)
            except InputError as error:
                fault = str(error)
            if fault:
                witness = dict(zip(region.names, point, strict=True))
                return Obligation(name, Status.REFUTED, evidence=(shortened(fault),), witness=witness)
        if points is None:
            open_cases.append(region)
    if open_cases:
        return undecided(name, "neither a proof nor a counterexample was found", open_cases[0])
    return established(name, "by symbolic strings, and in these cases by trying each value", regions)


def unless_empty(name: str, regions: Sequence[Region], fault: str) -> Obligation | None:
    """A fault at every point of these regions. None if they have no points, so that the check goes on."""
    outcome = failure(name, regions, lambda *_: fault)
    return None if outcome.proved else outcome
