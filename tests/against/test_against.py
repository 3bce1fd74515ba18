import math
from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from second_routes import replay_with_networkx

import adversary
from adversary.api import search_against as module
from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.workshop import Workshop
from proofs.bounds import chain_witness, upper_bound
from strings_game.against.habits import AUGMENTS, REFUSES, Habits, Reply, chain
from strings_game.against.solver import Solver
from strings_game.against.space import Limits, explore, groups
from strings_game.models import LIMITED
from strings_game.moves import grouping
from strings_game.strings import canonical, matched


def strings(k, edges):
    inner = product(*(range(position % 2, k, 2) for position in range(1, 2 * edges)))
    return [canonical((0, *types, 0)) for types in inner]


def taught(k, examples, refuses):
    habits = Habits(k)
    for string in examples:
        habits.record(string, Reply.REFUSED if refuses(string) else Reply.AUGMENTED)
    habits.generalise()
    return habits


def short_paths_only(k, L):
    chains = [chain(t, n) for t in range(1, k, 2) for n in range(1, L + 2)]
    return taught(k, chains, lambda string: matched(string) > L)


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(module, "ROUNDS", ((3000, 300, 2000), (math.inf, 3000, 20_000)))


@pytest.mark.parametrize(
    "refuses",
    [
        lambda s: matched(s) > 2,
        lambda s: max(s) >= 6,
        lambda s: sum(s) > 20,
        lambda s: any(s[i : i + 2] in ((3, 6), (6, 3)) for i in range(len(s))),
    ],
    ids=["length", "type", "sum", "pattern"],
)
def test_a_habit_is_guessed_from_a_tenth_of_the_strings(refuses):
    longer = strings(10, 3)
    habits = taught(10, [*strings(10, 1), *strings(10, 2), *Random(0).sample(longer, 300)], refuses)
    assert all(habits.odds(s) == (REFUSES if refuses(s) else AUGMENTS) for s in longer)


def test_a_reply_outweighs_a_guess():
    habits = short_paths_only(8, 2)
    assert habits.odds((0, 1, 2, 3, 2, 1, 0)) == REFUSES and habits.shares()[3] == 1 / 3
    for reply in Reply.AUGMENTED, Reply.AUGMENTED, Reply.REFUSED, Reply.STRAYED:
        habits.record((0, 1, 2, 3, 2, 1, 0), reply)
    assert habits.odds((0, 1, 2, 3, 2, 1, 0)) == (0.5, 0.25, 0.25)


def test_the_space_agrees_with_the_moves():
    habits, limits = short_paths_only(8, 3), Limits(4, 2)
    space = explore(habits, limits, 10**5)
    assert space.complete and not explore(habits, limits, 100).complete
    for string, row in space.results.items():
        assert row == [
            canonical(grouping(string, [g]).results[0]) for g in groups(matched(string) + 1, limits)
        ]


@pytest.mark.parametrize(("width", "drop"), [(0, 1), (6, 1), (50, -1), (50, 3), (50, 12), (50, -13)])
def test_any_strings_can_be_made_on_the_graph(width, drop):
    targets = Random(width).sample(strings(12, 3), 10)
    with Bench(Subject("greedy", 12, LIMITED, 0, 0), Allowance()).game("") as dealer:
        shop = Workshop(dealer, Habits(12), departs=True)
        assert shop.prepare(targets, width, drop)
        paths = [shop.build(target)[1] for target in targets]
        made = [tuple(dealer.referee.type(u, v) - 1 for u, v in zip(p, p[1:], strict=False)) for p in paths]
    assert Counter(made) == Counter(targets)


@pytest.mark.parametrize("runs", [1, 2])
@pytest.mark.parametrize(("k", "L"), [(2, 1), (4, 0), (6, 2), (6, 4), (10, 3)])
def test_a_solved_game_is_played_at_exactly_its_ratio(k, L, runs):
    habits = short_paths_only(k, L)
    policies = list(Solver(explore(habits, Limits(L + 1, runs), 10**5), habits.shares(), 40).policies(300))
    assert policies and [p.delta for p in policies] == sorted(p.delta for p in policies)
    for policy in policies:
        with Bench(Subject(f"l-greedy:L={L}", k, LIMITED, 0, 0), Allowance()).game("") as dealer:
            shop = Workshop(dealer, habits, departs=True)
            shop.follow(policy, L + 1, 10**6)
            shop.pool()
        assert shop.delta == pytest.approx(policy.delta)
        assert Fraction(dealer.referee.opt, dealer.referee.alg) <= upper_bound("l-greedy", k, LIMITED, L)


def test_theorem_2_is_false_at_k_10_with_arrivals_only(tmp_path, quick):
    result = module.search_against(10, "l-greedy", output=tmp_path / "t")
    opt, alg = replay_with_networkx(tmp_path / "t")
    assert result.model == "arrival" and 3 * opt > 4 * alg


def test_the_command_beats_the_chains_and_its_game_replays(cli, tmp_path, quick):
    report = cli("search", "-k", "12", "--against", "l-greedy", "-o", tmp_path / "t", "--json").json
    assert Fraction(report["search_ratio"]) > Fraction(*chain_witness(12, 3, 2))
    assert report["above_theorem2"] is True
    assert str(adversary.replay(tmp_path / "t").ratio) == report["ratio"] == report["search_ratio"]
    assert {"against", "trap_ratio", "theorem2", "strings", "complete", "stopped", "trace"} < set(report)


def test_the_shipped_trap_is_kept_where_it_is_better(cli, quick):
    out = cli("search", "-k", "9", "--against", "greedy", "--max-matched", "2").out
    assert "so this game is greedy-trap" in out and "no bound on others" in out


@pytest.mark.parametrize(
    "words", [["mine.py:f"], ["l-greedy:L=-1"], ["human"], ["greedy", "--max-matched", "500"]]
)
def test_bad_requests_are_refused(cli, words):
    assert cli("search", "-k", "6", "--against", *words).status == 2
