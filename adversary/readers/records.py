"""From the words in a file to events: naming the vertices and ordering by time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from adversary.events import Event, Vertex
from adversary.readers.source import Source, quoted
from adversary.readers.times import time_order

Kind = Literal["arrive", "depart"]

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
WHOLE_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,30})([.,]0{1,2}|\.0{4,30})?|-?[0-9]\.[0-9]{15,30}e\+[0-9]{2}")


@dataclass
class Records:
    """The file's edges, column by column. Without `kinds` all arrive; without `times` the order stays."""

    us: list[str] = field(default_factory=list)
    vs: list[str] = field(default_factory=list)
    kinds: list[Kind] = field(default_factory=list)
    times: list[str] = field(default_factory=list)
    numbers: Sequence[int] = ()  # where each time stands, for errors
    time_name: str = ""
    bipartite: bool = False

    def add(self, u: str, v: str) -> None:
        self.us.append(u)
        self.vs.append(v)

    def events(self, source: Source) -> list[Event]:
        source.check_size(len(self.us))
        left = right = _vertices({*self.us, *self.vs}, source)
        if self.bipartite or source.options.bipartite:
            left = {word: f"L{v}" for word, v in right.items()}
            right = {word: f"R{v}" for word, v in right.items()}
            source.notes.append("the graph is bipartite: first ends are named L..., second ends R...")
        kinds = self.kinds or ["arrive"] * len(self.us)
        events = list(map(Event, kinds, map(left.__getitem__, self.us), map(right.__getitem__, self.vs)))
        return in_time_order(events, self.times, self.numbers, self.time_name, source)


def in_time_order(
    events: list[Event], times: Sequence[str], numbers: Sequence[int], name: str, source: Source
) -> list[Event]:
    if not any(times) or source.options.time == "none":
        return events
    order = time_order(times, numbers, source)
    moved = order != list(range(len(order)))
    source.notes.append(f"edges are sorted by {name}" if moved else f"edges are already in order of {name}")
    return [events[i] for i in order]


def _vertices(words: set[str], source: Source) -> dict[str, Vertex]:
    """Integers if all are integers, else text throughout, so that an algorithm can compare any two."""
    odd = [word for word in words if not INTEGER.fullmatch(word)]
    if not odd:
        return {word: int(word) for word in words}
    if all(WHOLE_FLOAT.fullmatch(word) for word in odd):
        values = {word: Decimal(word.replace(",", ".")) for word in words}
        if all(value == int(value) for value in values.values()):
            source.notes.append(f"vertices such as {quoted(min(odd))} are read as whole numbers")
            return {word: int(value) for word, value in values.items()}
    seen: dict[str, str] = {}
    for word in sorted(words):
        twin = seen.setdefault(word.casefold().lstrip("+0").removesuffix(".0"), word)
        if twin != word:
            source.notes.append(f"{quoted(twin)} and {quoted(word)} are different vertices")
            break
    return {word: word for word in words}
