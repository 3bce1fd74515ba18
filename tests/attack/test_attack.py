import json
import math
import os
import random
import shlex
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from second_routes import replay_with_networkx

import adversary
from adversary.algorithms.maximal import Maximal

PLANTED = Path(__file__).with_name("planted.py")


def first_fit(board, event):
    if event.kind == "arrive" and board.mate(event.u) is None and board.mate(event.v) is None:
        return [(event.u, event.v)]
    return None


def failing_on_a_hub(failure):
    def algorithm(board, event):
        if len(board.neighbors(event.u)) >= 3:
            failure()
        return first_fit(board, event)

    return algorithm


def quick(algorithm, k=4, **options):
    return adversary.attack(algorithm, k, **{"work": 2000, "jobs": 1} | options)


def test_avoiding_cycles_loses_4_on_eight_edges_and_no_event_can_go(cli, tmp_path):
    spec, trace = f"{PLANTED}:AvoidsCycles", tmp_path / "a game.jsonl"
    report = cli("attack", "-a", spec, "-k", 4, "--work", 20_000, "-j", 1, "-o", trace, "--json").json
    assert (report["ratio"], report["events"], report["fault"], report["minimal"]) == ("4", 8, None, True)
    assert replay_with_networkx(trace) == (4, 1) and report["asymptotic"]["ratio"] == "4"
    assert cli(*shlex.split(report["replay"])[1:], "--json").json["ratio"] == "4"
    events = adversary.replay(trace).event_list
    for place in range(len(events)):
        assert adversary.run(events[:place] + events[place + 1 :], 4, spec).worst_ratio < 4


def test_forgetting_blossoms_breaks_a_rule_on_a_triangle(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("attack.jsonl").write_text("mine")
    outcome = cli("attack", "-a", f"{PLANTED}:ForgetsBlossoms", "-k", 4, "--work", 2000, "--figure", "g.dot")
    assert outcome.status == 3 and "fails within 3 events" in outcome.out and "not a matching" in outcome.out
    assert Path("attack.jsonl").read_text() == "mine" and Path("g.dot").exists()
    [command] = [line for line in outcome.out.splitlines() if "adversary play attack-2.jsonl" in line]
    replayed = cli(*shlex.split(command)[1:])
    assert replayed.status == 3 and "event 3" in replayed.err


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        (lambda: 1 / 0, "crashed"),
        (lambda: os._exit(7), "status 7"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "status -9"),
        (lambda: [None for _ in iter(int, 1) if False], "timed out"),
    ],
    ids=["exception", "exit", "kill", "loop"],
)
def test_every_kind_of_failure_is_shrunk_and_saved(failure, words, tmp_path):
    result = quick(failing_on_a_hub(failure), trace=tmp_path / "t", timeout=1 if words == "timed out" else 0)
    assert words in result.fault and result.events == 3 and result.minimal
    lines = [json.loads(line) for line in (tmp_path / "t").read_text().splitlines()]
    assert [line["flip"] for line in lines if "event" in line] == [[[0, 1]], [], []]


def test_a_loss_on_the_first_edges_does_not_hide_the_ratio_of_many_copies():
    class LateStarter(Maximal):
        events = 0

        def __call__(self, board, event):
            self.events += 1
            return super().__call__(board, event) if self.events > 1 else None

    result = quick(LateStarter, model="arrival", work=10_000)
    assert (result.ratio, result.events) == (math.inf, 1)
    assert 2 <= result.asymptotic.ratio < Fraction(21, 10) and result.asymptotic.opt > 100


@pytest.mark.parametrize(("algorithm", "k"), [("greedy", 2), ("greedy", 3), ("amp", 4), ("random", 3)])
def test_the_paths_are_disjoint_and_make_up_the_loss(algorithm, k):
    result = quick(algorithm, k, work=5000)
    for game in result, result.asymptotic:
        graph = game.graph
        matched = {v for u, w, is_matched in graph.edges(data="matched") if is_matched for v in (u, w)}
        parts = [graph.subgraph(part) for part in nx.connected_components(graph)]
        opt = sum(len(nx.max_weight_matching(part, maxcardinality=True)) for part in parts)
        assert len(game.paths) == opt - len(matched) // 2 > 0
        vertices = [v for path in game.paths for v in path.vertices]
        assert len(vertices) == len(set(vertices))
        for path in game.paths:
            assert path.types == tuple(graph.edges[edge]["type"] for edge in pairwise(path.vertices))
            assert [t % 2 for t in path.types] == [i % 2 for i in range(len(path.types))]
            assert not {path.vertices[0], path.vertices[-1]} & matched
            assert path.blocked == (k in path.types) and (path.blocked or algorithm != "greedy")


def test_coins_are_noticed_and_other_seeds_reported():
    def coin(generator):
        return lambda board, event: first_fit(board, event) if generator().random() < 0.8 else None

    seeded, unseeded = quick(coin(lambda: random)), quick(coin(random.SystemRandom))
    assert (seeded.randomized, seeded.repeatable) == (True, True)
    assert (unseeded.randomized, unseeded.repeatable) == (True, False)
    spread = seeded.asymptotic.over_seeds
    assert spread.seeds == 20 and spread.lowest < spread.mean < spread.highest
    assert "over 20 other seeds" in seeded.explanation and not quick(first_fit).randomized


def test_a_program_is_attacked_like_a_function():
    program = Path(__file__).parents[2] / "examples" / "program.py"
    result = quick(f"exec:{shlex.join([sys.executable, '-S', str(program)])}", model="arrival", work=15_000)
    assert (result.ratio, result.events, result.minimal) == (Fraction(3, 2), 5, True)


def test_a_budget_in_work_gives_one_result_on_any_executor():
    with ThreadPoolExecutor(3) as executor:
        assert quick("hybrid", work=6000, executor=executor, jobs=3) == quick("hybrid", work=6000)


def test_an_attack_runs_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(n_workers=1, threads_per_worker=1, dashboard_address=None) as client:
        result = quick(lambda board, event: first_fit(board, event), executor=client.get_executor())
        crash = quick(failing_on_a_hub(lambda: os._exit(1)), executor=client.get_executor())
    assert (result.ratio, result.events, crash.events) == (2, 3, 3) and "status 1" in crash.fault


def test_ctrl_c_keeps_the_best_so_far():
    def press_once(done, note):
        if "2.0000" in note and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    pressed = []
    result = quick(first_fit, model="arrival", work=10**12, progress=press_once)
    assert result.interrupted and result.ratio == 2 and "Ctrl-C" in result.explanation


@pytest.mark.parametrize(
    "words",
    [["-k", "0"], ["--time-limit", "0"], ["--time-limit", "nan"], ["--work", "0"], ["--model", "x"]]
    + [["-a", "human"], ["-a", "nothing.py:f"], ["-j", "0"], ["-o", "."], ["--figure", "rules:r.svg"]],
)
def test_bad_requests_are_refused(cli, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("attack", "-k", 4, *words).status == 2 and not list(tmp_path.iterdir())
