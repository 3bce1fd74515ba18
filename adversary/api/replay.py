"""Referees a saved trace again."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from adversary.engine.dealer import Dealer
from adversary.engine.notes import GameHeader, from_line, read_header
from adversary.engine.referee import Referee
from adversary.engine.trace import Line, event_of, read_trace
from adversary.errors import AlgorithmError, InputError
from adversary.files import FileName
from adversary.games.result import Result


@dataclass(frozen=True, kw_only=True)
class ReplayResult(Result):
    """`mismatch` names the first line whose "opt" or "alg" differs from the referee's, if there is one."""

    finished: bool
    reason: str
    mismatch: str | None


def replay(trace: FileName) -> ReplayResult:
    """Does what `adversary show` does, and prints nothing. An illegal flip raises AlgorithmError."""
    return referee_again(trace, lambda dealer, header: None)


def referee_again(path: FileName, watch: Callable[[Dealer, GameHeader], None]) -> ReplayResult:
    header, lines = read_trace(path)
    reply: list[Any] = [None]
    dealer = Dealer(Referee(header["k"], header["model"], lambda board, event: reply[0]))
    watch(dealer, read_header(header))
    finished, reason, mismatch = "promised" not in header, "the trace ends", None
    for number, line in lines:
        if "event" in line:
            reply[0] = line.get("flip")
            try:
                dealer.referee.play(event_of(line))
            except (InputError, AlgorithmError) as error:
                raise type(error)(f"{path}, line {number}: {error}") from None
            for fault in () if mismatch else _differences(line, dealer.referee):
                mismatch = f"{path}, line {number}: {fault}"
        elif line.get("note") in ("end", "cut"):
            finished, reason = line["note"] == "end", str(line.get("why", reason))
        elif dealer.listeners and (note := from_line(line)):
            dealer.tell(note)
    return ReplayResult.of(dealer.referee, finished=finished, reason=reason, mismatch=mismatch)


def _differences(line: Line, referee: Referee) -> Iterator[str]:
    for key, true in ("opt", referee.opt), ("alg", referee.alg):
        if key in line and (type(line[key]) is not int or line[key] != true):
            yield f"the trace says {key.upper()} = {str(line[key])[:40]}, but it is {true}"
