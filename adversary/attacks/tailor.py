"""The third part of an attack: a game made for this algorithm, learnt from its replies alone.

It probes which strings the algorithm refuses, and then tries two ways to end in many of those: making one
of them in bulk, and solving the whole string game. Every string offered on the way adds to what is known.
"""

import math
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from random import Random
from typing import NamedTuple

from adversary.attacks.bench import Bench
from adversary.attacks.patience import outwait
from adversary.attacks.worker import time_limit
from adversary.attacks.workshop import Workshop
from strings_game.against.habits import MAX_CHAIN, Habits, Reply, chain
from strings_game.against.solver import Policy, Solver
from strings_game.against.space import Limits, explore
from strings_game.strings import String, canonical, matched

PROBES = "a probe of its habits"
WAITING = "a path worn out by waiting"
BULK = "one refused string, made in bulk"
SOLVED = "a game solved for its habits"

# Matched edges in a string. An algorithm that follows a path by recursion should not overflow its stack.
MAX_WIDTH = 300
CHAINS = (*range(1, 13), 14, 16, 20, MAX_CHAIN, 40, 64, 100, 200, MAX_WIDTH)
MAX_MATCHED, USUAL_MATCHED, MAX_GROUPS = 12, 4, 5000
TRIAL_TARGETS = 12
LONG = 2000  # events
MOST_PROBING = 20_000  # events in a run
SOLUTIONS = 4  # in a run. Each starts from what the games of the one before have shown
# What an event costs, in groups listed and in steps of the solver.
GROUPS_AN_EVENT, STEPS_AN_EVENT = 5, 3000


class Bulk(NamedTuple):
    """A string to make many times, and the fillers to make it with."""

    target: String
    drop: int


class Tailor:
    """`most` and `runs` fix the solver's limits, and `effort` its space, which else it chooses by itself."""

    def __init__(
        self, k: int, departs: bool, rng: Random, most: int | None = None, runs: int | None = None
    ) -> None:
        self.k, self.departs, self.rng, self.most, self.runs = k, departs, rng, most, runs
        self.effort: int | None = None
        self.habits = Habits(k)
        self.reach = 0  # the most fresh edges that it is known to augment as a chain
        self.unmeasured = deque(range(1, k, 2))  # the types whose chains are still to be probed
        self.unprobed = deque(_short_strings(k, rng))
        self.trials: dict[Bulk, tuple[float, float]] = {}  # the delta that each gave, and its events a target
        self.made: set[tuple[Bulk, int]] = set()
        self.solved = self.strings = 0
        self.limits, self.complete = Limits(most or USUAL_MATCHED, runs or 1), False  # of the last solution
        self.best = 0.0  # the highest delta of a solved game, as it was played

    def run(self, bench: Bench) -> None:
        while self.unmeasured and (bench.used() < 0.25 or not self.habits.seen):
            self._measure_chains(bench, self.unmeasured.popleft())
        if self.reach < MAX_WIDTH:
            for edges in self.rng.randint(3, 12), self.rng.randint(12, 40):
                with bench.game(WAITING) as dealer:
                    outwait(dealer, edges, 4 * bench.allowance.length)
        while bench.used() < 0.35 and bench.work < MOST_PROBING:
            self._probe(bench)
        self._make_in_bulk(bench, until=0.6)
        for _ in range(SOLUTIONS if bench.allowance.work < math.inf else 1):
            self._solve(bench)

    def _measure_chains(self, bench: Bench, edge_type: int) -> None:
        """Offers ever longer chains of one type, up to the first that is not augmented."""
        lengths = CHAINS if edge_type == 1 else [n for n in CHAINS if n <= MAX_CHAIN]
        with self._shop(bench, PROBES) as shop:
            may_skip = edge_type > 1 and self.reach >= MAX_CHAIN
            if may_skip and self._offer(shop, chain(edge_type, MAX_CHAIN // 2)) == Reply.AUGMENTED:
                lengths = [1, 2]
            for edges in lengths:
                if self._offer(shop, chain(edge_type, edges)) != Reply.AUGMENTED:
                    break
                if edge_type == 1:
                    self.reach = edges

    def _probe(self, bench: Bench) -> None:
        with self._shop(bench, PROBES) as shop:
            events = max(200, 2 * bench.subject.start_cost)
            if self.rng.random() < (0.3 if self.unprobed else 0.7):
                shop.roam(self.rng, self.rng.randint(2, max(2, min(self.reach + 1, 8))), events)
            while shop.referee.events < events:
                is_short = self.unprobed and self.rng.random() < 0.8
                self._offer(shop, self.unprobed.popleft() if is_short else self._random_string())
            for path in self.rng.sample(shop.refused, min(4, len(shop.refused))):
                shop.pile_on(path)

    def _offer(self, shop: Workshop, string: String) -> Reply | None:
        # Without departures each piece needs a tree of its own.
        for width in (self.reach, 0) if self.departs else (0,):
            shop.shelf.clear()
            if shop.prepare([string], width, self.rng.choice((1, 3, self.k))):
                return shop.build(string)[0]
        return None

    def _random_string(self) -> String:
        rng = self.rng
        edges = rng.randint(1, min(self.reach + 1, rng.choice((3, 6, MAX_MATCHED))))
        top = rng.randint(2, max(2, self.k))
        return (0, *(rng.randrange(position % 2, top, 2) for position in range(1, 2 * edges)), 0)

    def _make_in_bulk(self, bench: Bench, until: float) -> None:
        """Tries each way on a few targets, and the best ways at full length."""
        # Its ratio gains more from length than that of a solved game does.
        length = 2 * min(bench.allowance.length, LONG)
        for bulk in self._untried():
            if bench.used() > until:
                break
            self.trials[bulk] = 0, 1
            if delta := self._make(bench, bulk, TRIAL_TARGETS):
                self.trials[bulk] = delta, len(bench.steps) / TRIAL_TARGETS

        def promise(bulk: Bulk) -> float:
            """In a longer game the edges that are wasted on the way count for less."""
            delta, cost = self.trials[bulk]
            if not delta:
                return 0
            edges, waste = matched(bulk.target), 1 / delta - matched(bulk.target)
            fits = min(length / cost, self.reach / max(edges, 1))
            return 1 / max(edges + waste * TRIAL_TARGETS / max(fits, TRIAL_TARGETS), 0.1)

        for bulk in sorted(filter(promise, self.trials), key=promise, reverse=True)[:3]:
            if (bulk, length) not in self.made:
                self.made.add((bulk, length))
                count = max(1, int(length / self.trials[bulk][1]))
                self._make(bench, bulk, count)
                # A short trial overstates what each target costs.
                if 0 < len(bench.steps) < 0.8 * length:
                    self._make(bench, bulk, count * length // len(bench.steps))

    def _untried(self) -> list[Bulk]:
        k, habits = self.k, self.habits
        if k % 2:
            blocked: list[String] = [(0, k, 0)]
        else:
            blocked = [(0, t, k, t, 0) for t in dict.fromkeys((k - 1, k - 3, k - 5, 1)) if t > 0]
        refused = [s for s in habits.seen if matched(s) and habits.is_refused(s)]
        refused.sort(key=lambda string: (len(string), max(string), -min(string[1:-1])))
        targets = sorted([*refused[:8], *blocked], key=len)
        ways = [Bulk(target, drop) for target in targets for drop in (-1, 1, 3, 5, -k - 1 + k % 2, k)]
        ways.sort(key=lambda way: (len(way.target), abs(way.drop) > 1))
        return [way for way in ways if way not in self.trials]

    def _make(self, bench: Bench, bulk: Bulk, count: int) -> float:
        """The delta at the end, or 0 if the algorithm would not help."""
        with self._shop(bench, BULK) as shop:
            # Wide carriers that are not cut loose close cycles, so the replies say little about the strings.
            shop.learns = self.departs
            if not shop.prepare([bulk.target] * count, min(self.reach, self.most or MAX_WIDTH), bulk.drop):
                return 0
            for _ in range(count):
                shop.build(bulk.target)
            shop.pool()
        return shop.delta

    def _solve(self, bench: Bench) -> None:
        habits, turn = self.habits, self.solved
        self.solved += 1
        self.limits = self._limits(turn)
        effort = self.effort or int(min(bench.allowance.work, 150_000) * GROUPS_AN_EVENT * 0.25)
        with bench.thinking():
            habits.generalise()
            space = explore(habits, self.limits, max(effort, 100))
            self.strings, self.complete = len(space.results), space.complete
            solver = Solver(space, habits.shares(), 8 * self.k + 120)
        bench.work += sum(map(len, space.results.values())) // GROUPS_AN_EVENT
        # Without departures a chain takes one edge from each copy, and so closes no cycle.
        copies = 1 if self.departs else habits.shortest_chain(1) or 1
        # The solver counts about one event in five for departures.
        events = bench.allowance.length * (1 if self.departs else 1.25) / copies
        policies, unplayed = solver.policies(events), None
        while True:
            with time_limit(bench.deadline):
                policy = next(policies, None)
            bench.work += solver.steps // STEPS_AN_EVENT
            solver.steps = 0
            unplayed = policy or unplayed
            # A long game waits, as the next may be better.
            if unplayed and (policy is None or policy.events * copies <= LONG):
                self._play(bench, unplayed, copies)
                unplayed = None
            if policy is None:
                return

    def _play(self, bench: Bench, policy: Policy, copies: int) -> None:
        if policy.delta > self.best + 1e-9:
            with self._shop(bench, SOLVED) as shop:
                shop.follow(policy, copies, 3 * bench.allowance.length)
                # If more than the types decides its replies, a shorter chain may be refused too.
                shop.pool(self.rng.choice((1, 1, 0.8)) if self.habits.are_mixed() else 1)
            self.best = max(self.best, shop.delta)

    @contextmanager
    def _shop(self, bench: Bench, source: str) -> Iterator[Workshop]:
        with bench.game(source) as dealer:
            yield Workshop(dealer, self.habits, self.departs)

    def _limits(self, turn: int) -> Limits:
        # A string that is longer than any that it augments is only ever an end.
        most = min(self.most or MAX_MATCHED, self.reach + 1)
        if not self.most and self.reach >= MAX_MATCHED:
            most = (USUAL_MATCHED, 6, 8)[turn % 3]
        elif not self.most and most > 6 and self.effort is None:
            most = min(most, (6, 5, 8, 7, MAX_MATCHED)[turn % 5])
        runs = self.runs or (2 if self.departs and turn % 2 and most <= 6 else 1)
        while runs > 1 and (runs > most or Limits(most, runs).groups() > MAX_GROUPS):
            runs -= 1
        return Limits(most, runs)


def _short_strings(k: int, rng: Random) -> Iterator[String]:
    """The unblocked strings with one matched edge, and those with two in random order."""
    top = min(k, 40)
    yield from ((0, t, 0) for t in range(1, k, 2))
    inner = product(range(1, top, 2), range(0, top, 2), range(1, top, 2))
    strings = sorted({canonical((0, *types, 0)) for types in inner})
    rng.shuffle(strings)
    yield from strings
