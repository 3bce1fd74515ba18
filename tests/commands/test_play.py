import io
import json
import os
import subprocess
import sys

import pytest
from second_routes import read_lines

import adversary
from adversary.views.strings import short
from strings_game.strategy.loader import BUILT_IN


def test_the_first_moves_of_theorem_4(cli):
    outcome = cli("play", "theorem4")
    rows = [" ".join(line.split()) for line in outcome.out.splitlines()]
    start = rows.index("1 0 -> 1 append 010 x=0 y=1 z=0 2/1 2.000")
    assert rows[start + 1 : start + 4] == [
        "2 010 -> 121 append 01210 x=0 y=1 z=0 3/2 1.500",
        "3 01210 -> 12321 split 1, 3, 1 merge 101, 3 x=1 y=0 z=1 5/3 1.667",
        "append 01010, 030",
    ]
    assert "append 01410*" in outcome.out and "--- phase 3" in outcome.out
    assert (
        "forces 33/23 = 1.4348 on greedy" in outcome.out
        and "every string that is left is blocked" in outcome.out
    )
    assert outcome.status == 0 and len(rows) < 50


@pytest.mark.parametrize(
    "argv",
    [
        "theorem3 -k 21 -v",
        "theorem5 -k 22 -a spiteful --epsilon 1/5000",
        "record -k 22 --paths --moves 300",
        "theorem4 --epsilon 1/1000 --copies 2",
        "l-greedy-chains -a amp --events",
        "full-departure -a random",
    ],
)
def test_output_is_plain_ascii_within_80_columns(cli, argv):
    outcome = cli("play", *argv.split())
    assert outcome.status == 0 and outcome.out.isascii() and "\x1b" not in outcome.out
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_a_long_game_ends_in_a_summary(cli):
    out = cli("play", "theorem4", "--epsilon", "1/2000").out
    assert "The moves played most" in out and len(out.splitlines()) < 100


def test_long_strings_stay_unambiguous():
    assert short((*range(13), 11, 12, *range(11, -1, -1))) == "0..(12)(11)(12)..0"
    assert short((0, 1, 12, 1, 0)) == "01(12)10"


def test_a_trap_says_when_it_promises_nothing(cli):
    assert "No bound is promised" in cli("play", "greedy-trap", "-a", "amp").out
    assert "No bound is promised" not in cli("play", "greedy-trap").out


def test_json_has_exact_ratios(cli):
    report = cli("play", "full-departure", "--json").json
    expected = {
        "k": 4,
        "model": "full-departure",
        "events": 9,
        "opt": 1,
        "alg": 0,
        "ratio": "inf",
        "worst_ratio": "inf",
        "target": "2",
    }
    assert expected.items() <= report.items()


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        ("theorem4 -k 6", "needs k = 4"),
        ("theorem5 -k 7", "needs even k >= 6"),
        ("theorem5 -k 4", "play theorem4"),
        ("theorem3 -k 0", "k must be"),
        ("theorem3 -k 99999999", "k must be"),
        ("record -k 23", "adversary search -k 23"),
        ("l-greedy-chains -k 8", "L >= 3"),
        ("theorem4 --epsilon 0", "above 0"),
        ("theorem4 --epsilon=-1/2", "above 0"),
        ("theorem4 --epsilon 1/0", "such as 0.01"),
        ("theorem4 --epsilon nan", "such as 0.01"),
        ("theorem4 --epsilon 1e-999999999", "such as 0.01"),
        ("theorem4 --epsilon 1e-12", "--max-events"),
        ("record -k 9 --epsilon 1e-30 --max-events 100000", "--max-events"),
        ("greedy-trap --epsilon 1e-12", "--max-events"),
        ("theorem4 --copies 999999999", "--max-events"),
        ("theorem4 --max-events 10", "limit of 10 events"),
        ("theorem4 --copies 0", "copies"),
        ("theorem4 --size 3", "greedy-trap"),
        ("theorem4 --timeout nan", "timeout"),
        ("theorem4 --trace no/such/folder", "no folder"),
        ("theorm4", "Did you mean theorem4"),
        ("theorem4 -a gredy", "Did you mean greedy"),
        ("theorem4 -a greedy:L=3", "no parameter"),
        ("theorem4 -a l-greedy:L=3/2", "whole number"),
        ("theorem4 -a amp:r=1", "r "),
        ("theorem4 -a mine.py", "mine.py:NAME"),
        ("theorem4 -a missing.py:f", "no file"),
        ("theorem4 -a no_such_module:f", "no module"),
        ("theorem4 -a exec:no-such-program", "cannot start"),
        ("theorem4 --frobnicate", "unrecognized"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(cli, argv, cause):
    outcome = cli("play", *argv.split(), "--json")
    assert outcome.status == 2 and cause in outcome.err and cause in outcome.json["error"]


@pytest.mark.parametrize("construction", ["theorem5 -a spiteful -k 10", "greedy-trap", "record -k 7"])
def test_show_prints_the_rows_that_play_printed(cli, tmp_path, construction):
    played = cli("play", *construction.split(), "--trace", tmp_path / "t", "-v")
    shown = cli("show", tmp_path / "t", "-v")
    assert shown.status == played.status == 0
    assert shown.out.split("\n\n")[1] == played.out.split("\n\n")[1]


def saved(tmp_path, change):
    adversary.play("theorem4", trace=tmp_path / "t")
    lines = read_lines(tmp_path / "t")
    change(lines, [line for line in lines if "event" in line])
    (tmp_path / "t").write_text("\n".join(map(json.dumps, lines)))
    return tmp_path / "t"


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        (lambda lines, events: events[2].update(opt=3), 1, "says OPT = 3, but it is 2"),
        (lambda lines, events: events[2].update(alg=True), 1, "says ALG = True"),
        (lambda lines, events: lines[0].update(target="3/2"), 1, "escapes"),
        (lambda lines, events: events[1].update(flip=[[2, 0]]), 3, "not a matching"),
        (lambda lines, events: lines[0].update(k=3), 3, "blocked"),
        (lambda lines, events: lines[0].update(model="arrival"), 2, "no edge departs"),
        (lambda lines, events: lines[0].update(version=2), 2, "unknown trace version"),
        (lambda lines, events: events[0].update(u=None), 2, "line 2"),
        (lambda lines, events: lines.append([]), 2, "one JSON object"),
    ],
)
def test_show_trusts_nothing_in_a_trace(cli, tmp_path, change, status, cause):
    outcome = cli("show", saved(tmp_path, change))
    assert outcome.status == status and cause in outcome.out + outcome.err


def test_lines_without_an_event_are_free(cli, tmp_path):
    def scramble(lines, events):
        lines[0]["algorithm"] = "[bold]\x1b[2J"
        notes = [line for line in lines if line.get("note") == "played"]
        for note, key in zip(notes, ["move", "vertices", "counters", "opt", "copy"], strict=False):
            note[key] = [[-1]]
        lines.append({"note": {"mine": 1}})

    outcome = cli("show", saved(tmp_path, scramble))
    assert outcome.status == 0 and "33/23" in outcome.out and r"[bold]\x1b[2J" in outcome.out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bare_version_1_trace_opens(cli, tmp_path, encoding):
    text = (
        "My game\r\n"
        '{"format": "recourse-trace", "version": 1, "k": 2, "model": "arrival"}\r\n\r\n'
        '{"event": "arrive", "u": "a", "v": "b", "flip": [["b", "a"]], "opt": 1, "alg": 1}\r\n'
        '{"event": "arrive", "u": "a", "v": 1, "flip": [], "opt": 1, "alg": 1}\r\n'
        '{"event": "arrive", "u": "b", "v": 2, "flip": [], "opt": 2, "alg": 1}\r\n'
    )
    (tmp_path / "t").write_bytes(text.encode(encoding))
    assert adversary.replay(tmp_path / "t").ratio == 2
    assert "a-b arrives; flips b-a" in cli("show", tmp_path / "t").out


@pytest.mark.parametrize(
    ("keys", "opt", "alg"),
    [("\n" * 99, 33, 23), ("1\nnonsense\n010\nq\n", 3, 2), ("a\n" * 99, 33, 23), ("", 1, 0)],
)
def test_a_human_picks_strings(cli, monkeypatch, keys, opt, alg):
    monkeypatch.setattr(sys, "stdin", io.StringIO(keys))
    outcome = cli("play", "theorem4", "-a", "human", "--json")
    assert (outcome.json["opt"], outcome.json["alg"]) == (opt, alg)
    assert "[1] 0\n" in outcome.err


def test_list_names_everything(cli):
    catalog, text = cli("list", "--json").json, cli("list").out
    names = [entry["name"] for section in catalog.values() for entry in section]
    assert {"theorem4", "record", "l-greedy-chains", "spiteful", "theorem2", "metis"} <= set(names)
    assert all(name in text for name in names)


@pytest.mark.parametrize(
    ("argv", "unused"),
    [
        (["--help"], {"rich", "strings_game.strategy"}),
        (["play", "theorem4"], set()),
        (["play", "record", "--json"], {"rich", "strings_game.strategy"}),
        (["verify", "records"], set()),
        (["list"], set()),
    ],
)
def test_commands_load_only_what_they_use(argv, unused):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "adversary", *argv], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0 and "adversary.cli" in loaded
    assert not loaded & {"sympy", "networkx", "numpy", "strings_game.search", "matplotlib", *unused}


def test_a_code_page_without_the_users_letters(tmp_path):
    (tmp_path / "\u03b1.py").write_text("def f(board, event): pass")
    command = [sys.executable, "-m", "adversary", "play", "theorem4", "-a", f"{tmp_path}/\u03b1.py:f"]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert run.returncode == 0 and rb"\u03b1" in run.stdout


def test_a_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "adversary", "play", "theorem4", "--epsilon", "1/5000", "-v"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@pytest.mark.parametrize(
    "command",
    [
        "play {} --trace {}",
        "play theorem4 -a {}:f --trace {}",
        "play theorem4 -a exec:{} --figure {}",
        "show {} --figure {}",
        "run {} -k 4 --trace {}",
        "prove {} --latex {}",
        "search -k 4 --rules {} -o {}",
    ],
)
def test_no_output_replaces_an_input(cli, tmp_path, command):
    path = tmp_path / "mine.tex"
    path.write_bytes(text := (BUILT_IN / "theorem4.toml").read_bytes())
    outcome = cli(*(word.format(path) for word in command.split()))
    assert outcome.status == 2 and "the file being read" in outcome.err and path.read_bytes() == text
