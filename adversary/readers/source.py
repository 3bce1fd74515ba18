"""What every reader is handed: the user's choices, the file's text, and a place to say what it assumed."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Literal

from adversary.errors import InputError

MAX_BYTES = 500_000_000
MAX_FILE_EVENTS = 10_000_000
MAX_TITLE_LINES = 5
COMMENTS = ("#", "%", "//")

Column = int | str  # a number from 1 up, or a name in the header


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is None is found from the file."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    columns: tuple[Column, Column] | None = None
    time: Column | None = None  # "none" keeps the file's order
    dates: Literal["dmy", "mdy", "ymd"] | None = None
    bipartite: bool = False
    max_bytes: int = MAX_BYTES
    max_events: int = MAX_FILE_EVENTS


@dataclass
class Source:
    name: str
    text: str = ""
    options: ReadOptions = ReadOptions()
    notes: list[str] = field(default_factory=list)
    unit: str = "line"

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def error(self, number: int | None, message: str) -> InputError:
        return InputError(f"{self.name}{f', {self.unit} {number}' if number else ''}: {message}")

    def unexpected(self, number: int, wanted: str) -> InputError:
        return self.error(number, f"expected {wanted}, but found {quoted(self.lines[number - 1].strip())}")

    def rows(self, after: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The number and the words of each later line that is neither blank nor a comment."""
        for number, line in enumerate(islice(self.lines, after, None), after + 1):
            words = line.split()
            if words and not words[0].startswith(COMMENTS):
                yield number, words

    def opening(self, pattern: str, comments: tuple[str, ...] = COMMENTS) -> tuple[int, re.Match[str]] | None:
        """The first line that starts with `pattern`, if only comments and a title come before it."""
        titles = 0
        for number, line in enumerate(self.lines, 1):
            line = line.strip()
            if match := re.match(pattern, line, re.IGNORECASE):
                return number, match
            if line and not f"{line} ".startswith(comments):
                titles += 1
                if titles > MAX_TITLE_LINES or re.match(r"\d+[\s,;]+\d+\b", line):
                    break
        return None

    def note_title(self, before: int, comments: tuple[str, ...] = COMMENTS) -> None:
        for number, line in enumerate(self.lines[: before - 1], 1):
            if line.strip() and not f"{line.strip()} ".startswith(comments):
                self.notes.append(f"line {number} is taken as a title: {quoted(line.strip())}")

    def check_count(self, stated: str, found: int, what: str) -> None:
        if int(stated) != found:
            self.notes.append(f"the header announces {int(stated):,} {what}; the {found:,} found are used")

    def check_size(self, events: int) -> None:
        if events > self.options.max_events:
            limit = self.options.max_events
            raise self.error(None, f"more than the limit of {limit:,} events; --max-events raises it")


def quoted(text: str) -> str:
    """Short, and harmless on a terminal."""
    return repr(text if len(text) <= 50 else text[:47] + "...")


def is_id(word: str) -> bool:
    """A whole number without a sign, and short enough for `int`."""
    return word.isdecimal() and len(word) <= 100


def without_leading_zeros(word: str) -> str:
    """For the formats that number their vertices, where 007 is 7."""
    return word.lstrip("0") or "0"


@contextmanager
def without_collector() -> Iterator[None]:
    """Rows and events form no cycles, and looking for some among millions only costs time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
