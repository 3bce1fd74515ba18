"""An attack from start to end: search, shrink, and try other seeds."""

import time
from dataclasses import dataclass, replace

from adversary.attacks.bench import Allowance, Subject
from adversary.attacks.coins import Coins, Reseeded, Spread, sample
from adversary.attacks.crew import Crew
from adversary.attacks.findings import ENOUGH, Found
from adversary.attacks.rounds import SEARCH, SHRINK, Rounds
from adversary.attacks.shrinking import TINY, Shrinker, replayed

SHRINK_COPIES = 0.95  # the share of the time or work after which shrinking the game of many copies ends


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


class Campaign:
    def __init__(self, crew: Crew, subject: Subject, constructions: bool = True) -> None:
        self.crew, self.subject = crew, subject
        self.rounds = Rounds(crew, subject, constructions)
        self.coins = Coins(crew, subject)

    def run(self) -> Outcome:
        crew, rounds = self.crew, self.rounds
        crew.stage = "searching"
        rounds.play_one()
        crew.check_progress()
        if not self._has_fault():
            self.coins.test(sample())
        while not (self._has_fault() or rounds.are_over()):
            rounds.play_one()
        # Games are not cut off for work, so the search may have taken more than its share.
        crew.extend_work(SHRINK - SEARCH, SHRINK)
        outcome = None if self._has_fault() else self._conclude()
        if outcome is None or self._has_fault():
            outcome = self._conclude_fault()
        outcome.randomized, outcome.repeatable = self.coins.randomized, self.coins.repeatable
        outcome.shortest = rounds.parts["shortest"].complete
        outcome.strings = len(rounds.parts["tailor"].habits.seen)
        if "catalogue" in rounds.parts:
            outcome.constructions = rounds.parts["catalogue"].names
        return outcome

    def _has_fault(self) -> bool:
        return bool(self.coins.fault or self.crew.leaders.fault)

    def _conclude(self) -> Outcome:
        crew, leaders = self.crew, self.crew.leaders
        self.rounds.try_copies(leaders.games()[:1], SHRINK, crew.seconds / 8)
        strict, minimal = self._shrink_leader(SHRINK)
        if not self._has_fault():
            self.rounds.try_copies([strict], 1, crew.seconds)
        copies = leaders.asymptotic
        # If the strict game survives, it explains the copies too.
        if copies and copies.ratio > 1 and copies.rank[0] < strict.rank[0] and not self._has_fault():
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
            self.coins.test(strict.events)
            if self.coins.randomized:
                crew.extend(0.1)
                outcome.spreads = self.coins.spread(strict), self.coins.spread(copies) if copies else None
        return outcome

    def _shrink_leader(self, share: float) -> tuple[Found, bool]:
        self.crew.stage = "shrinking"
        assert self.crew.leaders.strict
        if len(self.crew.leaders.strict.events) <= TINY:
            # It takes a moment, and is worth more than being punctual.
            self.crew.extend(0.1, share)
        shrinker = Shrinker(self.crew, self.subject, self.crew.leaders.strict, share)
        minimal = shrinker.shrink()
        return shrinker.game, minimal

    def _conclude_fault(self) -> Outcome:
        crew, subject, found = self.crew, self.subject, self.crew.leaders.strict
        if not crew.leaders.fault and self.coins.fault:
            found, seed = self.coins.fault
            subject = subject._replace(seed=seed)
        assert found and found.fault
        crew.stage = "shrinking the fault"
        crew.extend(0.25)
        if found.fault.timed_out:
            found, minimal = self._shrink_time_out(found, subject)
        else:
            shrinker = Shrinker(crew, subject, found, 1)
            minimal, found = shrinker.shrink(), shrinker.game
        if len(found.steps) < len(found.events) - 1:
            # The replies were lost with the process.
            [haul] = crew.run(subject, [(Reseeded(found.events[:-1], subject.seed), Allowance())])
            found = replace(found, steps=list(haul.task.steps))
        return Outcome(strict=found, minimal=minimal, seed=subject.seed)

    def _shrink_time_out(self, found: Found, subject: Subject) -> tuple[Found, bool]:
        """Each game that still hangs costs a whole timeout, so a shorter one serves until the last game."""
        crew, started = self.crew, time.time()
        replayed(crew, subject, replace(found, events=found.events[:-1]))
        hasty = subject._replace(timeout=min(subject.timeout, 0.2 + 2 * (time.time() - started)))
        shrinker = Shrinker(crew, hasty, found, 1)
        minimal = shrinker.shrink()
        if shrinker.game.events == found.events:
            return found, minimal
        crew.extend(0.1)
        confirmed = replayed(crew, subject, shrinker.game)
        return (confirmed, minimal) if confirmed and confirmed.fault else (found, False)
