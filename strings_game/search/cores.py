"""The strings of the game without departures and merges, and the best rule for each of them at once.

A string's *core* is what a move can use of it: the augmented string, less the two edges at each wall.
Strings with one core have the same rules and the same worth. Without merges the types of a core rise to
one peak and then fall. A *jump* is a step of more than 1 on the way.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strings_game.search.graph import BLOCKED, START

# The number of a core that is empty or outside the limits. No rule may lead to it.
USELESS = 2

# A rule is one number, with these four flags for each matched edge of its core, from the lowest bits up.
FIRST, LEFT_WALL, RIGHT_WALL, LAST = 1, 2, 4, 8
WALL_CHOICES = (0, LEFT_WALL, RIGHT_WALL, LEFT_WALL | RIGHT_WALL)

_PLUS_ONE = bytes(range(1, 256)) + b"\0"

Numbers = NDArray[np.int64]


class Cut(NamedTuple):
    """A piece of a core, from one matched edge to another, and the walls of the string made from it."""

    first: int
    last: int
    left_wall: bool
    right_wall: bool


@cache
def cuts(rule: int) -> tuple[Cut, ...]:
    """The pieces of a rule, with the matched edges counted from 0."""
    pieces = []
    for edge in range((rule.bit_length() + 3) // 4):
        flags = rule >> 4 * edge
        if flags & FIRST:
            first = edge
        if flags & LAST:
            pieces.append(Cut(first, edge, bool(flags & LEFT_WALL), bool(flags & RIGHT_WALL)))
    return tuple(pieces)


class Cores:
    """Numbers the cores that the game can reach, either way round, as the graph of rules does."""

    def __init__(self, k: int, max_matched: int, max_jumps: int) -> None:
        self.k, self.max_matched, self.max_jumps = k, max_matched, max_jumps
        self.cores = [b"\1", b"", b""]
        self._numbers = {b"\1": START, b"": USELESS}
        self._pieces: dict[bytes, int] = {}
        self._results = array("i")  # for each piece, the next core under each of WALL_CHOICES
        self._tables: dict[int, array[int]] = defaultdict(lambda: array("i"))

    def explore(self) -> Iterator[None]:
        """Lists the cores, and yields after each. One with m matched edges costs O(m^3)."""
        for number, core in enumerate(self.cores):
            if core:
                row = [number, core.find(self.k)]
                for end in range(1, len(core) + 1, 2):
                    row += [self._piece(core[start:end]) for start in range(0, end, 2)]
                self._tables[len(core) // 2 + 1].extend(row)
                yield

    def number(self, core: bytes) -> int:
        core = min(core, core[::-1])
        if core not in self._numbers:
            if not self._within_limits(core):
                return USELESS
            self._numbers[core] = len(self.cores)
            self.cores.append(core)
        return self._numbers[core]

    def results(self, number: int, rule: int) -> list[int]:
        core, results = self.cores[number], []
        for first, last, left_wall, right_wall in cuts(rule):
            piece = self._pieces[core[2 * first : 2 * last + 1]]
            results.append(self._results[4 * piece + left_wall + 2 * right_wall])
        return results

    def better_rules(self, worths: Numbers, delta: int) -> Iterator[tuple[int, int]]:
        """Each core that a rule gives more than its worth, with its best rule. It costs O(m^2) a core."""
        cap, worths = worths[BLOCKED], worths.copy()
        worths[USELESS] = -2 * cap * (self.max_matched + 1)
        piece_worths = worths[np.asarray(self._results).reshape(-1, 4).T]
        for edges, entries in self._tables.items():
            table = np.asarray(entries).reshape(-1, 2 + edges * (edges + 1) // 2)
            numbers, blocked_at, *pieces = table[worths[table[:, 0]] < cap].T.copy()
            totals, rules = _best_rules(edges, blocked_at, iter(pieces), piece_worths)
            better = totals - delta > worths[numbers]
            yield from zip(numbers[better].tolist(), rules[better].tolist(), strict=True)

    def _piece(self, piece: bytes) -> int:
        if piece not in self._pieces:
            self._pieces[piece] = len(self._pieces)
            if self.k in piece:
                self._results.extend([BLOCKED] * 4)
            else:
                core = b"\1" + piece.translate(_PLUS_ONE) + b"\1"
                self._results.extend(map(self.number, (core, core[2:], core[:-2], core[2:-2])))
        return self._pieces[piece]

    def _within_limits(self, core: bytes) -> bool:
        if len(core) // 2 > self.max_matched:
            return False
        jumps = [after > before for before, after in pairwise(core) if abs(after - before) > 1]
        return max(jumps.count(True), jumps.count(False)) <= self.max_jumps


class _Best(NamedTuple):
    """For each of many cores, the best rule so far and the worth of its results."""

    totals: Numbers
    rules: NDArray[np.uint64]

    def or_else(self, other: "_Best", better: NDArray[np.bool_] | None = None) -> "_Best":
        if better is None:
            better = other.totals > self.totals
        return _Best(np.where(better, other.totals, self.totals), np.where(better, other.rules, self.rules))


def _best_rules(edges: int, blocked_at: Numbers, pieces: Iterator[Numbers], piece_worths: Numbers) -> _Best:
    """A pass from left to right over cores of one length. `pieces` come by their last edge, then their first.

    `free[i]` is the best use of the first i matched edges, and `shut[i]` the best after which the next
    piece needs no wall.
    """
    nothing = _Best(np.zeros(len(blocked_at), np.int64), np.zeros(len(blocked_at), np.uint64))
    free, shut = [nothing], [nothing]
    for last in range(edges):
        best = {0: free[last], RIGHT_WALL: shut[last]}  # so far, the last edge is retired
        for first in range(last + 1):
            piece = next(pieces)
            for walls, worths in zip(WALL_CHOICES, piece_worths, strict=True):
                before = free[first] if walls & LEFT_WALL else shut[first]
                flags = np.uint64(FIRST << 4 * first | (LAST | walls) << 4 * last)
                offer = _Best(before.totals + worths[piece], before.rules | flags)
                best[walls & RIGHT_WALL] = best[walls & RIGHT_WALL].or_else(offer)
        free.append(best[0].or_else(best[RIGHT_WALL]))
        shut.append(best[RIGHT_WALL].or_else(free[-1], blocked_at == 2 * last + 1))
    return free[-1]
