"""A wrong figure in what is played or printed must cost its claim the word "proved"."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs import bounds
from proofs.paper import lower_bounds
from strings_game.strategy import builtin_strategies
from strings_game.strategy.expressions import node


def more(counts, opt, alg):
    return lambda *arguments: (counts(*arguments)[0] + opt, counts(*arguments)[1] + alg)


def changed(function, **change):
    def wrong(*arguments):
        bound = function(*arguments)
        return replace(bound, **{field: getattr(bound, field) + by for field, by in change.items()})

    return wrong


SLIPS = {
    "AMP's root": ("theorem1", "amp", changed(bounds.amp, root=1)),
    "AMP's base": ("theorem1 -k 6", "amp", changed(bounds.amp, base=1)),
    "AMP's factor": ("theorem1", "amp", changed(bounds.amp, factor=-Fraction(1, 100))),
    "Greedy's ratio": ("proposition4", "upper_bound", changed(bounds.upper_bound, factor=Fraction(1, 9))),
    "Greedy's trap": ("proposition4", "greedy_trap_counts", more(bounds.greedy_trap_counts, 1, 1)),
    "Lemma 5's trap": ("lemma5", "lemma5_counts", more(bounds.lemma5_counts, 0, -1)),
    "Lemma 6's copies": ("lemma6 -k 20", "lemma5_counts", more(bounds.lemma5_counts, 0, -1)),
    "k = 2": ("theorem3 -k 2", "lower_bound", changed(bounds.lower_bound, factor=Fraction(1, 9))),
    "k = 4": ("theorem4", "lower_bound", changed(bounds.lower_bound, factor=Fraction(1, 9))),
    "full departures": ("lemma7", "lower_bound", changed(bounds.lower_bound, factor=1)),
}


@pytest.mark.parametrize(("claim", "name", "wrong"), SLIPS.values(), ids=SLIPS)
def test_a_slip_in_a_formula_is_found(cli, monkeypatch, claim, name, wrong):
    monkeypatch.setattr(bounds, name, wrong)
    assert cli("prove", *claim.split()).status == 1


@pytest.mark.parametrize("options", [[], ["-k", 1], ["-k", 2]], ids=str)
def test_a_file_that_proves_less_does_not_prove_the_known_bounds(cli, monkeypatch, options):
    one = node("number", leaf=1)

    def weakened(name):
        for strategy in builtin_strategies(name):
            yield replace(strategy, bound=one) if strategy.smallest_k < 3 else strategy

    monkeypatch.setattr(lower_bounds, "builtin_strategies", lambda name: list(weakened(name)))
    outcome = cli("prove", "theorem3", *options)
    assert outcome.status == 1 and "the bound of theorem3" in outcome.out
