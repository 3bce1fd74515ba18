"""The second part of an attack: all the shortest streams, then random ones, and long runs of those."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, count, islice
from random import Random
from typing import NamedTuple

from adversary.attacks.bench import PYTHON_START, Bench, next_block, play_legal, shifted
from adversary.attacks.random_streams import Wanderer, mutated, sketch
from adversary.engine.dealer import Dealer
from adversary.engine.events import Event, Ratio, Step
from strings_game.models import ARRIVAL

SHORTEST, RANDOM, LONG = "the shortest streams", "random small graphs", "long random streams"
MAX_SHORTEST = 6
MAX_SMALL, MAX_LONG = 60, 30_000  # events
TRIES = 100  # of a climb. The second half change the best of the first
BATCH = 200  # events, at least, where streams share a game


def streams(length: int, departures: bool, start: tuple[Event, ...] = ()) -> Iterator[tuple[Event, ...]]:
    """Every stream of that many events, with its vertices numbered as they appear."""
    if len(start) == length:
        yield start
        return
    present: set[tuple[object, object]] = set()
    for event in start:
        present ^= {event[1:]}
    fresh = 1 + max((int(event.v) for event in start), default=-1)
    for edge in [*combinations(range(fresh + 1), 2), (fresh, fresh + 1)]:
        if edge not in present:
            yield from streams(length, departures, (*start, Event("arrive", *edge)))
        elif departures:
            yield from streams(length, departures, (*start, Event("depart", *edge)))


@dataclass
class Shortest:
    """All streams of up to `complete` events have been played, each in a game of its own."""

    complete: int = 0
    done: int = 0  # of the next length

    def run(self, bench: Bench) -> None:
        while self.complete < MAX_SHORTEST:
            for stream in islice(streams(self.complete + 1, bench.subject.model != ARRIVAL), self.done, None):
                bench.replay(SHORTEST, stream)
                self.done += 1
            self.complete, self.done = self.complete + 1, 0


class Stream(NamedTuple):
    """Events with what they added to OPT - ALG and to ALG, on vertices from `offset` on."""

    events: list[Event]
    gap: int = 0
    alg: int = 0
    offset: int = 0

    def score(self, handicap: float) -> tuple[float, int]:
        return self.gap / (max(self.alg, 0) + handicap), -len(self.events)


@dataclass
class Climber:
    """Plays random streams, and changes the best of them a little. `parents` are other games to change.

    A stream is scored by what it adds. So several can share a game, side by side, which spares the start
    of a program, and after a long opening finds what an algorithm does only late in a game. A stream
    that promises more than the ratio `to_beat` is then played many times.
    """

    rng: Random
    parents: list[list[Event]]
    to_beat: Ratio

    def run(self, bench: Bench) -> None:
        alone = 0 if bench.subject.start_cost == PYTHON_START else 2 * bench.subject.start_cost
        long, late = int(min(bench.allowance.work / 6, MAX_LONG)), self.rng.randrange(2)
        for turn in count():
            if turn == late:
                self._climb(bench, _idle_events(bench.subject.model, long, self.rng), math.inf)
            elif turn % 3 == 2:
                self._climb(bench, _idle_events(bench.subject.model, 8, self.rng), max(alone, BATCH))
            else:
                self._climb(bench, [], alone)

    def _climb(self, bench: Bench, opening: list[Event], batch: float) -> None:
        """Each game has the opening, and then streams until it has `batch` events."""
        rng, best, tries = self.rng, Stream([]), 0
        handicap = rng.choice((0.5, 0.5, 3))
        parent = rng.choice(self.parents) if self.parents and rng.random() < 0.25 else []
        while tries < TRIES:
            with bench.game(RANDOM) as dealer:
                play_legal(dealer.referee, opening)
                offset = _beyond(opening)
                while tries < TRIES:
                    tries += 1
                    start = len(bench.steps)
                    changed = best.events if tries > TRIES // 2 else parent
                    names = self._try(dealer, changed if rng.random() < 0.9 else [], offset)
                    stream = _best_opening(bench.steps, start, offset, handicap)
                    if stream.gap and stream.score(handicap) >= best.score(handicap):
                        best = stream
                    offset += next_block(names)
                    if len(bench.steps) >= batch:
                        break
        if batch and best.gap > (self.to_beat - 1) * best.alg:
            self._exploit(bench, opening, best)

    def _exploit(self, bench: Bench, opening: list[Event], stream: Stream) -> None:
        events = shifted(stream.events, stream.offset)
        if stream.offset:
            bench.replay(RANDOM, stream.events)
        # Enough copies to outweigh what the opening has added to the matching.
        stride, times = _beyond(stream.events), 1 + _beyond(opening) * 2 // len(events)
        copies = (shifted(events, copy * stride) for copy in range(times))
        bench.replay(RANDOM, [*opening, *chain.from_iterable(copies)])
        self.to_beat = max(self.to_beat, bench.repeat(RANDOM, events, lockstep=False).ratio)

    def _try(self, dealer: Dealer, parent: Sequence[Event], offset: int) -> int:
        """Plays one stream on vertices from `offset` on, and returns how many it may have used."""
        rng = self.rng
        events = mutated(parent, rng) if parent else sketch(rng) if rng.random() < 0.3 else []
        used = {int(end) for event in events for end in event[1:]}
        more = rng.choice((0, 0, 2, 4, 8)) if events else rng.choice((6, 8, 12, 16, 24, 40))
        if MAX_SMALL < len(events) < 2 * MAX_SMALL:
            more = 0
        names = len(used) + 2 * more + 4
        fresh = [name for name in range(names) if name not in used]
        if rng.random() < 0.5:
            rng.shuffle(fresh)
        moved = shifted(events, offset)
        play_legal(dealer.referee, moved)
        Wanderer(dealer.referee, rng, [offset + name for name in fresh], moved).play(more)
        return max(names, max(used, default=0))


def _best_opening(steps: Sequence[Step], start: int, offset: int, handicap: float) -> Stream:
    """Of the steps from `start` on."""
    opt, alg = steps[start - 1][2:] if start else (0, 0)
    best, length = Stream([]), 0
    for end, step in enumerate(steps[start:], start=1):
        stream = Stream([], step.opt - opt - step.alg + alg, step.alg - alg, offset)
        if stream.score(handicap) > best.score(handicap):
            best, length = stream, end
    return best._replace(events=shifted([step.event for step in steps[start : start + length]], -offset))


def _idle_events(model: str, length: int, rng: Random) -> list[Event]:
    """Events that add little to a matching: small stars, or edges that come and go at one vertex."""
    if model == ARRIVAL:
        return [Event("arrive", leaf - leaf % 12, leaf) for leaf in range(length) if leaf % 12]
    events = [Event("arrive", 0, 1)]
    while len(events) < length:
        leaf = rng.randrange(2, 4)
        events += Event("arrive", 0, leaf), Event("depart", 0, leaf)
    return events


def _beyond(events: Sequence[Event]) -> int:
    return next_block(max(int(end) for event in events for end in event[1:])) if events else 0


@dataclass
class Endurance:
    """Long games: of large trees, of many small graphs, and of edges that come and go among few vertices."""

    rng: Random
    played: int = 0

    def run(self, bench: Bench) -> None:
        length = min(bench.allowance.work, MAX_LONG)
        for _ in range(3):
            with bench.game(LONG) as dealer:
                referee, rng, kind = dealer.referee, self.rng, self.played % 3
                self.played += 1
                if kind == 2 and referee.model != ARRIVAL:
                    Wanderer(referee, rng, range(rng.choice((4, 6, 9)))).churn(int(length))
                    continue
                offset = 0
                while referee.events < length:
                    size = rng.randint(2, 20) if kind else rng.randint(50, 400)
                    Wanderer(referee, rng, range(offset, offset + size), cycles=kind > 0).play(size)
                    offset += size
