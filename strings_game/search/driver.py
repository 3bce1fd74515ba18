"""The search: walks raise the ratio, and a census shows that it can rise no further."""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from ctypes import c_int16, c_uint8, c_uint32
from fractions import Fraction

from strings_game.models import LIMITED
from strings_game.search.certify import Rule, certify
from strings_game.search.graph import Graph
from strings_game.search.native import kernel
from strings_game.search.task import MAX_MATCHED, RESERVED_MEMORY, Ending, Found, Progress, Task

# As in the kernel.
WALKS, QUANTILES, CENSUS_BATCH = 64, 4096, 2048

MAX_LANES = 8
BATCH_GROUPS = 1 << 19  # each may be a new string, held outside the memory budget until the batch ends
SCALE = 1 << 22
MAX_DENOMINATOR = 1 << 26  # the kernel adds up to 16 worths in 32 bits

# The search aims above the best delta so far by these shares of it, the next when one has stalled.
AIMS = (Fraction(1, 32), Fraction(1, 128), Fraction(1, 512), Fraction(1, 2048))

# The strings that the census examines for each walk made so far.
CENSUS_SHARE = 400

# It builds the index of lemmas anew after this many strings were wanting.
SIFT_AFTER = 500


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
    lanes = min(threads or cores, MAX_LANES)
    noise = (round(-256 * math.log(-math.log((i + 0.5) / QUANTILES))) for i in range(QUANTILES))
    limits = task.k, task.max_matched, task.max_runs or task.max_matched
    budget = (task.memory - RESERVED_MEMORY) * 1_000_000
    address = kernel().search_new(*limits, budget, lanes, (c_int16 * QUANTILES)(*noise))
    if not address:
        raise MemoryError
    try:
        with ThreadPoolExecutor(lanes) as pool:
            state = _Search(address, task, stop, report, pool, lanes)
            ending = state.run()
        rules = state.needed_rules()
    finally:
        kernel().search_free(address)
    return Found(certify(task.k, rules, LIMITED, stop), ending, state.walks, state.listed)


def _granted(outcome: int) -> int:
    """The kernel's answer, unless that says that memory ran out."""
    if outcome is False or outcome < 0:
        raise MemoryError
    return outcome


class _Search:
    def __init__(
        self,
        address: int,
        task: Task,
        stop: Callable[[], bool],
        report: Callable[[Progress], None],
        pool: ThreadPoolExecutor,
        lanes: int,
    ) -> None:
        self.address, self.task, self.stop, self.report = address, task, stop, report
        self.pool, self.lanes, self.kernel = pool, lanes, kernel()
        self.graph = Graph(self.kernel.search_graph(address))
        self.beaten = Fraction(1, task.k + 1)
        self.walks = self.listed = 0
        self.census_delta, self.batches = Fraction(0), self.census_batches()

    def run(self) -> Ending:
        level = 0
        try:
            while True:
                self.beaten = self.graph.bracket(self.beaten, SCALE >> 4)
                self.graph.trace(self.beaten)
                while not self.walk_for(self.beaten * (1 + AIMS[level])):
                    level = (level + 1) % len(AIMS)
                    if not level and not self.task.walks and self.take_census():
                        break
        except _End as end:
            return end.ending
        except MemoryError:
            return "memory"

    def on_all_lanes(self, function: Callable[..., None], *arguments: int) -> None:
        self.report(Progress(1 + self.beaten, self.walks, self.listed))
        if self.stop():
            raise _End("stopped")
        jobs = [self.pool.submit(function, self.address, *arguments, lane) for lane in range(1, self.lanes)]
        function(self.address, *arguments, 0)
        for job in jobs:
            job.result()

    def walk_for(self, delta: Fraction) -> bool:
        """Walk until delta is beaten, which gives True, or until patience runs out."""
        if self.kernel.search_aim(self.address, int(delta * SCALE) + 1, SCALE):
            return True
        patience = self.walks + max(4 * WALKS, self.walks // 8)
        while self.walks < patience:
            lemmas = _granted(self.kernel.search_round(self.address))
            for _ in range(2 + lemmas // WALKS):
                if self.task.walks and self.walks >= self.task.walks:
                    raise _End("walks")
                self.on_all_lanes(self.kernel.search_walk, (self.task.seed << 32) + self.walks)
                self.walks += WALKS
                _granted(self.kernel.search_learn(self.address))
            if self.graph.propagate():
                return True
        return False

    def take_census(self) -> bool:
        """Go on for a while with showing that the best delta so far is the best. True if it is beaten."""
        delta, self.beaten = self.graph.best_delta(self.beaten)
        too_fine = delta.denominator > MAX_DENOMINATOR
        if too_fine or self.kernel.search_aim(self.address, delta.numerator, delta.denominator):
            return False
        if delta != self.census_delta:
            _granted(self.kernel.census_restart(self.address))
            self.census_delta, self.listed, self.batches = delta, 1, self.census_batches()
        allowance, passed, learnt = CENSUS_SHARE * self.walks, 0, math.inf
        while passed < self.listed:
            if allowance < 0:
                return False
            if learnt > SIFT_AFTER:
                _granted(self.kernel.census_sift(self.address))
                learnt = 0
            first, count, is_new = next(self.batches)
            _granted(self.kernel.census_prepare(self.address, first, count))
            self.on_all_lanes(self.kernel.census_examine, first, count)
            wanting = _granted(self.kernel.census_absorb(self.address, first, count))
            listed, self.listed = self.listed, self.kernel.census_size(self.address)
            passed = 0 if wanting or is_new or self.listed > listed else passed + count
            allowance, learnt = allowance - count, learnt + wanting
            if wanting:
                if self.graph.propagate():
                    return True
                _granted(self.kernel.census_refresh(self.address))
        raise _End("optimal")

    def census_batches(self) -> Iterator[tuple[int, int, bool]]:
        """New strings first. Then laps from the last string to the first, the way that worths travel."""
        size = min(CENSUS_BATCH, BATCH_GROUPS >> self.task.max_matched + 1)
        seen = cursor = 0
        while True:
            if seen < self.listed:
                count = min(size, self.listed - seen)
                seen += count
                yield seen - count, count, True
            else:
                count = min(size, cursor or seen)
                cursor = (cursor or seen) - count
                yield cursor, count, False

    def needed_rules(self) -> list[Rule]:
        strings = (c_uint8 * (2 * MAX_MATCHED + 2) * (MAX_MATCHED + 2))()
        groups = (c_uint32 * (MAX_MATCHED + 1))()
        rules = []
        for number in self.graph.useful_rules(self.graph.best_delta(self.beaten)[1]):
            count = self.kernel.search_rule(self.address, number, strings, groups)
            head, *results = (tuple(packed[1 : 2 * packed[0] + 2]) for packed in strings[: count + 1])
            edges = (tuple(2 * j for j in range(group.bit_length()) if group >> j & 1) for group in groups)
            rules.append(Rule(head, *zip(*sorted(zip(edges, results, strict=False)), strict=True)))
        return rules
