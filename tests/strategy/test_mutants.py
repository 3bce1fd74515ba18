"""Every small change to a shipped strategy is refuted, or is proved and then survives play.

By default a seeded sample is tried. Set ALL_MUTANTS=1 to try them all.
"""

import os
import random
import re

import pytest
from strategy.support import TEXTS, budgets, fault_in_play, verdict

from proofs.results import Status
from strings_game.errors import InputError
from strings_game.strategy import parse_strategy

SAMPLE = 4


def changes(text):
    """Each kind of change, with the span that it replaces and the new text."""
    for found in re.finditer(r'"([^"\n]*)"', text):
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        start, value = found.start(1), found[1]
        if line.startswith("bound"):
            yield "bound", found.span(1), f"{value} + 1/1000"
        elif "->" in value:
            yield from _results(start, value)
        elif line.startswith("until"):
            yield from _numbers("threshold", start, value, 0)
        elif line.startswith(("invariants", "constant", "S =")) or value.startswith("Inv"):
            yield from _numbers("coefficient", start, value, value.find(":") + 1)


def _numbers(kind, start, value, first):
    for found in re.compile(r"(?<![\[^])\b([0-9]+|[a-z]+)\b(?![\[(])").finditer(value, first):
        span = (start + found.start(), start + found.end())
        yield kind, span, f"({found[0]} + 1)"
        yield kind, span, f"({found[0]} - 1)" if found[0].isdigit() else f"(2*{found[0]})"
    for found in re.compile("[<>]=?").finditer(value, first):
        yield kind, (start + found.start(), start + found.end()), found[0].translate({60: 62, 62: 60})


def _results(start, value):
    first = value.index("->") + 3
    last = value.index(" for ") if " for " in value else len(value)
    results = value[first:last].split(", ")
    others = [results[:i] + results[i + 1 :] for i in range(len(results))]
    others += [[*each, "retire"] for each in others] + [["extend"], ["010", "retire"]]
    others += [[*results[:i], new, *results[i + 1 :]] for i in range(len(results)) for new in ("010", "030")]
    for other in dict.fromkeys(", ".join(each) for each in others if each != results):
        yield "result", (start + first, start + last), other
    for found in re.compile("[0-9]").finditer(value, first, last):
        yield "result", (start + found.start(), start + found.end()), str((int(found[0]) + 2) % 10)


def mutants():
    for name, text in TEXTS.items():
        found = []
        for kind, (start, end), new in changes(text):
            line = text.count("\n", 0, start) + 1
            try:
                mutant = parse_strategy(text[:start] + new + text[end:])
            except InputError:
                continue
            found.append(pytest.param(kind, mutant, id=f"{name}:{line}:{start}:{text[start:end]}=>{new}"))
        if not os.environ.get("ALL_MUTANTS"):
            random.Random(name).shuffle(found)
            kinds = {each.values[0]: each for each in found}
            found = list({each.id: each for each in (*kinds.values(), *found[:SAMPLE])}.values())
        yield from found


@pytest.mark.parametrize(("kind", "mutant"), list(mutants()))
def test_a_mutant_is_refuted_or_still_true(kind, mutant):
    status, refuted = verdict(mutant)
    assert status is not Status.UNDECIDED
    assert all("k" in obligation.witness for obligation in refuted.values())
    if status is Status.PROVED:
        assert kind != "bound"
        assert [fault_in_play(mutant, k) for k in budgets(mutant, 2)] in ([None], [None, None])
