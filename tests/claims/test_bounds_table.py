"""The bounds against the paper's figures and high-precision arithmetic, and `adversary table`."""

import math
import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest

from proofs import bounds
from proofs.bounds import ARRIVAL, FULL, LIMITED, best_upper_bound, lower_bound, upper_bound
from strings_game.records import record_ratio


@pytest.mark.parametrize(
    ("algorithm", "k", "options", "text"),
    [
        ("greedy", 4, {}, "3/2"),
        ("greedy", 5, {}, "2"),
        ("l-greedy", 1, {}, "2"),
        ("l-greedy", 3, {}, "3/2"),
        ("l-greedy", 7, {}, "22/15"),
        ("l-greedy", 14, {}, "71/52"),
        ("l-greedy", 14, {"L": 0}, "2"),
        ("l-greedy", 14, {"L": 6}, "134/91"),
        ("l-greedy", 14, {"L": 7}, "3/2"),
        ("amp", 3, {}, "None"),
        ("amp", 5, {}, "(3/2)*3^(1/2)"),
        ("amp", 5, {"r": Fraction(2)}, "8/3"),
        ("hybrid", 8, {}, "None"),
    ],
)
def test_upper_bounds_hold_with_limited_departures_but_not_with_full_ones(algorithm, k, options, text):
    for model in (ARRIVAL, LIMITED):
        assert str(upper_bound(algorithm, k, model, **options)) == text
    assert upper_bound(algorithm, k, FULL, **options) is None


@pytest.mark.parametrize("k", [4, 6, 22, 300])
def test_amps_bound_compares_exactly_where_floats_cannot(k):
    with mpmath.workdps(60):
        digits = int(mpmath.mpf(k - 1) ** (mpmath.mpf(k - 1) / (k - 2)) / (k - 2) * 10**40)
    assert Fraction(digits, 10**40) < bounds.amp(k) < Fraction(digits + 1, 10**40) < math.inf
    assert bounds.amp(k + 2) < bounds.amp(k) == bounds.amp(k) < math.inf


def test_no_lower_bound_or_record_passes_an_upper_bound():
    for k in range(1, 60):
        assert lower_bound(k, ARRIVAL) <= lower_bound(k, LIMITED) <= best_upper_bound(k, LIMITED).bound
        assert (record_ratio(k) or 1) <= best_upper_bound(k, LIMITED).bound
        assert lower_bound(k, FULL) == best_upper_bound(k, FULL).bound == 2


def test_the_bounds_and_the_registry_load_no_sympy():
    code = "import sys, proofs.overview, adversary.commands.prove; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_table_marks_what_is_false_and_fits_the_screen(cli):
    lines = cli("table", "--all").out.splitlines()
    assert max(map(len, lines)) <= 80
    rows = {line.split()[0]: line.split() for line in lines if line.strip()}
    assert rows["10"][-3:] == ["1.333333!", "1.416667*", "1.480583"]
    assert rows["14"][1:3] + rows["14"][-3:] == ["1.076923", "1.088435", "1.307692!", "1.365385", "1.341500*"]


def test_the_table_as_json(cli):
    report = cli("table", "--json").json
    assert report["amp_takes_over"] == {"printed": 22, "corrected": 14}
    statuses = [row["l_greedy_printed_status"] for row in report["rows"]]
    assert statuses == ["proved"] * 3 + ["refuted"] * 7
    assert report["rows"][0]["lower_limited"] == "10/7"


def test_the_table_has_the_halving_bound_and_exact_values_on_request(cli):
    assert [row["halving"] for row in cli("table", "-k", 6, "-k", 8, "-k", 9, "--json").json["rows"]] == [
        None,
        "6/5",
        None,
    ]
    assert cli("table", "-k", 8, "--exact").out.splitlines()[2].split()[:4] == ["8", "8/7", "46/39", "6/5"]


def test_the_table_draws_its_figure(cli, tmp_path):
    assert cli("table", "--figure", tmp_path / "bounds.tex").status == 0
    assert "tikzpicture" in (tmp_path / "bounds.tex").read_text()


@pytest.mark.parametrize("options", ["-k 0", "--max-k 3", "--max-k 99999", "-k 4 --all", "--figure x.doc"])
def test_the_table_refuses_bad_options(cli, options):
    outcome = cli("table", *options.split())
    assert (outcome.status, outcome.out) == (2, "")
