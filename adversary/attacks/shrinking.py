"""Takes events out of a game for as long as it stays as bad.

Large cuts come first. Showing that no single event of n can go takes n games, and so n^2 events.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from adversary.attacks import cuts as kinds
from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.crew import Crew
from adversary.attacks.cuts import Cut
from adversary.attacks.findings import Found
from adversary.engine.events import Event

Cutter = Callable[[Sequence[Event]], Sequence[Cut]]

TASK_WORK = 8000
# Cuts that cost as much as the single events do, or more, are for games of at most so many events.
SHORT, TINY = 250, 25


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
            events = cut.apply(game.events)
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
        self._sweep(kinds.all_departures)
        self._sweep(kinds.components)
        parts = 2
        while 2 * parts <= len(self.game.events):
            shrunk = self._sweep(partial(kinds.stretches, size=len(self.game.events) // parts))
            if not shrunk and parts >= 16 and len(self.game.events) > SHORT:
                break
            parts *= 2
        while True:
            self._sweep(kinds.single_events)
            if self.cut_short:
                return False
            if not self._polish():
                return True

    def _polish(self) -> bool:
        """Tries the other cuts on a short game, and whether that changed it."""
        if len(self.game.events) > SHORT:
            return False
        if self._sweep(kinds.shortcuts) | self._sweep(kinds.corners):
            return True
        return (len(self.game.events) <= TINY and self._sweep(kinds.pairs)) or self._rename()

    def _sweep(self, cutter: Cutter) -> bool:
        """Goes once through the cuts, but through single events round and round until all have failed.

        The outcome does not depend on how many are tried at once.
        """
        thorough = cutter is kinds.single_events
        crew, before, place, cuts = self.crew, self.game, 0, cutter(self.game.events)
        # A cut can make a game on which the algorithm is very slow. It is then passed over.
        seconds = math.inf if thorough else crew.seconds / 25
        while place < len(cuts):
            if crew.has_used(self.share):
                self.cut_short = True
                break
            game = self.game
            size = max(1, TASK_WORK // (len(game.events) * game.copies + self.subject.start_cost))
            starts = range(place, len(cuts), size)[: crew.jobs]
            trials = [Trial(replace(game, steps=[]), game.rank, cuts[at : at + size]) for at in starts]
            allowance = Allowance(seconds=seconds, deadline=crew.deadline(self.share))
            for haul in crew.run(self.subject, [(trial, allowance) for trial in trials]):
                crew.collect(haul)
                place += haul.task.tried
                failed = haul.leaders.strict if haul.leaders.fault else None
                if found := haul.task.shrunk or (failed if failed and failed.rank > game.rank else None):
                    self.game = replace(found, source=game.source)
                    here, cuts = min(cuts[place].places), cutter(found.events)
                    if thorough:
                        place, cuts = 0, [*cuts[here:], *cuts[:here]]
                    break
                if not haul.finished:
                    self.cut_short |= thorough
                    place += 1
                    break
                if crew.work >= self.share * crew.budget:
                    break
        return self.game is not before

    def _rename(self) -> bool:
        """Numbers the vertices from 0, as they appear or else in their order, if the game stays as bad."""
        game = self.game
        appearing = list(dict.fromkeys(end for event in game.events for end in event[1:]))
        for order in appearing, sorted(appearing):
            names = {name: number for number, name in enumerate(order)}
            events = [Event(kind, names[u], names[v]) for kind, u, v in game.events]
            if events == game.events or self.crew.has_used(self.share):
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
