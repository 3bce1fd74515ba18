from fractions import Fraction

import pytest
from second_routes import replay_with_networkx

import adversary
from adversary.attacks.against import limits_for, realize
from adversary.games.prepared import header_for, play_prepared
from proofs.bounds import chain_witness, upper_bound
from strings_game.against.solver import Solver
from strings_game.against.space import Opponent, explore, groups
from strings_game.moves import grouping
from strings_game.strings import canonical, matched


def test_the_space_agrees_with_the_moves():
    space = explore(Opponent(8, 3), 4, 2, 10**5)
    assert space.complete and not explore(Opponent(8, 3), 4, 2, 100).complete
    for string, row in space.results.items():
        assert row == [canonical(grouping(string, [g]).results[0]) for g in groups(matched(string) + 1, 4, 2)]


@pytest.mark.parametrize("runs", [1, 2])
@pytest.mark.parametrize(
    ("spec", "k"),
    [
        ("greedy", 1),
        ("greedy", 4),
        ("greedy", 5),
        ("l-greedy", 3),
        ("l-greedy", 7),
        ("l-greedy", 10),
        ("l-greedy:L=0", 4),
        ("l-greedy:L=4", 6),
    ],
)
def test_each_game_found_is_played_at_exactly_its_ratio(spec, k, runs):
    limits = limits_for(spec, k, None, runs)
    found = [game for game in Solver(explore(*limits, 10**5), 40, 500).games() if game]
    assert found and [game.ratio for game in found] == sorted(game.ratio for game in found)
    for each in found:
        game, copies = realize(each, limits, k, spec)
        result = play_prepared(game, header_for(game, "search", spec, copies), spec, 0, 0, None)
        assert result.ratio == each.ratio and result.events <= game.max_events
        assert result.worst_ratio <= upper_bound(spec.partition(":")[0], k, game.model, limits.opponent.reach)


def test_theorem_2_is_false_at_k_10_with_arrivals_only(tmp_path):
    limits = limits_for("l-greedy", 10, None, None)
    games = Solver(explore(*limits, 10**5), 60, 500).games()
    found = next(game for game in games if game and game.ratio > Fraction(4, 3))
    game, copies = realize(found, limits, 10, "l-greedy")
    play_prepared(game, header_for(game, "search", "l-greedy", copies), "l-greedy", 0, 0, tmp_path / "t")
    opt, alg = replay_with_networkx(tmp_path / "t")
    assert game.model == "arrival" and 3 * opt > 4 * alg


def test_the_command_beats_the_chains_and_its_game_replays(cli, tmp_path):
    report = cli("search", "-k", "12", "--against", "l-greedy", "-o", tmp_path / "t", "--json").json
    assert Fraction(report["search_ratio"]) > Fraction(*chain_witness(12, 3, 2))
    assert report["above_theorem2"] is True
    assert str(adversary.replay(tmp_path / "t").ratio) == report["ratio"] == report["search_ratio"]


def test_the_shipped_trap_is_kept_where_it_is_better(cli):
    out = cli("search", "-k", "5", "--against", "greedy").out
    assert "so this game is greedy-trap" in out and "no bound on others" in out


@pytest.mark.parametrize("spec", ["amp", "mine.py:f", "l-greedy:L=-1", "l-greedy:L=500"])
def test_other_opponents_are_refused(cli, spec):
    assert cli("search", "-k", "6", "--against", spec).status == 2
