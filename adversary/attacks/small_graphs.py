"""The second part of an attack: all the shortest streams, then random ones, and long runs of those."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice
from random import Random

from adversary.attacks.bench import PYTHON_START, Bench, next_block, play_legal, shifted
from adversary.attacks.random_streams import Wanderer, mutated
from adversary.engine.dealer import Dealer
from adversary.engine.events import Event, Step
from strings_game.models import ARRIVAL

SHORTEST, RANDOM, LONG = "the shortest streams", "random small graphs", "long random streams"
MAX_SHORTEST = 6
MAX_SMALL = 60  # events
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


@dataclass
class Climber:
    """Plays random streams, and changes the best of them a little. `parents` are other games to change.

    A stream is scored by what it adds to OPT - ALG and to ALG. So several can share a game, side by
    side, which spares the start of a program, and finds what an algorithm does only once it is warm.
    """

    rng: Random
    parents: list[list[Event]] = field(default_factory=list)

    def run(self, bench: Bench) -> None:
        slow_start = bench.subject.start_cost > PYTHON_START
        while True:
            batch = 2 * bench.subject.start_cost if slow_start else self.rng.choice((0, BATCH))
            score, events = self._climb(bench, batch)
            if events and batch:
                bench.replay(RANDOM, events)
                best = bench.leaders.asymptotic
                if best is None or 1 + score > best.ratio:
                    bench.repeat(RANDOM, events, lockstep=False)

    def _climb(self, bench: Bench, batch: int) -> tuple[float, list[Event]]:
        rng = self.rng
        handicap = rng.choice((0.5, 3))
        best = (0.0, rng.choice(self.parents) if self.parents and rng.random() < 0.3 else [])
        tries = 0
        while tries < 100:
            with bench.game(RANDOM) as dealer:
                offset = 12
                if batch:
                    Wanderer(dealer.referee, rng, range(offset)).play(8)
                while True:
                    tries += 1
                    parent = best[1] if tries > 40 and rng.random() < 0.9 else []
                    start = len(bench.steps)
                    names = self._try(dealer, parent, offset if batch else 0)
                    score, length = _best_opening(bench.steps, start, handicap)
                    if (score, -length) >= (best[0], -len(best[1])) and score > 0:
                        events = [step.event for step in bench.steps[start : start + length]]
                        best = score, shifted(events, -offset if batch else 0)
                    offset += next_block(names)
                    if len(bench.steps) >= batch:
                        break
        return best

    def _try(self, dealer: Dealer, parent: Sequence[Event], offset: int) -> int:
        """Plays one stream on vertices from `offset` on, and returns how many it may have used."""
        rng = self.rng
        events = mutated(parent, rng) if parent else []
        used = {int(end) for event in events for end in event[1:]}
        more = rng.choice((0, 0, 2, 4, 8)) if parent else rng.choice((6, 10, 16, 25, 40))
        more = min(more, max(0, MAX_SMALL - len(events))) if len(events) < 2 * MAX_SMALL else more
        count = len(used) + 2 * more + 4
        fresh = [name for name in range(count) if name not in used]
        if rng.random() < 0.5:
            rng.shuffle(fresh)
        moved = shifted(events, offset)
        play_legal(dealer.referee, moved)
        Wanderer(dealer.referee, rng, [offset + name for name in fresh], moved).play(more)
        return max(count, max(used, default=0))


def _best_opening(steps: Sequence[Step], start: int, handicap: float) -> tuple[float, int]:
    """The score and length of the best opening of the steps from `start` on."""
    opt, alg = steps[start - 1][2:] if start else (0, 0)
    best = 0.0, 0
    for length, step in enumerate(steps[start:], start=1):
        score = (step.opt - opt - step.alg + alg) / (max(step.alg - alg, 0) + handicap)
        if score > best[0]:
            best = score, length
    return best


@dataclass
class Endurance:
    """Long games, for what shows only after many events, many departures, or in a large component."""

    rng: Random
    played: int = 0
    length: int = 0

    def run(self, bench: Bench) -> None:
        for _ in range(3):
            kind = self.played % 3
            with bench.game(LONG) as dealer:
                self.played += 1
                referee, rng = dealer.referee, self.rng
                if kind == 0 and referee.model != ARRIVAL:
                    Wanderer(referee, rng, range(rng.choice((3, 4, 6)))).churn(self.length * 4 // 5)
                offset = 6
                while referee.events < self.length:
                    size = rng.randint(100, 400) if kind == 1 else rng.randint(2, 20)
                    Wanderer(referee, rng, range(offset, offset + size), cycles=kind != 1).play(size)
                    offset += size
