"""The search for a proof of a cell, or for a point where it fails. Nothing here needs to be trusted.

Variables are eliminated from the last to the first, which is exact for a goal that is linear in them.
Where that loses too much the cell is split, with more splits allowed in each round.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from proofs.signs.inference import (
    Cell,
    Polynomial,
    Proof,
    Sign,
    Step,
    evident,
    powers,
    subgoals,
    tightened,
    variables,
)
from proofs.signs.points import Point, failure_along, touches_zero, value
from proofs.time_limit import check_time

MAX_WORK = 12_000  # in terms of polynomials, so that a result never depends on the clock
MAX_SPLITS = 8
MAX_DEPTH = 120

Outcome = Proof | Point | None
Bound = tuple[Sign, Polynomial, Polynomial]  # a sign, and the numerator and denominator of the bound on x


def search(cell: Cell) -> Outcome:
    state = _Search()
    for splits in range(MAX_SPLITS + 1):
        if (outcome := state.attempt(cell, splits, 0)) is not None:
            return outcome
    return None


class _Search:
    def __init__(self) -> None:
        self.work_left = MAX_WORK
        self.seen: dict[Cell, tuple[int, Outcome]] = {}

    def attempt(self, cell: Cell, splits: int, depth: int) -> Outcome:
        check_time()
        if evident(cell.goal, cell.given):
            return Proof(Step("signs"))
        for sign in cell.given:
            if evident(sign.negated(), [other for other in cell.given if other != sign]):
                return Proof(Step("empty", sign=sign), (Proof(Step("signs")),))
        tried, outcome = self.seen.get(cell, (-1, None))
        if outcome is None and tried < splits and self.work_left > 0 and depth < MAX_DEPTH:
            self.work_left -= _size(cell)
            self.seen[cell] = splits, None
            outcome = self._explore(cell, splits, depth)
            self.seen[cell] = splits, outcome
        return outcome

    def _explore(self, cell: Cell, splits: int, depth: int) -> Outcome:
        free = sorted(set().union(*(variables(sign.poly) for sign in (cell.goal, *cell.given))))
        if not free:
            return {}
        if len(free) == 1:
            point = failure_along(cell, free[0], {})
            return self._true_on_a_line(cell, free[0], depth) if point is None else point
        for step, cost in _steps(cell, free, splits > 0):
            if self.work_left <= 0:
                break
            outcomes = []
            for part in subgoals(cell, step):
                outcomes.append(self.attempt(part, splits - cost, depth + 1))
                if isinstance(outcomes[-1], dict):
                    for x in [step.x] if step.x >= 0 else reversed(free):
                        if (point := failure_along(cell, x, outcomes[-1])) is not None:
                            return point
            proofs = tuple(outcome for outcome in outcomes if isinstance(outcome, Proof))
            if len(proofs) == len(outcomes):
                return Proof(step, proofs)
        return None

    def _true_on_a_line(self, cell: Cell, x: int, depth: int) -> Proof | None:
        for step, _ in _steps(cell, [x], False):
            if self.work_left <= 0:
                break
            proofs = []
            for part in subgoals(cell, step):
                if not isinstance(outcome := self.attempt(part, 0, depth + 1), Proof):
                    break
                proofs.append(outcome)
            else:
                return Proof(step, tuple(proofs))
        return None


def _size(cell: Cell) -> int:
    coefficients = (c for sign in (cell.goal, *cell.given) for c in sign.poly.values())
    return 4 + sum(1 + (c.numerator * c.denominator).bit_length() // 64 for c in coefficients)


def _steps(cell: Cell, free: list[int], may_split: bool) -> Iterator[tuple[Step, int]]:
    """Steps worth trying, each with the number of splits that it uses up."""
    for sign in cell.given:
        if sign.negated() in cell.given:
            yield Step("empty", sign=sign), 0
        ratios = [cell.goal.poly.get(term, 0) / c for term, c in sign.poly.items() if c < 0]
        step = Step("subtract", sign=sign, times=max(ratios, default=1))
        if step.times > 0 and evident(subgoals(cell, step)[0].goal, cell.given):
            yield step, 0
    for x in free:
        for sign, top, bottom in _bounds(cell, x, 1):
            lossless = x == free[-1] or (top.is_ground and bottom.is_ground)
            if lossless and _known(cell, top) and not _known(cell, -top):
                yield Step("shift", x, sign), 0
                return
    x = free[-1]
    uppers = _least(cell, _bounds(cell, x, -1))
    for sign, _, _ in uppers:
        yield Step("range", x, sign), 0
    if not uppers:
        yield Step("powers", x), 0
    if len(free) == 1:
        yield from ((step, 0) for step in _on_a_line(cell, x, uppers))
    elif may_split:
        yield from ((step, 1) for step in _splits(cell, free, uppers))


def _bounds(cell: Cell, x: int, direction: int) -> list[Bound]:
    """What is given as a lower (1) or an upper (-1) bound on x."""
    linear = ((sign, parts) for sign in cell.given if len(parts := powers(sign.poly, x)) == 2)
    return [
        (sign, -direction * rest, direction * slope)
        for sign, (rest, slope) in linear
        if evident(Sign(direction * slope, True), cell.given)
    ]


def _known(cell: Cell, poly: Polynomial) -> bool:
    """Whether poly >= 0 shows at a glance."""
    forms = (tightened(Sign(poly, strict), cell.integers) for strict in (False, True))
    return evident(Sign(poly), ()) or any(form in cell.given for form in forms)


def _least(cell: Cell, uppers: list[Bound]) -> list[Bound]:
    kept: list[Bound] = []
    for bound in sorted(uppers, key=lambda bound: not bound[0].strict):
        if not any(_known(cell, _gap(bound, other)) for other in kept):
            kept = [other for other in kept if not _known(cell, _gap(other, bound))] + [bound]
    return kept


def _gap(a: Bound, b: Bound) -> Polynomial:
    return a[1] * b[2] - b[1] * a[2]


def _on_a_line(cell: Cell, x: int, uppers: list[Bound]) -> Iterator[Step]:
    """Bisection, which isolates the roots by Descartes' rule of signs. Only double roots need factors."""
    if x not in cell.integers and not cell.goal.poly.is_squarefree:
        yield from _products(cell, [x])
    curved = [sign for sign in cell.given if len(powers(sign.poly, x)) > 2]
    for sign in curved:
        quotient, rest = divmod(cell.goal.poly, sign.poly)
        if not rest and not quotient.is_ground:
            yield Step("product", factors=((sign.poly, 1), (quotient, 1)))
    if x not in cell.integers and touches_zero(cell, x):
        return
    yield from (Step("empty", sign=sign) for sign in curved)
    gen = cell.goal.poly.ring.gens[x]
    if uppers:
        _, top, bottom = uppers[0]
        yield Step("case", sign=Sign(2 * bottom * gen - top))
    else:
        yield Step("case", sign=Sign(gen - _beyond_roots(cell, gen)))


def _beyond_roots(cell: Cell, gen: Polynomial) -> int:
    """A power of 2 from which on every polynomial of the cell shows its sign."""
    cut = 1
    for sign in (cell.goal, *cell.given):
        poly = sign.poly if sign.poly.LC > 0 else -sign.poly
        while poly and not evident(Sign(poly.compose(gen, gen + cut), True), ()):
            check_time()
            cut *= 2
    return cut


def _products(cell: Cell, free: list[int]) -> Iterator[Step]:
    """Each factor is turned to be positive near the origin. Failing that, split where a linear one is 0."""
    constant, factors = cell.goal.poly.factor_list()
    if sum(n for _, n in factors) < 2:
        return
    sample = {x: Fraction(1, 7 ** (1 + place)) for place, x in enumerate(free)}
    turned = []
    for factor, n in factors:
        side = -1 if value(factor, sample) < 0 else 1
        turned.append((side * factor, n))
        constant *= side**n
    if constant > 0:
        yield Step("product", factors=((cell.goal.poly.ring(constant), 1), *turned))
    yield from (Step("case", sign=Sign(f)) for f, _ in turned if f.is_linear and _open(cell, f))


def _open(cell: Cell, poly: Polynomial) -> bool:
    return not (_known(cell, poly) or _known(cell, -poly))


def _splits(cell: Cell, free: list[int], uppers: list[Bound]) -> Iterator[Step]:
    gens, x = cell.goal.poly.ring.gens, free[-1]
    rivals = [top for _, top, _ in _bounds(cell, x, 1)] + [_gap(a, b) for a, b in combinations(uppers, 2)]
    yield from (Step("case", sign=Sign(poly)) for poly in rivals if _open(cell, poly))
    yield from _products(cell, free)
    for _, top, bottom in uppers:
        if x in cell.integers and bottom.is_ground and 1 < bottom.LC <= 6 and bottom.LC.denominator == 1:
            modulus = int(bottom.LC)
            for y in sorted(variables(top) & cell.integers):
                if any(term[y] and c.numerator % modulus for term, c in top.items()):
                    yield Step("residues", y, times=modulus)
    for y in free:
        if y in cell.integers:
            yield Step("case", sign=Sign(gens[y] - 1))
    for _, top, bottom in uppers:
        yield Step("case", sign=Sign(2 * bottom * gens[x] - top))
    cuts = [gens[x] - 1] * (x not in cell.integers) + [gens[x] - gens[y] for y in free[:-1]]
    yield from (Step("case", sign=Sign(poly)) for poly in cuts if _open(cell, poly))
