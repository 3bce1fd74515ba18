"""Finds ever worse games in a space of strings, by value iteration and bisection on the ratio 1 + delta.

A string's value is what it adds to OPT - ALG, less delta for each edge that it adds to ALG. Layer n holds
the best values for games of at most n moves in a row, and costs one step for each group in the space.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from strings_game.against.habits import Odds
from strings_game.against.space import Group, Space, groups
from strings_game.strings import START, String, matched

BISECTIONS = 11
MAX_CELLS = 20_000_000  # of all layers together


class Policy(NamedTuple):
    """`moves[n][s]` groups the edges of a canonical string s that is augmented after n moves in a row.

    `delta` and `events` are what is expected of one copy, if every retired edge can be pooled.
    """

    moves: list[dict[String, list[Group]]]
    delta: float
    events: float


class _Table(NamedTuple):
    """The strings with one number of matched edges, as arrays with a column for each."""

    strings: Any
    results: Any  # a row for each group
    shares: Any  # a row for each edge
    augmented: Any


def best_reply(
    options: Sequence[Group], values: Any, retired: Any, larger: Callable[[Any, Any], Any]
) -> dict[int, Any]:
    """The best worth of each set of matched edges that matters, by bit mask, in numbers or arrays."""
    starting = defaultdict(list)
    for group, value in zip(options, values, strict=True):
        starting[1 << group[0]].append((_mask(group), value))
    best: dict[int, Any] = {0: 0.0}

    def solve(mask: int) -> Any:
        if mask not in best:
            first = mask & -mask
            worth = solve(mask ^ first) + retired[first.bit_length() // 2]
            for used, value in starting[first]:
                if used & mask == used:
                    worth = larger(worth, value + solve(mask ^ used))
            best[mask] = worth
        return best[mask]

    solve(_all(len(retired)))
    return best


def _mask(group: Group) -> int:
    return sum(1 << position for position in group)


def _all(edges: int) -> int:
    return int(4**edges - 1) // 3


class Solver:
    """`shares` is what a retired edge of each type adds to OPT - ALG. `steps` counts the work done."""

    def __init__(self, space: Space, shares: dict[int, float], depth: int) -> None:
        self.space, self.shares, self.steps = space, shares, 0
        self.index = {string: i for i, string in enumerate(space.results)}
        # All other strings are left alone, and differ only in what they add to OPT - ALG and to ALG.
        ends: dict[tuple[float, float], int] = {}
        for string in space.odds:
            if string not in self.index:
                end = ends.setdefault(self._left_alone(string), len(ends))
                self.index[string] = len(space.results) + end
        self.start = np.array([*map(self._left_alone, space.results), *ends]).T
        self.depth = min(depth, MAX_CELLS // self.start.shape[1])
        self.unaugmented = np.array([_unless_augmented(s, space.odds[s]) for s in space.results]).T
        by_size = defaultdict(list)
        for string in space.results:
            by_size[matched(string) + 1].append(string)
        self.tables = {edges: self._table(strings) for edges, strings in by_size.items()}

    def _table(self, strings: list[String]) -> _Table:
        index, space = self.index, self.space
        return _Table(
            np.array([index[string] for string in strings]),
            np.array([[index[new] for new in space.results[string]] for string in strings]).T.copy(),
            np.array([self._edge_shares(string) for string in strings]).T.copy(),
            np.array([space.odds[string][0] for string in strings]),
        )

    def _edge_shares(self, string: String) -> list[float]:
        return [self.shares[t + 1] for t in string[::2]]

    def _left_alone(self, string: String) -> tuple[float, float]:
        odds = self.space.odds[string]
        gap, alg = _unless_augmented(string, odds)
        if not odds[0]:
            return gap, alg
        return gap + odds[0] * sum(self._edge_shares(string)), alg + odds[0] * (matched(string) + 1)

    def policies(self, max_events: float) -> Iterator[Policy]:
        """Each is expected to be worse for the algorithm than those before."""
        low, high = 0.0, 1.0
        for _ in range(BISECTIONS):
            delta = (low + high) / 2
            policy = self._policy_above(delta)
            if policy and policy.events <= max_events:
                low = max(delta, policy.delta)
                yield policy
            else:
                high = delta

    def _policy_above(self, delta: float) -> Policy | None:
        layers = [self.start[0] - delta * self.start[1]]
        unaugmented = self.unaugmented[0] - delta * self.unaugmented[1]
        while layers[-1][0] <= 0:
            values = layers[-1].copy()
            for edges, table in self.tables.items():
                options = groups(edges, self.space.limits)
                best = best_reply(options, layers[-1][table.results], table.shares - delta, np.maximum)
                values[table.strings] = unaugmented[table.strings] + table.augmented * best[_all(edges)]
                self.steps += (len(table.strings) + 500) * len(options) * self.space.limits.runs
            if len(layers) > self.depth or np.abs(values - layers[-1]).max() < 1e-6:
                return None
            layers.append(values)
        return self._unroll(layers, delta)

    def _choose(self, string: String, values: Any, delta: float) -> list[tuple[Group, String]]:
        """The best groups, each with its new string."""
        results, retired = self.space.results[string], [share - delta for share in self._edge_shares(string)]
        options = groups(len(retired), self.space.limits)
        worths = [float(values[self.index[new]]) for new in results]
        best = best_reply(options, worths, retired, max)
        self.steps += 300 * len(options)
        chosen, left = [], _all(len(retired))
        while left:
            first = left & -left
            used = first
            # Where it is as good, an edge is retired, which takes no events.
            if best[left] > best[left ^ first] + retired[first.bit_length() // 2] + 1e-12:
                for group, new, worth in zip(options, results, worths, strict=True):
                    used = _mask(group)
                    if used & first and used & left == used and worth + best[left ^ used] == best[left]:
                        chosen.append((group, new))
                        break
            left ^= used
        return chosen

    def _unroll(self, layers: list[Any], delta: float) -> Policy:
        """Picks the moves from the first string down, and counts how often each string is expected."""
        moves, expected = [], {START: 1.0}
        gap, alg, events = 0.0, 0.0, 1.0
        for values in [*reversed(layers[:-1]), None]:
            level: dict[String, list[Group]] = {}
            following: dict[String, float] = defaultdict(float)
            for string, count in expected.items():
                odds = self.space.odds[string]
                more = _unless_augmented(string, odds)
                gap, alg = gap + count * more[0], alg + count * more[1]
                if not (count := count * odds[0]):
                    continue
                retired = dict(zip(range(0, len(string), 2), self._edge_shares(string), strict=True))
                if values is not None and string in self.space.results and count > 1e-3:
                    chosen = self._choose(string, values, delta)
                    level[string] = [group for group, _ in chosen]
                    for group, new in chosen:
                        following[new] += count
                        retired = {place: share for place, share in retired.items() if place not in group}
                pooled = sum(retired.values())
                gap, alg = gap + count * pooled, alg + count * len(retired)
                events += count * (2.5 * len(level.get(string, ())) + (1.5 * len(retired) if pooled else 0))
            moves.append(level)
            expected = following
        return Policy(moves, gap / alg if alg else 1, events)


def _unless_augmented(string: String, odds: Odds) -> tuple[float, float]:
    """What a string is expected to add to OPT - ALG and to ALG by the other two replies."""
    _, refused, strayed = odds
    return refused, refused * matched(string) + strayed * (matched(string) + 1)
