"""Feeding a graph file or edge stream to an algorithm, through the referee."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec, label, open_algorithm, source_files
from adversary.engine.dealer import Dealer
from adversary.engine.referee import Referee
from adversary.engine.trace import recording
from adversary.errors import InputError
from adversary.files import FileName, check_outputs
from adversary.games.history import History
from adversary.games.result import Result
from adversary.readers import ReadOptions, Stream, StreamSource, read
from adversary.readers.schedule import Waiting, legal_events
from adversary.readers.source import MAX_BYTES, MAX_FILE_EVENTS, Column
from adversary.values import model_named, whole_number
from strings_game.models import ARRIVAL, FULL, LIMITED

PROGRESS_STEP = 2000


@dataclass(frozen=True, kw_only=True)
class StreamResult(Result):
    """A Result, with how the stream was read and which of its rows were not played as they stand."""

    algorithm: str
    format: str
    window: int | None
    edges: int  # in the final graph
    self_loops: int
    repeats: int
    absent_deletions: int
    expired: int
    deferred: int  # departures that had to wait because the edge was matched
    waiting: int  # those that still wait at the end
    assumptions: tuple[str, ...]

    def _summary(self) -> list[tuple[str, str]]:
        played = ("played", f"{self.format} against {self.algorithm}")
        return [played, *super()._summary(), *(("assumed", note) for note in self.assumptions)]


def run(
    source: StreamSource,
    k: int,
    algorithm: AlgorithmSpec = "greedy",
    *,
    format: str | None = None,
    model: str | None = None,
    window: int | None = None,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    trace: FileName | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    columns: tuple[Column, Column] | None = None,
    time: Column | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    bipartite: bool = False,
    max_bytes: int = MAX_BYTES,
    max_events: int = MAX_FILE_EVENTS,
) -> StreamResult:
    """Play a stream against an algorithm with budget k. The keywords are the options of `adversary run`.

    `source` is a path, an open file, a networkx graph, or an iterable of Events, pairs (u, v) and
    triples ("arrive" or "depart", u, v). Raises InputError for bad input, and AlgorithmError if the
    algorithm breaks a rule.

    >>> result = run([(2, 3), (1, 2), (3, 4)], k=1)
    >>> result.opt, result.alg, result.blocked
    (2, 1, 1)
    """
    check_request(source, algorithm, k, model, window, trace)
    options = ReadOptions(
        format=format,
        encoding=encoding,
        separator=separator,
        header=header,
        columns=columns,
        time=time,
        dates=dates,
        bipartite=bipartite,
        max_bytes=max_bytes,
        max_events=max_events,
    )
    with open_algorithm(algorithm, seed, timeout) as player:
        feed = Feed(read(source, options), model, window)
        return feed.play(Referee(k, feed.model, player), label(algorithm), trace, keep=True)


def check_request(
    source: StreamSource,
    algorithm: AlgorithmSpec,
    k: int,
    model: str | None,
    window: int | None,
    *outputs: FileName | None,
) -> None:
    """Refuse what is wrong whatever the stream holds, before the time is spent on reading it."""
    whole_number("k", k, 1)
    if window is not None:
        whole_number("the window", window, 1)
    if model is not None:
        model_named(model)
    check_outputs(
        outputs, [source if isinstance(source, str | os.PathLike) else None, *source_files(algorithm)]
    )


class Feed:
    """A stream's legal events and the model that they need, to be played once."""

    def __init__(self, stream: Stream, model: str | None, window: int | None) -> None:
        self._stream, self._window = stream, window
        self._counts: Counter[str] = Counter()
        self.events = legal_events(stream.events, window, self._counts)
        departure = next((event for event in self.events if event.kind == "depart"), None)
        self.model = model_named(model) if model else FULL if departure or window else ARRIVAL
        self._notes = list(stream.notes)
        if self.model == ARRIVAL and departure:
            raise InputError(
                f"{stream.name}: the edge {departure[1:]} departs, which the arrival model forbids; "
                f"use --model {LIMITED} or {FULL}"
            )
        if departure and not model:
            self._notes.append("edges depart even when matched (else: --model limited)")

    def play(
        self,
        referee: Referee,
        algorithm: str,
        trace: FileName | None = None,
        report: Callable[[int], None] = lambda done: None,
        keep: bool = False,
    ) -> StreamResult:
        """Without `keep`, the result has only its figures."""
        history = History(Dealer(referee)) if keep else None
        waiting = Waiting(referee, self._counts)
        play = waiting.play if self.model == LIMITED else referee.play
        with recording(referee, trace, algorithm=algorithm, source=os.path.basename(self._stream.name)):
            for start in range(0, len(self.events), PROGRESS_STEP):
                report(start)
                for event in self.events[start : start + PROGRESS_STEP]:
                    play(event)
        counted = ("self_loops", "repeats", "absent_deletions", "expired", "deferred")
        return StreamResult.of(
            referee,
            history,
            algorithm=algorithm,
            format=self._stream.format,
            window=self._window,
            edges=referee.edge_count(),
            waiting=len(waiting.edges),
            assumptions=tuple(self._notes),
            **{name: self._counts[name] for name in counted},
        )
