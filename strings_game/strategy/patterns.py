"""Patterns: strings whose runs rise, fall or repeat, and the ranges of their indices."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from strings_game.allowance import TooMuchWork
from strings_game.errors import InputError
from strings_game.strategy.expressions import Comparison, Expr, Values, evaluate, whole
from strings_game.strings import String, check, with_walls

MAX_LENGTH = 100_000
NO_WALLS = (False, False)


class Run(NamedTuple):
    """From each corner to the next in steps of one, each corner once. A single type has one corner."""

    corners: tuple[Expr, ...]


class Repeat(NamedTuple):
    block: tuple[Expr, ...]
    times: Expr


class Pattern(NamedTuple):
    text: str
    parts: tuple[Run | Repeat, ...]
    walls: tuple[bool, bool] = NO_WALLS

    def expressions(self) -> Iterator[Expr]:
        for part in self.parts:
            yield from part.corners if isinstance(part, Run) else (*part.block, part.times)

    def string(self, values: Values) -> String:
        types: list[int] = []
        for part in self.parts:
            if isinstance(part, Run):
                first, *corners = (whole(corner, values) for corner in part.corners)
                types.append(first)
                for corner in corners:
                    self._check_length(len(types) + abs(corner - types[-1]))
                    step = 1 if corner >= types[-1] else -1
                    types += range(types[-1] + step, corner + step, step)
            else:
                times = whole(part.times, values)
                if times < 0:
                    raise InputError(f"{self.text} repeats a block {times} times")
                self._check_length(len(types) + times * len(part.block))
                types += [whole(entry, values) for entry in part.block] * times
        if not types:
            raise InputError(f"{self.text} is empty")
        if types[0] or types[-1]:
            check(tuple(types))  # before an end can be taken for a wall, or be replaced by one
        return with_walls(tuple(types), *self.walls)

    def _check_length(self, length: int) -> None:
        if length > MAX_LENGTH:
            raise TooMuchWork(f"{self.text} is longer than the limit of {MAX_LENGTH:,} edges")


class Range(NamedTuple):
    """low, low + step, ... as far as high. It is empty if high is below low."""

    name: str
    low: Expr
    high: Expr
    step: int


class Scope(NamedTuple):
    """The `for` and `if` of a line."""

    ranges: tuple[Range, ...]
    conditions: tuple[Comparison, ...]

    def expressions(self) -> Iterator[Expr]:
        yield from (end for each in self.ranges for end in (each.low, each.high))
        yield from (side for each in self.conditions for side in (each.left, each.right))

    def instances(self, values: Values, spend: Callable[[int], None]) -> Iterator[Values]:
        """`values` with each admissible choice of the indices. `spend` hears of the work beforehand."""
        if not self.ranges:
            if all(condition.holds(values) for condition in self.conditions):
                yield values
            return
        first, inner = self.ranges[0], self._replace(ranges=self.ranges[1:])
        low, high = whole(first.low, values), math.floor(evaluate(first.high, values))
        spend(max(0, (high - low) // first.step + 1))
        for index in range(low, high + 1, first.step):
            yield from inner.instances({**values, first.name: index}, spend)

    def admits(self, values: Values) -> bool:
        """Whether `values` is one of the instances."""
        for each in self.ranges:
            index, low, high = values[each.name], whole(each.low, values), evaluate(each.high, values)
            if index < low or index > high or (index - low) % each.step != 0:
                return False
        return all(condition.holds(values) for condition in self.conditions)


class Member(NamedTuple):
    """One line of a class: its strings are counted by counter[indices]."""

    place: str
    counter: str
    indices: tuple[str, ...]
    pattern: Pattern
    scope: Scope


class Rule(NamedTuple):
    """`results` is None for a rule that extends. With `retire`, matched edges may be left over.

    Extending a string with walls retires the edges at them.
    """

    place: str
    text: str
    pattern: Pattern
    results: tuple[Pattern, ...] | None
    retire: bool
    scope: Scope
