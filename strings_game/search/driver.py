"""The search: walks raise the ratio, and a census proves that it can rise no further."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any

import numpy as np

from strings_game.errors import InputError
from strings_game.search import census as censuses
from strings_game.search.certify import Rule, certify
from strings_game.search.graph import NO_LOG, START, STRINGS, Q, beats, propagate
from strings_game.search.jit import Array, zeros
from strings_game.search.keys import unpack
from strings_game.search.lemmas import BYTES_PER_LEMMA, begin, new_lemmas, rebuild
from strings_game.search.steps import best_delta, bracket, needed_steps
from strings_game.search.task import Ending, Found, Progress, Task
from strings_game.search.trie import new_table
from strings_game.search.walks import learn_from, new_trails, walk
from strings_game.strings import String

RESERVED_MB = 270  # for Python, numba and the certificate
MAX_LEMMAS, MAX_STRINGS = 1 << 24, 1 << 29
MAX_LANES = 8
BATCH = 64
SCALE = 1 << 18

# The search aims above the best delta so far by these shares of it, the next when one has stalled.
AIMS = (Fraction(1, 16), Fraction(1, 64), Fraction(1, 256))

# Lemmas of up to SHORT matched edges are kept for good, and walks start from them. Longer ones leave the
# trie when no best rule has had them for MEMORY_ROUNDS rounds.
SHORT, MEMORY_ROUNDS = 3, 3

# Strings examined by the census for each walk made, with and without a budget of walks.
CENSUS_SHARE, EXACT_SHARE = 2, 400
SMALL_CENSUS = 500_000


class _End(Exception):
    def __init__(self, ending: Ending) -> None:
        self.ending = ending


def search(
    task: Task,
    stop: Callable[[], bool] = lambda: False,
    report: Callable[[Progress], None] = lambda progress: None,
    threads: int | None = None,
) -> Found:
    """The best certificate found for the task. `stop` and `report` are called many times a second.

    Unless it is stopped, the outcome depends on the task alone.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    lanes = threads or min(cores, MAX_LANES)
    with ThreadPoolExecutor(lanes) as pool:
        try:
            state = _Search(task, stop, report, pool, lanes)
        except (OSError, MemoryError):
            raise InputError(f"cannot reserve {task.memory:,} MB; give a smaller --memory") from None
        try:
            state.run()
        except _End as end:
            ending = end.ending
        except MemoryError:
            ending = "memory"
    ratio, certificate = certify(task.k, state.needed_rules(), stop)
    return Found(ratio, certificate, ending, state.walks, state.listed)


class _Search:
    def __init__(
        self,
        task: Task,
        stop: Callable[[], bool],
        report: Callable[[Progress], None],
        pool: ThreadPoolExecutor,
        lanes: int,
    ) -> None:
        self.task, self.stop, self.report, self.pool = task, stop, report, pool
        half = (task.memory - RESERVED_MB) * 500_000
        capacity = min(half // BYTES_PER_LEMMA, MAX_LEMMAS)
        self.lemmas = new_lemmas(task, capacity)
        self.graph = self.lemmas.graph
        strings = min(half // censuses.BYTES_PER_STRING, SMALL_CENSUS if task.walks else MAX_STRINGS)
        self.census = censuses.new_census(strings, task.max_matched)
        self.tables = [new_table() for _ in range(lanes)]
        self.trails = new_trails(BATCH, 2 * task.k)
        self.live = zeros(np.bool_, capacity)
        self.sifted = zeros(np.int64, capacity)  # each lemma's worth when the trie was last built
        self.core: Array = np.array([START])  # the lemmas of the best strategy so far
        self.beaten = Fraction(1, task.k + 1)
        self.walks = self.round = 0
        self.census_delta, self.cursor, self.examined, self.census_full = Fraction(0), 0, 0, False

    @property
    def listed(self) -> int:
        return int(self.census.strings.size[0])

    def run(self) -> None:
        """Ends by raising _End."""
        begin(self.lemmas, self.tables[0], self.task.k)
        level = 0
        while True:
            while not self.walk_for(self.beaten * (1 + AIMS[level])):
                if level + 1 < len(AIMS):
                    level += 1
                elif self.take_census():
                    break
            self.note_best()

    def note_best(self) -> None:
        self.beaten = bracket(self.graph, self.beaten, SCALE >> 4)
        steps = needed_steps(self.graph, self.beaten)
        assert steps is not None
        self.core = np.unique(self.graph.head[steps[:, 0]]).astype(np.int64)
        self.lemmas.used[self.core] = self.round

    def aim(self, p: int, q: int) -> bool:
        """Turn to delta = p/q. True if it is beaten already."""
        self.sifted[: self.graph.state[STRINGS]] = 0
        return beats(self.graph, p, q, NO_LOG)

    def sift(self, forget: bool) -> Array:
        """Build the trie anew from today's worths, and return its lemmas."""
        count, lemmas = self.graph.state[STRINGS], self.lemmas
        worth, live = self.graph.worth[:count], self.live[:count]
        wanted = (worth > 0) & (live | (worth > self.sifted[:count]))
        if forget:
            wanted &= (lemmas.used[:count] >= self.round - MEMORY_ROUNDS) | (lemmas.matched[:count] <= SHORT)
        candidates = np.flatnonzero(wanted)
        live[:], self.sifted[:count] = False, worth
        if not rebuild(
            lemmas, self.tables[0], candidates[np.argsort(lemmas.height[candidates], kind="stable")], live
        ):
            raise _End("memory")
        return np.flatnonzero(live)

    def on_all_lanes(self, kernel: Callable[..., None], *arguments: Any) -> None:
        self.report(Progress(1 + self.beaten, self.walks, self.listed))
        if self.stop():
            raise _End("stopped")
        lanes = len(self.tables)
        jobs = [
            self.pool.submit(kernel, self.lemmas, self.tables[lane], *arguments, lane, lanes)
            for lane in range(1, lanes)
        ]
        kernel(self.lemmas, self.tables[0], *arguments, 0, lanes)
        for job in jobs:
            job.result()

    def walk_for(self, delta: Fraction) -> bool:
        """Walk until delta is beaten, which gives True, or until patience runs out."""
        if self.aim(int(delta * SCALE) + 1, SCALE):
            return True
        patience = self.walks + max(4 * BATCH, self.walks // 4)
        while self.walks < patience:
            live = self.sift(forget=True)
            self.round += 1
            short = live[
                (self.lemmas.matched[live] <= SHORT) & (self.graph.worth[live] < self.graph.state[Q])
            ]
            roots = np.concatenate((self.core, np.resize(short, len(self.core) if len(short) else 0)))
            if len(short) > len(self.core):
                roots = np.concatenate((self.core, short))
            for _ in range(2 + len(live) // (3 * BATCH)):
                if self.task.walks and self.walks >= self.task.walks:
                    raise _End("walks")
                self.on_all_lanes(walk, self.trails, roots, (self.task.seed << 30) + self.walks)
                self.walks += BATCH
                if not learn_from(self.lemmas, self.trails, self.round):
                    raise _End("memory")
            if propagate(self.graph, NO_LOG):
                return True
        return False

    def take_census(self) -> bool:
        """Go on for a while with the proof that the best delta so far is the best. True if it is beaten."""
        if self.census_full:
            return False
        census, (delta, self.beaten) = self.census, best_delta(self.graph, self.beaten)
        if delta.denominator >= 1 << 26 or self.aim(delta.numerator, delta.denominator):
            return False
        if delta != self.census_delta:
            censuses.restart(census)
            self.census_delta, self.cursor, self.examined = delta, 0, 0
        self.sift(forget=False)
        self.clean = 0
        allowance = (CENSUS_SHARE if self.task.walks else EXACT_SHARE) * self.walks
        while allowance > 0:
            self.cursor %= self.listed
            count = min(len(census.news), self.listed - self.cursor)
            self.on_all_lanes(censuses.examine, census, self.cursor, count)
            wanting = censuses.absorb(self.lemmas, self.tables[0], census, self.cursor, count, self.round)
            if wanting < 0 and not self.task.walks:
                raise _End("memory")
            if wanting < 0:
                self.census_full = True
                return False
            self.cursor, allowance = self.cursor + count, allowance - count
            if wanting:
                if propagate(self.graph, NO_LOG):
                    return True
                self.sift(forget=False)
                self.clean = 0
            else:
                self.clean += count
            self.examined = max(self.examined, self.cursor)
            if self.clean >= self.listed == self.examined:
                raise _End("optimal")
        return False

    def needed_rules(self) -> list[Rule]:
        """The rules that the best ratio so far rests on."""
        graph, buffer = self.graph, self.tables[0].string

        def spelt(lemma: int, backwards: int) -> String:
            return tuple(
                buffer[: 2 * unpack(self.lemmas.strings.keys, lemma, backwards, buffer) + 1].tolist()
            )

        steps = needed_steps(graph, best_delta(graph, self.beaten)[1])
        assert steps is not None
        rules = []
        for rule in np.unique(steps[:, 0]).tolist():
            places = slice(graph.first[rule], graph.first[rule + 1])
            paths = sorted(
                (tuple(2 * j for j in range(code.bit_length()) if code >> j & 2), spelt(lemma, code & 1))
                for code, lemma in zip(
                    self.lemmas.groups[places].tolist(), graph.result[places].tolist(), strict=True
                )
            )
            groups, results = zip(*paths, strict=True)
            rules.append(Rule(spelt(int(graph.head[rule]), 0), groups, results))
        return rules
