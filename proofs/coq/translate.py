"""Certificates as Coq text. Nothing here is trusted: Coq checks the steps, and prints what they prove.

The Makefile runs `python -m proofs.coq.translate OUTPUT.v CERTIFICATE...` for the shipped ones.
"""

import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from proofs import certificate

MODELS = {"limited-departure": "LimitedDeparture", "arrival": "Arrival"}
WALLS = {"left": "true false", "right": "false true", "both": "true true"}

# Coq's stack overflows on one long list.
STEPS_IN_A_LIST = 200


class CoqFile:
    """A file in the making. A rule that is played many times is written once, since Coq reads slowly."""

    def __init__(self) -> None:
        self._lines = [
            "(** Written by `adversary` from certificates. The theorems are at the end. *)",
            "",
            "From Recourse Require Import Certificate.Data.",
            "Local Open Scope N_scope.",
            "",
        ]
        self._rules: dict[str, str] = {}
        self._names: Counter[str] = Counter()

    def define(self, document: Any) -> tuple[str, str]:
        """Adds a certificate's steps, true or false, as NAME_steps. Returns NAME and the claim."""
        k, ratio = certificate.claim(document)
        has_walls = document["model"] == "arrival"
        name = f"{'arrival' if has_walls else 'limited'}_k{k}"
        self._names[name] += 1
        if self._names[name] > 1:
            name += f"_{self._names[name]}"
        steps = [self._step(step, has_walls) for step in document["steps"]]
        starts = range(0, len(steps), STEPS_IN_A_LIST)
        lists = [_list(steps[start : start + STEPS_IN_A_LIST], ";\n  ") for start in starts]
        self._lines += ["", f"Definition {name}_steps : list step := concat", _list(lists, ";\n") + ".", ""]
        return name, f"{MODELS[document['model']]} {k} ({ratio.numerator} # {ratio.denominator})"

    def text(self, ending: Iterable[str]) -> str:
        return "\n".join([*self._lines, *ending]) + "\n"

    def _step(self, step: Any, has_walls: bool) -> str:
        if "play" in step:
            return f"Play {self._rule(step['play'], has_walls)}"
        return "Cycle " + _list(self._rule(rule, has_walls) for rule in step["cycle"])

    def _rule(self, rule: Any, has_walls: bool) -> str:
        text = f"on {_list(rule['string'])} {_list(_path(path, has_walls) for path in rule['paths'])}"
        if has_walls and rule.get("walls") in WALLS:
            text = f"walled_rule {WALLS[rule['walls']]} ({text})"
        if text not in self._rules:
            self._rules[text] = f"rule{len(self._rules) + 1}"
            self._lines.append(f"Definition {self._rules[text]} := {text}.")
        return self._rules[text]


def _path(path: Any, has_walls: bool) -> str:
    edges = _list(path["edges"])
    text = f"take_as {edges} {_list(path['as'])}" if "as" in path else f"take {edges}"
    if has_walls and path.get("walls") in WALLS:
        return f"walled_path {WALLS[path['walls']]} ({text})"
    return text


def _list(items: Iterable[object], separator: str = "; ") -> str:
    return "[" + separator.join(map(str, items)) + "]"


def theorems(documents: Iterable[Any]) -> str:
    """A Coq file with one theorem for each certificate. It compiles only if they are all true."""
    file = CoqFile()
    statements = []
    for document in documents:
        name, claim = file.define(document)
        statements += [
            f"Theorem {name} : lower_bound {claim}.",
            f"Proof. apply (checker_is_sound _ _ _ {name}_steps). vm_compute. reflexivity. Qed.",
        ]
    return file.text(statements)


if __name__ == "__main__":
    output, *files = sys.argv[1:]
    Path(output).write_text(theorems(map(certificate.load, files)))
