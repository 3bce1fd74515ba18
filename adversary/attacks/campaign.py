"""An attack from start to end: search in rounds of growing size, shrink, and try other seeds."""

import math
import time
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.catalogue import Catalogue
from adversary.attacks.coins import Coins, Reseeded, Spread, sample
from adversary.attacks.crew import Crew
from adversary.attacks.findings import ENOUGH, Found
from adversary.attacks.packing import Packed
from adversary.attacks.shrinking import Shrinker, replayed
from adversary.attacks.small_graphs import Climber, Endurance, Shortest
from adversary.errors import InputError
from adversary.stopping import Stop

# The shares of the time or work after which each stage ends. A short game leaves the search more.
SEARCH, LONGER_SEARCH, SHRINK, SHRINK_COPIES = 0.55, 0.8, 0.9, 0.96
FIRST_WORK, MOST_WORK = 2000, 100_000  # of a task
FIRST_LENGTH = 250
EVENTS_A_SECOND = 40_000  # a rough figure, only to choose how long the games may get
SHORT_WORK = 60_000


@dataclass(kw_only=True)
class Outcome:
    """`strict` is the worst game, or the fault. `highest` is a longer game with a higher ratio, if any."""

    strict: Found
    minimal: bool  # no event of it can go
    seed: int
    asymptotic: Found | None = None
    highest: Found | None = None
    randomized: bool = False
    repeatable: bool = True
    spreads: tuple[Spread | None, Spread | None] = None, None  # of `strict` and `asymptotic`
    constructions: tuple[str, ...] = ()
    shortest: int = 0
    strings: int = 0


@dataclass
class ManyCopies:
    games: list[Found]

    def run(self, bench: Bench) -> None:
        while self.games:
            game = self.games.pop()
            for lockstep in False, True:
                bench.repeat(game.source, game.events, lockstep)


class Campaign:
    def __init__(self, crew: Crew, subject: Subject, constructions: bool = True) -> None:
        self.crew, self.subject = crew, subject
        self.coins = Coins(crew, subject)
        self.searches: dict[str, Any] = {
            "shortest": Shortest(),
            "endurance": Endurance(self._rng("endurance")),
        }
        if constructions:
            self.searches["catalogue"] = Catalogue()
        self.copied: list[Found] = []
        # Showing that no event of a game can go costs the square of its length.
        events = min(crew.budget, crew.seconds * EVENTS_A_SECOND)
        self.longest = max(2 * FIRST_LENGTH, math.isqrt(int(events)), 8 * subject.k)

    def _rng(self, name: str) -> Random:
        return Random(f"{self.subject.seed} {name}")

    def run(self) -> Outcome:
        crew, leaders = self.crew, self.crew.leaders
        crew.stage = "searching"
        number = 0
        while not number or not self._has_searched_enough(number):
            self._round(number)
            if not number and not self._has_fault():
                self.coins.test(sample(), SEARCH)
            number += 1
        if leaders.strict is None and not self.coins.fault:
            if crew.stop.interrupted:
                raise KeyboardInterrupt
            raise InputError("the time ended before the algorithm had answered one event. Raise --time-limit")
        # Games are not cut off for work, so the search may have taken more than its share.
        crew.budget = max(crew.budget, crew.work + (1 - SEARCH) * crew.budget)
        outcome = None if self._has_fault() else self._conclude()
        if outcome is None or self._has_fault():
            outcome = self._conclude_fault()
        outcome.randomized, outcome.repeatable = self.coins.randomized, self.coins.repeatable
        outcome.shortest = self.searches["shortest"].complete
        if "catalogue" in self.searches:
            outcome.constructions = tuple(sorted(self.searches["catalogue"].names))
        return outcome

    def _has_fault(self) -> bool:
        strict = self.crew.leaders.strict
        return bool(self.coins.fault or (strict and strict.fault))

    def _share(self) -> float:
        strict = self.crew.leaders.strict
        return LONGER_SEARCH if strict and len(strict.events) <= 100 else SEARCH

    def _has_searched_enough(self, rounds: int) -> bool:
        if self._has_fault() or self.crew.stop.interrupted or self.crew.has_used(self._share()):
            return True
        # Nothing ranks higher, but for a fault, and those have had their chance by now.
        copies = self.crew.leaders.asymptotic
        return rounds >= 5 and copies is not None and copies.ratio >= ENOUGH

    def _round(self, number: int) -> None:
        crew, searches = self.crew, self.searches
        # With a budget in work, the outcome must not depend on the number of cores.
        climbers = max(1, crew.jobs - 3) if crew.budget == math.inf else 1
        parents = [game.events for game in self._leading_games() if len(game.events) <= 200]
        tasks = searches | {
            f"climber {n}": Climber(self._rng(f"{number} {n}"), parents) for n in range(climbers)
        }
        left = (self._share() * crew.budget - crew.work) / len(tasks)
        work = max(1, min(FIRST_WORK * 2 ** min(number, 20), MOST_WORK, left))
        length = min(FIRST_LENGTH * 2 ** min(number, 20), self.longest)
        searches["endurance"].length = int(min(work, 30_000))
        if "catalogue" in searches:
            searches["catalogue"].length = length
        allowance = Allowance(work, crew.seconds / 10, crew.deadline(self._share()))
        hauls = crew.run(self.subject, [(task, allowance) for task in tasks.values()])
        for name, haul in zip(tasks, hauls, strict=True):
            crew.collect(haul)
            if name in searches:
                searches[name] = haul.task
            if self._has_fault():
                return
        self._copy(self._leading_games(), LONGER_SEARCH)

    def _leading_games(self) -> list[Found]:
        leaders = self.crew.leaders
        return [game for game in (leaders.strict, *leaders.handicapped.values()) if game]

    def _copy(self, games: list[Found], share: float) -> None:
        """Tries many copies of each game that has not had them, unless its own ratio is too low."""
        crew, fresh = self.crew, []
        for game in games:
            best = crew.leaders.asymptotic
            if best and game.rank <= best.rank or any(game.events == old.events for old in self.copied):
                continue
            # A game of many copies is often among the leaders itself.
            if best is None or len(game.events) <= 4 * self.longest or game.ratio > 1.05 * best.ratio:
                self.copied.append(game)
                fresh.append(ManyCopies([replace(game, steps=[])]))
        allowance = Allowance(seconds=crew.seconds / 8, deadline=crew.deadline(share))
        for haul in crew.run(self.subject, [(task, allowance) for task in fresh]):
            crew.collect(haul)

    def _conclude(self) -> Outcome:
        crew, leaders = self.crew, self.crew.leaders
        strict, minimal = self._shrink_leader(SHRINK)
        if not self._has_fault():
            self._copy([strict], 1)
        copies = leaders.asymptotic
        if copies and not self._has_fault() and copies.events != strict.events and copies.ratio > 1:
            crew.stage = "shrinking the game of many copies"
            shrinker = Shrinker(crew, self.subject, copies, SHRINK_COPIES)
            shrinker.shrink()
            copies = shrinker.game
        if leaders.strict and leaders.strict.rank > strict.rank and not self._has_fault():
            strict, minimal = self._shrink_leader(SHRINK_COPIES)
        outcome = Outcome(strict=strict, minimal=minimal, seed=self.subject.seed, asymptotic=copies)
        if (highest := leaders.handicapped.get(0)) and highest.ratio > strict.ratio >= ENOUGH:
            outcome.highest = highest
        if not self._has_fault():
            crew.stage = "trying other seeds"
            self.coins.test(strict.events, 1)
            if self.coins.randomized:
                outcome.spreads = self.coins.spread(strict), copies and self.coins.spread(copies)
        return outcome

    def _shrink_leader(self, share: float) -> tuple[Found, bool]:
        self.crew.stage = "shrinking"
        assert self.crew.leaders.strict
        shrinker = Shrinker(self.crew, self.subject, self.crew.leaders.strict, share)
        minimal = shrinker.shrink()
        return shrinker.game, minimal

    def _conclude_fault(self) -> Outcome:
        crew, subject, found = self.crew, self.subject, self.crew.leaders.strict
        if not (found and found.fault):
            assert self.coins.fault
            found, seed = self.coins.fault
            subject = subject._replace(seed=seed)
        assert found.fault
        crew.stage = "shrinking the fault"
        crew.extend()
        hasty = subject
        if found.fault.timed_out:
            # Each game that still hangs costs a whole timeout, so a shorter one serves until the end.
            started = time.time()
            replayed(crew, subject, replace(found, events=found.events[:-1]))
            hasty = subject._replace(timeout=min(subject.timeout, 0.2 + 2 * (time.time() - started)))
        shrinker = Shrinker(crew, hasty, found, 1)
        minimal = shrinker.shrink()
        crew.extend()
        if hasty == subject or shrinker.game.events == found.events:
            found = shrinker.game if hasty == subject else found
        elif (confirmed := replayed(crew, subject, shrinker.game)) and confirmed.fault:
            found = confirmed
        else:
            minimal = False
        if len(found.steps) < len(found.events) - 1:
            # The replies were lost with the process.
            before = Reseeded(found.events[:-1], subject.seed)
            [haul] = crew.run(subject, [(before, Allowance(deadline=crew.deadline()))])
            found = replace(found, steps=list(haul.task.steps))
        return Outcome(strict=found, minimal=minimal, seed=subject.seed)


def short_attack(
    algorithm: Packed, k: int, model: str, seed: int, timeout: float, work: int = SHORT_WORK
) -> Outcome:
    """An attack without constructions that runs within one task of a pool, for the arena."""
    crew = Crew(None, Stop(None), math.inf, work)
    return Campaign(crew, Subject(algorithm, k, model, seed, timeout), constructions=False).run()
