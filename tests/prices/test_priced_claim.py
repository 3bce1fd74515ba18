"""`prove priced`, and the figures of the upper bounds."""

from fractions import Fraction

import pytest

from proofs import bounds
from proofs.prices import theorem
from proofs.prices.growth import default_q, power_below
from proofs.results import Status, conjunction
from strings_game.models import FULL, LIMITED


def status(k=None):
    return conjunction(each.status for each in theorem.priced(k).obligations)


@pytest.mark.parametrize("k", [None, 2, 5, 6, 10, 1000])
def test_the_claim_is_proved(k):
    assert status(k) is Status.PROVED


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("age_price", lambda q, k, age: q ** (age - 1) / (2 * (q**k + 1))),
        ("age_price", lambda q, k, age: q ** (age - 1) / (2 * q ** (k - 1))),
        ("age_price", lambda q, k, age: q**age / (2 * (q ** (k - 1) + 1))),
        ("age_bound", lambda q, k: bounds.priced(q, q**k)),
        ("priced", lambda q, power: q + 1 / (power + 2)),
        ("priced_by_age", lambda k: bounds.Bound(Fraction(4, 3), "")),
    ],
)
def test_the_claim_fails_with_a_wrong_formula(monkeypatch, name, wrong):
    monkeypatch.setattr(bounds, name, wrong)
    assert status(20) is Status.REFUTED


@pytest.mark.parametrize("k", [None, 25])
def test_the_claim_fails_with_a_budget_above_k(monkeypatch, k):
    monkeypatch.setattr(bounds, "even_budget", lambda k: k + k % 2)
    assert status(k) is Status.REFUTED


def test_the_default_q_is_the_best_in_thousandths():
    for k in range(2, 31, 2):
        best = min((Fraction(n, 1000) for n in range(1000, 1300)), key=lambda q: q + 1 / (q ** (k - 1) + 1))
        assert default_q(k) == best


@pytest.mark.parametrize("k", [36, 100, 1000])
def test_a_long_bound_is_rounded_up_and_only_a_little(k):
    q = default_q(k)
    assert 0 <= q ** (k - 1) - Fraction(power_below(q, k - 1)) < Fraction(1, 10**80)
    assert 0 <= bounds.priced_by_age(k).factor - (q + 1 / (q ** (k - 1) + 1)) < Fraction(1, 10**8)


def test_priced_has_the_least_bound_from_six_on():
    for k in *range(6, 60), 10**3, 10**6, 10**9, 10**15:
        assert bounds.best_upper_bound(k, LIMITED).algorithm == "priced"
    assert bounds.best_upper_bound(8, FULL).algorithm == "maximal"


def test_the_papers_bound_tries_every_length():
    assert bounds.paper_upper_bound(10, LIMITED) == ("l-greedy:L=2", Fraction(38, 27))
    for k in range(1, 80):
        least = min(bounds.upper_bound("l-greedy", k, LIMITED, L) for L in range(k + 1))
        assert bounds.upper_bound("l-greedy", k, LIMITED, bounds.best_length(bounds.even_budget(k))) == least
