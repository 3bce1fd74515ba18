"""The checker of pool certificates: exact arithmetic, and nothing shared with their search.

docs/pooling.md has the format and the proof that, if `verify` returns, no deterministic algorithm has a
ratio below the certificate's with limited departures. It takes one pass over the file.
"""

import re
from collections import Counter, defaultdict
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from proofs.certificate import (
    MAX_K,
    Invalid,
    String,
    canonical,
    integers,
    require,
    require_form,
    shown,
    string_of,
)

FORMAT = "recourse-pool-certificate"
# Together these keep a check to seconds.
MAX_DIGITS = 100  # of the common denominator of all numbers
MAX_WORK = 1_000_000  # edges in the pieces that successors need, over all rules


class Rule(NamedTuple):
    """A blocked string's rule has no split and no successors."""

    stage: int
    string: String
    idle: dict[String, Fraction]
    worth: Fraction
    mass: Fraction
    split: String
    successors: dict[str, Fraction]


class Certificate(NamedTuple):
    """The rules go by name, in the order of the file. The last one starts the game."""

    k: int
    ratio: Fraction
    rules: dict[str, Rule]


def pieces(types: String) -> list[String]:
    """The stretches between the zeros, each in the direction in which it lies."""
    stretches: list[list[int]] = [[]]
    for edge_type in types:
        if edge_type:
            stretches[-1].append(edge_type)
        else:
            stretches.append([])
    return [tuple(stretch) for stretch in stretches if stretch]


def holding(types: String, idle: dict[String, Fraction]) -> dict[String, Fraction]:
    """How much there is of each piece in the types and the idle pieces together."""
    amounts = defaultdict(Fraction, idle)
    for piece, count in Counter(map(canonical, pieces(types))).items():
        amounts[piece] += count
    return amounts


def number(text: Any, name: str) -> Fraction:
    exact = type(text) is str and re.fullmatch("[0-9]{1,40}(/[1-9][0-9]{0,39})?", text)
    require_form(exact, f'"{name}" needs text such as "1/3", in numbers of at most 40 digits')
    return Fraction(text)


def matched_ends(value: Any, name: str, k: int) -> String:
    """Types that alternate from odd to odd."""
    types = integers(value, name)
    require(len(types) % 2 and types[0] % 2, f'"{name}" must start and end with an odd type')
    return string_of([0, *types, 0], name, k)[1:-1]


def read_rule(entry: dict[str, Any], stage: int, k: int) -> Rule:
    listed, successors = entry.get("idle", []), entry.get("next", {})
    require_form(type(listed) is list and all(type(each) is dict for each in listed), '"idle" lists objects')
    require_form(type(successors) is dict, '"next" must be an object')
    idle: dict[String, Fraction] = {}
    for each in listed:
        piece = matched_ends(each.get("piece"), "piece", k)
        require(0 not in piece, "a piece has no edge of type 0")
        require(canonical(piece) not in idle, f"the piece {shown(piece)} is idle twice")
        idle[canonical(piece)] = number(each.get("amount"), "amount")
    string = string_of(entry.get("string"), "string", k)
    if max(string) == k:
        require("split" not in entry and not successors, 'a blocked string has no "split" and no "next"')
    return Rule(
        stage=stage,
        string=string,
        idle=idle,
        worth=number(entry.get("worth"), "worth"),
        mass=number(entry.get("mass", "1"), "mass"),
        split=() if max(string) == k else matched_ends(entry.get("split"), "split", k),
        successors={name: number(amount, "next") for name, amount in successors.items()},
    )


def is_pool_certificate(document: Any) -> bool:
    """Also if its "format" is damaged, so that the error speaks of the right kind of file."""
    if type(document) is not dict:
        return False
    return document.get("format") == FORMAT or ("stages" in document and "steps" not in document)


def read(document: Any) -> Certificate:
    """What a document claims. Only `verify` proves it."""
    require_form(type(document) is dict, "a pool certificate is one JSON object")
    require_form(document.get("format") == FORMAT, f'unknown "format": this checker knows only "{FORMAT}"')
    version, k, stages = document.get("version"), document.get("k"), document.get("stages")
    require_form(type(version) is int and version == 1, 'unknown "version": this checker knows 1')
    require_form(document.get("model") == "limited-departure", 'the "model" must be "limited-departure"')
    require_form(type(k) is int and 1 <= k <= MAX_K, f'"k" must be an integer from 1 to {MAX_K:,}')
    ratio = number(document.get("ratio"), "ratio")
    require_form(ratio > 1, '"ratio" must be above 1')
    is_nested = type(stages) is list and stages and all(type(stage) is list and stage for stage in stages)
    require_form(is_nested, '"stages" must be a non-empty list of non-empty lists of rules')
    rules: dict[str, Rule] = {}
    for stage, entries in enumerate(stages, start=1):
        for entry in entries:
            is_named = type(entry) is dict and type(entry.get("name")) is str
            require_form(is_named, f'stage {stage}: a rule is an object with a "name"')
            name = entry["name"]
            require_form(name not in rules, f"two rules have the name {name!r:.40}")
            try:
                rules[name] = read_rule(entry, stage, k)
            except Invalid as error:
                raise type(error)(f"rule {name!r:.40}: {error}") from None
    keep_limits(rules)
    return Certificate(k, ratio, rules)


def keep_limits(rules: dict[str, Rule]) -> None:
    edges = {name: len(rule.string) + sum(map(len, rule.idle)) for name, rule in rules.items()}
    work = sum(edges.get(name, 0) for rule in rules.values() for name in rule.successors)
    require_form(work <= MAX_WORK, f"the successors of all rules need over {MAX_WORK:,} edges")
    common = 1
    for rule in rules.values():
        for value in rule.worth, rule.mass, *rule.idle.values(), *rule.successors.values():
            common = lcm(common, value.denominator)
            require_form(common < 10**MAX_DIGITS, f"the common denominator has over {MAX_DIGITS} digits")


def verify(certificate: Certificate) -> None:
    """Raises Invalid at the first rule that fails."""
    k, ratio, rules = certificate
    needs = {name: holding(rule.string, rule.idle) for name, rule in rules.items()}

    def check(rule: Rule) -> None:
        require(rule.worth <= 1, f"its worth {rule.worth} is above 1")
        require(rule.mass > 0, "its mass must be positive")
        if max(rule.string) == k:
            return
        require(len(rule.split) == len(rule.string), '"split" must be as long as the string')
        is_below = all(kept <= before + 1 for kept, before in zip(rule.split, rule.string, strict=True))
        require(is_below, f'"split" {shown(rule.split)} is above the augmented string')
        left, worth, mass = holding(rule.split, rule.idle), 1 - ratio, Fraction(0)
        for name, amount in rule.successors.items():
            require(name in rules, f"there is no rule {name!r:.40}")
            successor = rules[name]
            require(successor.stage <= rule.stage, f"its successor {name!r:.40} is in a later stage")
            worth += amount * successor.worth
            if successor.stage == rule.stage:
                mass += amount * successor.mass
            for piece, need in needs[name].items():
                left[piece] -= amount * need
                require(left[piece] >= 0, f"its successors need more of the piece {shown(piece)} than it has")
        require(worth >= rule.worth, "its worth is above that of its successors less ratio - 1")
        require(mass <= rule.mass, "its successors in its own stage have more mass than it has")

    for name, rule in rules.items():
        try:
            check(rule)
        except Invalid as error:
            raise Invalid(f"rule {name!r:.40}: {error}") from None
    start = list(rules.values())[-1]
    require(
        start.string == (0,) and not start.idle, "the last rule must have the string [0] and nothing idle"
    )
