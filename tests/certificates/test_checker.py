import ast
import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import adversary
from proofs import certificate
from proofs.certificate import Invalid, verify
from strings_game.records import record_path


def rule(string, *groups, lowered=None):
    paths = [{"edges": list(group)} for group in groups]
    if lowered:
        paths[0]["as"] = [int(t) for t in lowered]
    return {"string": [int(t) for t in string], "paths": paths}


def document(k, ratio, *steps, **changes):
    head = {"format": "recourse-certificate", "version": 1, "model": "limited-departure"}
    return head | {"k": k, "ratio": ratio, "steps": list(steps)} | changes


START = {"play": rule("0", [0])}
GROW = {"play": rule("010", [0, 2])}


def test_two_extensions_prove_three_halves_and_no_more():
    assert verify(document(2, "3/2", GROW, START)) == (2, Fraction(3, 2))
    with pytest.raises(Invalid, match=r"K\(0\) = -1/500"):
        verify(document(2, "1501/1000", GROW, START))


def test_the_order_of_steps_matters():
    with pytest.raises(Invalid, match=r"K\(0\)"):
        verify(document(2, "3/2", START, GROW))


def test_as_plays_the_lower_string():
    lowered = {"play": rule("010", [0, 2], lowered="01010")}
    assert verify(document(3, "4/3", {"play": rule("01210", [0, 2, 4])}, GROW, START))
    with pytest.raises(Invalid, match=r"K\(0\)"):
        verify(document(3, "4/3", {"play": rule("01210", [0, 2, 4])}, lowered, START))


FAULTS = {
    "used twice": {"play": rule("010", [0], [0, 2])},
    "odd or outside": {"play": rule("010", [1])},
    "position 4 is odd or outside": {"play": rule("010", [4])},
    "position -2 is odd or outside": {"play": rule("010", [-2])},
    "must rise": {"play": rule("010", [2, 0])},
    '"edges" must be a non-empty': {"play": rule("010", [])},
    '"edges" must be a non-empty list of integers': {"play": rule("010", [0.0])},
    "list of integers": {"play": rule("010", [False])},
    "above the real string": {"play": rule("010", [0], lowered="030")},
    "as long as": {"play": rule("010", [0, 2], lowered="010")},
    '"as" must alternate': {"play": rule("010", [0, 2], lowered="01110")},
    "is blocked": {"play": rule("01410", [0])},
    "odd length": {"play": rule("01", [0])},
    "0 at both ends": {"play": rule("210", [0])},
    "must alternate": {"play": rule("020", [0])},
    "outside 0 to k": {"play": rule("050", [0])},
    "a type outside": {"play": {"string": [0, -1, 0], "paths": []}},
    "does not close": {"cycle": [rule("010", [0, 2])]},
    "loses surplus": {"cycle": [rule("010", [0])]},
    "two rules for one string": {"cycle": [rule("01030", [0, 2]), rule("03010", [0, 2])]},
    "non-empty list of rules": {"cycle": []},
    '"play" or "cycle"': {"play": rule("0", [0]), "cycle": []},
    "a rule needs": {"play": None},
}


@pytest.mark.parametrize("reason", FAULTS)
def test_a_faulty_step_is_named(reason):
    with pytest.raises(Invalid, match=f"step 2: .*{reason}"):
        verify(document(4, "11/10", GROW, FAULTS[reason], START))


@pytest.mark.parametrize(
    "change",
    [
        *({"ratio": ratio} for ratio in ["1", "2/3", "3/0", 1.5, "1.5", "inf", "1e999999999", "-3/-2", None]),
        *({"k": k} for k in [0, 2.0, True, "2"]),
        *({"version": version} for version in [2, 1.0, True, "1"]),
        {"model": "arrival"},
        {"format": "recourse-trace"},
        {"steps": {}},
        {"steps": []},
    ],
    ids=str,
)
def test_a_faulty_header_is_rejected(change):
    with pytest.raises(Invalid):
        verify(document(2, "3/2", GROW, START) | change)


def test_a_game_that_never_ends_proves_nothing():
    # 010 -> 010, 010 keeps the ratio at 2 for ever, but Greedy has 3/2 at k = 2.
    with pytest.raises(Invalid, match="loses surplus"):
        verify(document(2, "2", {"cycle": [rule("010", [0], [2])]}, START))


def random_certificate(rng, k, ratio):
    """Keeps each random step that the checker lets through."""
    known, rules, steps = [(0,), (0, 1, 0)], [], []
    for _ in range(40):
        string = rng.choice(known)
        groups = {}
        for position in range(0, len(string), 2):
            groups.setdefault(rng.randrange(3), []).append(position)
        rules.append(rule(string, *list(groups.values())[rng.random() < 0.2 :]))
        known += [s for s in certificate.apply_rule(rules[-1], k)[1] if max(s) < k and len(s) < 8]
    for _ in range(150):
        step = (
            {"play": rng.choice(rules)}
            if rng.random() < 0.6
            else {"cycle": rng.sample(rules, rng.randint(1, 2))}
        )
        try:
            verify(document(k, ratio, *steps, step))
            return True
        except Invalid as error:
            steps += [step] * ("after the last step" in str(error))
    return False


def test_random_certificates_reach_but_never_pass_greedys_upper_bound():
    assert any(random_certificate(random.Random(seed), 2, "3/2") for seed in range(6))
    assert not any(
        random_certificate(random.Random(seed), k, "151/100") for seed in range(4) for k in (2, 3, 4)
    )


@pytest.mark.parametrize(
    "change",
    [
        {"k": None},
        {"ratio": 1.5},
        {"steps": None},
        {"steps": [7]},
        {"steps": [{"play": {"string": "010", "paths": []}}]},
        {"steps": [{"cycle": [{"string": [0], "paths": [{"edges": None}]}]}]},
        {"steps": [{"play": rule("010") | {"walls": ["left"]}}], "version": 2, "model": "arrival"},
    ],
    ids=str,
)
def test_a_malformed_certificate_is_bad_input_and_not_a_false_one(cli, tmp_path, change):
    (tmp_path / "c.json").write_text(json.dumps(document(2, "3/2", GROW, START) | change))
    assert cli("verify", tmp_path / "c.json").status == cli("play", tmp_path / "c.json").status == 2


def walled(plain, head="none", *words):
    paths = [path | {"walls": word} for path, word in zip(plain["paths"], words, strict=False)]
    return plain | {"walls": head, "paths": paths + plain["paths"][len(paths) :]}


def without_departures(k, ratio, *rules):
    return document(k, ratio, *({"play": each} for each in rules), version=2, model="arrival")


def nine_sevenths(split):
    rules = [rule("01410", [2]), rule("030", [0, 2])]
    rules += [walled(rule("0123410", [2], [4]), "none"), rule("01230", [0, 2, 4])]
    rules += [walled(rule("03210", [2, 4]), "left"), split]
    return without_departures(5, "9/7", *rules, rule("01210", [0, 2, 4]), GROW["play"], START["play"])


def test_a_wall_gives_nine_sevenths_at_k_5():
    split = rule("0123210", [0, 2], [4, 6])
    for words in ("none", "left"), ("right", "none"):
        assert verify(nine_sevenths(walled(split, "none", *words))) == (5, Fraction(9, 7))
    with pytest.raises(Invalid, match=r"K\(0\)"):
        verify(nine_sevenths(walled(split, "none", "none", "left")) | {"ratio": "1286/1000"})


ARRIVAL_FAULTS = [
    ("gap from position 2 to 4", rule("0123210", [0, 2], [4, 6])),
    ("gap from position 2 to 4", walled(rule("0123210", [0, 2], [4, 6]), "none", "left", "right")),
    ("gap from position 0 to 4", walled(rule("01210", [0, 4]), "none", "both")),
    ("gap from position 2 to 4", walled(rule("01210", [0, 4], [2]), "none", "both", "left")),
    ("gap from position 4 to 6", rule("012541210", [2, 4], [6])),
    ("position 0 is at a wall", walled(rule("03210", [0, 2]), "left")),
    ("position 4 is at a wall", walled(rule("03210", [4]), "right")),
    ("can have no wall", walled(rule("0"), "left")),
    ("0 at both ends", {"string": [-2, 1, 0], "paths": []}),
]


@pytest.mark.parametrize(("reason", "faulty"), ARRIVAL_FAULTS)
def test_a_rule_that_leaves_a_way_open_is_named(reason, faulty):
    with pytest.raises(Invalid, match=f"step 1: .*{reason}"):
        verify(without_departures(6, "11/10", faulty))


def test_a_rule_for_a_string_without_walls_does_not_serve_one_with_them():
    with pytest.raises(Invalid, match=r"K\(0\)"):
        verify(without_departures(2, "3/2", GROW["play"], walled(START["play"], "none", "left")))


@pytest.mark.parametrize("k", range(4, 11))
def test_a_record_that_needs_departures_is_false_without_them(k):
    with pytest.raises(Invalid, match="no wall and no blocked edge"):
        verify(json.loads(record_path(k).read_text()) | {"version": 2, "model": "arrival"})


def test_version_1_keeps_its_meaning(tmp_path):
    stored = Path(__file__).with_name("stored") / "k5-version1.json"
    result = adversary.play(stored)
    assert (result.model, result.bound, result.ratio, result.events) == (
        "limited-departure",
        Fraction(10, 7),
        Fraction(118, 83),
        343,
    )
    # There "walls" is a key like any other that the format does not name.
    (tmp_path / "c.json").write_text(stored.read_text().replace('"edges"', '"walls":"both","edges"'))
    assert adversary.play(tmp_path / "c.json").ratio == result.ratio


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_encodings_and_line_ends(tmp_path, encoding):
    text = json.dumps(document(2, "3/2", GROW, START), indent=1).replace("\n", "\r\n\r\n")
    (tmp_path / "c.json").write_bytes(text.encode(encoding))
    assert adversary.verify(tmp_path / "c.json").valid
    assert adversary.play(tmp_path / "c.json").ratio == Fraction(3, 2)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "not JSON"),
        (b"\xff\xfe\xfd", "save it as UTF-8"),
        (b"[" * 100_000, "not JSON"),
        (b'{"k": ' + b"9" * 5000 + b"}", "not JSON"),
        (b'{"k": 2, "k": 4}', "same key twice"),
        (b"[]", "one JSON object"),
        (b" " * (certificate.MAX_BYTES + 1), "over the limit"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_certificate_is_bad_input(cli, tmp_path, content, reason):
    (tmp_path / "c.json").write_bytes(content)
    outcome = cli("verify", tmp_path / "c.json", "--json")
    assert outcome.status == 2 and not outcome.json["valid"]
    assert reason in outcome.json["certificates"][0]["error"]


def test_verify_reports_each_file(cli, tmp_path):
    (tmp_path / "false.json").write_text(json.dumps(document(2, "2", GROW, START)))
    outcome = cli("verify", record_path(4), tmp_path / "false.json", "--json")
    assert outcome.status == 1 and outcome.json["valid"] is False
    assert [(c["k"], c["ratio"], c["valid"]) for c in outcome.json["certificates"]] == [
        (4, "10/7", True),
        (2, "2", False),
    ]
    assert cli("play", tmp_path / "false.json").status == 2


def test_all_shipped_records_are_valid(cli):
    outcome = cli("verify", "records", "--json")
    assert outcome.status == 0
    assert [c["k"] for c in outcome.json["certificates"]][:22] == list(range(1, 23))
    assert [c["ratio"] for c in outcome.json["pool_certificates"]][:2] == ["13/9", "13/9"]


def test_the_checker_runs_alone_on_the_standard_library(tmp_path):
    tree = ast.parse(Path(certificate.__file__).read_text())
    imported = {
        n.module if isinstance(n, ast.ImportFrom) else n.names[0].name
        for n in ast.walk(tree)
        if isinstance(n, ast.Import | ast.ImportFrom)
    }
    assert imported <= sys.stdlib_module_names
    alone = shutil.copy(certificate.__file__, tmp_path)
    (tmp_path / "false.json").write_text(json.dumps(document(2, "2", GROW, START)))
    # -O would drop an `assert`, so the checker must not rest on one.
    run = subprocess.run(
        [sys.executable, "-ISO", alone, record_path(4), tmp_path / "false.json"],
        capture_output=True,
        text=True,
    )
    assert "valid, k = 4, ratio 10/7" in run.stdout
    assert run.returncode == 1 and "invalid: after the last step" in run.stderr
