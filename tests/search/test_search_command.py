import json
import shlex
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import adversary
from proofs import bounds
from strings_game.records import record_path
from strings_game.strategy.loader import BUILT_IN

HEADER = 'format = "recourse-strategy"\nversion = 1\n'

# What a search over every string reached, within the limits that it could afford.
PLAIN = {
    4: "10/7",
    5: "10/7",
    6: "15/11",
    7: "66/49",
    8: "4/3",
    9: "9/7",
    10: "24/19",
    11: "36/29",
    12: "69/56",
}
PLAIN |= {13: "35/29", 14: "56/47", 16: "7/6", 18: "38/33", 20: "17/15", 22: "164/147"}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_table_the_file_and_the_game_agree(cli):
    outcome = cli("search", "-k", 6, "-o", "k6.json")
    assert outcome.status == 0 and max(map(len, outcome.out.splitlines())) <= 80 and outcome.out.isascii()
    assert "15/11" in outcome.out and "Nothing within" in outcome.out
    assert any(line.split()[::2] == ["050", "01610*"] for line in outcome.out.splitlines())
    assert cli("verify", "k6.json", "--json").json["certificates"][0]["ratio"] == "15/11"
    game = cli("play", "k6.json", "-a", "spiteful", "--json").json
    assert game["bound"] == "15/11" and Fraction(game["ratio"]) >= Fraction(game["target"])


def test_a_finished_search_writes_no_file_unasked(cli):
    assert cli("search", "-k", 4, "--json").json["ratio"] == "10/7"
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ({}, ""),
        ({"model": "arrival"}, "--model arrival"),
        ({"upper": True, "kind": "vertex"}, "--upper --kind vertex"),
    ],
)
def test_the_function_does_what_the_command_does(cli, options, arguments):
    report = cli("search", "-k", 4, *arguments.split(), "--json", "-o", "a.json").json
    assert adversary.search(4, output="b.json", **options).ratio == Fraction(report["ratio"])
    assert Path("a.json").read_text() == Path("b.json").read_text()


def test_the_function_searches_against_one_algorithm():
    result = adversary.search(2, against="maximal", max_matched=1, time_limit=0.2, output="game.jsonl")
    assert adversary.replay("game.jsonl").ratio == result.ratio >= 1


def test_a_time_limit_keeps_the_best_so_far_and_overwrites_nothing(cli):
    Path("certificate-k22.json").write_text("mine")
    report = cli("search", "-k", 22, "--max-matched", 9, "--time-limit", 0.01, "--json").json
    assert (report["ending"], report["file"], report["command"]) == (
        "stopped",
        "certificate-k22-2.json",
        None,
    )
    assert cli("verify", report["file"], "--json").json["certificates"][0]["ratio"] == report["ratio"]
    assert Path("certificate-k22.json").read_text() == "mine"


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_keeps_the_best_so_far(cli):
    announce = (
        "import sys; from strings_game.search import driver; from adversary.cli import main;"
        "run = driver._Search.run;"
        "driver._Search.run = lambda self: print(file=sys.stderr, flush=True) or run(self);"
        "sys.exit(main())"
    )
    command = [sys.executable, "-c", announce, "search", "-k", "22", "--max-matched", "12", "-o", "c.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (130, "") and "was stopped" in " ".join(out.split())
    assert cli("verify", "c.json").status == 0


@pytest.mark.parametrize("k", range(4, 23, 2))
def test_the_rules_of_theorems_4_and_5_prove_the_papers_bound_and_no_more(cli, k):
    file = BUILT_IN / ("theorem4.toml" if k == 4 else "theorem5.toml")
    report = cli("search", "-k", k, "--rules", file, "-o", "c.json", "--json").json
    assert Fraction(report["ratio"]) == Fraction(k * k - 3 * k + 6, k * k - 4 * k + 7)
    assert cli("verify", "c.json").status == 0


@pytest.mark.parametrize("k", [8, 10, 12, 14, 30, 100])
def test_the_halving_rules_prove_their_bound_a_second_time(cli, k):
    assert Fraction(cli("search", "-k", k, "--rules", "halving", "--json").json["ratio"]) == bounds.halving(k)


def test_rules_need_no_phases_and_may_compete(cli):
    pump = '"0 -> extend", "0 i 0 -> extend for i = 1..k-1 step 2", '
    pump += '"0 1 i 1 0 -> 0 (i+1) 0, retire for i = 2..k-2 step 2"'
    Path("r.toml").write_text(f"{HEADER}rules = [{pump}]")
    assert cli("search", "-k", 6, "--rules", "r.toml", "--json").json["ratio"] == "7/6"
    # With a choice for 01210, the shed edges start a game of their own.
    Path("r.toml").write_text(f'{HEADER}rules = [{pump}, "01210 -> 030, 010, 010"]')
    assert cli("search", "-k", 6, "--rules", "r.toml", "--json").json["ratio"] == "6/5"
    assert "search --rules" in cli("play", "r.toml").err


def test_rules_that_block_nothing_prove_nothing(cli):
    Path("r.toml").write_text(f'{HEADER}rules = ["0 -> extend", "010 -> 010, 010"]')
    outcome = cli("search", "-k", 4, "--rules", "r.toml", "-o", "c.json", "--json")
    assert (outcome.status, outcome.json["ratio"], Path("c.json").exists()) == (1, "1", False)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("[]", "there are no rules"),
        ('["0 -> 030"]', "needs the piece 3"),
        ('["0..i..0 -> extend for i = 0..2", "0123210 -> 010103030"]', "without reordering"),
    ],
)
def test_faulty_rules_are_refused(cli, rules, cause):
    Path("r.toml").write_text(f"{HEADER}rules = {rules}")
    outcome = cli("search", "-k", 6, "--rules", "r.toml")
    assert outcome.status == 2 and "r.toml" in outcome.err and cause in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-k 0", "k must be from 1"),
        ("-k 101", "k must be from 1 to 100"),
        ("-k 6 --max-matched 1", "--max-matched must be from 2 to 15"),
        ("-k 6 --max-matched 16", "--max-matched must be from 2 to 15"),
        ("-k 6 --max-runs 0", "--max-runs"),
        ("-k 6 --walks 0", "--walks"),
        ("-k 6 --seed -1", "--seed"),
        ("-k 6 --memory 5", "--memory"),
        ("-k 6 --time-limit nan", "--time-limit"),
        ("-k 6 --rows some", "--rows"),
        ("-k 6 -o nowhere/c.json", "no folder"),
        ("-k 6 --rules nowhere.toml", "nowhere.toml"),
        ("-k 6 --rules theorem5 --max-matched 4", "does not go with --rules"),
        ("-k 6 --rules theorem5 --against greedy", "not allowed with"),
        ("-k 6 --against greedy --max-runs -1", "--max-runs"),
    ],
)
def test_bad_options_are_refused(cli, arguments, cause):
    outcome = cli("search", *arguments.split())
    assert outcome.status == 2 and cause in outcome.err


@pytest.mark.parametrize("k", range(1, 23))
def test_each_record_is_valid_and_lies_between_the_known_bounds(cli, k):
    [report] = cli("verify", record_path(k), "--json").json["certificates"]
    ratio = Fraction(report["ratio"])
    assert report["valid"] and report["k"] == k
    assert bounds.lower_bound(k, bounds.LIMITED) <= ratio <= bounds.best_upper_bound(k, bounds.LIMITED).bound
    assert ratio > Fraction(PLAIN.get(k, 1)) if k >= 11 else ratio >= Fraction(PLAIN.get(k, 1))
    assert json.loads(record_path(k).read_text())["command"].startswith(f"adversary search -k {k} ")


@pytest.mark.parametrize("k", range(1, 12))
def test_a_records_command_finds_it_again(cli, k):
    record = json.loads(record_path(k).read_text())
    cli(*shlex.split(record["command"])[1:], "-o", "c.json")
    assert json.loads(Path("c.json").read_text()) == record
