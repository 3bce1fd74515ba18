"""The inequality prover and its rules against brute force, on seeded random statements."""

import operator
import random
import sys
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from sympy import QQ, Rational, ring, symbols

from proofs.results import Status
from proofs.signs import integer, prove, real
from proofs.signs.inference import Cell, Proof, Sign, Step, WrongStep, check, make_cell, subgoals
from proofs.signs.proof_search import search

NAMES = symbols("a b c")
RELATIONS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "==": operator.eq, "!=": operator.ne}


def polynomial(rng, size, degree):
    """A function that works on numbers and on symbols alike, so that brute force needs no sympy."""
    terms = [
        (rng.randint(-3, 4), rng.choices(range(size), k=rng.randint(1, degree)))
        for _ in range(3 * (size > 0))
    ]
    constant = rng.randint(-3, 6)

    def value(point):
        total = constant
        for coefficient, factors in terms:
            for factor in factors:
                coefficient = coefficient * point[factor]
            total = total + coefficient
        return total

    return value


def random_ranges(rng, size, finite):
    ranges = []
    for place in range(size):
        step = rng.choice([1, 1, 2] if finite else [0, 0, 1, 2])
        whole_before = all(earlier[0] for earlier in ranges)
        low = polynomial(rng, place if (whole_before or not step) and rng.random() < 0.3 else 0, 1)
        high = polynomial(rng, place, 1) if finite or rng.random() < 0.6 else None
        ranges.append((step, low, high, rng.choice([1, 1, 2, 3]), rng.random() < 0.3, rng.random() < 0.3))
    return ranges


def as_domain(ranges):
    domain = []
    for name, (step, low, high, divisor, open_low, open_high) in zip(NAMES, ranges, strict=False):
        ends = name, low(NAMES), high and (high(NAMES) + 6) * Rational(1, divisor)
        opens = {"open_low": open_low, "open_high": open_high}
        domain.append(integer(*ends, step, **opens) if step else real(*ends, **opens))
    return domain


def inside(bounds, before, value):
    step, low, high, divisor, open_low, open_high = bounds
    start, end = low(before), high and Fraction(high(before) + 6) / divisor
    above = value > start if open_low else value >= start
    below = end is None or (value < end if open_high else value <= end)
    return above and below and (not step or (value - start) % step == 0)


def points(ranges, finite):
    """All points of a finite range of integers, else a grid that includes the ends."""
    found = [()]
    for bounds in ranges:
        step, low, high, divisor, _, _ = bounds
        grown = []
        for before in found:
            start, end = low(before), Fraction(high(before) + 6) / divisor if high else low(before) + 40
            offsets = range(int(end - start) + 1) if finite else (0, Fraction(1, 9), 1, 2, 3, 4, 8, 1000)
            values = {start + offset for offset in offsets} | {end, (start + end) / Fraction(2)}
            grown += [(*before, value) for value in values if inside(bounds, before, value)]
        found = grown
    return found


def compare_with_brute_force(seed, finite):
    rng = random.Random(seed)
    size = rng.randint(1, 2 if finite else 3)
    ranges = random_ranges(rng, size, finite)
    top, bottom, extra = polynomial(rng, size, 2), polynomial(rng, size, 1), polynomial(rng, size, 1)
    divide, restrict = rng.random() < 0.3 and bottom(NAMES) != 0, rng.random() < 0.3
    admissible = [point for point in points(ranges, finite) if not restrict or extra(point) >= 0]

    def left(point):
        return Fraction(top(point)) / bottom(point) if divide else top(point)

    # A threshold at the least value makes the statement just true or just false.
    defined = [left(point) for point in admissible if not divide or bottom(point)]
    threshold = Fraction(min(defined, default=0)) - rng.choice([0, 0, Fraction(1, 5)])
    relation = rng.choice([">", ">=", ">=", *RELATIONS])

    def holds(point):
        return (not divide or bottom(point) != 0) and RELATIONS[relation](left(point), threshold)

    expr = Rational(1) * top(NAMES) / (bottom(NAMES) if divide else 1)
    given = [(extra(NAMES), ">=", 0)] if restrict else []
    result = prove(
        "random", expr, relation, threshold, as_domain(ranges), given, nonzero=[bottom(NAMES)] * divide
    )
    if result.proved:
        assert all(map(holds, admissible)), seed
        assert admissible or not finite, seed
    elif result.status is Status.REFUTED:
        point = tuple(result.witness.values())
        assert all(inside(bounds, point[:i], point[i]) for i, bounds in enumerate(ranges)), seed
        assert (not restrict or extra(point) >= 0) and not holds(point), seed
    return result.status if admissible else "empty"


@pytest.mark.parametrize("finite", [True, False])
def test_no_answer_contradicts_brute_force_and_nearly_all_are_decided(finite):
    outcomes = Counter(compare_with_brute_force(seed, finite) for seed in range(120))
    assert outcomes[Status.PROVED] >= 20 and outcomes[Status.REFUTED] >= 20
    assert outcomes[Status.UNDECIDED] <= (0 if finite else 6)


RING, X, Y = ring("x y", QQ)


def fails_somewhere(cell):
    def holds(sign, point):
        value = sum(c * point[0] ** a * point[1] ** b for (a, b), c in sign.poly.items())
        return value > 0 if sign.strict else value >= 0

    axes = [range(5) if x in cell.integers else [0, QQ(1, 2), 1, QQ(3, 2), 2, 4] for x in (0, 1)]
    return any(
        all(holds(s, point) for s in cell.given) and not holds(cell.goal, point) for point in product(*axes)
    )


def random_sign(rng):
    terms = rng.sample([X, X, Y, Y, X * Y, X**2, RING.one, RING.one], rng.randint(1, 3))
    return Sign(
        sum(QQ(rng.randint(-3, 3), rng.choice([1, 1, 2])) * term for term in terms), rng.random() < 0.5
    )


def false_cells_stay_false(seed):
    """The rules that applied to a false cell. None of them may leave only cells that can be proved."""
    rng = random.Random(seed)
    integers = frozenset(x for x in (0, 1) if rng.random() < 0.5)
    raw = Cell(random_sign(rng), tuple(random_sign(rng) for _ in range(rng.randint(0, 2))), integers)
    cell = make_cell(*raw)
    if not fails_somewhere(raw):
        return
    assert fails_somewhere(cell), seed
    constant, factors = cell.goal.poly.factor_list()
    signs = [*cell.given, random_sign(rng)]
    steps = [Step("signs"), Step("product", factors=((RING(constant), 1), *factors))]
    for rule, x in product(["empty", "subtract", "case", "shift", "residues", "powers", "range"], (0, 1)):
        steps.append(Step(rule, x, rng.choice(signs), rng.randint(-1, 2)))
    for step in steps:
        try:
            parts = subgoals(cell, step)
        except WrongStep:
            continue
        assert any(fails_somewhere(part) or not isinstance(search(part), Proof) for part in parts), (
            seed,
            step,
        )
        yield step.rule


def test_no_rule_turns_a_false_cell_into_true_ones(monkeypatch):
    monkeypatch.setattr(sys.modules[search.__module__], "MAX_WORK", 500)
    applied = Counter(rule for seed in range(300) for rule in false_cells_stay_false(seed))
    assert set(applied) == {"empty", "subtract", "case", "shift", "residues", "powers", "range", "product"}


def test_the_checker_rejects_a_proof_of_something_else_or_with_a_part_missing():
    cell = make_cell(Sign(4 - X**2), [Sign(2 - X)], frozenset())
    proof = search(cell)
    assert check(cell, proof)
    assert not check(cell._replace(goal=Sign(4 - X**2, True)), proof)
    assert not check(cell._replace(goal=Sign(3 - X**2)), proof)
    assert not check(cell._replace(given=()), proof)
    assert not check(cell, proof._replace(parts=proof.parts[:-1]))
    assert not check(cell, Proof(Step("product", factors=((X, 2),))))


def test_a_search_that_lies_proves_and_refutes_nothing(monkeypatch):
    a = NAMES[0]
    monkeypatch.setattr("proofs.signs.search", lambda cell: Proof(Step("signs")))
    assert prove("false", a, ">", 77, [integer(a, 0)], allow_empty=True).status is Status.UNDECIDED
    monkeypatch.setattr("proofs.signs.search", lambda cell: {})
    assert prove("true", a, ">", -77, [integer(a, 0)]).status is Status.UNDECIDED
