"""The certificate checker: exact arithmetic, the standard library alone, nothing shared with the search.

Run it alone as `python certificate.py FILE...`. docs/certificates.md has the format and the proof that,
if `verify` returns, no deterministic algorithm has a ratio below the certificate's, in the model that
it names. docs/walls.md has the part of that proof that is for arrivals alone.
"""

import json
import re
import sys
from fractions import Fraction
from itertools import pairwise
from typing import Any

MAX_BYTES = 20_000_000
MAX_K = 1_000_000  # it takes k rules to block an edge, and a file cannot hold so many

# The model of each version of the format.
MODELS = {1: "limited-departure", 2: "arrival"}

# In a string, WALL takes the place of the 0 at an end that has a wall.
WALL = -2
ENDS = {"none": (0, 0), "left": (WALL, 0), "right": (0, WALL), "both": (WALL, WALL)}

String = tuple[int, ...]


class Invalid(Exception):
    """The certificate does not prove its ratio."""


class Unreadable(Invalid):
    """The file is no certificate that this checker knows, or a part of it has the wrong form."""


def require(condition: object, reason: str, error: type[Invalid] = Invalid) -> None:
    if not condition:
        raise error(reason)


def require_form(condition: object, reason: str) -> None:
    require(condition, reason, Unreadable)


def shown(string: String) -> str:
    """Short, and with a bar at each wall."""
    types = ", ".join(str(max(t, 0)) for t in string[:24]) + (", ..." if len(string) > 24 else "")
    return ("|" if string[0] == WALL else "") + f"[{types}]" + ("|" if string[-1] == WALL else "")


def integers(value: Any, name: str) -> String:
    # `type(...) is int` shuts out floats and booleans.
    well_typed = type(value) is list and value and all(type(entry) is int for entry in value)
    require_form(well_typed, f'"{name}" must be a non-empty list of integers')
    return tuple(value)


def string_of(value: Any, name: str, k: int) -> String:
    string = integers(value, name)
    require(len(string) % 2 and string[0] == string[-1] == 0, f'"{name}" needs odd length and 0 at both ends')
    require(all(t % 2 == i % 2 for i, t in enumerate(string)), f'"{name}" must alternate even and odd types')
    require(all(0 <= t <= k for t in string), f'"{name}" has a type outside 0 to k = {k}')
    return string


def with_walls(string: String, walls: Any) -> String:
    require_form(type(walls) is str and walls in ENDS, '"walls" must be "none", "left", "right" or "both"')
    if walls == "none":
        return string
    require(len(string) > 1, "the string [0] can have no wall")
    left, right = ENDS[walls]
    return (left, *string[1:-1], right)


def canonical(string: String) -> String:
    return min(string, string[::-1])


def apply_rule(rule: Any, k: int, arrival: bool = False) -> tuple[String, list[String], int]:
    """The string that a rule answers, the new strings, and the number of matched edges retired."""
    require_form(type(rule) is dict and type(rule.get("paths")) is list, 'a rule needs "string" and "paths"')
    string = string_of(rule.get("string"), "string", k)
    if arrival:
        string = with_walls(string, rule.get("walls", "none"))
    require(max(string) < k, f"{shown(string)} is blocked, so it can have no rule")
    owner: dict[int, int] = {}  # the number of the path that uses each position
    walled = set()  # vertices, where the edge at position i joins vertices i and i + 1
    results = []
    for number, path in enumerate(rule["paths"]):
        require_form(type(path) is dict, 'a path must be an object with "edges"')
        edges = integers(path.get("edges"), "edges")
        real: list[int] = []
        previous = None
        for position in edges:
            inside = position in range(0, len(string), 2)
            require(inside, f"position {position!s:.20} is odd or outside the string")
            require(position not in owner, f"the edge at position {position} is used twice")
            require(previous is None or previous < position, 'the positions in "edges" must rise')
            require(string[position] != WALL, f"the edge at position {position} is at a wall: retire it")
            owner[position] = number
            real.append(string[position - 1] + 1 if previous == position - 2 else 0)
            real.append(string[position] + 1)
            previous = position
        real.append(0)
        result = string_of(path.get("as", real), "as", k)
        require(len(result) == len(real), '"as" must be as long as the real string')
        if any(played > actual for played, actual in zip(result, real, strict=True)):
            raise Invalid(f'"as" {shown(result)} is above the real string {shown(tuple(real))}')
        if arrival:
            result = with_walls(result, path.get("walls", "none"))
        if result[0] == WALL:
            walled.add(edges[0])
        if result[-1] == WALL:
            walled.add(edges[-1] + 1)
        results.append(canonical(result))
    for left, right in pairwise(sorted(owner)):
        if arrival and (right > left + 2 or owner[left] != owner[right]):
            shut = left + 1 in walled or right in walled or max(string[left : right + 1]) + 1 == k
            require(shut, f"the gap from position {left} to {right} has no wall and no blocked edge")
    return canonical(string), results, len(string) // 2 + 1 - len(owner)


def claim(certificate: Any) -> tuple[int, Fraction]:
    """The budget k and the ratio that a certificate claims, in the model that it names."""
    require_form(type(certificate) is dict, "a certificate is one JSON object")
    is_ours = certificate.get("format") == "recourse-certificate"
    require_form(is_ours, 'unknown "format": this checker knows only "recourse-certificate"')
    version, k, text = certificate.get("version"), certificate.get("k"), certificate.get("ratio")
    require_form(type(version) is int and version in MODELS, 'unknown "version": this checker knows 1 and 2')
    is_known = certificate.get("model") == MODELS[version]
    require_form(is_known, 'unknown "model": version 1 has "limited-departure", and version 2 has "arrival"')
    require_form(type(k) is int and 1 <= k <= MAX_K, f'"k" must be an integer from 1 to {MAX_K:,}')
    exact = type(text) is str and re.fullmatch("[0-9]{1,40}(/[1-9][0-9]{0,39})?", text)
    require_form(exact, '"ratio" must be text such as "10/7", in numbers of at most 40 digits')
    require_form(Fraction(text) > 1, '"ratio" must be above 1')
    return k, Fraction(text)


def verify(certificate: Any) -> tuple[int, Fraction]:
    """The budget k and the ratio proved. Raises Invalid at the first step that fails."""
    k, ratio = claim(certificate)
    delta, arrival = ratio - 1, certificate["model"] == "arrival"
    table: dict[String, Fraction] = {}

    def cap(string: String) -> Fraction:
        return 1 - delta * (len(string) // 2)

    def K(string: String) -> Fraction:
        return table.get(string, cap(string) if max(string) == k else -delta * (len(string) // 2 + 1))

    def reply(results: list[String], retired: int) -> Fraction:
        return sum(map(K, results), -delta * retired)

    def play(rule: Any) -> None:
        string, results, retired = apply_rule(rule, k, arrival)
        table[string] = max(K(string), min(cap(string), reply(results, retired)))

    def cycle(listed: Any) -> None:
        require_form(type(listed) is list and listed, "a cycle must be a non-empty list of rules")
        rules = [apply_rule(rule, k, arrival) for rule in listed]
        strings = [string for string, _, _ in rules]
        require(len(set(strings)) == len(strings), "the cycle has two rules for one string")
        for (string, results, retired), following in zip(rules, strings[1:] + strings[:1], strict=True):
            name, kept = f"the rule for {shown(string)}", reply(results, retired)
            require(following in results, f"the cycle does not close: {name} yields no {shown(following)}")
            require(kept >= K(string), f"the cycle loses surplus: {name} replies {kept} < K = {K(string)}")
        room = min(cap(string) - K(string) for string in strings)
        for string in strings:
            table[string] = K(string) + room

    require_form(type(certificate.get("steps")) is list, '"steps" must be a list')
    for number, step in enumerate(certificate["steps"], start=1):
        try:
            is_step = type(step) is dict and ("play" in step) != ("cycle" in step)
            require_form(is_step, 'give "play" or "cycle"')
            if "play" in step:
                play(step["play"])
            else:
                cycle(step["cycle"])
        except Invalid as error:
            raise type(error)(f"step {number}: {error}") from None
    require(K((0,)) >= 0, f"after the last step K(0) = {K((0,))}, which is below 0")
    return k, ratio


def parse(data: bytes | str) -> Any:
    """The JSON in a text, or in bytes that may be UTF-8, UTF-16 or UTF-32."""

    def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require_form(len(dict(pairs)) == len(pairs), "an object has the same key twice")
        return dict(pairs)

    require_form(len(data) <= MAX_BYTES, f"the file is over the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(data, object_pairs_hook=unambiguous)
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start + 1} is not valid in the file; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"the file is not JSON: {error}") from None
    except MemoryError:
        raise Unreadable("the file does not fit into memory") from None


def load(path: str) -> Any:
    try:
        with open(path, "rb") as file:
            return parse(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise Unreadable(f"cannot read the file: {error.strerror}") from None


if __name__ == "__main__":
    for argument in sys.argv[1:] or sys.exit("usage: python certificate.py FILE..."):
        try:
            document = load(argument)
            budget, proved = verify(document)
            alone = ", with arrivals alone" if document["model"] == "arrival" else ""
            print(f"{argument}: valid, k = {budget}, ratio {proved}{alone}")
        except Invalid as failure:
            sys.exit(f"{argument}: invalid: {failure}")
