"""What the adversary says about its game. Notes go to the view and into the trace, beside the events."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from adversary.engine.events import Ratio
from adversary.values import fraction
from strings_game.moves import Move
from strings_game.strings import String, check


class GameHeader(NamedTuple):
    """Who plays, and what the construction claims. It goes into the header of a trace."""

    construction: str
    algorithm: str
    copies: int = 1
    bound: Fraction | None = None
    target: Fraction | None = None
    tuned_to: str | None = None
    promised: bool = False

    def is_refuted_by(self, final: Ratio) -> bool:
        return self.promised and self.target is not None and final < self.target


class Played(NamedTuple):
    """A finished move. `opt` and `alg` are the shadow's: what stands if the algorithm stops here."""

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


Note = Played | Pending | Stage


def to_line(note: Note) -> dict[str, Any]:
    line = {"note": type(note).__name__.lower(), **note._asdict()}
    if isinstance(note, Played):
        line["move"] = {"string": note.move.string, "paths": note.move.paths, "results": note.move.results}
    return line


def read_header(header: dict[str, Any]) -> GameHeader:
    """What a trace's header says, as far as it is well-formed: its further keys are free."""
    source = header.get("construction", header.get("source", "a saved game"))
    names = GameHeader(str(source), str(header.get("algorithm", "an algorithm")))
    try:
        bound, target = fraction("bound", header["bound"]), fraction("target", header["target"])
        copies = _count(header.get("copies", 1))
    except (KeyError, ValueError):
        return names
    tuned_to = str(header["tuned_to"]) if header.get("tuned_to") else None
    return GameHeader(
        names.construction, names.algorithm, copies, bound, target, tuned_to, header.get("promised") is True
    )


def from_line(line: dict[str, Any]) -> Note | None:
    """None for a line that is not a well-formed note of ours: such lines are free in a trace."""
    try:
        if line.get("note") == "stage":
            return Stage(str(line["text"]), _count(line["opt"]), _count(line["alg"]))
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
    string = _string(line["move"]["string"])
    paths = tuple(tuple((_count(a), _count(b)) for a, b in path) for path in line["move"]["paths"])
    results = tuple(map(_string, line["move"]["results"]))
    vertices = [list(map(_count, path)) for path in line["vertices"]]
    if any(end % 2 or end >= len(string) for path in paths for piece in path for end in piece):
        raise ValueError("a piece lies outside the string")
    if len(paths) != len(results) or [len(path) - 1 for path in vertices] != list(map(len, results)):
        raise ValueError("the paths do not fit the results")
    counters = {name: _count(value) for name, value in line["counters"].items()}
    move = Move(string, paths, results)
    return Played(
        _count(line["copy"]),
        str(line["phase"]),
        move,
        vertices,
        counters,
        _count(line["opt"]),
        _count(line["alg"]),
    )


def _count(value: object) -> int:
    if type(value) is not int or not 0 <= value < 10**18:
        raise ValueError("not a count")
    return value


def _string(value: list[object]) -> String:
    string = tuple(map(_count, value))
    check(string)
    return string
