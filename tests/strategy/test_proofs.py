import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from strategy.support import EXAMPLE, TEXTS, edited, verdict

import adversary
from proofs.results import Status
from proofs.strategy import prove_strategy
from proofs.strategy.effects import Effects
from proofs.strategy.regions import Region, dot, unit
from proofs.strategy.structure import Structure
from proofs.strategy.symbols import form_of
from strings_game.strategy import StrategyPlan, load_strategy
from strings_game.strategy.expressions import evaluate
from strings_game.strategy.loader import BUILT_IN
from strings_game.strategy.rulebook import Rulebook
from strings_game.strings import canonical, matched, with_walls

k, j, eps = sympy.symbols("k j eps")


@pytest.mark.parametrize("name", TEXTS)
def test_every_shipped_strategy_is_proved(name):
    assert verdict(edited(name)) == (Status.PROVED, {})


def test_a_stored_file_keeps_its_meaning():
    path = Path(__file__).with_name("released.toml")
    result = adversary.play(path, k=8, epsilon="1/100")
    assert (result.opt, result.alg, result.events, result.target) == (9, 8, 23, Fraction(991, 900))
    assert verdict(load_strategy(path)) == (Status.PROVED, {})


def test_theorem5_for_one_k_and_for_a_k_of_the_wrong_parity():
    assert verdict(edited("theorem5"), 22)[0] is Status.PROVED
    assert verdict(edited("theorem5"), 7)[0] is Status.REFUTED


def test_the_papers_coefficients_are_derived():
    steps = [step for each in prove_strategy(edited("theorem5")) for step in each.walk()]
    scaled = [
        step.formula.parts[0] * 2 * (k**2 - 4 * k + 7) for step in steps if "coefficient C" in step.name
    ]
    derived = {sympy.cancel(each) for each in scaled}
    assert sympy.expand(3 * (k**2 - 7 * k + 10) - (k**2 - 4 * k - 2) * eps) in derived
    assert sympy.expand(2 * (k - 3) * (k - 2 * j) + (2 * j * (k - 1) - 3 * k + 7) * eps) in derived


def test_theorem5s_argument_fails_at_k_4_in_a_state_that_can_be_substituted():
    strategy = edited("theorem5")
    status, refuted = verdict(strategy, 4)
    witness = next(each.witness for path, each in refuted.items() if "imply the ratio" in path)
    assert status is Status.REFUTED and witness["k"] == 4
    counts = {name[1:]: count for name, count in witness.items() if name.startswith("#")}
    classes = {"030": ("a", (2,)), "01410": ("a", (2,)), "012343210": ("v", ())}
    values = {"k": 4, "eps": witness["eps"]}
    above, equal = (
        evaluate(each.form.constant, values)
        + sum(count * each.form.weight(*classes[string], values) for string, count in counts.items())
        for each in strategy.phases[1].invariants
    )
    alg = sum(count * (len(string) // 2) for string, count in counts.items())
    assert above > 0 and equal == 0
    assert Fraction(alg + sum(counts.values()), alg) < (10 - witness["eps"]) / 7


def test_theorem5s_first_phase_ends_by_the_repaired_argument():
    """S = (k - 1)(2x - 1) + 4 Sum(a), so the multipliers are 1/4 and (k - 1)/4."""
    ending = prove_strategy(edited("theorem5"))[-1].children[0]
    multipliers = [step.formula.parts[0] for step in ending.children if "multiplier" in step.name]
    assert [sympy.expand(4 * each) for each in multipliers] == [1 - k, 1]


def symbolic_effects(strategy, budget):
    """For each phase and head, the change in the counters, OPT and ALG that the proof for all k uses."""
    first = Region().where_divisible((-strategy.smallest_k, *unit(1)[1:]), strategy.k_step)
    budgets = first.where_nonnegative(first.coordinates((-strategy.smallest_k, *unit(1)[1:]))[0])
    if strategy.largest_k:
        budgets = budgets.where_equal(1, budget)
    found = {}
    for phase in strategy.phases:
        for effect in Effects(Structure(strategy, budgets)).of(phase.rules):
            region = effect.region.where_equal(1, budget)
            for point in region.all_points() if region else ():
                change = Counter()
                for sign, bag in ((-1, effect.before), (1, effect.after)):
                    for kind, count in bag:
                        edges, count = (dot(form_of(each), (1, *point)) for each in (kind.matched, count))
                        change[kind.spelled(region, point)[1]] += sign * count
                        change["alg"] += sign * count * edges
                        change["opt"] += sign * count * (edges + (kind.shape is not None))
                head = canonical(effect.head.shape.string(region, point))
                found[phase.name, head] = {name: n for name, n in change.items() if n}
    return found


@pytest.mark.parametrize("budget", range(4, 23))
def test_the_symbolic_effect_of_each_rule_is_the_one_in_played_games(budget, tmp_path):
    for name in (name for name in TEXTS if edited(name).admits(budget)):
        strategy, path = edited(name), tmp_path / "game.jsonl"
        expected, seen = symbolic_effects(strategy, budget), set()
        epsilon = {"theorem4": Fraction(1, 200)}.get(name, Fraction(1, 8 * budget**2))
        adversary.play(
            EXAMPLE if name == "my_strategy" else BUILT_IN / f"{name}.toml",
            k=budget,
            epsilon=epsilon,
            trace=path,
        )
        before = Counter({**StrategyPlan(strategy, budget, epsilon).start().counters(), "opt": 1})
        for line in map(json.loads, path.read_text().splitlines()):
            if line.get("note") == "played":
                now = Counter({**line["counters"], "opt": line["opt"], "alg": line["alg"]})
                walls = line.get("walls", [(False, False)])[0]
                head = canonical(with_walls(tuple(line["move"]["string"]), *walls))
                change = {key: now[key] - before[key] for key in {*now, *before} if now[key] != before[key]}
                assert change == expected[line["phase"], head]
                assert change.get("retired", 0) == matched(head) + 1 - sum(
                    map(matched, line["move"]["results"])
                )
                before = now
                seen.add(head)
        assert seen == {head for table in Rulebook(strategy, budget).tables() for head in table}
