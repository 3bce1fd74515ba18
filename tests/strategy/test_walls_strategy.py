"""Halving with walls, by routes that do not pass through the prover, and the prover on wrong walls."""

import random
from fractions import Fraction
from itertools import combinations, count, pairwise

import networkx as nx
import pytest
from second_routes import chaos, replay_with_networkx
from strategy.support import TEXTS, all_states, edited, fault_in_play, verdict, written

import adversary
from adversary.engine.realizer import Disagreement
from proofs.results import Status
from strings_game import layout_search
from strings_game.errors import InputError
from strings_game.strategy import StrategyPlan, rule_table
from strings_game.strategy.rulebook import spell_rule


def augmenting_paths(tree, k):
    free = [v for v in tree if not any(edge["type"] % 2 for edge in tree[v].values())]
    for ends in combinations(free, 2):
        edges = list(pairwise(nx.shortest_path(tree, *ends)))
        if all(tree[u][v]["type"] < k and tree[u][v]["type"] % 2 == i % 2 for i, (u, v) in enumerate(edges)):
            yield edges


def ratios_of_a_crossing_algorithm(construction, k, seed):
    """Whenever the adversary has no move, it applies one more augmenting path, and prefers long ones.

    Those run from one string into another. Yields the ratio each time, by playing the game again.
    """
    rng, script, last = random.Random(seed), {}, {}
    while True:
        clock = count()

        def algorithm(board, event, clock=clock):
            last["event"] = next(clock)
            last["tree"] = nx.Graph((u, v, {"type": t}) for u, v, t in board.graph.edges(data="type"))
            flips = [tuple(edge) for edge in script.get(last["event"], ())]
            for edge in flips:
                last["tree"].edges[edge]["type"] += 1
            return flips

        result = adversary.play(construction, algorithm, k=k)
        assert nx.is_tree(last["tree"])
        yield result.ratio
        if not (paths := list(augmenting_paths(last["tree"], k))):
            return
        (path,) = rng.choices(paths, [len(each) for each in paths])
        script[last["event"]] = script.get(last["event"], set()) ^ set(map(frozenset, path))


@pytest.mark.parametrize(("k", "seed"), [(10, 0), (10, 1), (10, 2), (12, 3), (14, 4), (16, 5)])
def test_it_holds_an_algorithm_that_augments_across_strings(k, seed):
    ratios = list(ratios_of_a_crossing_algorithm("walls", k, seed))
    assert len(ratios) > k and min(ratios) >= Fraction(k + 6, k + 4)


def test_without_its_walls_that_algorithm_outplays_it(tmp_path, monkeypatch):
    (tmp_path / "open.toml").write_text(TEXTS["walls"].replace("|", ""))
    monkeypatch.setattr(layout_search, "_is_shut", lambda *_: True)
    with pytest.raises(Disagreement, match="the real matching has"):
        for seed in range(3):
            list(ratios_of_a_crossing_algorithm(tmp_path / "open.toml", 10, seed))


@pytest.mark.parametrize("k", [10, 12, 22])
def test_it_forces_its_bound_with_no_departure(k, tmp_path):
    for algorithm in ("greedy", "amp", "spiteful", chaos(k, 0.02), chaos(k, 0.2)):
        adversary.play("walls", algorithm, k=k, trace=tmp_path / "game.jsonl", seed=k)
        opt, alg = replay_with_networkx(tmp_path / "game.jsonl")
        assert opt * (k + 4) >= alg * (k + 6) and "depart" not in (tmp_path / "game.jsonl").read_text()


@pytest.mark.parametrize("k", range(10, 22, 2))
def test_the_worst_stop_is_exactly_the_bound(k):
    states = all_states(StrategyPlan(edited("walls"), k, Fraction(1, 10)))
    worst = min(Fraction(opt, alg) for _, _, opt, alg, _ in states if alg)
    assert worst == Fraction(k + 6, k + 4) > Fraction(k, k - 1)


def test_the_example_in_the_manual():
    cuts = [spell_rule(move) for move in rule_table(edited("walls"), 12)["1"] if len(move.results) == 2]
    assert cuts == [
        "01234567876543210 -> 034567890|, 0765430, retire",
        "016789(10)10 -> 070, |09(10)(11)0, retire",
    ]


GROUP, SINGLE = ["0 a..t 0|", "0 (t-6)..t 0|"], ["|0 a..(a+2) 0", "|0 (s+2)..(s+4) 0"]


def moved(patterns, where):
    return [(pattern, where.format(pattern.strip("|"))) for pattern in patterns]


@pytest.mark.parametrize(
    "changes",
    [
        moved(GROUP, "{}"),
        moved(SINGLE, "{}"),
        moved(GROUP, "|{}"),
        moved(SINGLE, "{}|"),
        [("0| -> 0 (t-4)..t 0", "0| -> 0 (t-4)..(t+1) 1 0")],
        [("0 -> 0 (s+4) 0, retire", "0 -> 0 1 (s+3) (s+4) 0, retire")],
    ],
    ids=["no first wall", "no second wall", "first turned", "second turned", "first kept", "second kept"],
)
def test_a_wall_left_out_or_misplaced_or_played_on_is_refuted(changes):
    strategy = edited("walls", *changes)
    status, refuted = verdict(strategy, 14)
    assert status is Status.REFUTED and any("legal move" in path for path in refuted)
    assert fault_in_play(strategy, 14)


def test_a_missing_wall_is_refuted_for_all_k():
    status, refuted = verdict(edited("walls", *moved(SINGLE, "{}")))
    assert status is Status.REFUTED and len(refuted) == 4


def nine_sevenths(*changes):
    rules = "0..i..0 -> extend for i = 0..2; 0123210 -> 01230, |03210; |03210 -> extend; 01230 -> extend; "
    rules += "0123410 -> 030, 050, retire; 030 -> extend; 01410 -> 050, retire"
    shares = "retired <= 2*late + last + 3*top"
    for old, new in changes:
        rules, shares = rules.replace(old, new), shares.replace(old, new)
    classes = {"path": ["0..i..0 for i = 0..3"], "new": ["01230|"], "late": ["01230", "0123410"]}
    classes |= {"last": ["030", "01410"], "top": ["050"]}
    return written(classes, {"rules": rules.split("; "), "invariants": [shares]}, k=5, model="arrival")


def test_strings_that_differ_in_a_wall_are_two_and_extending_retires_an_edge():
    assert verdict(nine_sevenths())[0] is Status.PROVED and fault_in_play(nine_sevenths(), 5) is None
    refuted = verdict(nine_sevenths(("2*late", "0*late")))[1]
    assert any("|03210 -> extend keeps" in path for path in refuted)
    refuted = verdict(nine_sevenths(("|03210 -> extend", "03210| -> extend")))[1]
    assert any("has a class" in path for path in refuted)


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("|0 -> retire", "can have no wall"),
        ("|030| -> extend", "it can only retire"),
        ("|1 3 0 -> retire", "0 at both ends"),
        ("(-2) 3 0 -> retire", "0 at both ends"),
        ("|030 -> 01410", "must be retired"),
    ],
)
def test_a_faulty_wall_is_refuted(line, fault):
    rules = ["0 -> retire", line]
    refuted = verdict(written({"c": ["0"]}, {"rules": rules}, model="arrival"))[1]
    assert any(fault in "".join(obligation.evidence) for obligation in refuted.values())


def test_a_wall_needs_the_arrival_model():
    with pytest.raises(InputError, match='class group.*a wall needs model = "arrival"'):
        edited("walls", ('"arrival"', '"limited-departure"'))
