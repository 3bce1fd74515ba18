"""What the adversary says about its game. Notes go to the view and into the trace, beside the events."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from adversary.engine.events import Ratio
from adversary.values import clipped, fraction
from strings_game.models import MODELS
from strings_game.moves import Move
from strings_game.strings import String, bare, check, walls, with_walls

MAX_STRING = 10_001  # edges; a note on a longer string is passed over
MAX_TEXT = 300


class GameHeader(NamedTuple):
    """Who plays, and what the construction claims. It goes into the header of a trace."""

    construction: str
    algorithm: str
    copies: int = 1
    bound: Fraction | None = None
    target: Fraction | None = None
    tuned_to: str | None = None
    promised: bool = False
    proof: str | None = None
    built_for: str | None = None

    @property
    def bound_status(self) -> Literal["proved", "claimed"] | None:
        if self.bound is None:
            return None
        return "proved" if self.proof else "claimed"

    def is_refuted_by(self, final: Ratio) -> bool:
        return self.promised and self.target is not None and final < self.target


class Played(NamedTuple):
    """A finished move. `opt` and `alg` make the stop ratio: what stands if the algorithm does no more."""

    copy: int
    phase: str
    move: Move
    vertices: list[list[int]]
    counters: Mapping[str, int]
    opt: int
    alg: int


class Pending(NamedTuple):
    """The algorithm disturbed a string after `done` of the `needed` departures of its move."""

    copy: int
    string: String
    done: int
    needed: int


class Stage(NamedTuple):
    """A finished part of a construction that is not played on strings."""

    text: str
    opt: int
    alg: int
    phase: str = ""
    counters: Mapping[str, int] = {}


Note = Played | Pending | Stage


def to_line(note: Note) -> dict[str, Any]:
    line = {"note": type(note).__name__.lower(), **note._asdict()}
    strings: list[String] = []
    if isinstance(note, Played):
        strings = [note.move.string, *note.move.results]
        string, *results = map(bare, strings)
        line["move"] = {"string": string, "paths": note.move.paths, "results": results}
    elif isinstance(note, Pending):
        line["string"] = bare(note.string)
    elif not note.phase and not note.counters:
        del line["phase"], line["counters"]
    if any(bare(string) != string for string in strings):
        line["walls"] = list(map(walls, strings))
    return line


def header_line(header: GameHeader) -> dict[str, Any]:
    """The keys for a trace's header. No proof is among them, since a file can only claim."""
    line = header._asdict()
    del line["proof"]
    if header.built_for is None:
        del line["built_for"]
    return line


def read_header(header: dict[str, Any]) -> GameHeader:
    """What a trace's header claims, as far as it is well-formed: its further keys are free."""
    source = header.get("construction", header.get("source", "a saved game"))
    known = GameHeader(_text(source), _text(header.get("algorithm", "an algorithm")))
    try:
        known = known._replace(copies=_count(header.get("copies", 1)))
        bound, target = fraction("bound", header["bound"]), fraction("target", header["target"])
    except (KeyError, ValueError):
        return known
    return known._replace(
        bound=bound,
        target=target,
        tuned_to=_text(header["tuned_to"]) if header.get("tuned_to") else None,
        promised=header.get("promised") is True,
        built_for=header["built_for"] if header.get("built_for") in MODELS else None,
    )


def from_line(line: dict[str, Any]) -> Note | None:
    """None for a line that is not a well-formed note of ours: such lines are free in a trace."""
    try:
        if line.get("note") == "stage":
            sizes = _count(line["opt"]), _count(line["alg"])
            return Stage(_text(line["text"]), *sizes, _text(line.get("phase", "")), _counters(line))
        if line.get("note") == "pending":
            return Pending(
                _count(line["copy"]), _string(line["string"]), _count(line["done"]), _count(line["needed"])
            )
        if line.get("note") == "played":
            return _played(line)
    except (KeyError, TypeError, ValueError, AttributeError):
        pass
    return None


def _played(line: dict[str, Any]) -> Played:
    strings = [_string(each) for each in (line["move"]["string"], *line["move"]["results"])]
    if "walls" in line:
        pairs = zip(strings, line["walls"], strict=True)
        strings = [with_walls(each, left is True, right is True) for each, (left, right) in pairs]
    string, *results = strings
    paths = tuple(tuple((_count(a), _count(b)) for a, b in path) for path in line["move"]["paths"])
    vertices = [list(map(_count, path)) for path in line["vertices"]]
    pieces = sorted(sorted(piece) for path in paths for piece in path)
    if any(end % 2 or end >= len(string) for piece in pieces for end in piece):
        raise ValueError("a piece lies outside the string")
    if not all(paths) or any(left[1] >= right[0] for left, right in pairwise(pieces)):
        raise ValueError("a path is empty, or two pieces overlap")
    if len(paths) != len(results) or [len(path) - 1 for path in vertices] != list(map(len, results)):
        raise ValueError("the paths do not fit the results")
    move = Move(string, paths, tuple(results))
    sizes = _count(line["opt"]), _count(line["alg"])
    return Played(_count(line["copy"]), _text(line["phase"]), move, vertices, _counters(line), *sizes)


def _counters(line: dict[str, Any]) -> dict[str, int]:
    return {_text(name): _count(value) for name, value in line.get("counters", {}).items()}


def _text(value: object) -> str:
    return clipped(value, MAX_TEXT)


def _count(value: object) -> int:
    if type(value) is not int or not 0 <= value < 10**18:
        raise ValueError("not a count")
    return value


def _string(value: list[object]) -> String:
    string = tuple(map(_count, value))
    if len(string) > MAX_STRING:
        raise ValueError("the string is too long")
    check(string)
    return string
