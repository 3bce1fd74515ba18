"""Refuting that a phase ends: a cycle of moves for one k, and a state from which it misses the switch."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from proofs.results import Obligation, Status
from proofs.strategy.counting import Counting
from proofs.strategy.effects import Kind, quantity
from proofs.strategy.entailment import entails
from proofs.strategy.lookup import Shape
from proofs.time_limit import check_time
from strings_game.errors import InputError
from strings_game.moves import Move
from strings_game.strategy.expressions import leaves
from strings_game.strategy.expressions import number as literal
from strings_game.strategy.forms import RETIRED
from strings_game.strategy.patterns import Pattern, Run
from strings_game.strategy.rulebook import Rulebook
from strings_game.strings import String, canonical, matched, spell

BUDGETS_TRIED = 6


def endless(name: str, counting: Counting, number: int) -> Obligation | None:
    budgets = counting.budgets
    (first,) = budgets.sample() or (0,)
    for k in dict.fromkeys(first + step * budgets.step(1) for step in range(BUDGETS_TRIED)):
        try:
            if budgets.contains((k,)) and (found := _endless(name, counting, number, k)):
                return found
        except (InputError, KeyError):
            continue  # Another obligation reports the fault in the rules or the classes.
    return None


def _endless(name: str, counting: Counting, number: int, k: int) -> Obligation | None:
    phase, book = counting.strategy.phases[number], Rulebook(counting.strategy, k)
    moves = {string: book.move(*found) for string, found in book.heads(phase).items()}
    until = phase.until
    values = {"k": k, "eps": counting.largest_eps}

    def progress(move: Move) -> Fraction:
        if until is None:
            return Fraction(0)
        before, *after = (
            until.form.weight(*book.classes[canonical(s)], values) for s in (move.string, *move.results)
        )
        return Fraction(sum(after) - before + len(move.retired) * until.form.weight(RETIRED, (), values))

    gains = {string: progress(move) for string, move in moves.items()}
    cycle = _idle_cycle(moves, gains)
    if cycle is None:
        return None
    text = " -> ".join(map(spell, (*cycle, cycle[0])))
    reason = f"the algorithm can follow {text} for ever" + (
        ", and no lap brings the switch nearer" if until else ""
    )
    if until is None:
        return Obligation(name, Status.REFUTED, evidence=(reason,), witness={"k": k, "cycle": text})
    # Look for a state with the cycle's first string in which the switch is still unmet at the top of a lap.
    switch, climb = quantity(until), max(0, *accumulate(gains[string] for string in cycle))
    goal = switch._replace(
        label="reaching the switch", constant=lambda values: switch.constant(values) + climb
    )
    shape = Shape(Pattern(spell(cycle[0]), tuple(Run((literal(t),)) for t in cycle[0])))
    held = [(Kind(*book.classes[cycle[0]], matched(cycle[0]), False, shape), 1)]
    region = counting.budgets.where_equal(1, k)
    assert region is not None
    outcome = entails(name, counting.question(goal, number, region)._replace(before=held, after=held))
    fixed_gains = not any("eps" in leaves(term.coefficient, "name") for term in until.form.terms)
    for step in outcome.walk():
        if step.witness and (fixed_gains or step.witness.get("eps") == counting.largest_eps):
            return replace(step, evidence=(reason, *step.evidence), witness={**step.witness, "cycle": text})
    return None


def _idle_cycle(moves: dict[String, Move], gains: dict[String, Fraction]) -> list[String] | None:
    """A cycle whose gains add up to 0 or less, by Bellman and Ford. Among equal gains, longer is lower."""
    distance = dict.fromkeys(moves, (Fraction(0), 0))
    previous: dict[String, String] = {}
    changed = None
    for _ in range(len(moves) + 1):
        check_time()
        changed = None
        for string, move in moves.items():
            for result in map(canonical, move.results):
                reached = (distance[string][0] + gains[string], distance[string][1] - 1)
                if result in moves and reached < distance[result]:
                    distance[result], previous[result], changed = reached, string, result
        if changed is None:
            return None
    trail: list[String] = []
    while changed is not None and changed not in trail:
        trail.append(changed)
        changed = previous.get(changed)
    return trail[trail.index(changed) :][::-1] if changed else None
