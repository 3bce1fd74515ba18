"""The rules of inference for polynomial inequalities, and the checker that replays a proof.

A cell says: wherever all variables are >= 0, the `integers` among them are whole, and all that is `given`
holds, the `goal` holds. `subgoals` gives cells that together imply a cell. The search may propose any
step at all, so a proof rests on this file and on the translation into cells, not on the search.
"""

from collections.abc import Iterable
from math import comb, gcd, lcm
from typing import Any, Literal, NamedTuple

Polynomial = Any  # an element of a sympy ring over QQ; a variable is the index of a generator


class Sign(NamedTuple):
    """poly > 0 if strict, else poly >= 0."""

    poly: Polynomial
    strict: bool = False

    def negated(self) -> "Sign":
        return Sign(-self.poly, not self.strict)


class Cell(NamedTuple):
    goal: Sign
    given: tuple[Sign, ...]
    integers: frozenset[int]


class Step(NamedTuple):
    rule: Literal["signs", "empty", "subtract", "case", "shift", "residues", "powers", "range", "product"]
    x: int = -1
    sign: Any = None
    times: Any = 0
    factors: tuple[tuple[Polynomial, int], ...] = ()


class Proof(NamedTuple):
    step: Step
    parts: tuple["Proof", ...] = ()


class WrongStep(Exception):
    """A rule does not apply to a cell."""


def check(cell: Cell, proof: Proof) -> bool:
    try:
        cells = subgoals(cell, proof.step)
    except WrongStep:
        return False
    return len(cells) == len(proof.parts) and all(map(check, cells, proof.parts))


def subgoals(cell: Cell, step: Step) -> list[Cell]:
    goal, given, integers = cell
    match step.rule:
        case "signs":
            _require(evident(goal, given))
            return []
        case "empty":
            _require(step.sign in given)
            return [make_cell(step.sign.negated(), (s for s in given if s != step.sign), integers)]
        case "subtract":
            _require(step.sign in given and step.times > 0)
            rest = goal.poly - step.sign.poly * step.times
            return [cell._replace(goal=Sign(rest, goal.strict and not step.sign.strict))]
        case "case":
            return [make_cell(goal, (*given, side), integers) for side in (step.sign.negated(), step.sign)]
        case "shift":
            return [_shift(cell, step.x, step.sign)]
        case "residues":
            _require(step.x in integers and isinstance(step.times, int) and step.times >= 1)
            x = goal.poly.ring.gens[step.x]
            return [_put(cell, step.x, step.times * x + rest) for rest in range(step.times)]
        case "powers":
            return _eliminate(cell, step.x, powers(goal.poly, step.x), closed_above=False)
        case "range":
            return _range(cell, step.x, step.sign)
        case "product":
            return _product(cell, step.factors)
    raise WrongStep


def evident(sign: Sign, given: Iterable[Sign]) -> bool:
    """No coefficient is negative, and for > 0 some term has only variables that are given as positive."""
    if any(c < 0 for c in sign.poly.values()):
        return False
    if not sign.strict:
        return True
    gens = sign.poly.ring.gens
    return any(all(Sign(gens[x], True) in given for x, n in enumerate(term) if n) for term in sign.poly)


def variables(poly: Polynomial) -> set[int]:
    return {x for term in poly for x, n in enumerate(term) if n}


def powers(poly: Polynomial, x: int) -> list[Polynomial]:
    """The coefficients of x^0, x^1, and so on."""
    parts: list[dict[tuple[int, ...], Any]] = [{} for _ in range(1 + max((t[x] for t in poly), default=0))]
    for term, c in poly.items():
        parts[term[x]][(*term[:x], 0, *term[x + 1 :])] = c
    return [poly.new(part) for part in parts]


def whole(poly: Polynomial, integers: frozenset[int]) -> bool:
    return variables(poly) <= integers and all(c.denominator == 1 for c in poly.values())


def tightened(sign: Sign, integers: frozenset[int]) -> Sign:
    """The same condition with coprime coefficients. On integers, 2x > 3 becomes x - 2 >= 0."""
    varying = [c for term, c in sign.poly.items() if any(term)]
    if not varying:
        return sign
    scale = sign.poly.ring.domain(
        lcm(*(c.denominator for c in varying)), gcd(*(c.numerator for c in varying))
    )
    poly = sign.poly.mul_ground(scale)
    if not variables(poly) <= integers:
        return Sign(poly, sign.strict)
    constant = poly.coeff(1)
    floor = constant.numerator // constant.denominator
    return Sign(poly - constant + (floor - 1 if sign.strict and constant.denominator == 1 else floor))


def make_cell(goal: Sign, given: Iterable[Sign], integers: frozenset[int]) -> Cell:
    """Tightens what is given, drops what says nothing, and puts in 0 for a variable that is at most 0."""
    tight = (tightened(sign, integers) for sign in given)
    cell = Cell(goal, tuple(dict.fromkeys(sign for sign in tight if not evident(sign, ()))), integers)
    for sign in cell.given:
        if len(sign.poly) == 1 and (-sign.poly).is_generator:
            return _put(cell, min(variables(sign.poly)), sign.poly.ring.zero)
    return cell


def _require(condition: bool) -> None:
    if not condition:
        raise WrongStep


def _substituted(sign: Sign, x: int, top: Polynomial, bottom: Polynomial) -> Sign:
    """With top/bottom for x, multiplied by a power of bottom, which must be positive."""
    *lower, total = powers(sign.poly, x)
    for n, part in enumerate(reversed(lower), 1):
        total = total * top + part * bottom**n
    return Sign(total, sign.strict)


def _put(cell: Cell, x: int, value: Polynomial) -> Cell:
    goal, *given = (_substituted(sign, x, value, value.ring.one) for sign in (cell.goal, *cell.given))
    return make_cell(goal, given, cell.integers)


def _linear(cell: Cell, x: int, bound: Sign, direction: int) -> tuple[Polynomial, Polynomial]:
    """(rest, slope) for a given bound that reads rest + direction * slope * x, with slope > 0."""
    _require(bound in cell.given)
    parts = powers(bound.poly, x)
    _require(len(parts) == 2 and evident(Sign(direction * parts[1], True), cell.given))
    return parts[0], direction * parts[1]


def _shift(cell: Cell, x: int, bound: Sign) -> Cell:
    """The value of a lower bound on x becomes the new x."""
    rest, slope = _linear(cell, x, bound, 1)
    old = rest.ring.gens[x]
    others = (sign for sign in cell.given if sign != bound)
    goal, *given = (_substituted(sign, x, old - rest, slope) for sign in (cell.goal, Sign(old), *others))
    integers = cell.integers if whole(bound.poly, cell.integers) else cell.integers - {x}
    return make_cell(goal, [Sign(old, bound.strict), *given], integers)


def _range(cell: Cell, x: int, bound: Sign) -> list[Cell]:
    """With x = t * rest/slope and 0 <= t <= 1, the goal is a sum of terms c_i t^i (1 - t)^(d - i)."""
    rest, slope = _linear(cell, x, bound, -1)
    parts = powers(cell.goal.poly, x)
    d = len(parts) - 1
    scaled = [part * (rest**n if n else 1) * slope ** (d - n) for n, part in enumerate(parts)]
    bernstein = [sum(comb(d - n, i - n) * scaled[n] for n in range(i + 1)) for i in range(d + 1)]
    return _eliminate(cell, x, bernstein, closed_above=not bound.strict)


def _eliminate(cell: Cell, x: int, parts: list[Polynomial], closed_above: bool) -> list[Cell]:
    """The goal is a sum of the parts with weights that are positive inside the range of x.

    At a closed lower end only the first weight is left, at a closed upper end only the last.
    """
    closed_below = Sign(parts[0].ring.gens[x], True) not in cell.given
    ends = {i for i, closed in ((0, closed_below), (len(parts) - 1, closed_above)) if closed}
    goals = [Sign(part, cell.goal.strict and i in ends) for i, part in enumerate(parts)]
    if cell.goal.strict and not ends:
        goals.append(Sign(sum(parts), True))
    given = []
    for sign in cell.given:
        # A condition that only falls with x holds at x = 0 too. The others are forgotten.
        at_zero, *higher = powers(sign.poly, x)
        if all(evident(Sign(-part), ()) for part in higher):
            given.append(Sign(at_zero, sign.strict or evident(Sign(at_zero - sign.poly, True), cell.given)))
    return [make_cell(goal, given, cell.integers) for goal in goals]


def _product(cell: Cell, factors: tuple[tuple[Polynomial, int], ...]) -> list[Cell]:
    """Each factor has the goal's sign. An even power needs nothing for >= 0."""
    product = cell.goal.poly.ring.one
    for factor, exponent in factors:
        _require(exponent >= 1)
        product *= factor**exponent
    _require(product == cell.goal.poly)
    strict = cell.goal.strict
    return [cell._replace(goal=Sign(factor, strict)) for factor, n in factors if strict or n % 2]
