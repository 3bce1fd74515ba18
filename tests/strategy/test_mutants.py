"""Every small change to a shipped strategy is refuted, or is proved and then survives play.

By default a seeded sample is tried. To try them all: ALL_MUTANTS=1 pytest -qs tests/strategy/test_mutants.py
"""

import os
import random
import re
from collections import Counter

import pytest
from strategy.support import TEXTS, budgets, fault_in_play, misses_the_ratio, verdict

from proofs.results import Status
from strings_game.errors import InputError
from strings_game.strategy import parse_strategy

SAMPLE = 3


def changes(text):
    """Each kind of change, with the span that it replaces and the new text."""
    for found in re.finditer(r"(?m)^[^#\n]*?(\|)", text):
        yield "wall", found.span(1), ""
    for found in re.finditer(r'"([^"\n]*)"', text):
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        start, value = found.start(1), found[1]
        if line.startswith("bound"):
            yield "bound", found.span(1), f"{value} + 1/1000"
        elif "->" in value:
            yield from _results(start, value)
            yield from _ranges(start, value)
        elif line.startswith("until"):
            yield from _numbers("threshold", start, value, 0)
        elif line.startswith(("invariants", "constant", "S =")) or value.startswith("Inv"):
            yield from _numbers("coefficient", start, value, value.find(":") + 1)
        elif line.startswith("model"):
            yield "model", found.span(1), "limited-departure" if value == "arrival" else "arrival"
        elif line.startswith(("t =", "n =", "s =")):
            yield from _numbers("definition", start, value, 0)
        else:
            yield from _ranges(start, value)
    for found in re.finditer(r"^k = (?:\{ min = )?([0-9]+)", text, re.MULTILINE):
        yield from (("budget", found.span(1), str(int(found[1]) + shift)) for shift in (-2, -1, 1))


def _ranges(start, value):
    """Each end of each range of an index, moved by one."""
    for found in re.finditer(r" for \w+ = (\S+?)\.\.(\S+)", value):
        for end in (1, 2):
            span = (start + found.start(end), start + found.end(end))
            yield from (("range", span, f"{found[end]}{shift}") for shift in ("+1", "-1"))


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
    """All that can be read, or else for each file a raised bound and a few changes of other kinds."""
    everything = os.environ.get("ALL_MUTANTS")
    for name, text in TEXTS.items():
        found, kinds = list(changes(text)), set()
        random.Random(name).shuffle(found)
        for kind, (start, end), new in found:
            if everything or (kind not in kinds and (kind == "bound" or len(kinds - {"bound"}) < SAMPLE)):
                try:
                    mutant = parse_strategy(text[:start] + new + text[end:])
                except InputError:
                    continue
                kinds.add(kind)
                line = text.count("\n", 0, start) + 1
                yield pytest.param(kind, mutant, id=f"{name}:{line}:{start}:{text[start:end]}=>{new}")


@pytest.fixture(scope="module")
def tally():
    counts = Counter()
    yield counts
    print(f"\n{counts.total()} mutants:", ", ".join(f"{n} {status}" for status, n in counts.items()))


@pytest.mark.parametrize(("kind", "mutant"), list(mutants()))
def test_a_mutant_is_refuted_or_still_true(kind, mutant, tally):
    status, refuted = verdict(mutant)
    tally[status] += 1
    assert status is not Status.UNDECIDED
    assert all("k" in obligation.witness for obligation in refuted.values())
    if status is Status.PROVED:
        assert kind != "bound"
        assert not any(fault_in_play(mutant, k) for k in budgets(mutant, 4))
    elif all("imply the ratio" in path for path in refuted):
        for path, obligation in refuted.items():
            phase = next(phase for phase in mutant.phases if f"/ phase {phase.name}" in path)
            assert misses_the_ratio(mutant, phase, obligation.witness)
