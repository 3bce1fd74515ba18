"""Hands an attack's tasks to the workers, gathers what they find, and keeps the accounts."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from itertools import dropwhile
from typing import Generic, NamedTuple, Protocol, TypeVar

from adversary.attacks.bench import Allowance, Bench, Faulted, Subject, decode
from adversary.attacks.findings import Fault, Found, Leaders
from adversary.attacks.processes import Pool, WorkerLost
from adversary.attacks.worker import GRACE_SECONDS, Overdue
from adversary.errors import AlgorithmError, InputError
from adversary.stopping import Stop

# After Ctrl-C there is so long to shrink and measure what has been found.
LAST_SECONDS = 3.0


class Task(Protocol):
    """Goes to a worker and comes back, with whatever it has noted in itself, even if it was cut short."""

    def run(self, bench: Bench) -> None: ...


T = TypeVar("T", bound=Task)


class Haul(NamedTuple, Generic[T]):
    task: T
    leaders: Leaders
    work: int = 0
    games: int = 0
    seconds: float = 0
    finished: bool = False


class Crew:
    """Without a pool the tasks run in this process. It ends after `seconds`, or `work` events."""

    def __init__(
        self,
        pool: Pool | None,
        stop: Stop,
        seconds: float,
        work: float,
        progress: Callable[[float, str], None] | None = None,
    ) -> None:
        self.pool, self.stop, self.progress = pool, stop, progress
        self.jobs = pool.jobs if pool else 1
        self.started, self.seconds, self.budget = time.time(), seconds, work
        self._work_asked = work
        self.work = self.games = 0
        self.leaders = Leaders()
        self.stage = ""
        self._last_call = math.inf

    def deadline(self, share: float = 1) -> float:
        if self.stop.interrupted and self._last_call == math.inf:
            self._last_call = time.time() + LAST_SECONDS
        return min(self.started + share * self.seconds, self._last_call)

    def extend(self, share: float, until: float = 1) -> None:
        """However late it is, leaves that share of the time, or a second, until the share `until`."""
        if self.seconds < math.inf:
            wanted = time.time() + max(share * self.seconds, 1)
            self.started = max(self.started, wanted - until * self.seconds)
        self.extend_work(share, until)

    def extend_work(self, share: float, until: float = 1) -> None:
        self.budget = max(self.budget, (self.work + share * self._work_asked) / until)

    def check_progress(self) -> None:
        """Raises an error if the algorithm has not answered a single event."""
        if self.leaders.strict is None and self.stop.interrupted:
            raise KeyboardInterrupt
        if self.leaders.strict is None:
            raise InputError("the time ended before the algorithm had answered one event. Raise --time-limit")

    def has_used(self, share: float) -> bool:
        """Whether that share of the time or of the work is gone."""
        return self.work >= share * self.budget or time.time() >= self.deadline(share)

    def run(self, subject: Subject, tasks: Sequence[tuple[T, Allowance]]) -> list[Haul[T]]:
        """A haul for each task, in order. It counts only once it is given to `collect`."""
        if self.pool is None or not tasks:
            return [_perform(subject, task, allowance) for task, allowance in tasks]
        futures = [self.pool.submit(_perform, subject, task, allowance) for task, allowance in tasks]
        # A reply that began in time may use its whole timeout.
        give_up = max(allowance.deadline for _, allowance in tasks) + subject.timeout + 2 * GRACE_SECONDS
        hurried = self.stop.interrupted
        while not all(future.done() for future in futures) and time.time() < give_up:
            wait(futures, 0.1)
            self._report()
            if self.stop.interrupted and not hurried:
                hurried, give_up = True, time.time() + 1
                self.pool.hurry()
            # What comes after a fault is not needed.
            for future in dropwhile(lambda future: not _has_failed(future), futures):
                future.cancel()
        return [self._haul(task, future) for (task, _), future in zip(tasks, futures, strict=True)]

    def _haul(self, task: T, future: "Future[Haul[T]]") -> Haul[T]:
        if not future.done() or future.cancelled():
            future.cancel()
            return Haul(task, Leaders())
        try:
            return future.result()
        except WorkerLost as lost:
            if lost.journal:
                return Haul(task, Leaders(_last_game(lost)), len(lost.journal), 1)
            # A worker that is only just starting does not survive being hurried.
            if self.stop.interrupted:
                return Haul(task, Leaders())
            raise AlgorithmError(str(lost)) from None

    def _report(self) -> None:
        if self.progress:
            done = max((time.time() - self.started) / self.seconds, self.work / self.budget)
            best, note = self.leaders.strict, self.stage
            if best:
                what = "a fault" if best.fault else f"{float(best.ratio):.4f}"
                note += f": {what} in {len(best.events):,} events"
            self.progress(min(done, 1), note)

    def count(self, haul: Haul) -> None:
        self.work += haul.work
        self.games += haul.games

    def collect(self, haul: Haul) -> None:
        self.count(haul)
        self.leaders.merge(haul.leaders)


def _has_failed(future: "Future[Haul]") -> bool:
    if not future.done() or future.cancelled():
        return False
    return bool(future.exception() or future.result().leaders.fault)


def _last_game(lost: WorkerLost) -> Found:
    events = list(map(decode, lost.journal))
    kind, u, v = events[-1]
    return Found("the search", events, [], Fault(f"event {len(events)} ({kind} {u} {v}): {lost}"))


def _perform(subject: Subject, task: T, allowance: Allowance) -> Haul[T]:
    bench, finished = Bench(subject, allowance), False
    with _muted(), suppress(Overdue, Faulted):
        task.run(bench)
        finished = True
    return Haul(task, bench.leaders, bench.work, bench.games, time.time() - bench.started, finished)


@contextmanager
def _muted() -> Iterator[None]:
    """What an algorithm prints in thousands of games would bury the report."""
    saved = {number: os.dup(number) for number in (1, 2)}
    with open(os.devnull, "wb") as nowhere:
        for number in saved:
            os.dup2(nowhere.fileno(), number)
    try:
        yield
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        for number, copy in saved.items():
            os.dup2(copy, number)
            os.close(copy)
