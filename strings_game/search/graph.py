"""A graph of rules in the kernel: its best delta, and few steps that prove it."""

from array import array
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from fractions import Fraction
from typing import NamedTuple

from strings_game.search.native import kernel

START, BLOCKED = 0, 1
PLAY, CYCLE, CYCLE_GOES_ON = range(3)

# The best delta is bracketed to within 1 / FINE, which tells apart all denominators up to a million.
FINE = 1 << 40

# Rules that beat these shares of the best delta may shorten the game.
SHORTCUT_SHARES = [Fraction(percent, 100) for percent in range(91, 100)]
SHORTCUT_SCALE = 1 << 22


class Step(NamedTuple):
    """A cycle has one for each of its rules."""

    rule: int
    kind: int


class Graph:
    def __init__(self, address: int) -> None:
        self.address, self.kernel = address, kernel()

    def beats(self, delta: Fraction) -> bool:
        return self.kernel.graph_beats(self.address, delta.numerator, delta.denominator)

    def propagate(self) -> bool:
        """Pass on what was learnt since `beats`. True if its delta is now beaten."""
        return self.kernel.graph_propagate(self.address)

    def switch(self, rule: int, on: bool) -> None:
        self.kernel.graph_switch(self.address, rule, on)

    def bracket(self, low: Fraction, scale: int) -> Fraction:
        """The largest multiple of 1 / scale that is beaten, given that `low` is. 0 if there is none."""
        beaten, stride = int(low * scale), max(1, scale >> 10)
        while self.beats(Fraction(beaten + stride, scale)):
            beaten, stride = beaten + stride, 2 * stride
        while stride := stride // 2:
            if self.beats(Fraction(beaten + stride, scale)):
                beaten += stride
        return Fraction(beaten, scale)

    def best_delta(self, low: Fraction) -> tuple[Fraction, Fraction]:
        """The best delta that the rules prove, and one that they beat, below it by a hair."""
        below = self.bracket(low, FINE)
        return simplest(below + Fraction(1, FINE * FINE), below + Fraction(1, FINE)), below

    def trace(self, delta: Fraction) -> list[Step]:
        """The steps by which a delta is beaten. The kernel keeps them too."""
        count = self.kernel.graph_trace(self.address, delta.numerator, delta.denominator)
        if count < 0:
            raise MemoryError
        return self._steps(count)

    def useful_rules(self, below: Fraction) -> list[int]:
        """The rules that beat a delta, and those that beat lower ones sooner."""
        lower = [Fraction(int(below * share * SHORTCUT_SCALE), SHORTCUT_SCALE) for share in SHORTCUT_SHARES]
        return sorted({step.rule for delta in (below, *lower) for step in self.trace(delta)})

    def thin(self, delta: Fraction, effort: int) -> list[Step] | None:
        """Those of the traced steps that it takes to reach delta, or None if they do not."""
        count = self.kernel.graph_thin(self.address, delta.numerator, delta.denominator, effort)
        return None if count < 0 else self._steps(count)

    def worth(self, string: int) -> Fraction:
        """What the steps left by `thin` make a string worth."""
        return Fraction(*(self.kernel.graph_worth(self.address, each) for each in (string, BLOCKED)))

    def scaled_worths(self, strings: int) -> list[int]:
        """The worths after `beats` has said no, times its delta's denominator."""
        return [self.kernel.graph_worth(self.address, string) for string in range(strings)]

    def _steps(self, count: int) -> list[Step]:
        entries = self.kernel.graph_steps(self.address)[: 2 * count]
        return list(map(Step, entries[::2], entries[1::2]))


def graph_of(strings: int, rules: Sequence[tuple[int, Sequence[int]]]) -> AbstractContextManager[Graph]:
    """The graph of rules that are given as the numbers of their string and their results."""
    entries = (entry for string, results in rules for entry in (string, len(results), *results))
    return packed_graph(strings, array("i", entries))


@contextmanager
def packed_graph(strings: int, entries: "array[int]") -> Iterator[Graph]:
    """`entries` has, rule after rule, the string, the number of results, and those."""
    address = kernel().graph_new(strings, *entries.buffer_info())
    if not address:
        raise MemoryError
    try:
        yield Graph(address)
    finally:
        kernel().graph_free(address)


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from low to high, both included.

    >>> simplest(Fraction(42, 100), Fraction(43, 100))
    Fraction(3, 7)
    """
    whole = -(-low // 1)
    if whole <= high:
        return Fraction(whole)
    return whole - 1 + 1 / simplest(1 / (high - whole + 1), 1 / (low - whole + 1))
