"""The obligation that a phase ends. For one k there are finitely many strings, which both arguments use.

By descent: no cycle of rules can be followed for ever, since some measure of the string never rises along
it and sometimes falls. By size: the invariants and the switch bound the number of strings and retired
edges, and with it ALG, which each move raises by one.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import networkx as nx

from proofs.results import Obligation, all_of
from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.cases import explore
from proofs.strategy.counting import Counting, functions
from proofs.strategy.cycles import endless
from proofs.strategy.effects import Effect, Kind, Quantity, parameters, quantity
from proofs.strategy.entailment import entails
from proofs.strategy.lookup import Finder
from proofs.strategy.regions import Region, dot
from proofs.strategy.statements import established, show, undecided
from proofs.strategy.symbols import FIELD, Nonlinear, as_function
from strings_game.errors import InputError
from strings_game.strategy.expressions import Values

Measure = Callable[[Kind, Region], Any]


class Arc(NamedTuple):
    """On `region`, a result of the effect numbered `source` may be the head of the one numbered `target`."""

    source: int
    target: int
    region: Region
    head: Kind
    result: Kind


def _top(kind: Kind, region: Region) -> Any:
    assert kind.shape is not None
    return max(symbolic.extremes(kind.shape.symbolic(region)))


MEASURES: dict[str, Measure] = {
    "k minus the highest type": lambda kind, region: 0 - _top(kind, region),
    "the number of matched edges": lambda kind, _: kind.matched,
    "minus the number of matched edges": lambda kind, _: 0 - kind.matched,
    "the highest type": _top,
}


def ends(name: str, counting: Counting, number: int) -> Obligation:
    phase = counting.strategy.phases[number]
    effects = counting.effects.of(phase.rules)
    steps, unpaid = _progress(counting, number, effects)
    arcs = _arcs(counting, number, unpaid)
    if arcs is not None and (descent := _descent(counting, number, arcs)) is not None:
        return all_of(f"{name}, since no cycle of its rules can go on for ever", [*steps, *descent])
    if phase.until and (bounded := _bounded(counting, number)).proved:
        return replace(
            bounded, name=f"{name}, since its invariants and its switch bound the number of strings"
        )
    advice = "no measure falls along its cycles; a 'rank', or an invariant that bounds all counts, may help"
    return endless(name, counting, number) or undecided(name, advice)


def _progress(
    counting: Counting, number: int, effects: list[Effect]
) -> tuple[list[Obligation], list[Effect]]:
    """If no rule moves away from the switch: the proof, and the cases that may not bring it nearer."""
    until = counting.strategy.phases[number].until
    if until is None:
        return [], effects
    switch, steps, unpaid = quantity(until), [], []
    for effect in effects:
        region = effect.region
        for part, (after, before) in functions(region, _weights(switch, effect)):
            name = f"{effect.rule.text} brings the switch nearer"
            step = show(name, after, ">", before, part, counting.largest_eps)
            if not step.proved:
                name = f"{effect.rule.text} does not put the switch off"
                step = show(name, after, ">=", before, part, counting.largest_eps)
                unpaid.append(effect._replace(region=part))
            if not step.proved:
                return [], effects
            steps.append(step)
    return steps, unpaid


def _weights(of: Quantity, effect: Effect) -> Callable[[], list[Any]]:
    return lambda: [of.of(bag, effect.region) for bag in (effect.after, effect.before)]


def _arcs(counting: Counting, number: int, effects: list[Effect]) -> list[Arc] | None:
    """None if some result's rule is not known."""
    rules = counting.strategy.phases[number].rules

    def targets(finder: Finder) -> list[int] | None:
        found = finder.find()
        if found is None:
            return None
        text, values = rules[found[0]].text, found[1]
        return [
            n for n, each in enumerate(effects) if each.rule.text == text and _may_hold(each.region, values)
        ]

    arcs = []
    for source, effect in enumerate(effects):
        for shape, result in {each.shape: each for each in effect.results if not each.blocked}.items():
            assert shape is not None
            for part, reached in explore(
                effect.region, partial(targets, Finder(shape, effect.region, rules))
            ):
                if reached is None:
                    return None
                arcs += [Arc(source, target, part, effect.head, result) for target in reached]
    return arcs


def _may_hold(region: Region, values: Values) -> bool:
    """False only if the values lie outside the region."""
    point = (1, *(values[name] for name in region.names))
    fixed = [place for place in range(1, len(point)) if not region.step(place)]
    if any(dot(region.in_variables(region.lattice[place]), point) != point[place] for place in fixed):
        return False
    return all(dot(region.in_variables(row), point) >= 0 for row in region.rows)


def _components(arcs: Sequence[Arc]) -> list[list[Arc]]:
    """The arcs that lie on cycles, by strongly connected component."""
    graph = nx.DiGraph((arc.source, arc.target) for arc in arcs)
    components = sorted(nx.strongly_connected_components(graph), key=min)
    inner = ([arc for arc in arcs if arc.source in nodes and arc.target in nodes] for nodes in components)
    return list(filter(None, inner))


def _descent(counting: Counting, number: int, arcs: list[Arc]) -> list[Obligation] | None:
    phase = counting.strategy.phases[number]
    measures = dict(MEASURES)
    if rank := phase.rank:
        measures = {
            "the rank": lambda kind, r: rank.weight(kind.counter, kind.indices, parameters(r)),
            **measures,
        }
    steps = []
    waiting = [(component, measures) for component in _components(arcs)]
    while waiting:
        component, unused = waiting.pop()
        for label, measure in unused.items():
            try:
                found = _falls(counting, component, measure)
            except InputError:
                continue
            if found:
                checks, level = found
                heads = "; ".join(dict.fromkeys(str(arc.head.shape) for arc in component))
                steps.append(all_of(f"along the cycles through {heads}: {label} never rises", checks))
                rest = {other: each for other, each in unused.items() if other != label}
                waiting += [(smaller, rest) for smaller in _components(level)]
                break
        else:
            return None
    return [
        *steps,
        established("no other cycle is left", "the remaining steps from rule to rule have no cycle"),
    ]


def _falls(
    counting: Counting, arcs: list[Arc], measure: Measure
) -> tuple[list[Obligation], list[Arc]] | None:
    """The proof that the measure never rises, and the arcs where it may stay. None if it never falls."""
    checks, level = [], []
    for arc in arcs:
        for part, (fall, sign) in explore(arc.region, lambda: _fall(measure, arc)):  # noqa: B023
            if sign == -1:
                return None
            name = f"from {arc.head.shape} to {arc.result.shape} it"
            fall = as_function(fall)
            check = (
                show(f"{name} falls", fall, ">", FIELD.zero, part, counting.largest_eps)
                if sign != 0
                else None
            )
            if not (check and check.proved):
                check = show(f"{name} does not rise", fall, ">=", FIELD.zero, part, counting.largest_eps)
                level.append(arc._replace(region=part))
            if not check.proved:
                return None
            checks.append(check)
    return (checks, level) if len(level) < len(checks) else None


def _fall(measure: Measure, arc: Arc) -> tuple[Any, int | None]:
    """By how much the measure falls, and the sign of that if it is linear."""
    fall = measure(arc.head, arc.region) - measure(arc.result, arc.region)
    return fall, None if isinstance(fall, Nonlinear) else (fall > 0) - (fall < 0)


def _bounded(counting: Counting, number: int) -> Obligation:
    """The constants play no part: they only say how large the bound is."""
    phase = counting.strategy.phases[number]
    kept = [quantity(each)._replace(relation="=") for each in phase.invariants if each.relation == "constant"]
    given = [
        each._replace(constant=lambda _: 0, relation="=" if each.relation == "=" else ">=")
        for each in (*counting.given(number), *kept)
    ]
    goal = Quantity("a bound on the counts", ">=", lambda _: 0, lambda *_: -1)
    return entails("", counting.question(goal, number, counting.budgets)._replace(given=given), refute=False)
