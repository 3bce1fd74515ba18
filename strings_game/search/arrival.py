"""The search for arrivals alone: it lists the cores, and improves their rules until none can be improved."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from fractions import Fraction
from math import ceil

import numpy as np

from strings_game.models import ARRIVAL
from strings_game.moves import grouping
from strings_game.search.certify import Rule, certify
from strings_game.search.cores import Cores, cuts
from strings_game.search.graph import FINE, Graph, packed_graph
from strings_game.search.task import RESERVED_MEMORY, Ending, Found, Progress, Task
from strings_game.strings import START, WALL, String, augment, canonical, is_blocked, playable, with_walls

# While rules keep coming, the search aims at the least multiple of this that they do not beat.
ROUGH = Fraction(1, 1 << 11)

# Upper estimates of the bytes that a core and a rule take, with their shares of all tables.
CORE_BYTES, RULE_BYTES = 1500, 200


def search_arrival(
    task: Task,
    stop: Callable[[], bool] = lambda: False,
    report: Callable[[Progress], None] = lambda progress: None,
) -> Found:
    """The best certificate for the task. Shorter strings come first, so that a stop finds one ready."""
    rules: dict[Rule, None] = {}
    delta, ending, listed = Fraction(0), None, 0
    for max_matched in sorted({min(most, task.max_matched) for most in (2, 4, 6, task.max_matched)}):
        search = _Search(task, max_matched, delta)
        for _ in search.run():
            report(Progress(1 + search.delta, 0, len(search.cores.cores)))
            # The first round is short, and without it there is no certificate at all.
            if rules and (ending := search.reason_to_end(stop)):
                break
        rules |= dict.fromkeys(search.needed_rules())
        delta, listed = search.delta, len(search.cores.cores)
        if ending:
            break
    return Found(certify(task.k, list(rules), ARRIVAL, stop), ending or "optimal", strings=listed)


class _Search:
    def __init__(self, task: Task, max_matched: int, delta: Fraction) -> None:
        self.task, self.delta = task, delta
        self.cores = Cores(task.k, max_matched, task.max_jumps or max_matched)
        self.heads, self.rules = array("i"), array("Q")
        self.entries = array("i")  # the rules, as `packed_graph` wants them

    def run(self) -> Iterator[None]:
        """Raises `delta` to the best within the limits. Yields wherever it may be left off."""
        for count, _ in enumerate(self.cores.explore()):
            if count % 1000 == 0:
                yield
        aim, is_exact = self.delta // ROUGH * ROUGH + ROUGH, False
        while True:
            with self.graph() as graph:
                while graph.beats(aim):
                    self.delta = max(aim, graph.bracket(aim, ROUGH.denominator))
                    aim, is_exact = self.delta // ROUGH * ROUGH + ROUGH, False
                if not self.learn(graph, aim):
                    if is_exact:
                        return
                    best, below = graph.best_delta(Fraction(0))
                    self.delta = max(self.delta, below + Fraction(1, FINE) if graph.beats(best) else best)
                    aim, is_exact = self.delta, True
            yield

    def graph(self) -> AbstractContextManager[Graph]:
        return packed_graph(len(self.cores.cores), self.entries)

    def learn(self, graph: Graph, aim: Fraction) -> bool:
        """Adds each core's best rule, where that betters the graph's worths at `aim`. False if none does."""
        known = len(self.rules)
        worths = np.array(graph.scaled_worths(len(self.cores.cores)), np.int64)
        for number, rule in self.cores.better_rules(worths, aim.numerator):
            results = self.cores.results(number, rule)
            self.heads.append(number)
            self.rules.append(rule)
            self.entries.extend((number, len(results), *results))
        return len(self.rules) > known

    def reason_to_end(self, stop: Callable[[], bool]) -> Ending | None:
        used = CORE_BYTES * len(self.cores.cores) + RULE_BYTES * len(self.rules)
        if used > (self.task.memory - RESERVED_MEMORY) * 1_000_000:
            return "memory"
        return "stopped" if stop() else None

    def needed_rules(self) -> Iterator[Rule]:
        """The rules that the best ratio rests on, stated for the strings that the game reaches by them."""
        by_core = defaultdict(list)
        below = Fraction(max(0, ceil(self.delta * FINE) - 1), FINE)
        with self.graph() as graph:
            for number in graph.useful_rules(below):
                by_core[self.heads[number]].append(self.rules[number])
        strings, seen = [START], {START}
        for string in strings:
            for rule in by_core[self.cores.number(_core(string))]:
                stated = _stated(string, rule, self.task.k)
                yield stated
                for result in stated.results:
                    if not is_blocked(result, self.task.k) and canonical(result) not in seen:
                        seen.add(canonical(result))
                        strings.append(min(result, result[::-1], key=_core))


def _core(string: String) -> bytes:
    edges = playable(string)
    return bytes(augment(string)[edges[0] : edges[-1] + 1])


def _stated(string: String, rule: int, k: int) -> Rule:
    groups = tuple(tuple(playable(string)[cut.first : cut.last + 1]) for cut in cuts(rule))
    results = []
    for real, cut in zip(grouping(string, groups).results, cuts(rule), strict=True):
        result = list(with_walls(real, cut.left_wall, cut.right_wall))
        # The type beside a wall is never used again. Played as 1, it lets strings share their rules.
        for end, beside in (0, 1), (-1, -2):
            if result[end] == WALL and not is_blocked(real, k):
                result[beside] = 1
        results.append(tuple(result))
    return Rule(string, groups, tuple(results))
