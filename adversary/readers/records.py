"""From the words in a file to events: naming the vertices and ordering by time."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, partial
from typing import Literal

from adversary.engine.events import Event, Vertex
from adversary.readers.source import Source, quoted
from adversary.readers.times import time_order

Kind = Literal["arrive", "depart"]

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
GROUPED = re.compile(r"[1-9]\d{0,2}([, '\xa0\u202f]\d{3}){1,9}")
FLOAT = re.compile(r"-?(0|(?!0)\d{1,30})([.,]0{1,2}|\.0{4,30})?|-?\d([.,]\d{1,30})?[eE]\+\d\d?")
ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+(1[1-9]|[2-9]\d)")  # how spreadsheets show 12 digits or more
PLAIN_NUMBERS = re.compile(r"(?:[1-9][0-9]{0,99}+ |0 )*+")

# Event(*fields) without a call of Python code, which is slow for millions.
_event = partial(tuple.__new__, Event)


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
    exact_names: bool = False  # 7 and 7.0 are two vertices

    def add(self, u: str, v: str) -> None:
        self.us.append(u)
        self.vs.append(v)

    @cached_property
    def are_numbered(self) -> bool:
        """To be asked once all edges are in."""
        return are_plain_numbers(self.us) and are_plain_numbers(self.vs)

    def events(self, source: Source) -> list[Event]:
        source.check_size(len(self.us))
        us, vs = self._ends(source)
        if self.bipartite or source.options.bipartite:
            us, vs = [f"L{u}" for u in us], [f"R{v}" for v in vs]
            source.notes.append("the graph is bipartite: first ends are named L..., second ends R...")
        kinds = self.kinds or ["arrive"] * len(self.us)
        events = list(map(_event, zip(kinds, us, vs, strict=True)))
        return in_time_order(events, self.times, self.numbers, self.time_name, source)

    def _ends(self, source: Source) -> tuple[Sequence[Vertex], Sequence[Vertex]]:
        if self.are_numbered:
            return list(map(int, self.us)), list(map(int, self.vs))
        words = {*self.us, *self.vs}
        if self.exact_names and not all(map(INTEGER.fullmatch, words)):
            return self.us, self.vs
        vertices = _vertices(words, source)
        return [vertices[u] for u in self.us], [vertices[v] for v in self.vs]


def are_plain_numbers(words: Sequence[str]) -> bool:
    """Whether all are digits with no leading zero. Most large files are, and one match tells it quickly."""
    text = " ".join(words)
    return text.count(" ") == len(words) - 1 and bool(PLAIN_NUMBERS.fullmatch(text + " "))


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
    odd = sorted(word for word in words if not INTEGER.fullmatch(word))
    if not odd:
        return {word: int(word) for word in words}
    if rounded := next(filter(ROUNDED.fullmatch, odd), None):
        raise source.error(
            None,
            f"the vertex {quoted(rounded)} is a number that a spreadsheet has rounded; save it as text",
        )
    numbers = {word: number for word in odd if (number := _whole_number(word)) is not None}
    if len(numbers) == len(odd):
        source.notes.append(f"vertices such as {quoted(odd[0])} are read as whole numbers")
        return {word: numbers[word] if word in numbers else int(word) for word in words}
    if len(odd) <= len(words) / 2:
        source.notes.append(
            f"most vertices are numbers, but {quoted(min(set(odd) - set(numbers)))} is a name"
        )
    names = {word: unicodedata.normalize("NFC", word).replace("\xa0", " ") for word in words}
    seen: dict[str, str] = {}
    for name in sorted(names.values()):
        twin = seen.setdefault(
            unicodedata.normalize("NFKC", name).casefold().lstrip("+0").removesuffix(".0"), name
        )
        if twin != name:
            source.notes.append(f"{quoted(twin)} and {quoted(name)} are different vertices")
            break
    return dict(names)


def _whole_number(word: str) -> int | None:
    """The value of a whole number as spreadsheets, pandas and numpy write it. 007 and 1.000 are names."""
    if GROUPED.fullmatch(word):
        return int(re.sub(r"\D", "", word))
    if FLOAT.fullmatch(word) and (value := Decimal(word.replace(",", "."))) == int(value):
        return int(value)
    return None
