"""The best certificate that a list of rules gives, cut down to the rules and steps that it needs."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from strings_game.errors import InputError
from strings_game.models import ARRIVAL, LIMITED
from strings_game.moves import grouping
from strings_game.plan import default_epsilon
from strings_game.search import graph as graphs
from strings_game.search.graph import BLOCKED, CYCLE, PLAY, Graph, graph_of
from strings_game.search.task import Proof
from strings_game.strings import START, String, bare, canonical, is_blocked, matched, walls
from strings_game.unrolling import WALLS, unroll

# The work spent on each of the two ways of shrinking a certificate, counted in steps.
EFFORT = 100_000_000

VERSIONS = {LIMITED: 1, ARRIVAL: 2}
WALL_WORDS = {ends: word for word, ends in WALLS.items()}


class Rule(NamedTuple):
    """A rule as a certificate can state it. A result may be lower than its group makes it, or have walls."""

    string: String
    groups: tuple[tuple[int, ...], ...]
    results: tuple[String, ...]


def certify(
    k: int, rules: Sequence[Rule], model: str, hurry: Callable[[], bool] = lambda: False
) -> Proof | None:
    """The best ratio that the rules prove, with its certificate, or None if they prove no ratio above 1."""
    numbers = {START: graphs.START, (k,): BLOCKED}

    def number(string: String) -> int:
        return BLOCKED if is_blocked(string, k) else numbers.setdefault(canonical(string), len(numbers))

    rows = [(number(rule.string), [number(result) for result in rule.results]) for rule in rules]
    with graph_of(len(numbers), rows) as graph:
        delta, below = graph.best_delta(Fraction(0))
        if not below:
            return None
        _switch_off_rules(graph, rules, below, hurry)
        graph.trace(below)
        steps = graph.thin(delta, 0 if hurry() else EFFORT)
        if steps is None:
            # The best delta has a denominator too large to be told from its neighbours.
            delta, steps = below, graph.thin(below, 0) or []
        surplus = {
            string: graph.worth(number) - delta * matched(string) for string, number in numbers.items()
        }
    written: list[dict[str, Any]] = []
    for step in steps:
        rule = _written(rules[step.rule], k)
        if step.kind == PLAY:
            written.append({"play": rule})
        elif step.kind == CYCLE:
            written.append({"cycle": [rule]})
        else:
            written[-1]["cycle"].append(rule)
    header = {"format": "recourse-certificate", "version": VERSIONS[model], "model": model}
    certificate = {**header, "k": k, "ratio": str(1 + delta), "steps": written}
    needed = {rules[step.rule] for step in steps}
    played = _short_game_rules(k, rules, 1 + delta, model, hurry)
    if shortcuts := [rule for rule in played if rule not in needed]:
        certificate["shortcuts"] = [_written(rule, k) for rule in shortcuts]
    return Proof(1 + delta, certificate, surplus)


def _switch_off_rules(
    graph: Graph, rules: Sequence[Rule], delta: Fraction, hurry: Callable[[], bool]
) -> None:
    """Switch off each rule that delta can do without, those for the longest strings first."""
    used = {step.rule for step in graph.trace(delta)}
    for number in range(len(rules)):
        graph.switch(number, number in used)
    for number in sorted(used, key=lambda n: (-len(rules[n].string), n))[: EFFORT // (10 * len(rules))]:
        if hurry():
            break
        graph.switch(number, False)
        graph.switch(number, not graph.beats(delta))


def _short_game_rules(
    k: int, rules: Sequence[Rule], ratio: Fraction, model: str, hurry: Callable[[], bool]
) -> list[Rule]:
    """The rules of short games for the default epsilon and a smaller one.

    The fewest rules that prove a ratio may gain so slowly that their game is millions of times as long.
    """
    moves = {grouping(*rule): rule for rule in rules}
    played = set()
    for epsilon in default_epsilon(ratio), default_epsilon(ratio) / 3:
        with suppress(InputError):
            played |= set() if hurry() else unroll(list(moves), k, ratio, epsilon, 0, model).moves()
    return [rule for move, rule in moves.items() if move in played]


def _written(rule: Rule, k: int) -> dict[str, Any]:
    paths = []
    made = grouping(rule.string, rule.groups).results
    for group, real, result in zip(rule.groups, made, rule.results, strict=True):
        lowered = {} if real == bare(result) or is_blocked(result, k) else {"as": list(bare(result))}
        paths.append({"edges": list(group), **lowered, **_walls_of(result)})
    return {"string": list(bare(rule.string)), **_walls_of(rule.string), "paths": paths}


def _walls_of(string: String) -> dict[str, str]:
    return {"walls": WALL_WORDS[walls(string)]} if any(walls(string)) else {}
