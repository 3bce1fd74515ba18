"""Trace files: JSON Lines with a header, then a line for each event and each note."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from adversary.engine.events import Event, Step
from adversary.engine.referee import Referee
from adversary.errors import AlgorithmError, InputError
from adversary.files import FileName, atomic, opening
from adversary.values import jsonable
from strings_game.models import MODELS
from strings_game.plan import BrokenInvariant
from strings_game.text import read_text

FORMAT = "recourse-trace"
VERSION = 1
MAX_BYTES = 2_000_000_000

Line = dict[str, Any]


@contextmanager
def recording(referee: Referee, path: FileName | None, **header: Any) -> Iterator[Callable[[Line], None]]:
    """Saves each step, and yields a function that adds a note. A game that is cut short is saved too."""
    if path is None:
        yield lambda line: None
        return
    failure: BaseException | None = None
    with atomic(path) as file:

        def write(line: Line) -> None:
            file.write(json.dumps(line).encode() + b"\n")

        def write_step(step: Step) -> None:
            kind, u, v = step.event
            write({"event": kind, "u": u, "v": v, "flip": step.flips, "opt": step.opt, "alg": step.alg})

        known = {key: jsonable(value) for key, value in header.items()}
        write({"format": FORMAT, "version": VERSION, "k": referee.k, "model": referee.model, **known})
        referee.observers.append(write_step)
        try:
            yield write
        except (AlgorithmError, BrokenInvariant, KeyboardInterrupt, BrokenPipeError) as error:
            failure = error
            write({"note": "cut", "why": str(error) or "it was interrupted"})
        finally:
            referee.observers.remove(write_step)
    if failure is not None:
        raise failure


def read_trace(path: FileName) -> tuple[Line, Iterator[tuple[int, Line]]]:
    """The checked header, and each further line with its number."""
    return parse_trace(read_text(path, MAX_BYTES), str(path))


def parse_trace(text: str, name: str) -> tuple[Line, Iterator[tuple[int, Line]]]:
    lines = _objects(text, name)
    number, header = next(lines, (1, {}))
    place = f"{name}, line {number}"
    if header.get("format") != FORMAT:
        raise InputError(f'{place}: this is no trace, which starts with {{"format": "{FORMAT}", ...}}')
    if type(header.get("version")) is not int or header["version"] != VERSION:
        raise InputError(
            f"{place}: unknown trace version {header.get('version')!r:.40}; this release reads {VERSION}"
        )
    if type(header.get("k")) is not int or header["k"] < 1:
        raise InputError(f'{place}: "k" must be an integer of at least 1')
    if header.get("model") not in MODELS:
        raise InputError(f'{place}: "model" must be one of {", ".join(MODELS)}')
    return header, lines


def checked_lines(lines: Iterator[tuple[int, Line]], name: str) -> Iterator[tuple[int, Line]]:
    """Refuses a line that has all of an event but its "event" key, or later lines would be blamed."""
    for number, line in lines:
        if looks_like_event(line) and "flip" in line:
            raise InputError(f'{name}, line {number}: this line has "u", "v" and "flip", but no "event"')
        yield number, line


def looks_like_event(line: Line) -> bool:
    return "event" not in line and "u" in line and "v" in line and "note" not in line


def event_of(line: Line) -> Event:
    if line["event"] not in ("arrive", "depart"):
        raise InputError(f'"event" must be "arrive" or "depart", not {line["event"]!a:.40}')
    if not all(type(line.get(end)) in (int, str) for end in "uv"):
        raise InputError('"u" and "v" must be integers or text')
    return Event(line["event"], line["u"], line["v"])


def is_trace(path: FileName) -> bool:
    """Whether the file starts as a trace does."""
    return f'"{FORMAT}"' in opening(path)


def _objects(text: str, name: str) -> Iterator[tuple[int, Line]]:
    decode = json.JSONDecoder(object_pairs_hook=_unambiguous).decode
    titled = False
    started = False
    for number, row in enumerate(_rows(text), start=1):
        if not (row := row.strip()) or row.startswith("```"):
            continue
        if not started and re.match(r"\[\s*(\{|$)", row):
            raise InputError(f"{name}, line {number}: a trace has one JSON object a line, not a list of them")
        if not started and not titled and not row.startswith("{"):
            titled = True
            continue
        started = True
        try:
            line = decode(row)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None
        except (ValueError, RecursionError) as error:
            reason = getattr(error, "msg", "it is too large or too deeply nested")
            raise InputError(f"{name}, line {number}: not a JSON line of a trace: {reason}") from None
        if not isinstance(line, dict):
            raise InputError(f"{name}, line {number}: each line of a trace is one JSON object")
        yield number, line


def _unambiguous(pairs: list[tuple[str, Any]]) -> Line:
    if len(line := dict(pairs)) < len(pairs):
        raise InputError("an object has the same key twice")
    return line


def _rows(text: str) -> Iterator[str]:
    # Not splitlines, which copies the whole text and also breaks at separators inside a vertex's name.
    start = 0
    while (end := text.find("\n", start)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]
