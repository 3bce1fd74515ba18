"""The bounds against the paper's figures and high-precision arithmetic, and `adversary table`."""

import math
import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest

from adversary.figures.bounds import CURVES, bounds_figure
from adversary.figures.scene import Line
from proofs import bounds, overview
from proofs.bounds import best_upper_bound, lower_bound, upper_bound
from strings_game.models import ARRIVAL, FULL, LIMITED
from strings_game.records import pooled_ratio, record_ratio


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


def lines_for(k, text):
    return [line.split() for line in text.splitlines() if line.split()[:1] == [str(k)]]


@pytest.mark.parametrize("options", ["", "--exact", "--details", "--details --exact"])
@pytest.mark.parametrize("budgets", ["--all", "--max-k 1000000", "-k 24 -k 60 -k 999"])
def test_the_table_fits_80_columns(cli, options, budgets):
    outcome = cli("table", *options.split(), *budgets.split())
    assert outcome.status == 0 and max(map(len, outcome.out.splitlines())) <= 80


def test_the_table_leads_with_the_best_bounds_beside_the_papers(cli):
    assert lines_for(4, cli("table").out) == [
        ["4", "1.3333", "1.3333", "1.4444", "1.4286", "1.5000", "1.5000"]
    ]
    [exact] = lines_for(6, cli("table", "-k", 6, "--exact").out)
    assert exact[2::2] == ["6/5", "24/19", "22/15"] and exact[3] == str(pooled_ratio(6))
    [far] = lines_for(10**6, cli("table", "-k", 10**6).out)
    assert float(far[2]) == 1 < 10 < float(far[1]) < float(far[5]) == round(math.log(10**6) + 1, 3)


def test_the_details_mark_what_is_false(cli):
    out = cli("table", "--details").out
    assert lines_for(10, out)[-1][-4:] == ["1.480583", "3", "1.416667", "1.333333!"]
    assert lines_for(8, out)[-1][-1] == "1.428571" and "! false" in out


@pytest.mark.parametrize("k", [*range(1, 26), 49, 97, 240, 1000, 10**5])
def test_the_best_bounds_are_the_best_and_do_not_cross(k):
    row = overview.row(k)
    arrival = [row.paper_arrival, row.record_arrival, row.walls, row.comb]
    assert all(row.best_arrival >= bound for bound in arrival if bound)
    limited = [row.best_arrival, row.paper_limited, row.record, row.record_pooled, row.halving]
    assert all(row.best_limited >= bound for bound in limited if bound)
    upper = [row.paper_upper.bound, row.priced, row.l_greedy, row.amp]
    assert all(row.best_limited <= row.best_upper.bound <= bound for bound in upper if bound)


def test_the_figure_has_every_curve_twice_with_a_point_for_each_budget():
    lines = [shape for shape in bounds_figure([4, 6, 8]).scene if isinstance(shape, Line) and not shape.fill]
    for curve in (curve for curves in CURVES.values() for curve in curves):
        near, far, _key = (line.points for line in lines if line.pen == curve.pen)
        assert (len(near), len(far)) == (3, len(overview.spread(overview.MAX_K)))
        heights = [y for _, y in near]
        assert heights == sorted(heights, reverse=True)


@pytest.mark.parametrize("ks", [[1], [5], range(1, 30), range(4, 1001, 2), [4, 10**6], [10**6]], ids=str)
def test_any_range_of_k_gives_a_figure_of_moderate_size(ks):
    assert 150 < len(bounds_figure(list(ks)).scene) < 500


def test_the_table_as_json(cli):
    report = cli("table", "--json").json
    assert report["amp_takes_over"] == {"printed": 22, "corrected": 14}
    statuses = [row["l_greedy_printed_status"] for row in report["rows"]]
    assert statuses == ["proved"] * 3 + ["refuted"] * 7
    assert report["rows"][0]["lower_limited"] == "10/7"
    assert Fraction(report["rows"][4]["priced"]) < Fraction(report["rows"][4]["paper_upper"])
    assert Fraction(report["rows"][1]["record_arrival"]) >= Fraction(47, 37)


def test_the_table_has_the_halving_bound_and_exact_values_on_request(cli):
    assert [row["halving"] for row in cli("table", "-k", 6, "-k", 8, "-k", 9, "--json").json["rows"]] == [
        None,
        "6/5",
        None,
    ]
    assert lines_for(8, cli("table", "-k", 8, "--exact", "--details").out)[0][5:8] == ["4/3", "6/5", "46/39"]


def test_the_table_draws_its_figure(cli, tmp_path):
    assert cli("table", "--figure", tmp_path / "bounds.tex").status == 0
    assert "tikzpicture" in (tmp_path / "bounds.tex").read_text()


@pytest.mark.parametrize("options", ["-k 0", "--max-k 3", "--max-k 9999999", "-k 4 --all", "--figure x.doc"])
def test_the_table_refuses_bad_options(cli, options):
    outcome = cli("table", *options.split())
    assert (outcome.status, outcome.out) == (2, "")
