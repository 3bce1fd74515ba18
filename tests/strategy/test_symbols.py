"""The prover's symbolic layer against plain enumeration."""

import random
from fractions import Fraction
from itertools import product

import pytest

from proofs.signs.domain import admits
from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.cases import explore
from proofs.strategy.lookup import Shape, coincidences, instances
from proofs.strategy.regions import Region, dot, unit
from proofs.strategy.statements import domain_of
from proofs.strategy.structure import is_string
from proofs.strategy.symbols import form_of, variable
from strings_game.errors import InputError
from strings_game.strategy.parser import Parser
from strings_game.strings import bare, canonical, check

BOX = range(-3, 5)
BUDGETS = Region().where_nonnegative((-2, *unit(1)[1:])).where_nonnegative((7, *unit(1, -1)[1:]))


@pytest.mark.parametrize("seed", range(40))
def test_cases_partition_the_points_and_agree_with_numbers(seed):
    rng = random.Random(seed)
    a, b, c = ([rng.randint(-3, 3) for _ in range(4)] for _ in range(3))
    modulus = rng.randint(2, 4)

    def run(*values):
        x, y, z = (dot(row, (1, *values)) for row in (a, b, c))
        return x == y, z % modulus, x * Fraction(1, 2) > z

    region = Region(("k", "i", "j"))
    for place in (1, 2, 3):
        region = region.where_nonnegative((-BOX[0], *unit(place)[1:]))
        region = region.where_nonnegative((BOX[-1], *unit(place, -1)[1:]))
    cases = explore(region, lambda: run(*(variable(place, region) for place in (1, 2, 3))))
    found = [(point, result) for part, result in cases for point in part.all_points()]
    assert sorted(found) == [(point, run(*point)) for point in product(BOX, repeat=3)]
    # The sign prover must be told of every point, or it would prove too little.
    for part, _ in cases[:4]:
        variables, given = domain_of(part)
        if len(variables) == 3:
            symbols = [each.symbol for each in variables]
            assert all(
                admits(variables, given, dict(zip(symbols, p, strict=True))) for p in part.all_points()
            )


LINES = [
    "0..i..0 for i = 0..k",
    "0..i (i-1) i..0 for i = 0..k",
    "0..(k-3+i) i..0 for i = 0..3",
    "0 (2*j-1) 0 for j = 1..k/2",
    "0 i..j..0 for i = 1..k step 2, j = 0..k",
    "0 [1 0]*n for n = 0..k",
    "0 1 [2 i]*n 0 for i = 1..3, n = 0..k-3",
    "0 [1 2 1 0]*n [1 0]*(k-2*n) for n = 0..k/2",
    "0..floor(2*k/3)..1 [0 1]*n 0 for n = 0..2",
    "|0..i..0 for i = 1..k",
    "0 i..j..0| for i = 1..3 step 2, j = 1..k",
    "|0 [1 0]*n| for n = 1..3",
]


def written_out(text):
    line = Parser(text, {}, {}).member("", "c", ())
    scopes = (values for k in range(2, 8) for values in line.scope.instances({"k": k}, lambda _: None))
    return line, {tuple(values.values()): line.pattern.string(values) for values in scopes}


@pytest.mark.parametrize("text", LINES)
def test_symbolic_strings_have_the_facts_of_the_real_ones(text):
    line, strings = written_out(text)
    shape, found = Shape(line.pattern), {}
    for region, _ in instances(line.scope, BUDGETS):

        def facts(region=region):
            string = shape.symbolic(region)
            return symbolic.length(string), max(symbolic.extremes(string)), is_string(shape, region)

        for part, (*numbers, fine) in explore(region, facts):
            found |= {p: (*(dot(form_of(n), (1, *p)) for n in numbers), fine) for p in part.all_points()}
    assert found == {point: (len(s), max(s), passes(s, point[0])) for point, s in strings.items()}


def passes(string, k):
    try:
        check(bare(string), k)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("first", LINES)
def test_every_coincidence_of_two_patterns_is_found(first):
    line, strings = written_out(first)
    for other, others in map(written_out, LINES):
        found = {
            point
            for region, _ in instances(line.scope, BUDGETS)
            for joint in coincidences(Shape(line.pattern), region, other.pattern, other.scope)
            for point in joint.all_points()
        }
        pairs = product(strings.items(), others.items())
        assert found == {
            p + q[1:] for (p, s), (q, t) in pairs if p[0] == q[0] and canonical(s) == canonical(t)
        }
