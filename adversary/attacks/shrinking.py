"""Takes events out of a game for as long as it stays as bad.

Large cuts come first. Showing that no single event of n can go takes n games, and so n^2 events.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.crew import Crew
from adversary.attacks.findings import Found
from adversary.engine.events import Event, Vertex

Cut = Collection[int]  # the places of the events to leave out
Cutter = Callable[[Sequence[Event]], Sequence[Cut]]

TASK_WORK = 8000
# Cuts that cost as much as the single events do, or more, are for games of at most so many events.
SHORT, TINY = 250, 30


@dataclass
class Trial:
    """Tries cuts in turn, up to the first that leaves a better game."""

    game: Found
    rank: tuple[float, int]
    cuts: Sequence[Cut]
    tried: int = 0
    shrunk: Found | None = None

    def run(self, bench: Bench) -> None:
        game, cuts, self.cuts = self.game, self.cuts, ()
        for cut in cuts:
            events = [event for place, event in enumerate(game.events) if place not in cut]
            if events and (found := play_like(bench, game, events)).rank > self.rank:
                self.shrunk = found
                return
            self.tried += 1


@dataclass
class Replay:
    """Plays a game's events again, in the same manner."""

    game: Found
    played: Found | None = None

    def run(self, bench: Bench) -> None:
        self.played = play_like(bench, self.game, self.game.events)


def play_like(bench: Bench, game: Found, events: Sequence[Event]) -> Found:
    if game.copies > 1:
        return bench.repeat(game.source, events, game.lockstep)
    return bench.replay(game.source, events)


class Shrinker:
    """`game` is the best so far. It works until the crew has used `share` of its time or work."""

    def __init__(self, crew: Crew, subject: Subject, game: Found, share: float) -> None:
        self.crew, self.subject, self.game, self.share = crew, subject, game, share
        self.cut_short = False

    def shrink(self) -> bool:
        """Whether it came to a game from which no event can go."""
        self._sweep(_all_departures)
        self._sweep(_components)
        parts = 2
        while 2 * parts <= len(self.game.events):
            shrunk = self._sweep(partial(_stretches, size=len(self.game.events) // parts))
            if not shrunk and parts >= 16 and len(self.game.events) > SHORT:
                break
            parts *= 2
        while True:
            while self._sweep(partial(_stretches, size=1)):
                pass
            if self.cut_short:
                return False
            if not (self._sweep(_corners) or self._sweep(_pairs) or self._rename()):
                return True

    def _sweep(self, cutter: Cutter) -> bool:
        """Goes once through the cuts. The outcome does not depend on how many are tried at once."""
        before, place, cuts = self.game, 0, cutter(self.game.events)
        while place < len(cuts):
            if self.cut_short or self.crew.has_used(self.share):
                self.cut_short = True
                break
            game = self.game
            size = max(1, TASK_WORK // (len(game.events) * game.copies + self.subject.start_cost))
            starts = range(place, len(cuts), size)[: self.crew.jobs]
            bare = replace(game, steps=[])
            trials = [Trial(bare, game.rank, cuts[start : start + size]) for start in starts]
            allowance = Allowance(deadline=self.crew.deadline(self.share))
            for haul in self.crew.run(self.subject, [(trial, allowance) for trial in trials]):
                self.crew.collect(haul)
                place += haul.task.tried
                if self._accept(haul.task.shrunk, haul.leaders.strict):
                    cuts = cutter(self.game.events)
                    break
                if not haul.finished:
                    # A fault that is no shorter ends a task too. Its cut is then spent.
                    place += 1
                    self.cut_short = not haul.leaders.fault
                    break
                if self.crew.work >= self.share * self.crew.budget:
                    break
        return self.game is not before

    def _accept(self, shrunk: Found | None, strict: Found | None) -> bool:
        if strict and strict.fault and strict.rank > self.game.rank:
            shrunk = replace(strict, source=self.game.source)
        self.game = shrunk or self.game
        return shrunk is not None

    def _rename(self) -> bool:
        """Numbers the vertices from 0, as they appear or else in their order, if the game stays as bad."""
        game = self.game
        appearing = list(dict.fromkeys(end for event in game.events for end in event[1:]))
        for order in appearing, sorted(appearing):
            names = {name: number for number, name in enumerate(order)}
            events = [Event(kind, names[u], names[v]) for kind, u, v in game.events]
            if events == game.events or self.cut_short:
                break
            found = replayed(self.crew, self.subject, replace(game, events=events), self.share)
            if found and found.rank >= game.rank:
                self.game = replace(found, source=game.source)
                return True
        return False


def replayed(crew: Crew, subject: Subject, game: Found, share: float = 1) -> Found | None:
    """What comes of the events in a worker, a fault included. None if the time ended first."""
    task = Replay(replace(game, steps=[]))
    [haul] = crew.run(subject, [(task, Allowance(deadline=crew.deadline(share)))])
    crew.collect(haul)
    return haul.leaders.strict if haul.leaders.fault else haul.task.played


def _all_departures(events: Sequence[Event]) -> list[Cut]:
    departures = {place for place, event in enumerate(events) if event.kind == "depart"}
    return [departures] if departures else []


def _stretches(events: Sequence[Event], size: int) -> list[Cut]:
    return [range(start, start + size) for start in range(0, len(events), size)]


def _components(events: Sequence[Event]) -> list[Cut]:
    """All but one component, for the last one and the largest few; then each of those alone."""
    places = _places(events)
    components: list[set[int]] = []
    while places:
        component: set[int] = set()
        stack = [next(reversed(places))]
        while stack:
            for place in places.pop(stack.pop(), ()):
                component.add(place)
                stack += events[place][1:]
        components.append(component)
    components.sort(key=lambda component: (len(events) - 1 not in component, -len(component)))
    chosen = components[:8] if len(components) > 1 else []
    return [*(set(range(len(events))) - component for component in chosen), *chosen]


def _corners(events: Sequence[Event]) -> list[Cut]:
    """All the events at one vertex, or at the two ends of an edge."""
    if len(events) > SHORT:
        return []
    places = _places(events)
    cuts = [*places.values(), *(places[u] | places[v] for kind, u, v in events if kind == "arrive")]
    return [cut for cut in cuts if len(cut) > 1]


def _pairs(events: Sequence[Event]) -> list[Cut]:
    return list(combinations(range(len(events)), 2)) if len(events) <= TINY else []


def _places(events: Sequence[Event]) -> dict[Vertex, set[int]]:
    places = defaultdict(set)
    for place, (_, u, v) in enumerate(events):
        places[u].add(place)
        places[v].add(place)
    return dict(places)
