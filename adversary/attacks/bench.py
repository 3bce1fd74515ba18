"""Where every game of an attack is played: before the referee, within an allowance, keeping the best."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from adversary.algorithms import open_algorithm
from adversary.attacks.findings import Fault, Found, Leaders, better, severity
from adversary.attacks.packing import Packed, unpacked
from adversary.attacks.worker import Overdue, hurried, time_limit, watchdog
from adversary.engine.board import Board
from adversary.engine.dealer import Dealer
from adversary.engine.events import Event, Step
from adversary.engine.referee import Referee
from adversary.errors import AlgorithmError
from strings_game.models import ARRIVAL, FULL

# What it costs to start a game, in events.
PYTHON_START, PROGRAM_START = 10, 1000
# A game of many copies aims at this OPT, within this many events.
MANY_OPT, MANY_EVENTS = 240, 20_000


class Subject(NamedTuple):
    """The algorithm under attack, and the rules that it plays by."""

    algorithm: Packed
    k: int
    model: str
    seed: int
    timeout: float

    @property
    def start_cost(self) -> int:
        is_program = isinstance(self.algorithm, str) and self.algorithm.startswith("exec:")
        return PROGRAM_START if is_program else PYTHON_START


class Allowance(NamedTuple):
    """No game starts after `work` events. A game is cut off after `seconds`, or at the time `deadline`.

    A search that can make a game of any length aims at `length` events.
    """

    work: float = math.inf
    seconds: float = math.inf
    deadline: float = math.inf
    length: int = 0


class Faulted(Exception):
    """The algorithm has failed, and the bench has kept the game."""


class Bench:
    """One task's games. When the allowance is used up, it raises Overdue."""

    def __init__(self, subject: Subject, allowance: Allowance) -> None:
        self.subject, self.allowance = subject, allowance
        self.started = time.time()
        self.deadline = min(allowance.deadline, self.started + allowance.seconds)
        self.leaders = Leaders()
        self.work = self.games = 0
        self.steps: list[Step] = []  # of the latest game
        self.best = Found("", [], [])  # its best opening

    def used(self) -> float:
        """The share of the allowance that is gone."""
        elapsed = (time.time() - self.started) / max(self.deadline - self.started, 1e-3)
        return max(self.work / self.allowance.work, elapsed)

    def thinking(self) -> AbstractContextManager[None]:
        """A block without games, which ends when the time does."""
        self._check_work()
        return time_limit(self.deadline)

    def _check_work(self) -> None:
        if self.work >= self.allowance.work:
            raise Overdue

    @contextmanager
    def game(self, source: str) -> Iterator[Dealer]:
        """A new game against a fresh algorithm. Its vertices must be whole numbers below 2^31."""
        self._check_work()
        subject, deadline = self.subject, self.deadline
        steps = self.steps = []
        asked = None

        def reply(board: Board, event: Event) -> Any:
            nonlocal asked
            asked = event
            beat(_encode(event))
            return algorithm(board, event)

        def observe(step: Step) -> None:
            steps.append(step)
            if time.time() > deadline or hurried():
                raise Overdue

        with (
            unpacked(subject.algorithm) as spec,
            open_algorithm(spec, subject.seed, subject.timeout) as algorithm,
            watchdog(subject.timeout) as beat,
        ):
            referee = Referee(subject.k, subject.model, reply)
            referee.observers.append(observe)
            try:
                yield Dealer(referee)
            except AlgorithmError as error:
                assert asked is not None
                events = [*(step.event for step in steps), asked]
                self.leaders.strict = Found(source, events, steps, Fault(str(error), error.details))
                raise Faulted from None
            finally:
                self.games += 1
                self.work += len(steps) + subject.start_cost
                self.best = self.leaders.offer(source, steps)

    def replay(self, source: str, events: Sequence[Event]) -> Found:
        """Plays those of the events that are legal, and returns the best opening."""
        with self.game(source) as dealer:
            play_legal(dealer.referee, events)
        return self.best

    def repeat(self, source: str, events: Sequence[Event], lockstep: bool) -> Found:
        """Plays many disjoint copies. Only the second half of the game counts, when many are on the board."""
        copies = max(2, min(math.ceil(MANY_OPT / _highest_opt(events)), MANY_EVENTS // len(events)))
        names = [int(end) for event in events for end in event[1:]]
        stride = next_block(max(names) - min(names))
        games = [shifted(events, copy * stride) for copy in range(copies)]
        with self.game(source) as dealer:
            for part in zip(*games, strict=True) if lockstep else games:
                play_legal(dealer.referee, part)
        steps = self.steps
        last = max(range(len(steps) // 2, len(steps)), key=lambda i: (severity(steps[i]), i), default=0)
        found = Found(source, list(events), steps[: last + 1], None, copies, lockstep)
        self.leaders.asymptotic = better(self.leaders.asymptotic, found)
        return found


def _highest_opt(events: Sequence[Event]) -> int:
    referee = Referee(1, FULL, lambda board, event: None)
    return max((referee.play(event).opt for event in events if is_legal(referee, event)), default=1)


def next_block(vertex: int) -> int:
    """The next multiple of 12. A shift by that keeps what is most likely to matter in a vertex's name."""
    return 12 * (vertex // 12 + 1)


def shifted(events: Sequence[Event], offset: int) -> list[Event]:
    return [Event(kind, int(u) + offset, int(v) + offset) for kind, u, v in events]


def is_legal(referee: Referee, event: Event) -> bool:
    kind, u, v = event
    if kind == "arrive":
        return u != v and not referee.has_edge(u, v)
    if referee.model == ARRIVAL or not referee.has_edge(u, v):
        return False
    return referee.model == FULL or referee.mate(u) != v


def play_legal(referee: Referee, events: Sequence[Event]) -> None:
    for event in events:
        if is_legal(referee, event):
            referee.play(event)


def _encode(event: Event) -> int:
    kind, u, v = event
    return int(u) << 32 | int(v) << 1 | (kind == "depart")


def decode(number: int) -> Event:
    """The event of an entry in a worker's journal."""
    return Event("depart" if number & 1 else "arrive", number >> 32, number >> 1 & 0x7FFFFFFF)
