"""The checker of price tables, the shipped tables, and the search for them."""

import json
import random
import subprocess
import sys
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import adversary
from adversary.api.search_upper import search_upper
from proofs import bounds
from proofs.prices import checker
from proofs.prices.checker import Invalid, Unreadable, read, verify
from proofs.prices.finder.paths import reachable_states
from proofs.prices.table_files import shipped_table, table_text
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import record_ratio

ROWS = [
    [1, 0, 9],
    [1, 2, 9],
    [1, 4, 13],
    [1, 6, 18],
    [3, 2, 12],
    [3, 4, 14],
    [3, 6, 17],
    [5, 4, 16],
    [5, 6, 16],
]
SIX = {"format": "recourse-prices", "version": 1, "k": 6, "ratio": "13/9", "kind": "vertex", "unit": 54}
SIX["prices"] = ROWS


def greatest_gain(table):
    """By listing every cheap path. None if one is blocked or leads out of the table."""
    free = checker.no_mark(table.kind)

    @cache
    def price(a, u, v):
        states = [(a, *u), (a, *v)] if table.kind == "vertex" else [(a, *min(u, v), *max(u, v))]
        return sum(table.prices.get(state, 10**20) for state in states)

    marks = {state[at : at + len(free)] for state in table.prices for at in range(1, len(state), len(free))}
    edges = [(a, u, v) for a in range(1, table.k + 1, 2) for u in marks for v in marks]
    edges = sorted((price(*edge), *edge) for edge in edges)

    def gains(e, last, last_new, cost, gain):
        if e == 0:
            yield gain + price(1, last_new, free)
        for old, a, u, v in edges:
            if cost + old >= table.unit:
                break
            if min(last[0], u[0]) >= e and max(last[-1], u[-1]) >= e:
                for f in range(0, v[0] + 1, 2):
                    new_u, new_v = checker.unmatch(e, u, a, v, f)
                    yield from gains(f, v, new_v, cost + old, gain + price(e + 1, last_new, new_u) - old)

    greatest = max(gains(0, free, free, 0, 0))
    return Fraction(greatest, table.unit) if greatest < 10**19 else None


def test_thirteen_ninths_is_exactly_what_its_table_proves():
    verify(read(SIX))
    assert greatest_gain(read(SIX)) == Fraction(4, 9)
    with pytest.raises(Invalid, match="gains 24/54, above"):
        verify(read(SIX | {"ratio": "1444444/1000000"}))


@pytest.mark.parametrize(
    ("kind", "k"), [("vertex", 5), ("vertex", 6), ("edge", 4), ("edge", 5), ("owner", 4)]
)
def test_the_knapsack_agrees_with_listing_all_paths(kind, k):
    rng, states, accepted = random.Random(k), reachable_states(kind, k), 0
    unit, least = 60, {"vertex": 8, "edge": 16, "owner": 22}[kind]

    def fair(state):
        """Rises so far that a blocked path costs about the unit."""
        top = 30 - least if kind == "vertex" else 30
        return unit if state[0] == k else 1 + least + (top - least) * max(state[1:]) // (k - k % 2)

    for _ in range(20):
        prices = {state: fair(state) + rng.choice([-2, -1, -1, 0, 0, 0, 0, 1, 3]) for state in states}
        if rng.random() < 0.2:
            del prices[rng.choice(states)]
        table = checker.Table(k, Fraction(100), kind, unit, prices)
        gain = greatest_gain(table)
        if gain is not None:
            accepted += 1
            verify(table._replace(ratio=1 + gain))
            table = table._replace(ratio=1 + gain - Fraction(1, 1000))
        with pytest.raises(Invalid):
            verify(table)
    assert 0 < accepted < 20


def test_a_table_is_blocked_at_a_smaller_budget():
    with pytest.raises(Invalid, match="is blocked"):
        verify(read(SIX | {"k": 4, "prices": [row for row in ROWS if max(row[:2]) <= 4]}))


@pytest.mark.parametrize("row", range(len(ROWS)))
def test_a_table_without_a_row_or_with_a_halved_price_is_rejected(row):
    halved = [*ROWS[row][:2], ROWS[row][2] // 2]
    for instead in [], [halved]:
        with pytest.raises(Invalid):
            verify(read(SIX | {"prices": ROWS[:row] + instead + ROWS[row + 1 :]}))


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({}, 0),
        ({"ratio": "7/5"}, 1),
        ({"prices": []}, 1),
        ({"prices": [[1, 0, 0]]}, 1),
        ({"prices": [[1, 0, -9], *ROWS[1:]]}, 1),
        ({"unit": 55}, 1),
        ({"format": "other"}, 2),
        ({"version": 2}, 2),
        ({"k": None}, 2),
        ({"k": 4}, 2),
        ({"k": 10**9}, 2),
        ({"unit": 54.0}, 2),
        ({"unit": 10**30}, 2),
        ({"kind": ["vertex"]}, 2),
        ({"ratio": "1e999999999"}, 2),
        ({"prices": [*ROWS, [1, 0, 9]]}, 2),
        ({"prices": [[1, 0, True]]}, 2),
        ({"prices": [[2, 0, 9]]}, 2),
    ],
)
def test_verify_tells_false_tables_from_malformed_ones(cli, tmp_path, change, status):
    (tmp_path / "t.json").write_text(json.dumps(SIX | change), encoding="utf-16")
    outcome = cli("verify", tmp_path / "t.json", "--json")
    [report] = outcome.json["certificates"]
    assert (outcome.status, report["valid"], report["bound"]) == (status, status == 0, "upper")


JUNK = st.recursive(
    st.none() | st.integers(-2, 60) | st.floats() | st.text(max_size=3), st.lists, max_leaves=8
)


@given(st.sampled_from(list(SIX)), JUNK)
def test_junk_ends_in_a_verdict(key, value):
    try:
        table = read(SIX | {key: value})
        verify(table)
    except Invalid:
        return
    assert greatest_gain(table) <= table.ratio - 1


def test_work_is_bounded(monkeypatch):
    table = shipped_table(22)
    for limit in "MAX_WORK", "MAX_WAITING":
        with monkeypatch.context() as patch, pytest.raises(checker.TooCostly):
            patch.setattr(checker, limit, 20_000)
            verify(table._replace(ratio=table.ratio - Fraction(1, 10**6)))
    monkeypatch.setattr(checker, "MAX_STEPS", 100)
    with pytest.raises(Unreadable, match="kinds of step"):
        verify(table)


def test_the_checker_runs_alone_on_the_standard_library(tmp_path):
    for ratio, status in ("13/9", 0), ("10/7", 1):
        (tmp_path / "t.json").write_text(json.dumps(SIX | {"ratio": ratio}))
        command = [sys.executable, "-I", "-S", checker.__file__, tmp_path / "t.json"]
        assert subprocess.run(command, capture_output=True).returncode == status


def test_the_shipped_tables_are_valid_and_lie_between_the_other_bounds():
    reports = adversary.verify("records")
    assert reports.valid
    assert [each["k"] for each in reports.json()["price_tables"]] == [1, *range(2, 23, 2)]
    assert {each.model for each in reports} == {ARRIVAL, LIMITED}
    for k in range(1, 23):
        ratio, by_age = shipped_table(k).ratio, bounds.priced_by_age(k - k % 2 or 1)
        assert record_ratio(k) <= ratio == bounds.best_upper_bound(k, LIMITED).bound
        assert by_age > ratio if k >= 6 else by_age == ratio
    for k, reached in (6, "164/115"), (8, "1.3828"), (10, "1.3494"), (12, "1.3127"), (14, "1.2826"):
        assert shipped_table(k).ratio <= Fraction(reached)


@pytest.mark.parametrize(
    ("k", "kind", "ratio"), [(4, "vertex", "3/2"), (7, "vertex", "13/9"), (8, "edge", "25/18")]
)
def test_the_search_finds_tables_that_verify_and_play(cli, tmp_path, k, kind, ratio):
    file = tmp_path / "t.json"
    found = cli("search", "-k", k, "--upper", "--kind", kind, "--walks", 5, "-o", file, "--json").json
    assert found["k"] == k and record_ratio(k) <= Fraction(found["ratio"]) <= Fraction(ratio)
    assert adversary.verify(file).valid and adversary.verify(file).ratio == Fraction(found["ratio"])
    game = adversary.play("record", k=k, algorithm=f"priced:table={file}")
    assert game.worst_ratio <= Fraction(found["ratio"])


@pytest.mark.parametrize("k", [1, 2, 22, 40])
def test_without_walks_the_search_gives_the_prices_by_age(k):
    table = search_upper(k, walks=0).table
    assert read(json.loads(table_text(table))) == table
    assert abs(float(bounds.priced_by_age(k)) - table.ratio) < 1e-5
