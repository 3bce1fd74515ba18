"""`prove comb` accepts the theorem, and rejects it once a formula that is played or printed is bent."""

import pytest
from sympy import Rational

from proofs import bounds, comb_claim
from proofs.comb_claim import H_P, P, k, ln_k, ln_ln_k
from proofs.results import Status, conjunction
from strings_game import comb_plan
from strings_game.comb_plan import CombPlan


def status(argument):
    return conjunction(obligation.status for obligation in argument.obligations)


@pytest.mark.parametrize("only", [None, 1, 240])
@pytest.mark.parametrize("claim", [comb_claim.comb, comb_claim.randomized])
def test_it_is_proved_and_says_what_it_trusts(claim, only):
    argument = claim(only)
    assert status(argument) is Status.PROVED
    assert argument.algebra_only and argument.trusted


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (comb_claim, "BUDGET", 4 * P * (H_P - 2)),
        (comb_claim, "LOAD", 2 * P),
        (comb_claim, "USED", 2),
        (comb_claim, "LOWER", 1 + (ln_k - ln_ln_k - 3) / k),
        (comb_claim, "UPPER", 1 + ln_k / k),
        (comb_claim, "UPPER", 1 + 2 * ln_k / k),
        (comb_claim, "forced_ratio", lambda load: load / (load - Rational(3, 2))),
        (comb_claim, "phase_flips", lambda period, blocks, load, opt: (period - 3) * (load * blocks - opt)),
        (comb_plan, "first_opt", lambda width, period: width),
        (comb_plan, "uncovered_ends", lambda period, complemented: [1, period - 1]),
        (bounds, "priced", lambda q, power: q**2),
    ],
)
def test_a_bent_formula_is_not_proved(monkeypatch, module, name, value):
    monkeypatch.setattr(module, name, value)
    assert status(comb_claim.comb(None)) is not Status.PROVED


@pytest.mark.parametrize(
    ("name", "value"), [("RANDOMIZED_LOAD", 3), ("RANDOMIZED_BUDGET", 1), ("CITED", 1 + 1 / (8 * k))]
)
def test_a_bent_randomized_bound_is_refuted(monkeypatch, name, value):
    monkeypatch.setattr(comb_claim, name, value)
    assert status(comb_claim.randomized(None)) is Status.REFUTED


def test_a_plan_that_is_too_light_is_refuted(monkeypatch):
    plan = comb_plan.played_plan(240)
    monkeypatch.setattr(comb_plan, "played_plan", lambda k: CombPlan(plan.load - 1, plan.width, plan.periods))
    assert status(comb_claim.comb(240)) is Status.REFUTED


FLATTERING = {
    "phase_flips": lambda period, blocks, load, opt: (period - 2) * (load * blocks - opt),
    "first_opt": lambda width, period: (width - 1) // 2,
    "cut_growth": lambda width, old, new: 0,
    "comb_bound": lambda k: comb_plan.best_plan(k // 2 + 1).bound,
}


@pytest.mark.parametrize("only", [None, 240])
@pytest.mark.parametrize("name", FLATTERING)
def test_a_count_that_flatters_the_plans_is_refuted(monkeypatch, name, only):
    monkeypatch.setattr(comb_plan, name, FLATTERING[name])
    monkeypatch.setattr(comb_plan, "_plan", comb_plan._plan.__wrapped__)
    assert status(comb_claim.comb(only)) is Status.REFUTED


def test_a_randomized_bound_from_too_light_a_plan_is_refuted(monkeypatch):
    monkeypatch.setattr(
        comb_plan, "randomized_bound", lambda k: comb_plan.forced_ratio(4 * comb_plan.best_plan(k).load)
    )
    assert status(comb_claim.randomized(50)) is Status.REFUTED
