"""The certificate checker: exact arithmetic, the standard library alone, nothing shared with the search.

Run it alone as `python certificate.py FILE...`. docs/certificates.md has the format and the proof that,
if `verify` returns, no deterministic algorithm has a ratio below the certificate's.
"""

import json
import re
import sys
from fractions import Fraction
from typing import Any

MAX_BYTES = 20_000_000

String = tuple[int, ...]


class Invalid(Exception):
    """The certificate does not prove its ratio."""


class Unreadable(Invalid):
    """The file is no certificate that this checker knows."""


def require(condition: object, reason: str, error: type[Invalid] = Invalid) -> None:
    if not condition:
        raise error(reason)


def integers(value: Any, name: str) -> String:
    # `type(...) is int` shuts out floats and booleans.
    well_typed = type(value) is list and value and all(type(entry) is int for entry in value)
    require(well_typed, f'"{name}" must be a non-empty list of integers')
    return tuple(value)


def string_of(value: Any, name: str, k: int) -> String:
    string = integers(value, name)
    require(len(string) % 2 and string[0] == string[-1] == 0, f'"{name}" needs odd length and 0 at both ends')
    require(all(t % 2 == i % 2 for i, t in enumerate(string)), f'"{name}" must alternate even and odd types')
    require(all(0 <= t <= k for t in string), f'"{name}" has a type outside 0 to k = {k}')
    return string


def canonical(string: String) -> String:
    return min(string, string[::-1])


def apply_rule(rule: Any, k: int) -> tuple[String, list[String], int]:
    """The string that a rule answers, the new strings, and the number of matched edges retired."""
    require(type(rule) is dict and type(rule.get("paths")) is list, 'a rule needs "string" and "paths"')
    string = string_of(rule.get("string"), "string", k)
    require(max(string) < k, f"{list(string)} is blocked, so it can have no rule")
    unused = set(range(0, len(string), 2))
    results = []
    for path in rule["paths"]:
        require(type(path) is dict, 'a path must be an object with "edges"')
        real: list[int] = []
        previous = None
        for position in integers(path.get("edges"), "edges"):
            require(position in range(0, len(string), 2), f"position {position} is odd or outside the string")
            require(position in unused, f"the edge at position {position} is used twice")
            require(previous is None or previous < position, 'the positions in "edges" must rise')
            unused.remove(position)
            real.append(string[position - 1] + 1 if previous == position - 2 else 0)
            real.append(string[position] + 1)
            previous = position
        real.append(0)
        result = string_of(path.get("as", real), "as", k)
        require(len(result) == len(real), '"as" must be as long as the real string')
        if any(played > actual for played, actual in zip(result, real, strict=True)):
            raise Invalid(f'"as" {list(result)} is above the real string {real}')
        results.append(canonical(result))
    return canonical(string), results, len(unused)


def claim(certificate: Any) -> tuple[int, Fraction]:
    """The budget k and the ratio that a certificate claims."""
    require(type(certificate) is dict, "a certificate is one JSON object", Unreadable)
    for key, known in ("format", "recourse-certificate"), ("version", 1), ("model", "limited-departure"):
        value = certificate.get(key)
        is_known = type(value) is type(known) and value == known
        require(is_known, f'unknown "{key}": this checker knows only {json.dumps(known)}', Unreadable)
    k, text = certificate.get("k"), certificate.get("ratio")
    require(type(k) is int and k >= 1, '"k" must be an integer of at least 1')
    exact = type(text) is str and re.fullmatch("[0-9]{1,40}(/[1-9][0-9]{0,39})?", text)
    require(exact, '"ratio" must be text such as "10/7", in numbers of at most 40 digits')
    require(Fraction(text) > 1, '"ratio" must be above 1')
    return k, Fraction(text)


def verify(certificate: Any) -> tuple[int, Fraction]:
    """The budget k and the ratio proved. Raises Invalid at the first step that fails."""
    k, ratio = claim(certificate)
    delta = ratio - 1
    table: dict[String, Fraction] = {}

    def cap(string: String) -> Fraction:
        return 1 - delta * (len(string) // 2)

    def K(string: String) -> Fraction:
        return table.get(string, cap(string) if max(string) == k else -delta * (len(string) // 2 + 1))

    def reply(results: list[String], retired: int) -> Fraction:
        return sum(map(K, results), -delta * retired)

    def play(rule: Any) -> None:
        string, results, retired = apply_rule(rule, k)
        table[string] = max(K(string), min(cap(string), reply(results, retired)))

    def cycle(listed: Any) -> None:
        require(type(listed) is list and listed, "a cycle must be a non-empty list of rules")
        rules = [apply_rule(rule, k) for rule in listed]
        strings = [string for string, _, _ in rules]
        require(len(set(strings)) == len(strings), "the cycle has two rules for one string")
        for (string, results, retired), following in zip(rules, strings[1:] + strings[:1], strict=True):
            name, kept = f"the rule for {list(string)}", reply(results, retired)
            require(following in results, f"the cycle does not close: {name} yields no {list(following)}")
            require(kept >= K(string), f"the cycle loses surplus: {name} replies {kept} < K = {K(string)}")
        room = min(cap(string) - K(string) for string in strings)
        for string in strings:
            table[string] = K(string) + room

    require(type(certificate.get("steps")) is list, '"steps" must be a list')
    for number, step in enumerate(certificate["steps"], start=1):
        try:
            require(type(step) is dict and ("play" in step) != ("cycle" in step), 'give "play" or "cycle"')
            if "play" in step:
                play(step["play"])
            else:
                cycle(step["cycle"])
        except Invalid as error:
            raise Invalid(f"step {number}: {error}") from None
    require(K((0,)) >= 0, f"after the last step K(0) = {K((0,))}, which is below 0")
    return k, ratio


def load(path: str) -> Any:
    """The JSON in a file, which may be UTF-8, UTF-16 or UTF-32."""

    def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object has the same key twice", Unreadable)
        return dict(pairs)

    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        require(len(data) <= MAX_BYTES, f"the file is over the limit of {MAX_BYTES:,} bytes", Unreadable)
        return json.loads(data, object_pairs_hook=unambiguous)
    except OSError as error:
        raise Unreadable(f"cannot read the file: {error.strerror}") from None
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start + 1} is not valid in the file; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"the file is not JSON: {error}") from None


if __name__ == "__main__":
    for argument in sys.argv[1:] or sys.exit("usage: python certificate.py FILE..."):
        try:
            print("{}: valid, k = {}, ratio {}".format(argument, *verify(load(argument))))
        except Invalid as failure:
            sys.exit(f"{argument}: invalid: {failure}")
