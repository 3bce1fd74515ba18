"""Certificates and price tables as Coq text. Nothing here is trusted: Coq prints what it has proved.

The Makefile runs `python -m proofs.coq.translate OUTPUT.v FILE...` for the shipped ones.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from proofs import certificate, pool
from proofs.prices import checker as price_checker

MODELS = {"limited-departure": "LimitedDeparture", "arrival": "Arrival"}
WALLS = {"left": "true false", "right": "false true", "both": "true true"}

# Coq's stack overflows on one long list.
STEPS_IN_A_LIST = 200


class Claim(NamedTuple):
    """If `check` computes to true, then `soundness` turns that into a proof of the statement."""

    name: str
    statement: str
    check: str
    soundness: str


class CoqFile:
    """A file in the making. A rule that is played many times is written once, since Coq reads slowly."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self._lines: list[str] = []
        self._rules: dict[str, str] = {}
        self._names: Counter[str] = Counter()

    def define(self, document: Any) -> Claim:
        """Adds a certificate or a table of the right form, true or false."""
        if document["format"] == price_checker.FORMAT:
            return self._table(price_checker.read(document))
        if document["format"] == pool.FORMAT:
            return self._pool(pool.read(document))
        return self._certificate(document)

    def text(self, ending: Iterable[str] = ()) -> str:
        opening = [
            "(** Written by `adversary`. The theorems are at the end. *)",
            "",
            f"From Recourse Require Import {' '.join(sorted(self.imports))}.",
            "Local Open Scope N_scope.",
            "",
        ]
        return "\n".join([*opening, *self._lines, *ending]) + "\n"

    def with_theorems(self, claims: Iterable[Claim]) -> str:
        """The text with a theorem for each claim. It compiles only if they are all true."""
        proofs = []
        for claim in claims:
            proofs.append(f"Theorem {claim.name} : {claim.statement}.")
            # Qed does the computation. With `vm_compute` it would be done twice.
            proofs.append(f"Proof. apply ({claim.soundness}). vm_cast_no_check (eq_refl true). Qed.")
        return self.text(proofs)

    def _new_name(self, name: str) -> str:
        self._names[name] += 1
        return name if self._names[name] == 1 else f"{name}_{self._names[name]}"

    def _table(self, table: price_checker.Table) -> Claim:
        self.imports.add("Priced.TableData")
        name, bound = self._new_name(f"priced_k{table.k}"), f"{table.k} {_fraction(table.ratio)}"
        numbers = [" ".join(map(str, (*state, price))) for state, price in table.prices.items()]
        rows = _list((f"{table.kind}_row {row}" for row in numbers), ";\n  ")
        self._lines += [f"Definition {name}_table := {table.kind}_table", f" {rows}.", ""]
        arguments = f"{bound} {table.unit} {name}_table"
        statement = f"upper_bound LimitedDeparture {bound}"
        return Claim(name, statement, f"check_prices {arguments}", f"price_checker_is_sound {arguments}")

    def _pool(self, claimed: pool.Certificate) -> Claim:
        self.imports.add("Pooling.Data")
        name, bound = self._new_name(f"pooling_k{claimed.k}"), f"{claimed.k} {_fraction(claimed.ratio)}"
        rules = _list(_pool_rules(claimed.rules), ";\n  ")
        self._lines += [f"Definition {name}_rules :=", f" {rules}.", ""]
        arguments = f"{bound} {name}_rules"
        statement = f"lower_bound LimitedDeparture {bound}"
        return Claim(name, statement, f"check_pool {arguments}", f"pool_checker_is_sound {arguments}")

    def _certificate(self, document: Any) -> Claim:
        self.imports.add("Certificate.Data")
        k, ratio = certificate.claim(document)
        has_walls = document["model"] == "arrival"
        name = self._new_name(f"{'arrival' if has_walls else 'limited'}_k{k}")
        steps = [self._step(step, has_walls) for step in document["steps"]]
        starts = range(0, len(steps), STEPS_IN_A_LIST)
        lists = [_list(steps[start : start + STEPS_IN_A_LIST], ";\n  ") for start in starts]
        self._lines += ["", f"Definition {name}_steps : list step := concat", _list(lists, ";\n") + ".", ""]
        bound = f"{MODELS[document['model']]} {k} {_fraction(ratio)}"
        arguments = f"{bound} {name}_steps"
        return Claim(name, f"lower_bound {bound}", f"check {arguments}", f"checker_is_sound {arguments}")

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


def _pool_rules(rules: dict[str, pool.Rule]) -> Iterator[str]:
    """Coq names a rule by its place, and wants no mass below 1. A blocked string splits into one piece."""
    places = {name: place for place, name in enumerate(rules)}
    lightest = min((rule.mass for rule in rules.values() if rule.mass), default=1)
    for rule in rules.values():
        split = rule.split or tuple(edge_type + 1 for edge_type in rule.string)
        parts, split_into = (_list(map(_list, pool.pieces(types))) for types in (rule.string, split))
        idle = _list(f"({_list(piece)}, {_fraction(amount)})" for piece, amount in rule.idle.items())
        successors = _list(
            f"({places.get(name, len(rules))}, {_fraction(amount)})"
            for name, amount in rule.successors.items()
        )
        worth, mass = _fraction(rule.worth), _fraction(rule.mass / lightest)
        yield f"pooling {rule.stage} {parts} {split_into} {idle} {successors} {worth} {mass}"


def _list(items: Iterable[object], separator: str = "; ") -> str:
    return "[" + separator.join(map(str, items)) + "]"


def _fraction(ratio: Fraction) -> str:
    return f"({ratio.numerator} # {ratio.denominator})"


if __name__ == "__main__":
    output, *paths = sys.argv[1:]
    file = CoqFile()
    Path(output).write_text(file.with_theorems([file.define(certificate.load(path)) for path in paths]))
