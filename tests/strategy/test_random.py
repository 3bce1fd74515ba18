"""Seeded random strategies and rules. Whatever the prover accepts must survive the game's own code."""

import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from strategy.support import all_states, fault_in_play, verdict, written

from proofs.results import Status
from proofs.strategy.regions import Region, unit
from proofs.strategy.structure import Structure, move_at
from strings_game.moves import extension, grouping, leftover_fault
from strings_game.strategy import StrategyPlan
from strings_game.strategy.rulebook import can_be_pending
from strings_game.strings import START, canonical, is_blocked, matched, spell


def random_table(rng, k, strings):
    """A move for each of the strings, and for all that those lead to."""
    table, waiting = {}, list(strings)
    for string in waiting:
        if string in table or is_blocked(string, k):
            continue
        groups = [[], [], [], []]
        for position in range(0, len(string), 2):
            # A piece of type 1 starts a cycle, and too many of those would leave nothing to prove.
            rng.choice(groups if string[position] or rng.random() < 0.15 else groups[:1]).append(position)
        cut = grouping(string, [group for group in groups[1:] if 0 < len(group) < 3])
        table[string] = extension(string) if matched(string) < rng.choice([2, 2, 3]) else cut
        waiting += map(canonical, table[string].results)
    return table


def random_strategy(rng, bound):
    """Each string is a class. The invariants are the equations that a phase's own rules keep."""
    k, tables, strings = rng.randint(3, 5), [], [START]
    for _ in range(rng.randint(1, 2)):
        tables.append(random_table(rng, k, strings))
        strings = sorted({*strings, *(canonical(s) for move in tables[-1].values() for s in move.results)})
    names = [*(f"s{spell(string)}" for string in strings), "retired"]

    def effect(move):
        made = Counter(map(canonical, move.results))
        return [*(made[string] - (string == move.string) for string in strings), len(move.retired)]

    def rule(move):
        return f"{spell(move.string)} -> " + ", ".join([*map(spell, move.results), "retire"])

    phases, moves = [], []
    for table in tables:
        # Half of the time, forget that earlier moves have been made or may be pending.
        moves = [*moves * rng.randint(0, 1), *table.values()]
        forms = [
            (row, " + ".join(map("({})*{}".format, row, names)))
            for row in sympy.Matrix([*map(effect, moves)]).nullspace()
        ]
        forgets = len(phases) and len(moves) == len(table)
        phases.append(
            {
                "rules": [*map(rule, table.values())],
                "constant" if forgets else "invariants": [
                    text if forgets else f"{text} = {row[0]}" for row, text in forms
                ],
            }
        )
    if len(phases) > 1:
        phases[0]["until"] = f"{rng.choice(names)} + retired >= {rng.randint(1, 2)}"
    classes = dict(zip(names, map(spell, strings), strict=False))
    return written(
        classes, *phases, k=k, bound=bound, model=rng.choice(["arrival", *["limited-departure"] * 3])
    )


def outcome(seed):
    plain = random_strategy(random.Random(seed), 1)
    if (status := verdict(plain)[0]) is not Status.PROVED:
        return status
    assert fault_in_play(plain, plain.smallest_k, states=3000) is None, seed
    states = all_states(StrategyPlan(plain, plain.smallest_k, Fraction(1)), 3000)
    worst = min(Fraction(opt, alg) for _, _, opt, alg, _ in states if alg)
    assert verdict(random_strategy(random.Random(seed), f"{worst} + 1/1000"))[0] is Status.REFUTED, seed
    return status


def test_a_random_strategy_that_is_proved_plays_and_is_refuted_above_its_worst_stop():
    outcomes = Counter(map(outcome, range(40)))
    assert outcomes[Status.PROVED] >= 3 and outcomes[Status.REFUTED] >= 3


HEADS = [
    "0..i..0",
    "0..i (i-1) i..0",
    "0 [1 0]*i",
    "0 1 [2 1]*i 0",
    "0..i..1 [0 1]*j 0",
    "0 j..i..0",
    "0 [1 2 3 2]*j 1 0",
]
RESULTS = [
    *(
        "010",
        "030",
        "01210",
        "01010",
        "01030",
        "0 (i+1) 0",
        "0 i 0",
        "0 (i-1) 0",
        "0..i 0",
        "0..(i+1) 0",
        "0..j 0",
    ),
    *(
        "0 [1 0]*i",
        "0 [1 0]*(j+1)",
        "0 [3 0]*j",
        "0 1 [2 1]*j 0",
        "0 3 [2 3]*j 0",
        "0 i (i+1) i 0",
        "0 [1 0 3 0]*j",
    ),
]


def moves_found(seed, walls=False):
    """How many moves the prover finds for a random rule. The game must find each of them."""
    rng = random.Random(seed)
    head, *results = rng.choice(HEADS), *rng.choices(RESULTS, k=rng.randint(1, 3))
    if walls:
        head = rng.choice(["{}", "{}", "|{}", "{}|"]).format(head)
        results = [rng.choice(["{}", "|{}", "{}|", "|{}|"]).format(result) for result in results]
    answer = ", ".join([*results, *["retire"] * (rng.random() < 0.8)]) if seed % 10 else "extend"
    text = f"{head} -> {answer} for i = 0..k, j = 0..3"
    model = "arrival" if walls else rng.choice(["arrival", "limited-departure"])
    strategy = written({}, {"rules": [text]}, model=model)
    budgets = Region().where_nonnegative((-3, *unit(1)[1:])).where_nonnegative((7, *unit(1, -1)[1:]))
    (rule,), found = strategy.phases[0].rules, 0
    for region, count in Structure(strategy, budgets).departures(rule):
        for point in region.all_points() if count is not None else ():
            move = move_at(strategy, rule, region, point)
            assert count or not can_be_pending(move, strategy.model), (text, point)
            assert model != "arrival" or leftover_fault(move, point[0]) is None, (text, point)
            found += 1
    return found


@pytest.mark.parametrize("walls", [False, True])
def test_a_move_on_symbolic_strings_is_one_on_the_real_ones(walls):
    assert sum(moves_found(seed, walls) > 0 for seed in range(60)) >= 15
