"""Events fixed beforehand, played against any algorithm: those of a trace, a result or a graph file."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from adversary.constructions.request import MAX_K, Request
from adversary.engine.dealer import Dealer, PreparedGame, one_by_one
from adversary.engine.events import Event
from adversary.engine.trace import checked_lines, event_of, read_trace
from adversary.errors import InputError, WrongModel
from adversary.games.result import Result
from strings_game.models import ARRIVAL, LIMITED


class Recorded(NamedTuple):
    """`k` and `model` are those that the events are played with, unless others are asked for."""

    name: str
    k: int | None
    model: str
    events: Sequence[Event]


def from_result(result: Result) -> Recorded:
    return Recorded("an earlier game", result.k, result.model, result.event_list)


def from_trace(path: str) -> Recorded:
    header, lines = read_trace(path)
    events = []
    for number, line in checked_lines(lines, path):
        try:
            events += [event_of(line)] if "event" in line else []
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return Recorded(path, header["k"], header["model"], events)


def from_recorded(request: Request, recorded: Recorded) -> PreparedGame:
    k, model, events = request.k or recorded.k, request.model or recorded.model, recorded.events
    if k is None or k > MAX_K:
        raise InputError(f"{recorded.name} has no budget of at most {MAX_K:,}: give -k")
    if model == ARRIVAL and any(event.kind == "depart" for event in events):
        raise WrongModel(f"edges depart in {recorded.name}, which the arrival model forbids")
    if len(events) * request.copies > request.max_events:
        limit = f"{request.max_events:,} events"
        raise InputError(f"{recorded.name} would pass the limit of {limit}; --max-events raises it")

    def play(dealer: Dealer) -> str:
        from adversary.readers.schedule import Waiting

        counts: Counter[str] = Counter()
        for copy in one_by_one(dealer, request.copies):
            send = Waiting(copy.referee, counts).play if model == LIMITED else copy.referee.play
            try:
                for event in events:
                    send(event)
            except InputError as error:
                raise InputError(f"{recorded.name}: {error}") from None
        waited = f"; departures put off as the edge was matched: {counts['deferred']:,}"
        return "the recorded events ran out" + (waited if counts["deferred"] else "")

    length = len(events) * request.copies
    return PreparedGame(k=k, model=model, max_events=length, play=play, promised=False)
