import json
from fractions import Fraction

import pytest
from search.sweeps import beaten_by_plain_sweeps

from proofs.certificate import Invalid, verify
from strings_game.search import driver
from strings_game.search.driver import search
from strings_game.search.task import Task


@pytest.mark.parametrize(
    ("k", "most", "runs"),
    [
        (1, 1, 1),
        (2, 2, 2),
        (3, 3, 1),
        (4, 2, 2),
        (4, 4, 4),
        (5, 3, 3),
        (5, 4, 1),
        (6, 3, 2),
        (6, 4, 1),
        (6, 4, 2),
    ]
    + [(7, 3, 2), (7, 4, 1), (8, 3, 1), (8, 3, 3), (9, 2, 2), (10, 3, 2), (12, 3, 1)],
)
def test_the_optimal_ratio_is_the_one_that_plain_sweeps_find(k, most, runs):
    found = search(Task(k, most, runs))
    assert found.ending == "optimal" and verify(found.proof.certificate) == (k, found.proof.ratio)
    delta = found.proof.ratio - 1
    assert not beaten_by_plain_sweeps(k, most, runs, delta)
    assert beaten_by_plain_sweeps(k, most, runs, delta - Fraction(1, 4 * delta.denominator))


@pytest.mark.parametrize(
    ("k", "most", "runs", "ratio"),
    [
        (4, 4, None, "10/7"),
        (5, 5, None, "10/7"),
        (6, 4, None, "15/11"),
        (7, 5, None, "66/49"),
        (8, 5, None, "4/3"),
        (9, 5, None, "9/7"),
        (10, 5, None, "24/19"),
        (11, 5, 2, "36/29"),
        (13, 5, 2, "35/29"),
        (18, 7, 1, "38/33"),
        (22, 5, 1, "164/147"),
    ],
)
def test_it_agrees_with_a_search_that_lists_every_string(k, most, runs, ratio):
    found = search(Task(k, most, runs))
    assert (found.ending, verify(found.proof.certificate)) == ("optimal", (k, Fraction(ratio)))


@pytest.mark.parametrize("task", [Task(9, 4, 2), Task(14, 7, 2, walks=2000, seed=3)])
def test_a_certificate_keeps_to_the_limits_and_not_to_the_threads(task):
    first, second = (search(task, threads=threads).proof.certificate for threads in (1, 3))
    assert first == second
    steps = [rule for step in first["steps"] for rule in step.get("cycle") or [step["play"]]]
    for edges in (path["edges"] for rule in steps + first.get("shortcuts", []) for path in rule["paths"]):
        assert len(edges) <= task.max_matched and sum(p - 2 not in edges for p in edges) <= task.max_runs


@pytest.mark.parametrize("k", [4, 6, 7, 8])
def test_a_certificate_needs_each_of_its_steps(k):
    certificate = search(Task(k, 5)).proof.certificate
    steps = certificate["steps"]
    for gap in range(len(steps)):
        with pytest.raises(Invalid):
            verify(certificate | {"steps": steps[:gap] + steps[gap + 1 :]})


def test_a_search_that_is_stopped_at_any_point_has_a_valid_certificate():
    ratios = []
    for calls in 0, 1, 10, 60:
        answers = iter([False] * calls)
        found = search(Task(16, 6), stop=lambda answers=answers: next(answers, True))
        assert found.ending == "stopped"
        ratios.append(verify(found.proof.certificate)[1])
    assert Fraction(17, 16) == ratios[0] <= ratios[1] <= ratios[2] < ratios[3]


@pytest.mark.parametrize("walks", [None, 10**9])
def test_a_search_ends_at_its_memory_budget_with_what_it_has(monkeypatch, walks):
    monkeypatch.setattr(driver, "RESERVED_MEMORY", 99)
    found = search(Task(20, 7, walks=walks, memory=100))
    assert found.ending == "memory" and verify(found.proof.certificate)[1] > Fraction(11, 10)


def test_shortcuts_shorten_the_game_and_are_checked_before_it(cli, tmp_path):
    certificate = search(Task(9, 6)).proof.certificate
    path = tmp_path / "c.json"

    def play(shortcuts):
        path.write_text(json.dumps(certificate | {"shortcuts": shortcuts}))
        return cli("play", path, "--json", "--epsilon", "1/30")

    short, long = play(certificate["shortcuts"]).json, play([]).json
    assert 2 * short["events"] < long["events"] and Fraction(short["ratio"]) >= Fraction(short["target"])
    outcome = play([{"string": [0], "paths": [{"edges": [0], "as": [0, 9, 0]}]}])
    assert outcome.status == 2 and "shortcut 1" in outcome.err and "above the real string" in outcome.err
    assert play("all").status == 2
