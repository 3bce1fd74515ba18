"""The strings that the search knows, and what each group of their matched edges turns into."""

from collections import deque
from functools import cache
from itertools import combinations
from typing import NamedTuple

from strings_game.strings import START, String, canonical, is_blocked, matched

Group = tuple[int, ...]


class Opponent(NamedTuple):
    """Augments exactly the strings with no type of `budget` and at most `reach` matched edges, if given."""

    budget: int
    reach: int | None

    def augments(self, string: String) -> bool:
        return not is_blocked(string, self.budget) and (self.reach is None or matched(string) <= self.reach)


class Space(NamedTuple):
    """`results[s]` has a string for each group of `groups(matched(s) + 1, most, runs)`.

    `complete` tells whether every string within the limits is a key of `results`.
    """

    opponent: Opponent
    most: int
    runs: int
    results: dict[String, list[String]]
    complete: bool


def explore(opponent: Opponent, most: int, runs: int, effort: int) -> Space:
    """Lists strings until `effort` groups are known, starting with those that plain pumping reaches."""
    results: dict[String, list[String]] = {}
    interned: dict[String, String] = {}
    queue = deque([START])
    while queue and effort > 0:
        string = queue.popleft()
        if string in results:
            continue
        edges = matched(string) + 1
        results[string] = row = []
        for group in groups(edges, most, runs):
            new = result(string, group)
            row.append(interned.setdefault(new, new))
            if opponent.augments(new) and new not in results:
                without_ends = len(group) == edges - 2 and group[0] == 2 and group[-1] == 2 * edges - 4
                plain = len(group) in (1, edges) or (without_ends and edges >= most)
                (queue.appendleft if plain else queue.append)(row[-1])
        effort -= len(row)
    return Space(opponent, most, runs, results, all(string in results for string in queue))


@cache
def groups(edges: int, most: int, runs: int) -> tuple[Group, ...]:
    """The sets of at most `most` out of so many matched edges, in at most `runs` stretches, as positions."""
    found = []
    for count in range(1, runs + 1):
        for cuts in combinations(range(edges + 1), 2 * count):
            group = tuple(
                2 * i for start, stop in zip(cuts[::2], cuts[1::2], strict=True) for i in range(start, stop)
            )
            if len(group) <= most:
                found.append(group)
    return tuple(found)


def result(string: String, group: Group) -> String:
    """The new string of one group. It is what `moves.grouping` gives, at a fraction of the cost."""
    types: list[int] = []
    for i, position in enumerate(group):
        types += (string[position - 1] + 1 if i and group[i - 1] == position - 2 else 0, string[position] + 1)
    return canonical((*types, 0))
