"""One phase's rules as a directed graph: from each string to the strings that answer its augmentation."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from strings_game.moves import Move
from strings_game.strings import String, canonical, is_blocked, spell

MAX_RULES = 80  # in each phase
MAX_TANGLED = 40  # results; with more, long arrows would hide the strings

NodeKind = Literal["string", "blocked", "open", "rule", "again"]


class Node(NamedTuple):
    """An "open" string has no rule in the figure, and "again" repeats a string that stands elsewhere.

    A "rule" stands between a string with several rules and the results of one.
    """

    text: str
    kind: NodeKind


class Arrow(NamedTuple):
    source: int
    target: int
    splits: bool
    copies: int = 1


class Diagram(NamedTuple):
    title: str
    nodes: list[Node]
    arrows: list[Arrow]
    omitted: int


def diagram(phase: str, moves: Sequence[Move], k: int) -> Diagram:
    """Strings in breadth-first order from the shortest, so that the limit cuts off the far ones."""
    answers: dict[String, list[Move]] = defaultdict(list)
    for move in {(canonical(m.string), *sorted(map(canonical, m.results))): m for m in moves}.values():
        answers[canonical(move.string)].append(move)
    listed = [(s, number, move) for s in _breadth_first(answers) for number, move in enumerate(answers[s], 1)]
    crowded = sum(len(move.results) for _, _, move in listed) > MAX_TANGLED
    index: dict[String, int] = {}
    nodes: list[Node] = []
    depths: list[int] = []
    arrows: list[Arrow] = []

    def add(text: str, kind: NodeKind, depth: int) -> int:
        nodes.append(Node(text, kind))
        depths.append(depth)
        return len(nodes) - 1

    def node_of(string: String, depth: int) -> int:
        if string not in index:
            index[string] = add(spell(string), "blocked" if is_blocked(string, k) else "open", depth)
        return index[string]

    for string, number, move in listed[:MAX_RULES]:
        source = node_of(string, 0)
        retired = f" \N{MINUS SIGN}{len(move.retired)}" if move.retired else ""
        splits = bool(move.splits or retired)
        nodes[source] = Node(spell(string) + (retired if len(answers[string]) == 1 else ""), "string")
        if len(answers[string]) > 1:
            arrows.append(Arrow(source, add(f"rule {number}{retired}", "rule", depths[source] + 1), splits))
            source = arrows[-1].target
        for result, copies in Counter(map(canonical, move.results)).items():
            target = node_of(result, depths[source] + 1)
            if crowded and depths[target] != depths[source] + 1:
                target = add(
                    spell(result), "blocked" if is_blocked(result, k) else "again", depths[source] + 1
                )
            arrows.append(Arrow(source, target, splits, copies))
    title = f"phase {phase}" if phase.isdecimal() else "".join(filter(str.isprintable, phase))
    return Diagram(title, nodes, arrows, len(listed[MAX_RULES:]))


def _breadth_first(answers: Mapping[String, Sequence[Move]]) -> list[String]:
    order: dict[String, None] = {}
    for start in sorted(answers, key=lambda string: (len(string), string)):
        queue = [start]
        for string in queue:
            if string in answers and string not in order:
                order[string] = None
                queue += (canonical(result) for move in answers[string] for result in move.results)
    return list(order)
