"""The halving theorem, by routes that do not pass through the prover."""

from fractions import Fraction

import pytest
from second_routes import chaos, replay_with_networkx
from strategy.support import all_states, edited

import adversary
from adversary.algorithms import BUILTINS
from proofs import bounds
from strings_game.strategy import StrategyPlan, rule_table


@pytest.mark.parametrize("k", [8, 10, 12, 14, 16, 22, 40])
def test_it_forces_its_bound_on_every_built_in_and_on_random_algorithms(k, tmp_path):
    trace = tmp_path / "game.jsonl"
    for algorithm in (*(name for name in BUILTINS if name != "human"), chaos(k, 0.02), chaos(k, 0.2)):
        result = adversary.play("halving", algorithm, k=k, trace=trace, seed=k)
        opt, alg = replay_with_networkx(trace, False)
        assert result.target == Fraction(k + 4, k + 2)
        assert opt * (k + 2) >= alg * (k + 4) and opt > 0


@pytest.mark.parametrize("k", range(8, 24, 2))
def test_the_worst_stop_is_exactly_the_bound(k):
    states = all_states(StrategyPlan(edited("halving"), k, Fraction(1, 10)))
    assert min(Fraction(opt, alg) for _, _, opt, alg, _ in states if alg) == Fraction(k + 4, k + 2)


def test_the_example_in_the_manual():
    moves = rule_table(edited("halving"), 12)["1"]
    cuts = [sorted(move.results) for move in moves if move.splits]
    assert cuts == [[(0, 5, 6, 7, 0)] * 2, [(0, 9, 0), (0, 11, 0)]]


def test_the_bound_in_the_table_is_the_files_and_lies_between_the_papers_bounds():
    strategy = edited("halving")
    for k in range(1, 200):
        bound = bounds.halving_bound(k)
        assert bound == (strategy.bound_at(k) if strategy.admits(k) else None)
        if bound:
            assert (
                bounds.lower_bound(k, bounds.LIMITED)
                < bound
                < bounds.best_upper_bound(k, bounds.LIMITED).bound
            )


def test_a_wrong_k_is_refused(cli):
    outcome = cli("play", "halving", "-k", 6)
    assert outcome.status == 2 and "halving needs even k >= 8" in outcome.err
