"""Tells whether an algorithm is randomized, and how a game fares over several seeds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import NamedTuple

from adversary.attacks.bench import Allowance, Bench, Subject
from adversary.attacks.crew import Crew, Haul
from adversary.attacks.findings import Found
from adversary.engine.events import Event, Ratio, Step, ratio

SEEDS = 20


class Spread(NamedTuple):
    """The final ratio of the same events over several seeds. `mean` is the mean OPT over the mean ALG."""

    seeds: int
    lowest: Ratio
    mean: Ratio
    highest: Ratio


@dataclass
class Reseeded:
    events: Sequence[Event]
    seed: int
    steps: Sequence[Step] = ()

    def run(self, bench: Bench) -> None:
        bench.subject = bench.subject._replace(seed=self.seed)
        try:
            bench.replay("a game with another seed", self.events)
        finally:
            self.steps = bench.steps


class Coins:
    """What the games so far have shown. `fault` is one that came up, with its seed."""

    def __init__(self, crew: Crew, subject: Subject) -> None:
        self.crew, self.subject = crew, subject
        self.randomized = False
        self.repeatable = True  # the seed decides the replies
        self.fault: tuple[Found, int] | None = None

    def test(self, events: Sequence[Event]) -> None:
        """Plays twice with the seed and twice with others, each for as long as a little time lasts."""
        seed, crew = self.subject.seed, self.crew
        allowance = Allowance(seconds=crew.seconds / 60, deadline=crew.deadline())
        first, again, *others = self._play(events, [seed, seed, seed + 1, seed + 2], allowance)
        self.repeatable &= not _differ(first, again)
        self.randomized |= any(_differ(first, other) for other in (again, *others))

    def spread(self, game: Found) -> Spread | None:
        # Not the seed of the search: the game was chosen for what those coins do.
        seeds = range(self.subject.seed + 1, self.subject.seed + 1 + SEEDS)
        events, allowance = [step.event for step in game.steps], Allowance(deadline=self.crew.deadline())
        ends = [haul.task.steps[-1] for haul in self._play(events, seeds, allowance) if haul.finished]
        if not ends:
            return None
        ratios = [ratio(end.opt, end.alg) for end in ends]
        opt, alg = sum(end.opt for end in ends), sum(end.alg for end in ends)
        return Spread(len(ends), min(ratios), ratio(opt, alg), max(ratios))

    def _play(
        self, events: Sequence[Event], seeds: Sequence[int], allowance: Allowance
    ) -> list[Haul[Reseeded]]:
        hauls = self.crew.run(self.subject, [(Reseeded(events, seed), allowance) for seed in seeds])
        for haul in hauls:
            self.crew.count(haul)
            if (found := haul.leaders.strict) and found.fault:
                self.fault = self.fault or (found, haul.task.seed)
        return hauls


def _differ(one: Haul[Reseeded], other: Haul[Reseeded]) -> bool:
    pairs = zip(one.task.steps, other.task.steps, strict=False)
    return any(set(map(frozenset, a.flips)) != set(map(frozenset, b.flips)) for a, b in pairs)


def sample() -> list[Event]:
    """Small dense graphs, in which an algorithm has many choices."""
    rng, events = Random(0), []
    for start in range(0, 120, 12):
        edges = rng.sample(list(combinations(range(start, start + 12), 2)), 20)
        events += [Event("arrive", u, v) for u, v in edges]
    return events
