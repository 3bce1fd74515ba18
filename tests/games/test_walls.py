"""Walls hold against every matching of small graphs, and in games. Without them the same games are lost."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest
from second_routes import chaos, crosser, replay_with_networkx

import adversary
from adversary.engine.dealer import Dealer
from adversary.engine.realizer import Disagreement, Realizer
from adversary.engine.referee import Referee
from proofs.certificate import Invalid, apply_rule
from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.moves import extension, grouping, leftover_fault, positions
from strings_game.records import record_path, record_ratio
from strings_game.strings import START, WALL, augment, bare, canonical, is_blocked, spell, walls, with_walls
from strings_game.unrolling import WALLS, certificate_moves, rule_move, unroll


def s(text):
    return with_walls(tuple(map(int, text.strip("|"))), text.startswith("|"), text.endswith("|"))


def test_walls_are_part_of_a_string():
    assert [spell(canonical(s(text))) for text in ("01230|", "|01230", "01230")] == [
        "|03210",
        "|01230",
        "01230",
    ]
    assert augment(s("|03210")) == (1, 4, 3, 2, 1)
    with pytest.raises(InputError):
        s("|0")


@pytest.mark.parametrize(
    ("string", "results", "retired"),
    [("|03210", ["03210"], (0,)), ("|0343210|", ["05430"], (0, 6)), ("|030|", [], (0, 2))],
)
def test_an_extension_retires_the_edges_at_walls(string, results, retired):
    move = extension(s(string))
    assert (list(map(spell, move.results)), move.retired) == (results, retired)


def random_rule(rng, string):
    """Any groups and any walls, legal or not, as a certificate would state them."""
    groups, label = {}, 0
    for position in range(0, len(string), 2):
        label = label if rng.random() < 0.5 else rng.randrange(3)
        if rng.random() < (0.1 if string[position] == WALL else 0.9):
            groups.setdefault(label, []).append(position)
    paths = [{"edges": group, "walls": rng.choice(["none", *WALLS])} for group in groups.values()]
    [word] = [word for word, ends in WALLS.items() if ends == walls(string)]
    return {"string": list(bare(string)), "walls": word, "paths": paths}


def is_accepted(rule, k):
    try:
        apply_rule(rule, k, arrival=True)
    except Invalid:
        return False
    return True


def random_graph(rng, k, legal_only):
    """The least types that random rules leave on the edges, and the strings with their vertices."""
    types, live, fresh = {frozenset((0, 1)): 0}, [(START, [0, 1])], count(2)
    for _ in range(60):
        string, old = rng.choice(live)
        if is_blocked(string, k) or len(types) > 14:
            continue
        rule = random_rule(rng, string)
        move = rule_move(rule, ARRIVAL)
        assert is_accepted(rule, k) == (leftover_fault(move, k) is None)
        if not move.paths or (legal_only and not is_accepted(rule, k)):
            continue
        live.remove((string, old))
        types |= {frozenset(old[i : i + 2]): t + 1 for i, t in enumerate(string) if t != WALL}
        for pieces, result in zip(move.paths, move.results, strict=True):
            inner = [old[i] for piece in pieces for i in (*positions(piece), piece[1] + 1)]
            path = [next(fresh), *inner, next(fresh)]
            for edge in zip(path, path[1:], strict=False):
                types.setdefault(frozenset(edge), 0)
            live.append((result, path))
    return types, live


def legal_matchings(types, k):
    matchings = [frozenset()]
    for edge, t in types.items():
        grown = [each | {edge} for each in matchings if all(map(edge.isdisjoint, each))]
        matchings = matchings + grown if t < k else grown if k % 2 else matchings
    return matchings


def beats_the_shadow(types, live, k):
    """Whether some matching is short of OPT by less than the number of strings that it has not augmented."""
    opt = len(frozenset().union(*types)) // 2

    def is_augmented(string, path, matching):
        return all(
            t == WALL or (frozenset(path[i : i + 2]) in matching) != t % 2 for i, t in enumerate(string)
        )

    return any(
        opt - len(matching) < sum(not is_augmented(*each, matching) for each in live)
        for matching in legal_matchings(types, k)
    )


@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_no_matching_of_a_small_graph_beats_the_shadow_unless_a_gap_is_open(k):
    graphs = [random_graph(random.Random(seed), k, legal_only=True) for seed in range(80)]
    assert sum(len(live) > 1 for _, live in graphs) >= 10
    assert not any(beats_the_shadow(*graph, k) for graph in graphs)
    unchecked = (random_graph(random.Random(seed), k, legal_only=False) for seed in range(80))
    assert any(beats_the_shadow(*graph, k) for graph in unchecked)


@pytest.mark.parametrize("k", range(1, 23))
def test_arrival_records_force_their_ratio_at_the_default_epsilon(tmp_path, k):
    trace, bound = tmp_path / "game.jsonl", record_ratio(k, ARRIVAL)
    for algorithm in "greedy", "random", "priced", crosser(k):
        result = adversary.play("record", algorithm, k=k, model="arrival", seed=k)
        assert (result.model, result.bound) == (ARRIVAL, bound)
        assert result.ratio >= result.target >= 1 + (bound - 1) * Fraction(9, 10)
    if k <= 8:
        for seed, mess in enumerate([0, 0.05, 0.3]):
            result = adversary.play(
                "record", chaos(seed, mess), k=k, model="arrival", epsilon="1/12", trace=trace
            )
            assert replay_with_networkx(trace) == (result.opt, result.alg) and result.ratio >= result.target


def escapes(plan, seed):
    """Whether an algorithm that waits for the last arrival of each move gets below the target."""
    dealer = Dealer(Referee(plan.k, ARRIVAL, crosser(seed, waits=lambda: dealer.busy)))
    try:
        Realizer(plan, 1, dealer).play()
    except Disagreement as error:
        assert "the shadow only" in str(error)
    return dealer.referee.opt < plan.target * dealer.referee.alg


@pytest.mark.parametrize("k", [5, 6, 7, 8, 10, 12, 16, 22])
def test_paths_across_strings_win_only_with_the_walls_left_out(k):
    moves, bound = (
        certificate_moves(json.loads(record_path(k, ARRIVAL).read_text())),
        record_ratio(k, ARRIVAL),
    )
    stripped = [
        replace(move, string=bare(move.string), results=tuple(map(bare, move.results))) for move in moves
    ]
    walled, unwalled = (unroll(each, k, bound, (bound - 1) / 5, 10**6, ARRIVAL) for each in (moves, stripped))
    assert not any(escapes(walled, seed) for seed in range(10))
    assert any(escapes(unwalled, seed) for seed in range(10))


def test_a_wall_is_needed_at_an_end_that_faces_the_gap():
    def fault(*results, k=6):
        return leftover_fault(grouping(s("0123210"), [[0, 2], [4, 6]], list(map(s, results))), k)

    assert fault("01230|", "03210") is fault("01230", "|03210") is fault("01230", "03210", k=4) is None
    assert "unblocked way" in fault("|01230", "03210|")
