"""Referees a saved trace again."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from adversary.engine.dealer import Dealer
from adversary.engine.notes import MAX_TEXT, GameHeader, Stage, from_line, read_header
from adversary.engine.referee import Referee
from adversary.engine.trace import Line, checked_lines, event_of, looks_like_event, read_trace
from adversary.errors import AlgorithmError, InputError
from adversary.files import FileName
from adversary.games.history import History
from adversary.games.result import Result
from adversary.values import clipped


@dataclass(frozen=True, kw_only=True)
class ReplayResult(Result):
    """`mismatch` names the first line whose "opt" or "alg" differs from the referee's, if there is one."""

    finished: bool
    reason: str
    mismatch: str | None

    def _names_matter(self) -> bool:
        return not self.moves

    def _summary(self) -> list[tuple[str, str]]:
        return super()._summary() + ([("mismatch", self.mismatch)] if self.mismatch else [])


def replay(trace: FileName) -> ReplayResult:
    """Does what `adversary show` does, and prints nothing. An illegal flip raises AlgorithmError."""
    return referee_again(trace, lambda dealer, header: None)


def referee_again(
    path: FileName, watch: Callable[[Dealer, GameHeader], None], keep: bool = True
) -> ReplayResult:
    header, lines = read_trace(path)
    reply: list[Any] = [None]
    referee = Referee(header["k"], header["model"], lambda board, event: reply[0])
    dealer = Dealer(referee)
    history = History(dealer) if keep else None
    watch(dealer, read_header(header))
    finished, reason, mismatch = "promised" not in header, "the trace ends", None
    suspect = ""  # a free line that may be an event, and so the true cause of a later fault
    for number, line in checked_lines(lines, str(path)):
        if "event" in line:
            reply[0] = line.get("flip")
            try:
                referee.play(event_of(line))
            except (InputError, AlgorithmError) as error:
                if suspect:
                    raise InputError(f"{suspect}, and without it line {number} is illegal") from None
                raise type(error)(f"{path}, line {number}: {error}") from None
            if not mismatch and (fault := _difference(line, referee)):
                if suspect:
                    raise InputError(f"{suspect}, and without it line {number} is wrong")
                mismatch = f"{path}, line {number}: {fault}"
        elif line.get("note") in ("end", "cut"):
            finished, reason = line["note"] == "end", clipped(line.get("why", reason), MAX_TEXT)
        elif looks_like_event(line):
            suspect = suspect or f'{path}, line {number}: this line has "u" and "v", but no "event"'
        elif dealer.listeners and (note := from_line(line)):
            dealer.tell(note._replace(opt=referee.opt, alg=referee.alg) if isinstance(note, Stage) else note)
    return ReplayResult.of(referee, history, finished=finished, reason=reason, mismatch=mismatch)


def _difference(line: Line, referee: Referee) -> str | None:
    for key, true in ("opt", referee.opt), ("alg", referee.alg):
        if key in line and (type(line[key]) is not int or line[key] != true):
            return f"the trace says {key.upper()} = {str(line[key])[:40]}, but it is {true}"
    return None
