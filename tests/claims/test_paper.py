"""The paper's claims: their outcomes, false versions of them, and second routes to what they trust."""

from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
from second_routes import replay_with_networkx
from sympy import Rational

import adversary
from proofs import bounds
from proofs.claims import CLAIMS, prove_claim
from proofs.paper import amp, l_greedy, lower_bounds, pumping, table


@pytest.mark.parametrize("name", CLAIMS)
def test_each_claim_is_proved_and_each_erratum_refuted(name):
    assert prove_claim(name).status == ("refuted" if CLAIMS[name].erratum else "proved")


@pytest.mark.parametrize(
    ("k", "status"),
    [(4, "proved"), (8, "proved"), (10, "refuted"), (11, "refuted"), (12, "refuted"), (66, "refuted")],
)
def test_theorem2_for_one_k(k, status):
    assert prove_claim("theorem2", k).status == status
    assert prove_claim("theorem2-corrected", k).status == "proved"


def test_theorem2_fails_at_its_assumption_and_on_the_game_that_it_names(cli):
    assumption, *others = prove_claim("theorem2").obligations
    assert assumption.witness == {"L": 3, "k": 10}
    witnesses = [each for each in others if each.witness]
    assert [(each.witness["OPT"], each.witness["ALG"]) for each in witnesses] == [
        (182, 136),
        (37, 28),
        (21, 16),
    ]
    for each in witnesses[1:]:
        game = cli(*list(each.evidence)[-1].split("adversary ")[1].split(), "--json").json
        assert (game["k"], game["opt"], game["alg"]) == tuple(
            each.witness[key] for key in ("k", "OPT", "ALG")
        )


def test_the_pumping_game_has_its_counts_when_played_on_l_greedy(tmp_path):
    def join(game, pieces):
        ends = [[game.new_vertex()], *pieces, [game.new_vertex()]]
        links = [(left[-1], right[0]) for left, right in pairwise(ends)]
        for link in *links[1:], links[0]:
            game.arrive(*link)
        return sum(ends, [])

    def retired_edges(game, string, path, first):
        move = pumping.answer(string, first)
        if move is None:
            return []
        path = path if move.string == string else path[::-1]
        retired = [path[at : at + 2] for at in move.retired]
        for result, (run,) in zip(move.results, move.paths, strict=True):
            longer = join(game, [path[min(run) : max(run) + 2]])
            retired += retired_edges(game, result, longer, first and not move.splits)
        return retired

    def pump(game):
        copies = [retired_edges(game, (0,), join(game, []), True) for _ in range(pumping.COPIES)]
        for edges in zip(*copies, strict=True):
            join(game, edges)

    adversary.play(pump, "l-greedy", k=10, model="arrival", trace=tmp_path / "game.jsonl")
    assert replay_with_networkx(tmp_path / "game.jsonl", False) == pumping.counts() == (182, 136)


@pytest.mark.parametrize("k", [10, 12, 18, 22, 26, 38])
def test_the_counts_on_l_greedy_are_those_of_the_games(cli, k):
    L = bounds.default_length(k)
    for copies in (1, L + 1):
        game = cli("play", "l-greedy-chains", "-k", k, "-a", "l-greedy", "--copies", copies, "--json").json
        assert (game["opt"], game["alg"]) == bounds.chain_witness(k, L, copies)
        assert Fraction(game["worst_ratio"]) <= bounds.upper_bound("l-greedy", k, bounds.ARRIVAL)
    game = cli("play", "l-greedy-trap", "-k", k, "-a", "l-greedy", "--json").json
    assert (game["opt"], game["alg"]) == bounds.lemma5_counts(k, L, (L - 1) // 2)


@pytest.mark.parametrize("k", range(1, 7))
def test_the_counts_on_greedy_are_those_of_the_game(cli, k):
    game = cli("play", "greedy-trap", "-k", k, "--size", 5, "--json").json
    assert (game["opt"], game["alg"]) == bounds.greedy_trap_counts(k, 5, k % 2 == 0)


@pytest.mark.parametrize("k", [4, 6, 10, 100, 10**4, 10**12])
def test_the_remainder_of_amps_series_with_real_logarithms(k):
    with mpmath.workdps(80):
        k, ln_k = mpmath.mpf(k), mpmath.log(k)
        remainder = (k - 1) ** ((k - 1) / (k - 2)) / (k - 2) - 1 - (ln_k + 1) / k
        assert 0.5 <= remainder * k**2 / ln_k**2 <= 11


@pytest.mark.parametrize(
    ("name", "module", "attribute", "wrong"),
    [
        ("proposition2", amp, "BOUND", amp.BOUND - Rational(1, 1000)),
        ("proposition3", amp, "BOUND", amp.BOUND + Rational(1, 1000)),
        ("theorem1", bounds, "best_power", lambda k: k),
        ("theorem1", amp, "SERIES", 1 + amp.ln_k / amp.k),
        ("proposition4", bounds, "greedy_trap_counts", lambda k, n, even: (3 * n + k, 2 * n + k)),
        ("theorem2-corrected", l_greedy, "R1B", l_greedy.R2B),
        ("theorem2-corrected", l_greedy, "R1B", l_greedy.R1B - Rational(1, 1000)),
        ("theorem2-corrected", l_greedy, "ALPHA_1B", l_greedy.ALPHA_2B),
        ("lemma5", bounds, "lemma5_counts", lambda k, L, pairs: (3 * pairs + k - 2, L + k - 3)),
        ("table1-corrected", table, "TAKEOVER", 12),
        ("table1-corrected", table, "TAKEOVER", 16),
        ("theorem3", bounds, "theorem3", lambda k: (k + 1) / k),
        ("theorem5", bounds, "theorem5", lambda k: (k + 6) / (k + 3)),
        ("halving", bounds, "halving", lambda k: (k + 3) / (k + 1)),
        ("halving", bounds, "HALVING_FROM", 6),
    ],
)
def test_a_false_version_is_refuted(monkeypatch, name, module, attribute, wrong):
    monkeypatch.setattr(module, attribute, wrong)
    assert prove_claim(name).status == "refuted"


def test_a_theorem_is_refuted_if_its_strategies_leave_a_k_out(monkeypatch):
    kept = [each for each in lower_bounds.builtin_strategies("theorem3") if not each.admits(5)]
    monkeypatch.setattr(lower_bounds, "builtin_strategies", lambda name: kept)
    assert [each.witness for each in prove_claim("theorem3").walk() if each.witness] == [{"k": 5}]
