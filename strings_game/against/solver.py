"""Finds ever worse games in a space of strings, by value iteration and bisection on the ratio."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from strings_game.against.space import Group, Space, groups
from strings_game.moves import events_of, grouping
from strings_game.plan import Answer
from strings_game.strings import START, String, canonical, matched
from strings_game.unrolling import Node

BISECTIONS = 11


class BadGame(NamedTuple):
    """A plan's nodes, the first string's in place 0, and its ratio if every retired edge is pooled."""

    nodes: list[Node]
    ratio: Fraction


def best_reply(
    options: Sequence[Group], values: Any, edges: int, retired: float, larger: Callable[[Any, Any], Any]
) -> dict[int, Any]:
    """The best worth of each set of matched edges that matters, by bit mask, in numbers or arrays."""
    starting = defaultdict(list)
    for group, value in zip(options, values, strict=True):
        starting[1 << group[0]].append((sum(1 << position for position in group), value))
    best: dict[int, Any] = {0: 0.0}

    def solve(mask: int) -> Any:
        if mask not in best:
            first = mask & -mask
            worth = solve(mask ^ first) + retired
            for used, value in starting[first]:
                if used & mask == used:
                    worth = larger(worth, value + solve(mask ^ used))
            best[mask] = worth
        return best[mask]

    solve(_all(edges))
    return best


def _all(edges: int) -> int:
    return (4**edges - 1) // 3


class Solver:
    def __init__(self, space: Space, depth: int, max_events: int) -> None:
        self.space, self.depth, self.max_events = space, depth, max_events
        reach = space.opponent.reach
        # A retired edge's share of a path that is too long to augment. Greedy has no such paths.
        self.share = Fraction(0) if reach is None else Fraction(1, reach + 1)
        self.known = len(space.results)
        self.index = {string: i for i, string in enumerate(space.results)}
        # All other strings are left alone, and differ only in OPT - ALG and ALG once the algorithm is done.
        ends: dict[tuple[Fraction, int], int] = {}
        by_size = defaultdict(list)
        for string, row in space.results.items():
            by_size[matched(string) + 1].append(string)
            for new in row:
                if new not in self.index:
                    self.index[new] = self.known + ends.setdefault(self._left_alone(new), len(ends))
        self.start = np.array([*map(self._left_alone, space.results), *ends], dtype=float).T
        self.tables = {
            edges: (
                np.array([self.index[string] for string in strings]),
                np.array([[self.index[new] for new in space.results[string]] for string in strings]).T.copy(),
            )
            for edges, strings in by_size.items()
        }

    def _left_alone(self, string: String) -> tuple[Fraction, int]:
        m = matched(string)
        return (self.share * (m + 1), m + 1) if self.space.opponent.augments(string) else (Fraction(1), m)

    def games(self) -> Iterator[BadGame | None]:
        """One item for each trial: a game that is worse for the algorithm than all before, or None."""
        low, high = float(self.share) - 1e-9, 1.0
        for trial in range(BISECTIONS + 1):
            delta = (low + high) / 2 if trial else low
            if game := self._game_above(delta):
                low = float(game.ratio - 1)
            else:
                high = delta
            yield game

    def _game_above(self, delta: float) -> BadGame | None:
        retired = float(self.share) - delta
        layers = [self.start[0] - delta * self.start[1]]
        while layers[-1][0] <= 0:
            values = layers[-1].copy()
            for edges, (strings, results) in self.tables.items():
                options = groups(edges, self.space.most, self.space.runs)
                values[strings] = best_reply(options, layers[-1][results], edges, retired, np.maximum)[
                    _all(edges)
                ]
            if len(layers) > self.depth or np.array_equal(values, layers[-1]):
                return None
            layers.append(values)
        game = self._unroll(layers, retired)
        return game if game.nodes[0].events <= self.max_events else None

    def _choose(self, string: String, values: Any, retired: float) -> list[Group]:
        edges = matched(string) + 1
        options = groups(edges, self.space.most, self.space.runs)
        worths = [float(values[self.index[new]]) for new in self.space.results[string]]
        best = best_reply(options, worths, edges, retired, max)
        masks = [sum(1 << position for position in group) for group in options]
        chosen, left = [], _all(edges)
        while left:
            first = left & -left
            if best[left] == best[left ^ first] + retired:
                left ^= first
                continue
            pick = next(
                i
                for i, used in enumerate(masks)
                if used & first and used & left == used and worths[i] + best[left ^ used] == best[left]
            )
            chosen.append(options[pick])
            left ^= masks[pick]
        return chosen

    def _unroll(self, layers: list[Any], retired: float) -> BadGame:
        """Picks the moves from the first string down, then counts from the last strings up."""
        levels, strings = [], [START]
        for values in reversed(layers[:-1]):
            moves = {
                s: grouping(s, self._choose(s, values, retired)) for s in strings if s in self.space.results
            }
            levels.append(moves)
            strings = list(dict.fromkeys(canonical(new) for move in moves.values() for new in move.results))
        leave = Node(0, 0, None)
        nodes = [leave, leave]
        below: dict[String, tuple[int, Fraction, int]] = {}
        for moves in reversed(levels):
            here = {}
            for string, move in moves.items():
                children = [below.get(canonical(new)) or (1, *self._left_alone(new)) for new in move.results]
                memos = tuple(child[0] for child in children)
                gap = sum((child[1] for child in children), self.share * len(move.retired))
                here[string] = len(nodes), gap, sum(child[2] for child in children) + len(move.retired)
                nodes.append(
                    Node(0, events_of(move) + sum(nodes[memo].events for memo in memos), Answer(move, memos))
                )
            below = here
        place, gap, alg = below.get(START) or (1, *self._left_alone(START))
        return BadGame([nodes[place], *nodes[1:]], 1 + gap / alg)
