import csv
import json
import shlex
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import adversary
from adversary.arenas import standings
from proofs.bounds import Bound

NO_ATTACK = ("--attack", "0")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def replays(cli, row):
    again = cli(*shlex.split(row["command"])[1:], "--json").json
    measured = again["worst_ratio" if row["measure"] == "strict" else "ratio"]
    return (measured, again["model"]) == (row["ratio"], row["model"])


def test_each_row_replays_and_is_saved(cli):
    options = "-k 4 -a amp -a random --seed 5 --copies 3 --attack 0.1 --traces found -o a.json -o a.csv"
    outcome = cli("arena", *options.split(), "--json")
    rows = outcome.json["rows"]
    assert outcome.status == 0 and len(rows) == 2 * 3 * 2
    assert all(replays(cli, row) for row in rows)
    assert all(float(Fraction(row["ratio"].replace("inf", "9"))) >= 2 for row in rows[-4:])
    assert json.loads(Path("a.json").read_text()) == outcome.json
    saved = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [row["ratio"] for row in saved] == [row["ratio"] for row in rows]


def test_a_stronger_model_has_the_games_of_the_weaker_ones():
    result = adversary.arena("greedy", 8, model=["arrival", "limited"], copies=2, attack=0)
    assert [(row.model, row.construction) for row in result.rows if row.measure == "strict"] == [
        ("arrival", "greedy-trap"),
        ("limited-departure", "greedy-trap"),
    ]
    assert all(row.ratio >= Fraction(29, 20) for row in result.rows)
    assert result.rows[2].play().model == "limited-departure"


def test_the_attack_finds_what_no_construction_shows(cli):
    Path("shy.py").write_text(
        "def f(board, event):\n"
        "    near = set(board.neighbors(event.u))\n"
        "    if near & set(board.neighbors(event.v)):\n"
        "        return [(event.u, event.u)]\n"
    )
    options = ["-k", "2", "-a", "shy.py:f", "--model", "arrival", "--copies", "2", "--json"]
    assert cli("arena", *options, *NO_ATTACK).status == 0
    outcome = cli("arena", *options, "--attack", "60", "--traces", "found")
    row = outcome.json["rows"][0]
    assert outcome.status == 3 and row["construction"] == "attack" and "event 3" in row["error"]
    assert cli(*shlex.split(row["command"])[1:]).status == 3


def test_also_takes_traces_graph_files_and_adversaries(cli):
    Path("hub.py").write_text(
        "def shy(board, event):\n"
        "    if isinstance(event.u, int) and event.u < 1000 and event.kind == 'arrive':\n"
        "        if board.mate(event.u) is None and board.mate(event.v) is None:\n"
        "            return [event[1:]]\n"
        "def drop(game):\n"
        "    game.arrive(1, 2)\n"
        "    game.depart(1, 2)\n"
        "    game.arrive(1001, 1002)\n"
    )
    Path("graph.txt").write_text("1 2\n1001 1002\n1003 1004\n")
    events = [(1, 2), *((2000 + 2 * i, 2001 + 2 * i) for i in range(4))]
    adversary.run(events, 9, trace="game.jsonl")
    also = "--also graph.txt --also game.jsonl --also hub.py:drop"
    outcome = cli("arena", "-k", 2, "-a", "hub.py:shy", "--copies", 2, *also.split(), *NO_ATTACK, "--json")
    games = {(game["construction"], game["model"], game["copies"]): game for game in outcome.json["games"]}
    assert outcome.status == 0 and all(replays(cli, row) for row in outcome.json["rows"])
    assert games["graph.txt", "arrival", 1]["ratio"] == "3"
    assert games["game.jsonl", "limited-departure", 1]["ratio"] == "5"
    # A matched edge departs, so this adversary fits only the full model.
    assert {model for name, model, _ in games if name == "hub.py:drop"} == {"full-departure"}
    assert replays(cli, games["graph.txt", "full-departure", 1] | {"measure": "strict"})


def test_a_score_below_the_lower_bound_by_epsilon_is_marked(cli):
    options = ["-k", "8", "-a", "priced", "--model", "limited", "--copies", "2", *NO_ATTACK]
    rows = cli("arena", *options, "--json").json["rows"]
    below = [Fraction(row["ratio"]) < Fraction(row["lower_bound"]) for row in rows]
    assert [row["within_epsilon"] for row in rows] == below and any(below)
    assert f"~{float(Fraction(rows[1]['ratio'])):.4f}" in cli("arena", *options).out


def test_a_failing_algorithm_spoils_only_its_own_rows(cli):
    Path("=bad.py").write_text(
        "import os\ndef f(board, event):\n    if board.model == 'arrival': os._exit(9)"
    )
    outcome = cli(
        "arena",
        *[
            "-k",
            "2",
            "-a",
            "=bad.py:f",
            "-a",
            "greedy",
            "--copies",
            "2",
            "--attack",
            "0.05",
            "--traces",
            "t",
            "-o",
            "a.csv",
        ],
    )
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert outcome.status == 3 and "status 9" in outcome.err
    assert {(row["algorithm"], row["model"]) for row in rows if row["error"]} == {("'=bad.py:f", "arrival")}
    assert max(map(len, outcome.out.split("To replay")[0].splitlines())) <= 80


def test_a_wide_terminal_has_room_for_a_long_name(cli, monkeypatch):
    name = "an_algorithm_with_a_name_that_is_far_too_long.py"
    Path(name).write_text("def f(board, event): pass")
    options = ["-k", "1", "-a", f"{name}:f", "--model", "arrival", "--copies", "2", *NO_ATTACK]
    narrow = cli("arena", *options).out.split("To replay")[0]
    monkeypatch.setenv("COLUMNS", "140")
    assert name not in narrow and name in cli("arena", *options).out.split("To replay")[0]


def test_an_algorithm_above_its_upper_bound_is_flagged(cli, monkeypatch):
    monkeypatch.setattr(standings, "upper_bound", lambda *args: Bound(Fraction(7, 5), "a false theorem"))
    outcome = cli("arena", "-k", "2", "-a", "greedy", "--copies", "2", "--model", "arrival", *NO_ATTACK)
    assert (
        outcome.status == 1 and "ABOVE ITS PROVED UPPER" in outcome.out and "a false theorem" in outcome.err
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-a human", "no prompt"),
        ("-a gredy", "Did you mean"),
        ("--model half", "unknown model"),
        ("--attack nan", "number of seconds"),
        ("--also missing.txt", "neither a construction nor a file"),
        ("--also missing.py:f", "no file"),
        ("-o a.txt", ".csv or .json"),
        ("--traces no/such/folder", "cannot make"),
    ],
)
def test_bad_input_is_refused_before_any_game(cli, options, cause):
    outcome = cli("arena", "-k", 1, *options.split())
    assert outcome.status == 2 and cause in outcome.err


def sweep(executor):
    def wings(game):
        for edge in (2, 3), (1, 2), (3, 4):
            game.arrive(*edge)

    algorithms = {"<idle>": lambda board, event: None, "greedy": "greedy"}
    return adversary.arena(algorithms, 1, model="arrival", also=wings, copies=2, attack=0, executor=executor)


def test_functions_play_on_any_executor():
    with ThreadPoolExecutor(1) as threads:
        result = sweep(threads)
    assert result.json() == sweep(None).json()
    assert [(row.algorithm, row.ratio) for row in result.rows[:2]] == [
        ("<idle>", float("inf")),
        ("greedy", 2),
    ]
    assert [game.ratio for bout, game in result.games if game.construction == "wings"][-1] == 2
    assert result.rows[0].command is None and "&lt;idle&gt;" in result._repr_html_()


def test_a_dask_cluster_gives_the_same_rows():
    distributed = pytest.importorskip("distributed")
    # Scheduler and worker live in this process, and listen on the loopback address alone.
    local = {"processes": False, "n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert sweep(client.get_executor()).json() == sweep(None).json()
        attacked = adversary.arena("maximal", 2, model="arrival", copies=2, attack=0.05, executor=client)
    assert [row.ratio for row in attacked.rows] == [2, 2]
