"""Game, adversaries in Python, and what results give."""

import dataclasses
import gc
import json
import pickle
import random
import signal
import sys
import textwrap
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from second_routes import read_lines

import adversary
from adversary.games import history

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_every_export_loads_and_hides_no_module():
    assert all(getattr(adversary, name).__name__ == name for name in adversary.__all__)


@pytest.mark.parametrize("seed", range(4))
def test_a_game_and_its_result_agree_with_networkx(seed, monkeypatch):
    monkeypatch.setattr(history, "CHUNK", 16)
    rng, graph, steps = random.Random(seed), nx.Graph(), []
    game = adversary.Game(k=3, algorithm="random", model="full", seed=seed)
    for _ in range(100):
        u, v = rng.sample([0, 1, 2, 3, 4, "0", "a", 10**30], 2)
        if graph.has_edge(u, v):
            graph.remove_edge(u, v)
            steps.append(game.depart(u, v))
        else:
            graph.add_edge(u, v)
            steps.append(game.arrive(u, v))
        assert game.opt == len(nx.max_weight_matching(graph)) and game.alg == len(game.board.matching)
    result = game.result()
    assert list(result.steps) == steps and result.steps[-40::7] == steps[-40::7]
    assert list(result.graph) == list(graph) and nx.utils.edges_equal(result.graph.edges, graph.edges)
    assert all(t == game.board.type(u, v) for u, v, t in result.graph.edges(data="type"))
    game.arrive("x", "y")
    assert len(result.steps) == result.events == 100


def test_an_illegal_event_changes_nothing_and_an_illegal_reply_ends_the_game():
    game = adversary.Game(2, lambda board, event: [event[1:]])
    game.arrive(1, 2)
    for event, rule in (
        (("arrive", 2, 1), "already"),
        (("depart", 1, 2), "may not"),
        (("depart", [], 2), "vertex"),
    ):
        with pytest.raises(adversary.InputError, match=rule):
            game.play(event)
    assert game.events == 1 and {game.new_vertex(), game.new_vertex()} == {0, 3}
    for _ in range(2):
        with pytest.raises(adversary.AlgorithmError, match="event 2 .* not a matching"):
            game.arrive(2, 3)
    assert list(game.result().graph.edges) == [(1, 2), (2, 3)]


def test_open_games_leave_each_other_and_the_caller_alone():
    def draws(seen):
        return lambda board, event: seen.append(random.random())

    first, second = [], []
    before = random.getstate(), signal.getsignal(signal.SIGALRM), list(sys.path)
    games = [adversary.Game(2, draws(first)), adversary.Game(2, draws(second))]
    games.append(adversary.Game(2, f"{EXAMPLES}/first_fit.py:first_fit"))
    for v in range(1, 4):
        for game in games:
            game.arrive(0, v)
    assert first == second and len(set(first)) == 3
    assert (random.getstate(), signal.getsignal(signal.SIGALRM), sys.path) == before


def test_a_forgotten_game_ends_its_program():
    game = adversary.Game(2, f"exec:{sys.executable} {EXAMPLES / 'program.py'}", timeout=0)
    assert game.arrive(1, 2).flips == ((1, 2),)
    finalizer = game._finalizer
    del game
    gc.collect()
    assert not finalizer.alive


def test_a_result_is_still_a_row_of_figures():
    result = adversary.play("theorem4")
    assert type(result.events) is int and json.dumps(dataclasses.asdict(result), default=str)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.event_list == result.event_list and len(copy.moves) == result.alg
    assert copy.figure("rules").dot == result.figure("rules").dot != ""


def test_a_long_game_is_kept_in_a_few_bytes_for_each_event():
    result = adversary.play("theorem4", epsilon="1/3000")
    assert result.events > 3 * history.CHUNK and "<img" not in result._repr_html_()
    assert len(pickle.dumps(result)) < 40 * result.events


def test_a_users_text_stays_text_in_a_notebook():
    def play(game):
        game.arrive("<b>", "&")
        return "<script>"

    html = adversary.play(play, k=1)._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html and "<img" in html


def test_the_example_adversary(cli, tmp_path):
    spec = f"{EXAMPLES}/wings.py:wings"
    report = cli("play", spec, "-k", 4, "--model", "arrival", "--trace", tmp_path / "t", "--json").json
    assert (report["ratio"], report["model"], report["bound_status"]) == ("5/4", "arrival", None)
    assert report["reason"] == "the algorithm fell behind" == adversary.replay(tmp_path / "t").reason
    copies = adversary.play(spec, k=4, copies=3)
    assert (copies.ratio, nx.number_connected_components(copies.graph)) == (Fraction(5, 4), 3)


@pytest.fixture
def written(tmp_path):
    def write(body):
        source = "def f(game, n=1):\n    game.arrive(0, 1)\n" + textwrap.indent(body, "    ")
        (tmp_path / "mine.py").write_text(source)
        return f"{tmp_path}/mine.py:f"

    return write


def test_an_adversary_takes_parameters_a_seed_and_notes(cli, written):
    spec = written(
        "import random\ngame.note('[hi]')\nfor i in range(n): game.arrive(0, str(random.random()))"
    )
    first, again, other = (adversary.play(f"{spec}:n=3", k=1, seed=seed).event_list for seed in (1, 1, 2))
    assert len(first) == 4 and first == again != other
    assert "[hi]" in cli("play", spec, "-k", 1).out


@pytest.mark.parametrize(
    ("body", "causes"),
    [
        ("1 / 0", ["after event 1, it crashed", "line 3, in f", "ZeroDivisionError"]),
        ("game.depart(0, 1)", ["illegal", "line 3, in f", "a matched edge may not depart"]),
        ("while True:\n try: game.arrive(0, game.new_vertex())\n except Exception: pass", ["limit of 50"]),
    ],
)
def test_a_faulty_adversary_is_bad_input_and_its_game_is_saved(cli, written, tmp_path, body, causes):
    outcome = cli("play", written(body), "-k", 2, "--max-events", 50, "--trace", tmp_path / "t")
    assert outcome.status == 2 and all(cause in outcome.err for cause in causes)
    assert read_lines(tmp_path / "t")[-1]["note"] == "cut"


def test_an_adversary_cannot_hide_the_algorithms_fault():
    def forgiving(game):
        try:
            game.arrive(0, 1)
        except adversary.AlgorithmError:
            return "all is well"

    with pytest.raises(adversary.AlgorithmError, match="not in the graph"):
        adversary.play(forgiving, lambda board, event: [(5, 6)], k=2)


@pytest.mark.parametrize(
    ("body", "ending", "options", "cause"),
    [
        ("", ":f", "", "give -k"),
        ("", "", "-k 2", "name the function too"),
        ("", ":g", "-k 2", "It defines: f"),
        ("", ":f:m=2", "-k 2", "takes n"),
        ("yield", ":f", "-k 2", "generator"),
        ("(", ":f", "-k 2", "SyntaxError"),
    ],
)
def test_an_adversary_that_cannot_start(cli, written, body, ending, options, cause):
    outcome = cli("play", written(body).removesuffix(":f") + ending, *options.split())
    assert outcome.status == 2 and cause in outcome.err
