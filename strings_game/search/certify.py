"""The best certificate that a list of rules gives, cut down to the rules and steps that it needs."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from strings_game.moves import grouping
from strings_game.search.graph import BLOCKED, CYCLE, NO_LOG, PLAY, STRINGS, Graph, add_rule, beats, new_graph
from strings_game.search.jit import Array
from strings_game.search.steps import best_delta, needed_steps, thin
from strings_game.strings import START, String, canonical, is_blocked

# The work spent on each of the two ways of shrinking a certificate, counted in steps.
EFFORT = 100_000_000


class Rule(NamedTuple):
    """A rule as a certificate can state it. A result may be lower than the string that its group makes."""

    string: String
    groups: tuple[tuple[int, ...], ...]
    results: tuple[String, ...]


def certify(
    k: int, rules: Sequence[Rule], hurry: Callable[[], bool] = lambda: False
) -> tuple[Fraction, dict[str, Any] | None]:
    """The best ratio that the rules prove, and its certificate. 1 and None if they prove nothing."""
    graph = _graph(k, rules)
    delta, below = best_delta(graph, Fraction(0))
    steps = needed_steps(graph, below) if below else None
    if steps is None:
        return Fraction(1), None
    steps = _with_fewer_rules(graph, steps, below, hurry)
    exact = thin(graph, steps, delta, 0 if hurry() else EFFORT)
    if exact is None:
        # The best delta has a denominator too large to be told from its neighbours.
        delta, exact = below, steps
    written: list[dict[str, Any]] = []
    for number, kind in exact.tolist():
        rule = _written(rules[number], k)
        if kind == PLAY:
            written.append({"play": rule})
        elif kind == CYCLE:
            written.append({"cycle": [rule]})
        else:
            written[-1]["cycle"].append(rule)
    header = {"format": "recourse-certificate", "version": 1, "model": "limited-departure"}
    return 1 + delta, {**header, "k": k, "ratio": str(1 + delta), "steps": written}


def _graph(k: int, rules: Sequence[Rule]) -> Graph:
    numbers = {START: 0, (k,): BLOCKED}

    def number(string: String) -> int:
        return BLOCKED if is_blocked(string, k) else numbers.setdefault(canonical(string), len(numbers))

    rows = [(number(rule.string), [number(result) for result in rule.results]) for rule in rules]
    graph = new_graph(len(numbers), len(rows), sum(len(results) for _, results in rows))
    graph.state[STRINGS] = len(numbers)
    for string, results in rows:
        add_rule(graph, string, np.array(results, np.int64))
    return graph


def _with_fewer_rules(graph: Graph, steps: Array, delta: Fraction, hurry: Callable[[], bool]) -> Array:
    """Switch off each rule that delta can do without, and return the steps that are then needed."""
    effort = EFFORT
    for rule in range(len(graph.off)):
        if effort <= 0 or hurry():
            break
        if graph.off[rule]:
            continue
        graph.off[rule] = 1
        effort -= 10 * len(steps)
        if not beats(graph, delta.numerator, delta.denominator, NO_LOG):
            graph.off[rule] = 0
    fewer = needed_steps(graph, delta)
    return steps if fewer is None else fewer


def _written(rule: Rule, k: int) -> dict[str, Any]:
    paths = []
    made = grouping(rule.string, rule.groups).results
    for group, real, result in zip(rule.groups, made, rule.results, strict=True):
        paths.append(
            {"edges": list(group)} | ({} if real == result or is_blocked(real, k) else {"as": list(result)})
        )
    return {"string": list(rule.string), "paths": paths}
