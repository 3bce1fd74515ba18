"""The exact sum, against counts made vertex by vertex."""

import math
from fractions import Fraction
from itertools import pairwise, permutations, product

import pytest

from proofs import bounds
from strings_game.comb_plan import (
    MAX_K,
    CombPlan,
    best_plan,
    comb_bound,
    cut_growth,
    first_opt,
    played_plan,
    randomized_bound,
)
from strings_game.errors import InputError


def uncovered(width, period, complemented):
    """Lays out the adversary's matching edge by edge."""
    covered = set()
    for start, state in zip(range(0, width, period), complemented, strict=True):
        for v in range(start + 1 + state, start + period - 1, 2):
            covered |= {v, v + 1}
    return set(range(1, width)) - covered


@pytest.mark.parametrize("width", [12, 20, 24, 30])
def test_a_cut_is_counted_at_its_worst(width):
    periods = [period for period in range(3, width + 1) if width % period == 0]
    for old, new in permutations(periods, 2):
        fresh = uncovered(width, new, [0] * (width // new))
        states = product((0, 1), repeat=width // old)
        worst = max(len(uncovered(width, old, state) ^ fresh) for state in states)
        assert 2 * cut_growth(width, old, new) == worst
        assert 2 * first_opt(width, new) == width - 1 + len(fresh)


def test_a_small_sum_by_hand():
    """The second cut adds 2 vertices if the block is as it was, and none if it is complemented."""
    plan = CombPlan(11, 6, (6, 3))
    assert plan.phases() == [(6, 1, 3, 11, 4 * (8 - 1)), (3, 2, 12, 22, 1 * (10 - 2))]
    assert plan.largest_k == 8  # 36 flips on 4 edges: k = 9 would allow them all


def test_a_plan_whose_cut_does_not_fit_defeats_nothing():
    plan = CombPlan(20, 120, (120, 12, 6, 3))
    assert plan.phases()[0].first_opt > plan.phases()[0].last_opt
    assert CombPlan(20, 120, (12, 6, 3)).largest_k > 0
    assert CombPlan(20, 120, (40, 20, 12, 10, 8, 6, 5, 4, 3)).largest_k == plan.largest_k == 0


@pytest.mark.parametrize("fields", [(1, 6, (3,)), (5, 6, ()), (5, 6, (2,)), (5, 6, (4,)), (5, 0, (3,))])
def test_a_malformed_plan_is_refused(fields):
    with pytest.raises(InputError):
        CombPlan(*fields)


@pytest.mark.parametrize("P", [7, 8, 12, 25, 60])
def test_the_exact_sum_of_the_theorems_plan_reaches_the_closed_form(P):
    periods = tuple(range(P, 2, -1))
    harmonic = sum(Fraction(1, p) for p in range(1, P + 1))
    plan = CombPlan(4 * P, 2 * math.lcm(*periods), periods)
    assert plan.largest_k >= 4 * P * (harmonic - Fraction(5, 2))


@pytest.mark.parametrize(("k", "load"), [(90, 50), (240, 100), (250, 100), (615, 200), (1000, 300)])
def test_the_played_plans_are_good(k, load):
    assert comb_bound(k) >= played_plan(k).bound >= Fraction(load, load - 1)


def test_every_budget_has_a_plan_and_the_bounds_fall():
    budgets = [*range(1, 1001), *(10**power for power in range(4, 8))]
    assert all(played_plan(k).largest_k >= k and best_plan(k).largest_k >= k for k in budgets)
    assert all(comb_bound(k) >= comb_bound(more) for k, more in pairwise(budgets))
    assert [k for k in range(3, 1001) if comb_bound(k) <= Fraction(k, k - 1)] == list(range(3, 18))


@pytest.mark.parametrize("k", [4, 22, 240, 1000, 10**4, 10**6])
def test_the_bound_lies_between_its_order_and_the_upper_bound(k):
    assert math.log(k) - math.log(math.log(k)) - 2 < k * (comb_bound(k) - 1)
    assert float(comb_bound(k)) < float(bounds.best_upper_bound(k, "arrival").bound)


def test_the_randomized_bound_passes_the_cited_one_from_7_on():
    below = [k for k in range(1, 300) if randomized_bound(k) <= 1 + Fraction(1, 9 * k - 1)]
    assert below == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("k", [0, -3, MAX_K + 1])
def test_a_budget_out_of_range_is_refused(k):
    with pytest.raises(InputError, match="k from 1 to"):
        comb_bound(k)
