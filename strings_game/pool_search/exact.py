"""From rules in floats to a certificate in fractions."""

import json
from collections import defaultdict
from fractions import Fraction
from itertools import groupby
from math import floor
from typing import Any

from strings_game.models import LIMITED
from strings_game.pool_search.lemmas import Rule, holding, pieces
from strings_game.strings import String

MARGIN = 2e-5  # the search aims this much higher, which pays for the rounding
GRID = 10**7


def certificate(start: Rule, k: int, ratio: Fraction) -> dict[str, Any]:
    rules = sorted(start.reached(), key=lambda rule: rule.stage)
    names = {rule: str(number) for number, rule in enumerate(rules, start=1)}
    stages = groupby(rules, key=lambda rule: rule.stage)
    return {
        "format": "recourse-pool-certificate",
        "version": 1,
        "model": LIMITED,
        "k": k,
        "ratio": str(ratio),
        "stages": [[_entry(rule, names) for rule in stage] for _, stage in stages],
    }


def certificate_text(document: dict[str, Any]) -> str:
    """JSON with a line for each rule."""
    head = json.dumps({key: value for key, value in document.items() if key != "stages"})
    stages = (",\n ".join(map(json.dumps, stage)) for stage in document["stages"])
    return head[:-1] + ', "stages": [\n' + ",\n".join(f"[{stage}]" for stage in stages) + "\n]}\n"


def _entry(rule: Rule, names: dict[Rule, str]) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "name": names[rule],
        "string": list(rule.string),
        "worth": str(_near(rule.worth)),
    }
    if idle := [{"piece": list(piece), "amount": str(_near(amount))} for piece, amount in rule.idle.items()]:
        entry["idle"] = idle
    if rule.split:
        entry["mass"] = str(_mass(rule))
        entry["split"] = [edge_type for _, piece in rule.split for edge_type in (0, *piece)][1:]
        entry["next"] = {names[each]: str(amount) for each, amount in _amounts(rule).items() if amount}
    return entry


def _amounts(rule: Rule) -> dict[Rule, Fraction]:
    """The successors' amounts, lowered where rounding makes them need too much of a piece or the mass."""
    amounts = {successor: _near(amount) for successor, amount in rule.successors.items()}
    limits = _exact([piece for _, piece in rule.split], rule)
    needs: dict[String, dict[Rule, Fraction]] = defaultdict(dict)
    for successor in amounts:
        for piece, need in _exact(pieces(successor.string), successor).items():
            needs[piece][successor] = need
    masses = {successor: _mass(successor) for successor in amounts if successor.stage == rule.stage}
    for uses, limit in [*((needs[piece], limits.get(piece, 0)) for piece in needs), (masses, _mass(rule))]:
        total = sum(amounts[successor] * use for successor, use in uses.items())
        if total > limit:
            for successor in uses:
                amounts[successor] = Fraction(floor(amounts[successor] * limit / total * GRID), GRID)
    return amounts


def _exact(whole: list[String], rule: Rule) -> dict[String, Fraction]:
    return {piece: _near(amount) for piece, amount in holding(whole, rule.idle).items()}


def _near(value: float) -> Fraction:
    return Fraction(round(value * GRID), GRID)


def _mass(rule: Rule) -> Fraction:
    """To eight digits, since a mass may be small."""
    return Fraction(f"{rule.mass:.7e}")
