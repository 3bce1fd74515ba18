import json
import shlex
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import adversary
from proofs import bounds
from proofs.certificate import ENDS, Invalid, apply_rule, verify
from strings_game.models import ARRIVAL
from strings_game.records import record_path, record_ratio
from strings_game.search import arrival
from strings_game.search.arrival import search_arrival
from strings_game.search.task import Task

ROOT = Path(__file__).parents[2]

# What a search without cycles and of limited depth reaches.
PLAIN = {5: "49/37", 6: "47/37", 7: "29/23", 8: "26/21", 9: "6/5", 10: "47/40", 11: "7/6", 12: "23/20"}


def intervals(positions):
    """All ways to choose disjoint runs of neighbours."""
    if not positions:
        yield []
        return
    yield from intervals(positions[1:])
    for size in range(1, len(positions) + 1):
        for rest in intervals(positions[size:]):
            yield [positions[:size], *rest]


def rules_by_the_checker(k):
    """The outcomes of every rule without merges that the checker accepts, for every string that can occur."""
    strings, rules = [(0,)], {}
    for string in strings:
        if string in rules or max(string) == k:
            continue
        [word] = [word for word, ends in ENDS.items() if ends == (string[0], string[-1])]
        head, rules[string] = {"string": [max(t, 0) for t in string], "walls": word}, set()
        for groups in intervals([p for p in range(0, len(string), 2) if string[p] >= 0]):
            for words in product(ENDS, repeat=len(groups)):
                paths = [{"edges": group, "walls": word} for group, word in zip(groups, words, strict=True)]
                try:
                    _, results, retired = apply_rule(head | {"paths": paths}, k, arrival=True)
                except Invalid:
                    continue
                rules[string].add((tuple(sorted(results)), retired))
        strings += {result for results, _ in rules[string] for result in results}
    return set(strings), rules


def beaten_by_plain_sweeps(k, strings, rules, delta):
    p, q = delta.as_integer_ratio()
    table = {s: q - p * (len(s) // 2) if max(s) == k else -p * (len(s) // 2 + 1) for s in strings}
    before = None
    while table != before and table[(0,)] <= 0:
        before = dict(table)
        for string, choices in reversed(rules.items()):
            best = max(sum(map(table.get, results)) - p * retired for results, retired in choices)
            table[string] = min(best, q - p * (len(string) // 2))
    return table[(0,)] > 0


@pytest.mark.parametrize("k", range(1, 6))
def test_the_optimal_ratio_is_the_one_that_plain_sweeps_find(k):
    result = adversary.search(k, model="arrival", max_matched=max(k, 2), max_jumps=k)
    assert result.ending == "optimal" and verify(result.certificate) == (k, result.ratio)
    game, delta = rules_by_the_checker(k), result.ratio - 1
    assert not beaten_by_plain_sweeps(k, *game, delta)
    assert beaten_by_plain_sweeps(k, *game, delta - Fraction(1, 20 * delta.denominator))


def test_the_table_the_file_and_the_game_agree(cli, tmp_path):
    outcome = cli("search", "-k", 7, "--model", "arrival", "-o", tmp_path / "c.json")
    assert outcome.status == 0
    assert "with arrivals alone, no deterministic algorithm is below 24/19" in " ".join(outcome.out.split())
    assert "| is a wall" in outcome.out
    ladder = [line.split(maxsplit=1) for line in outcome.out.splitlines() if line.startswith("  1.")]
    assert ladder[:3] == [
        ["1.1667", "the paper's lower bound"],
        ["1.2632", "the shipped record"],
        ["1.2632", "this search"],
    ]
    game = cli("play", tmp_path / "c.json", "-a", "random", "--json").json
    assert (game["model"], game["bound"]) == (ARRIVAL, "24/19")
    assert Fraction(game["ratio"]) >= Fraction(game["target"])


def test_a_search_that_is_stopped_at_any_point_has_a_valid_certificate():
    ratios = []
    for calls in 0, 5, 15, 30:
        answers = iter([False] * calls)
        found = search_arrival(Task(12, 8, model=ARRIVAL, max_jumps=1), lambda a=answers: next(a, True))
        assert found.ending == "stopped"
        ratios.append(verify(found.proof.certificate)[1])
    assert 1 < ratios[0] <= ratios[1] <= ratios[2] <= ratios[3] and ratios[0] < ratios[3]


def test_a_search_ends_at_its_memory_budget_with_what_it_has(monkeypatch):
    monkeypatch.setattr(arrival, "RESERVED_MEMORY", 97)
    result = adversary.search(20, model="arrival", memory=100)
    assert result.ending == "memory" and result.ratio > Fraction(21, 20) and "--memory 100" in result.command


@pytest.mark.parametrize(
    ("rules", "k", "ratio"), [("walls", 10, "8/7"), ("walls", 20, "13/12"), ("theorem3", 7, "7/6")]
)
def test_a_strategys_rules_prove_its_bound_a_second_time(rules, k, ratio):
    result = adversary.search(k, model="arrival", rules=rules)
    assert (result.certificate["model"], result.ratio) == (ARRIVAL, Fraction(ratio))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-k 6 --model full", "Lemma 7"),
        ("-k 6 --model walls", "unknown model"),
        ("-k 6 --model arrival --walks 5", "--walks does not go with --model arrival"),
        ("-k 6 --model arrival --max-runs 2", "--max-runs does not go with --model arrival"),
        ("-k 6 --model arrival --max-jumps 0", "--max-jumps must be from 1"),
        ("-k 6 --kind edge", "needs --upper"),
        ("-k 6 --upper --max-jumps 2", "does not go with --upper"),
        ("-k 6 --max-jumps 2", "needs --model arrival"),
        ("-k 10 --model limited --rules walls", "has walls"),
        ("-k 6 --model arrival --rules theorem5", "no edge departs"),
    ],
)
def test_bad_options_are_refused(cli, arguments, cause):
    outcome = cli("search", *arguments.split())
    assert outcome.status == 2 and cause in outcome.err


@pytest.mark.parametrize(
    "options", [{"k": "6"}, {"k": None}, {"k": 6, "seed": 1.5}, {"k": 6, "time_limit": "1"}]
)
def test_the_function_refuses_what_the_command_line_could_not_give(options):
    with pytest.raises(adversary.InputError):
        adversary.search(**options)


@pytest.mark.parametrize("k", range(1, 23))
def test_each_record_is_valid_and_lies_between_the_known_bounds(k):
    record = json.loads(record_path(k, ARRIVAL).read_text())
    proved_for, ratio = verify(record)
    assert (proved_for, record["model"]) == (k, ARRIVAL)
    assert bounds.lower_bound(k, ARRIVAL) <= ratio <= record_ratio(k)
    assert ratio > Fraction(PLAIN.get(k, 1)) and (k <= 12 or ratio > 1 + Fraction(2, k - 1))


@pytest.mark.parametrize("k", range(1, 11))
def test_a_records_command_finds_it_again(cli, tmp_path, monkeypatch, k):
    monkeypatch.chdir(ROOT)
    record = json.loads(record_path(k, ARRIVAL).read_text())
    cli(*shlex.split(record["command"])[1:], "-o", tmp_path / "c.json")
    assert json.loads((tmp_path / "c.json").read_text()) == record
