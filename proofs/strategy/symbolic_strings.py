"""Symbolic strings. Everything here runs under `cases.explore`, where a comparison may split the case."""

import operator
from collections.abc import Callable, Iterator
from math import lcm
from typing import Any, NamedTuple

from proofs.strategy.symbols import surely_nonnegative
from strings_game.errors import InputError
from strings_game.layout_search import Walls
from strings_game.strategy.expressions import Values, whole
from strings_game.strategy.patterns import Pattern, Run

MAX_UNROLLED = 64


class Segment(NamedTuple):
    """Entry p is block[p % len(block)] + slope * p. A run has a block of one, and a repeat has slope 0.

    The length is at least 1.
    """

    block: tuple[Any, ...]
    slope: int
    length: Any

    def entry(self, offset: Any) -> Any:
        if len(self.block) == 1:
            return self.block[0] + self.slope * offset
        return self.block[offset % len(self.block)]

    def part(self, offset: Any, length: Any) -> "Segment":
        return Segment(tuple(self.entry(offset + p) for p in range(len(self.block))), self.slope, length)

    def opening(self, count: int) -> Iterator[Any]:
        """The first entries, `count` at most."""
        for offset in range(count):
            if offset and offset >= self.length:
                return
            yield self.entry(offset)


SymbolicString = tuple[Segment, ...]

_ZERO = Segment((0,), 0, 1)


def from_pattern(pattern: Pattern, values: Values) -> SymbolicString:
    """The same types as `pattern.string(values)`. A pattern's walls never vary, so they are kept apart."""
    segments = []
    for part in pattern.parts:
        if isinstance(part, Run):
            first, *corners = (whole(corner, values) for corner in part.corners)
            segments += _run(first, corners)
        else:
            times = whole(part.times, values)
            if times < 0:
                raise InputError("a block is repeated a negative number of times")
            block = tuple(whole(entry, values) for entry in part.block)
            if times > 0:
                segments.append(Segment(block, 0, times * len(block)))
    return tuple(segments)


def _run(first: Any, corners: list[Any]) -> list[Segment]:
    if not corners:
        return [Segment((first,), 0, 1)]
    segments: list[Segment] = []
    for corner in corners:
        slope = -1 if surely_nonnegative(first - corner) or corner < first else 1
        distance = slope * (corner - first)
        if not segments:
            segments.append(Segment((first,), slope, distance + 1))
        elif distance > 0:
            segments.append(Segment((first + slope,), slope, distance))
        first = corner
    return segments


def length(string: SymbolicString) -> Any:
    return sum(segment.length for segment in string)


def with_offsets(string: SymbolicString) -> Iterator[tuple[Any, Segment]]:
    offset = 0
    for segment in string:
        yield offset, segment
        offset = offset + segment.length


def augmented(string: SymbolicString) -> SymbolicString:
    return tuple(segment._replace(block=tuple(t + 1 for t in segment.block)) for segment in string)


def playable(string: SymbolicString, walls: Walls) -> tuple[int, Any]:
    """The first and the last position that a move may use. The edge at a wall must be retired."""
    left, right = walls
    return (2 if left else 0), length(string) - (3 if right else 1)


def extended(string: SymbolicString, walls: Walls) -> SymbolicString:
    if any(walls):
        first, last = playable(string, walls)
        string = stretch(string, first, last + 1)
    return (_ZERO, *augmented(string), _ZERO)


def unrolled(string: SymbolicString) -> SymbolicString:
    """The same string, with each repeat that is known to be short written out."""
    segments: list[Segment] = []
    for segment in string:
        if len(segment.block) > 1 and surely_nonnegative(MAX_UNROLLED - segment.length):
            segments += [Segment((entry,), 0, 1) for entry in segment.opening(MAX_UNROLLED)]
        else:
            segments.append(segment)
    return tuple(segments)


def backwards(string: SymbolicString) -> SymbolicString:
    return tuple(
        Segment(
            tuple(each.entry(each.length - 1 - p) for p in range(len(each.block))), -each.slope, each.length
        )
        for each in reversed(string)
    )


def stretch(string: SymbolicString, start: Any, stop: Any) -> SymbolicString:
    """The entries from `start` up to, but without, `stop`."""
    segments = []
    for offset, segment in with_offsets(string):
        end = offset + segment.length
        if start < end and offset < stop:
            first = start if surely_nonnegative(start - offset) else max(offset, start)
            last = stop if surely_nonnegative(end - stop) else min(end, stop)
            if first < last:
                segments.append(segment.part(first - offset, last - first))
    return tuple(segments)


def extremes(string: SymbolicString) -> Iterator[Any]:
    """Entries among which are the largest and the smallest."""
    for segment in string:
        yield from segment.opening(len(segment.block))
        if segment.slope:
            yield segment.entry(segment.length - 1)


def reaches(string: SymbolicString, k: Any) -> bool:
    return any(entry >= k for entry in extremes(string))


def is_string(string: SymbolicString, k: Any) -> bool:
    """Whether `strings.check` would pass it under the budget k."""
    if (
        not string
        or length(string) % 2 == 0
        or string[0].entry(0) != 0
        or string[-1].entry(string[-1].length - 1) != 0
    ):
        return False
    for offset, segment in with_offsets(string):
        # The parities of a run alternate by themselves, and those of a repeat recur after two blocks.
        entries = segment.opening(1 if segment.slope else 2 * len(segment.block))
        if any((entry + offset + p) % 2 != 0 for p, entry in enumerate(entries)):
            return False
    return all(0 <= entry <= k for entry in extremes(string))


def same(
    left: SymbolicString,
    right: SymbolicString,
    equal: Callable[[Any, Any], bool] = operator.eq,
    cuts: bool = False,
) -> bool:
    """Whether the strings agree entry by entry. With `cuts`, a 0 on the left stands for any type."""
    if not equal(length(left), length(right)):
        return False
    mine, theirs = list(reversed(left)), list(reversed(right))
    while mine:
        if not theirs:
            return False
        a, b = mine.pop(), theirs.pop()
        shared = b.length if surely_nonnegative(a.length - b.length) else min(a.length, b.length)
        # On each residue of the common period both are linear, so two periods settle the rest.
        count = lcm(len(a.block), len(b.block)) * (1 if a.slope == b.slope else 2)
        for p, entry in enumerate(a._replace(length=shared).opening(count)):
            if not (cuts and not a.slope and entry == 0) and not equal(entry, b.entry(p)):
                return False
        for segment, rest in ((a, mine), (b, theirs)):
            if segment.length > shared:
                rest.append(segment.part(shared, segment.length - shared))
    return True
