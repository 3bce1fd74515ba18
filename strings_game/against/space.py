"""The strings that the solver knows, and what each group of their matched edges turns into."""

from collections import deque
from functools import cache
from itertools import combinations
from math import comb
from typing import NamedTuple

from strings_game.against.habits import Habits, Odds, Reply
from strings_game.strings import START, String, augment, canonical, matched

Group = tuple[int, ...]


class Limits(NamedTuple):
    """A new string has at most `most` matched edges, and is merged from at most `runs` pieces."""

    most: int
    runs: int

    def groups(self) -> int:
        """At least the number of groups that one string has."""
        return sum(comb(self.most + 2, 2 * count) for count in range(1, self.runs + 1))


class Space(NamedTuple):
    """`results[s]` has a string for each of `groups(matched(s) + 1, limits)`, and `odds` has all of those.

    `complete` tells whether every string within the limits that may be augmented is a key of `results`.
    """

    limits: Limits
    results: dict[String, list[String]]
    odds: dict[String, Odds]
    complete: bool


def explore(habits: Habits, limits: Limits, effort: int) -> Space:
    """Lists strings until `effort` groups are known, starting with those that plain pumping reaches."""
    results: dict[String, list[String]] = {}
    odds = {START: habits.odds(START)}
    interned = {START: START}
    queue = deque([START])
    while queue and effort > 0:
        string = queue.popleft()
        if string in results:
            continue
        edges, augmented = matched(string) + 1, augment(string)
        results[string] = row = []
        for group, plain in zip(groups(edges, limits), _plain(edges, limits), strict=True):
            new = result(augmented, group)
            if new not in odds:
                interned[new], odds[new] = new, habits.odds(new)
            row.append(new := interned[new])
            if odds[new][Reply.AUGMENTED] and new not in results:
                (queue.appendleft if plain else queue.append)(new)
        effort -= len(row)
    return Space(limits, results, odds, all(string in results for string in queue))


@cache
def groups(edges: int, limits: Limits) -> tuple[Group, ...]:
    """The sets within the limits out of so many matched edges, as positions."""
    found = []
    for count in range(1, limits.runs + 1):
        for cuts in combinations(range(edges + 1), 2 * count):
            group = tuple(
                2 * i for start, stop in zip(cuts[::2], cuts[1::2], strict=True) for i in range(start, stop)
            )
            if len(group) <= limits.most:
                found.append(group)
    return tuple(found)


@cache
def _plain(edges: int, limits: Limits) -> list[bool]:
    """Which groups are one edge, or all, or all but the ends of a string that may grow no further."""
    inner = tuple(range(2, 2 * edges - 2, 2)) if edges >= limits.most else None
    return [len(group) in (1, edges) or group == inner for group in groups(edges, limits)]


def result(augmented: String, group: Group) -> String:
    """The new string of one group. It is what `moves.grouping` gives, at a fraction of the cost."""
    if group[-1] - group[0] == 2 * len(group) - 2:
        return canonical((0, *augmented[group[0] : group[-1] + 1], 0))
    types: list[int] = []
    for i, position in enumerate(group):
        types += (augmented[position - 1] if i and group[i - 1] == position - 2 else 0, augmented[position])
    return canonical((*types, 0))
