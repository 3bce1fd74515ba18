from fractions import Fraction
from math import isqrt

import pytest
from second_routes import chaos, replay_with_networkx

import adversary
from adversary.constructions import prepare
from proofs.bounds import theorem2_printed


@pytest.mark.parametrize("k", range(1, 23))
@pytest.mark.parametrize("n", [1, 2, 9])
def test_proposition_4(tmp_path, k, n):
    result = adversary.play("greedy-trap", "greedy", k=k, size=n, trace=tmp_path / "t")
    expected = (4 * n + k + 1 if k % 2 else 3 * n + k, 2 * n + k)
    assert (result.opt, result.alg) == expected == replay_with_networkx(tmp_path / "t")
    assert result.ratio == result.target and result.promised


def test_epsilon_picks_the_smallest_greedy_trap():
    result = adversary.play("greedy-trap", k=4, epsilon=0.01)
    assert (result.opt, result.alg) == (3 * 98 + 4, 2 * 98 + 4)


@pytest.mark.parametrize(
    ("k", "copies", "opt", "alg"),
    [
        (10, 1, 16, 12),
        (12, 2, 37, 28),
        (14, 1, 21, 16),
        (16, 2, 47, 36),
        (18, 1, 28, 22),
        (20, 1, 30, 24),
        (22, 1, 33, 26),
        (26, 1, 40, 32),
        (66, 1, 92, 78),
    ],
)
def test_the_witness_against_theorem_2(tmp_path, k, copies, opt, alg):
    result = adversary.play("l-greedy-chains", "l-greedy", k=k, copies=copies, trace=tmp_path / "t")
    assert (result.opt, result.alg) == (opt, alg) == replay_with_networkx(tmp_path / "t")
    assert result.ratio == result.target
    assert (result.ratio > theorem2_printed(k, isqrt(k - 1))) == (k > 10)


@pytest.mark.parametrize("k", [4, 10, 16])
@pytest.mark.parametrize("L", [3, 4, 5, 6])
def test_lemma_5_counts_one_too_few_for_even_l(k, L):
    result = adversary.play("l-greedy-trap", f"l-greedy:L={L}", k=k)
    assert (result.opt, result.alg) == (3 * ((L - 1) // 2) + k - 2 + (L % 2 == 0), L + k - 3)
    assert result.ratio == result.target


@pytest.mark.parametrize("trap", ["greedy-trap", "l-greedy-trap", "l-greedy-chains"])
@pytest.mark.parametrize("algorithm", ["amp", "maximal", "hybrid", "random", "spiteful"])
def test_a_trap_is_legal_against_others_and_promises_nothing(tmp_path, trap, algorithm):
    result = adversary.play(trap, algorithm, k=10, copies=2, epsilon="1/10", trace=tmp_path / "t")
    assert (result.opt, result.alg) == replay_with_networkx(tmp_path / "t")
    assert not result.promised
    assert result.events <= prepare(trap, algorithm, k=10, copies=2, epsilon="1/10").max_events


@pytest.mark.parametrize("k", range(1, 9))
@pytest.mark.parametrize("copies", [1, 5])
def test_lemma_7_forces_2(tmp_path, k, copies):
    builtins = ["greedy", "l-greedy", "amp", "maximal", "hybrid", "random", "spiteful"]
    for algorithm in [*builtins, *(chaos(seed, 0.2) for seed in range(5))]:
        result = adversary.play("full-departure", algorithm, k=k, copies=copies, trace=tmp_path / "t")
        assert (result.opt, result.alg) == replay_with_networkx(tmp_path / "t")
        assert result.ratio >= Fraction(2)
        assert result.events <= prepare("full-departure", algorithm, k=k, copies=copies).max_events
