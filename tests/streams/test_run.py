import gc
import gzip
import io
import itertools
import json
import math
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from adversary.api.run import run
from adversary.engine.events import Event
from adversary.errors import AlgorithmError, InputError

EXAMPLES = Path(__file__).parents[2] / "examples"


def played(tmp_path, events, *args, **options):
    """The result, and the trace's events as text."""
    result = run(events, *args, trace=tmp_path / "trace.jsonl", **options)
    lines = [json.loads(line) for line in (tmp_path / "trace.jsonl").read_text().splitlines()[1:]]
    return result, " ".join(f"{'!' * (line['event'] == 'depart')}{line['u']}-{line['v']}" for line in lines)


def test_rows_that_change_nothing_are_skipped_and_counted(tmp_path):
    events = [
        (1, 2),
        (2, 1),
        (3, 3),
        ("depart", 5, 6),
        ("depart", 2, 1),
        ("depart", 1, 2),
        Event("arrive", 1, 2),
    ]
    result, trace = played(tmp_path, events, 2)
    assert trace == "1-2 !2-1 1-2"
    assert (result.self_loops, result.repeats, result.absent_deletions) == (1, 1, 2)
    assert (result.model, result.events, result.edges) == ("full-departure", 3, 1)


def test_an_edge_expires_n_events_after_it_arrives(tmp_path):
    result, trace = played(tmp_path, [(1, 2), (3, 4), (1, 2), (5, 6), (1, 2)], 2, window=2)
    assert trace == "1-2 3-4 !1-2 5-6 !3-4 1-2"
    assert (result.expired, result.repeats, result.opt) == (2, 1, 2)


def test_an_edge_that_arrives_again_has_a_fresh_window(tmp_path):
    events = [(1, 2), ("depart", 1, 2), (1, 2), (3, 4), (5, 6), (7, 8)]
    assert played(tmp_path, events, 2, window=3)[1] == "1-2 !1-2 1-2 3-4 5-6 !1-2 7-8"


def test_under_limited_departures_a_matched_edge_leaves_once_it_is_unmatched(tmp_path):
    events = [(2, 3), ("depart", 3, 2), (1, 2), (3, 4), ("depart", 1, 2)]
    result, trace = played(tmp_path, events, 4, model="limited")
    assert trace == "2-3 1-2 3-4 !3-2"
    assert (result.model, result.deferred, result.waiting, result.edges) == ("limited-departure", 2, 1, 2)


def test_a_waiting_edge_that_arrives_again_stays(tmp_path):
    events = [(2, 3), ("depart", 2, 3), (3, 2), (1, 2), (3, 4)]
    result, trace = played(tmp_path, events, 4, model="limited")
    assert (trace, result.repeats, result.waiting) == ("2-3 1-2 3-4", 1, 0)


@pytest.mark.parametrize("model", ["limited-departure", "full-departure"])
@pytest.mark.parametrize("algorithm", ["greedy", "amp", "random"])
@pytest.mark.parametrize("window", [None, 7])
def test_random_streams_against_networkx(tmp_path, model, algorithm, window):
    rng = random.Random(f"{model}{algorithm}{window}")
    events = [
        (rng.choice(("arrive", "arrive", "depart")), rng.randrange(9), rng.randrange(9)) for _ in range(200)
    ]
    result = run(events, 4, algorithm, model=model, window=window, trace=tmp_path / "t")
    graph, matching = nx.Graph(), set()
    for line in map(json.loads, (tmp_path / "t").read_text().splitlines()[1:]):
        (graph.add_edge if line["event"] == "arrive" else graph.remove_edge)(line["u"], line["v"])
        matching = {e for e in matching if graph.has_edge(*e)} ^ set(map(frozenset, line["flip"]))
        assert line["opt"] == len(nx.max_weight_matching(graph))
    due, clock = {}, 0
    for kind, u, v in events:
        if u != v and (kind == "arrive") != (frozenset((u, v)) in due):
            clock += 1
            due[frozenset((u, v))] = clock + (window or math.inf) if kind == "arrive" else 0
            due = {edge: end for edge, end in due.items() if end > clock}
    overdue = set(map(frozenset, graph.edges)) - set(due)
    assert set(due) <= set(map(frozenset, graph.edges)) and overdue <= matching
    assert (result.edges, result.waiting) == (graph.number_of_edges(), len(overdue))
    assert not overdue or model == "limited-departure"


def test_python_sources():
    assert run(nx.grid_2d_graph(3, 4), 4).opt == 6
    assert run(nx.MultiDiGraph([(1, 2), (2, 1), (1, 2)]), 4).repeats == 2
    assert run(nx.path_graph(4).edges(data=True), 4).opt == 2
    assert run(np.array([[1, 2], [3, 4]]), 4).opt == 2
    assert run(((i, i + 1) for i in range(5)), 4).opt == 3
    assert run(io.StringIO("a b\n"), 4).format == "edges"
    assert run([], 4).ratio == 1
    timed = nx.Graph([(1, 2, {"time": 2}), (2, 3, {"time": 1}), (3, 4, {"time": 3})])
    assert (run(timed, 1).alg, run(timed, 1, time="none").alg) == (1, 2)


def test_own_algorithms():
    assert run([(1, 2)], 4, lambda board, event: None).worst_ratio == math.inf
    with pytest.raises(AlgorithmError):
        run([(1, 2), (2, 3)], 4, lambda board, event: [(event.u, event.v)])


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ([(1, 2), (1, 2, 3)], {}, "item 2: expected"),
        (["ab"], {}, "item 1: expected"),
        ([([], 2)], {}, "item 1: expected"),
        ([(None, 2)], {}, "no vertex"),
        ([((0, 1), "(0, 1)")], {}, "both written"),
        (5, {}, "expected a path"),
        (itertools.repeat((1, 2)), {"max_events": 50}, "limit of 50 events"),
        ([(1, 2), ("depart", 1, 2)], {"model": "arrival"}, "forbids"),
        ([], {"model": "other"}, "unknown model"),
        ([], {"format": "other"}, "unknown format"),
        ([], {"window": 0}, "window"),
        ("no such file", {}, "cannot read"),
    ],
)
def test_bad_requests(source, options, message):
    with pytest.raises(InputError, match=message):
        run(source, 4, **options)


def test_report(cli):
    status, out, _ = cli("run", EXAMPLES / "messages.csv", "-k", 2)
    assert status == 0 and out.isascii() and max(map(len, out.splitlines())) <= 80
    assert "edges are sorted by column 'time'" in out and "1 self-loop, 1 repeated edge" in out
    assert "OPT          4\n" in out


def test_events_are_printed_above_the_report(cli, tmp_path):
    (tmp_path / "a.txt").write_text("b c\na b\nc [red]\n")
    table, _, report = cli("run", tmp_path / "a.txt", "-k", 2, "--events").out.partition("\nread ")
    assert [line.split()[1] for line in table.splitlines() if "arrives" in line] == ["b-c", "a-b", "c-[red]"]
    assert "2/2" in table and "OPT          2\n" in report
    assert cli("run", tmp_path / "a.txt", "-k", 2, "--events", "--json").json["events"] == 3


def test_json_and_a_trace_that_runs_and_shows_again(cli, tmp_path):
    trace = tmp_path / "trace.jsonl"
    first = cli("run", EXAMPLES / "churn.seq", "-k", 2, "--trace", trace, "--json").json
    expected = {"k": 2, "model": "full-departure", "events": 11, "opt": 3, "alg": 3, "worst_ratio": "inf"}
    for report in (first, cli("run", trace, "-k", 2, "--json").json, cli("show", trace, "--json").json):
        assert report.items() >= expected.items()


def test_the_input_is_never_overwritten(cli, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("1 2\n")
    assert cli("run", path, "-k", 2, "--trace", path).status == 2
    assert path.read_text() == "1 2\n"


def test_a_figure_never_overwrites_the_trace(cli, tmp_path):
    path = tmp_path / "a.svg"
    status, _, err = cli("run", EXAMPLES / "churn.seq", "-k", 2, "--trace", path, "--figure", path)
    assert status == 2 and "another output" in err and not path.exists()


def test_reading_leaves_the_garbage_collector_on():
    with pytest.raises(InputError):
        run(io.StringIO("1\n"), 2)
    assert gc.isenabled()


def test_the_manual_shows_the_real_report(cli, monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    report = cli("run", "examples/messages.csv", "-k", 2).out
    assert f"```text\n{report}```" in Path("docs/streams.md").read_text(encoding="utf-8")


def test_gzip_on_standard_input_needs_no_heavy_library():
    code = (
        "import sys; from adversary.cli import main; main(['run', '-', '-k', '2', '--json']);"
        "assert not {'networkx', 'matplotlib', 'sympy'} & set(sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], input=gzip.compress(b"1 2\n3 4\n"), capture_output=True
    )
    assert (done.returncode, json.loads(done.stdout)["opt"]) == (0, 2)
