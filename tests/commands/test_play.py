import io
import os
import subprocess
import sys
from fractions import Fraction

import pytest

import adversary
from adversary.constructions import CONSTRUCTIONS
from adversary.views.strings import short
from proofs.claims import CLAIMS
from strings_game.strategy.loader import BUILT_IN
from strings_game.strings import WALL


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
        ("walls -k 6", "play record --model arrival"),
        ("halving -k 23", "k = 24 holds for k = 23"),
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
        ("theorem4 --model arrival", "needs the limited-departure model"),
        ("theorem4 --model half", "unknown model"),
        ("theorem4 --frobnicate", "unrecognized"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(cli, argv, cause):
    outcome = cli("play", *argv.split(), "--json")
    assert outcome.status == 2 and cause in outcome.err and cause in outcome.json["error"]


def test_the_table_and_the_summary_name_their_ratios_apart(cli):
    out = cli("play", "theorem4").out
    assert "stop ratio\n" in out and "2/1 2.000" in out and "Worst ratio after a reply: 33/23" in out


def test_a_shipped_bound_is_proved_by_a_claim_that_exists(cli):
    assert {entry.claim for entry in CONSTRUCTIONS.values()} - {None} <= set(CLAIMS)
    for name in "theorem4", "record", "full-departure":
        assert cli("play", name, "--json").json["bound_status"] == "proved"
    verdict = " ".join(cli("play", "theorem4").out.split())
    assert "Proved: the bound 10/7 = 1.4286 for all deterministic algorithms" in verdict


def test_a_strategy_file_only_claims_even_under_a_built_in_name(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (BUILT_IN / "theorem4.toml").read_text().replace('bound = "10/7"', 'bound = "7/5"')
    (tmp_path / "theorem4").write_text(text)
    out, report = cli("play", "./theorem4").out, cli("play", "./theorem4", "--json").json
    assert "the file claims the bound 7/5" in out and "adversary prove ./theorem4" in out
    assert "Proved" not in out and (report["bound_status"], report["proof"]) == ("claimed", None)
    assert adversary.play(tmp_path.joinpath("theorem4").relative_to(tmp_path)).bound_status == "claimed"


def test_a_game_is_the_same_in_a_stronger_model(cli):
    own, lifted = (adversary.play("theorem3", k=5, model=model) for model in (None, "full"))
    assert lifted.model == "full-departure" and lifted.event_list == own.event_list
    assert " cut " in cli("play", "theorem3", "-k", 5, "--model", "limited").out


def test_the_record_for_arrivals_shows_its_walls(cli):
    report = cli("play", "record", "-k", 5, "--model", "arrival", "--json").json
    assert report["model"] == "arrival" and Fraction(report["bound"]) > Fraction(5, 4)
    assert "| is a wall" in cli("play", "record-arrival", "-k", 5).out
    assert short((WALL, *range(1, 14), 0)) == "|0..(13)0"


@pytest.mark.parametrize(
    ("keys", "opt", "alg"),
    [("\n" * 99, 33, 23), ("1\nnonsense\n010\nq\n", 3, 2), ("a\n" * 99, 33, 23), ("", 1, 0)],
)
def test_a_human_picks_strings(cli, monkeypatch, keys, opt, alg):
    monkeypatch.setattr(sys, "stdin", io.StringIO(keys))
    outcome = cli("play", "theorem4", "-a", "human", "--json")
    assert (outcome.json["opt"], outcome.json["alg"]) == (opt, alg)
    assert "[1] 0\n" in outcome.err


def test_the_prompt_draws_explains_and_keeps_blocked_strings_in_view(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("\n\n\n030\n?\nq\n"))
    err = cli("play", "theorem4", "-a", "human").err
    assert "(2)-0-(0)=1=(1)-0-(3)" in err and "blocked: 01410*" in err
    assert err.count("An edge's type counts its flips") == 2
    assert "counter z, now 1, counts the strings 030, 01410." in err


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
