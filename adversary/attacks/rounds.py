"""The search itself: rounds of growing size, in which each of its parts gets a task."""

import math
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.catalogue import Catalogue
from adversary.attacks.crew import Crew
from adversary.attacks.findings import ENOUGH, Found
from adversary.attacks.small_graphs import Climber, Endurance, Shortest
from adversary.attacks.tailor import Tailor
from strings_game.models import ARRIVAL

# The share of the time or work after which the search ends. A short game leaves it more.
SEARCH, LONGER_SEARCH = 0.55, 0.82
SHRINK = 0.9  # the share after which shrinking ends
# Each part's weight in a round. A weight of 1 gets at first so much work, and at most so much.
WEIGHTS = {"shortest": 0.5, "tailor": 3, "catalogue": 1.5, "tailor without departures": 1, "endurance": 0.7}
CLIMBER_WEIGHT = 2.5
FIRST_WORK, MOST_WORK = 1500, 50_000
FIRST_LENGTH, LEAST_LONGEST = 250, 600


@dataclass
class ManyCopies:
    game: Found

    def run(self, bench: Bench) -> None:
        game = self.game
        # If the copies do not disturb each other, their order does not matter.
        if bench.repeat(game.source, game.events, lockstep=False).ratio != game.ratio:
            bench.repeat(game.source, game.events, lockstep=True)


def _is_small(game: Found) -> bool:
    """Few events, and low names, since games that are made from it have many times higher ones."""
    return len(game.events) <= 200 and all(int(end) < 2000 for event in game.events for end in event[1:])


class Rounds:
    """`parts` keep what they have learnt from one round to the next."""

    def __init__(self, crew: Crew, subject: Subject, constructions: bool) -> None:
        self.crew, self.subject, self.played = crew, subject, 0
        departs = subject.model != ARRIVAL
        self.parts: dict[str, Any] = {
            "shortest": Shortest(),
            "tailor": Tailor(subject.k, departs, self._rng("tailor")),
            "catalogue": Catalogue(),
            "endurance": Endurance(self._rng("endurance")),
        }
        if departs:
            self.parts["tailor without departures"] = Tailor(subject.k, False, self._rng("arrivals"))
        if not constructions:
            del self.parts["catalogue"]
        self._copied: list[tuple[Found, float]] = []  # with the seconds that were too few for each
        self._events_a_second = 20_000.0  # on one core: a guess, until it is measured

    def _rng(self, name: str) -> Random:
        return Random(f"{self.subject.seed} {name}")

    def _all_events(self) -> float:
        """How many the whole attack can play."""
        crew = self.crew
        return min(crew.budget, crew.seconds * self._events_a_second * crew.jobs, 1e9)

    def _share(self) -> float:
        """The share after which the search must end, to leave enough for shrinking its best game."""
        strict = self.crew.leaders.strict
        length = len(strict.events) if strict else 0
        shrinking = 8 * length * (length + self.subject.start_cost) / self._all_events()
        return max(SEARCH, LONGER_SEARCH - shrinking)

    def _longest(self) -> int:
        """The length of a game that there is the time to shrink, which costs its square, twice or more."""
        events = (SHRINK - SEARCH) * self._all_events()
        return max(LEAST_LONGEST, 8 * self.subject.k, math.isqrt(int(events) // 2))

    def are_over(self) -> bool:
        crew = self.crew
        if crew.leaders.fault or crew.stop.interrupted or crew.has_used(self._share()):
            return True
        # Nothing ranks higher but a fault, and those have had their chance by now.
        return self.played >= 4 and bool(crew.leaders.asymptotic and crew.leaders.asymptotic.ratio >= ENOUGH)

    def play_one(self) -> None:
        crew, growth = self.crew, 2 ** min(self.played, 20)
        tasks = self.parts | self._climbers()
        weights = [WEIGHTS.get(name, CLIMBER_WEIGHT) for name in tasks]
        left = (self._share() * crew.budget - crew.work) / sum(weights)
        first = max(FIRST_LENGTH, 8 * self.subject.k)
        length, deadline = min(first * growth, self._longest()), crew.deadline(self._share())
        # Even a slow algorithm meets each part within the first half of the search.
        seconds = crew.seconds * min(crew.jobs, 3) / 40
        usual = max(FIRST_WORK, 5 * self.subject.start_cost) * growth
        work = max(1, min(usual, MOST_WORK, left, 1.5 * seconds * self._events_a_second))
        allowances = [Allowance(weight * work, weight * seconds, deadline, length) for weight in weights]
        hauls = crew.run(self.subject, list(zip(tasks.values(), allowances, strict=True)))
        self.played += 1
        if (busy := sum(haul.seconds for haul in hauls)) and crew.budget == math.inf:
            self._events_a_second = max(1, sum(haul.work for haul in hauls)) / busy
        for name, haul in zip(tasks, hauls, strict=True):
            crew.collect(haul)
            if name in self.parts:
                self.parts[name] = haul.task
            if crew.leaders.fault:
                return
        self.try_copies(crew.leaders.games(), SHRINK, crew.seconds / 16)

    def _climbers(self) -> dict[str, Climber]:
        crew, leaders = self.crew, self.crew.leaders
        # With a budget in work, the outcome must not depend on the number of cores.
        count = max(1, crew.jobs - 4) if crew.budget == math.inf else 1
        parents = [game.events for game in leaders.games() if _is_small(game)]
        to_beat = leaders.asymptotic.ratio if leaders.asymptotic else 1
        names = [f"climber {self.played} {number}" for number in range(count)]
        return {name: Climber(self._rng(name), parents, to_beat) for name in names}

    def try_copies(self, games: list[Found], share: float, seconds: float) -> None:
        """Plays many copies of each game that has not had them, unless its own ratio is too low."""
        crew, best = self.crew, self.crew.leaders.asymptotic
        fresh: list[Found] = []
        for game in games:
            is_known = any(game.events == old.events and seconds <= had for old, had in self._copied)
            if (
                is_known
                or any(game.events == other.events for other in fresh)
                or (best and game.rank <= best.rank)
            ):
                continue
            # A game of many copies is often among the leaders itself.
            if not best or len(game.events) <= 4 * self._longest() or game.ratio > 1.05 * best.ratio:
                fresh.append(replace(game, steps=game.steps[-1:]))
        allowance = Allowance(seconds=seconds, deadline=crew.deadline(share))
        for haul in crew.run(self.subject, [(ManyCopies(game), allowance) for game in fresh]):
            crew.collect(haul)
            self._copied.append((haul.task.game, math.inf if haul.finished else seconds))
