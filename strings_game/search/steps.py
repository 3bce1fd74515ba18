"""From a graph of rules to its best ratio, and to few steps that prove it."""

from fractions import Fraction

import numpy as np

from strings_game.search.graph import (
    BLOCKED,
    CYCLE_GOES_ON,
    LOGGED,
    NO_LOG,
    PLAY,
    START,
    STRINGS,
    Graph,
    P,
    Q,
    beats,
    reply,
)
from strings_game.search.jit import Array, kernel

# The best delta is bracketed to within 1 / FINE, which tells apart all denominators up to a million.
FINE = 1 << 40


def bracket(graph: Graph, low: Fraction, scale: int) -> Fraction:
    """The largest multiple of 1 / scale that the graph beats, given that it beats `low`. 0 if there is none."""
    beaten, stride = int(low * scale), max(1, scale >> 10)
    while beats(graph, beaten + stride, scale, NO_LOG):
        beaten, stride = beaten + stride, 2 * stride
    while stride > 1:
        stride //= 2
        if beats(graph, beaten + stride, scale, NO_LOG):
            beaten += stride
    return Fraction(beaten, scale)


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from low to high, both included."""
    whole = -(-low // 1)
    if whole <= high:
        return Fraction(whole)
    return whole - 1 + 1 / simplest(1 / (high - whole + 1), 1 / (low - whole + 1))


def best_delta(graph: Graph, low: Fraction) -> tuple[Fraction, Fraction]:
    """The best delta that the graph proves, and one that it beats, below it by a hair."""
    below = bracket(graph, low, FINE)
    return simplest(below + Fraction(1, FINE * FINE), below + Fraction(1, FINE)), below


def needed_steps(graph: Graph, delta: Fraction) -> Array | None:
    """The rows (rule, kind) of the steps by which the graph beats delta, or None if it does not."""
    log = np.empty((1024 + 32 * graph.state[STRINGS], 2), np.int32)
    while beats(graph, delta.numerator, delta.denominator, log):
        if graph.state[LOGGED] <= len(log):
            return _needed(graph, log[: graph.state[LOGGED]])
        log = np.empty((graph.state[LOGGED], 2), np.int32)
    return None


def thin(graph: Graph, steps: Array, delta: Fraction, effort: int) -> Array | None:
    """Drop each step that delta can do without, until `effort` steps have been replayed.

    Unlike a delta that is beaten, this one need only be reached. None if the steps do not reach it.
    """
    p, q = delta.numerator, delta.denominator
    if not _replay(graph, p, q, steps, 0, 0):
        return None
    end = len(steps)
    while end and effort > 0:
        first = end - 1
        while steps[first, 1] == CYCLE_GOES_ON:
            first -= 1
        effort -= len(steps)
        if _replay(graph, p, q, steps, first, end):
            steps = np.concatenate((steps[:first], steps[end:]))
        end = first
    return steps


def _needed(graph: Graph, log: Array) -> Array:
    keep = np.zeros(len(log), np.bool_)
    _mark(graph, log, np.zeros(graph.state[STRINGS], np.bool_), keep)
    return log[keep]


@kernel
def _mark(graph: Graph, log: Array, needed: Array, keep: Array) -> None:
    needed[START] = True
    end = len(log)
    while end:
        first, wanted = end - 1, needed[graph.head[log[end - 1, 0]]]
        while log[first, 1] == CYCLE_GOES_ON:
            first -= 1
            wanted |= needed[graph.head[log[first, 0]]]
        for row in range(first, end if wanted else first):
            rule = log[row, 0]
            keep[row] = True
            needed[graph.head[rule]] = log[row, 1] != PLAY
            for place in range(graph.first[rule], graph.first[rule + 1]):
                needed[graph.result[place]] = True
        end = first


@kernel
def _replay(graph: Graph, p: int, q: int, steps: Array, gap: int, gap_end: int) -> bool:
    """Whether the steps outside the gap are all legal and leave the string 0 worth at least 0."""
    worth = graph.worth
    graph.state[P], graph.state[Q] = p, q
    for string in range(graph.state[STRINGS]):
        worth[string] = -p
    worth[BLOCKED] = q
    first = 0
    while first < len(steps):
        end = first + 1
        while end < len(steps) and steps[end, 1] == CYCLE_GOES_ON:
            end += 1
        if gap <= first < gap_end:
            pass
        elif steps[first, 1] == PLAY:
            string = graph.head[steps[first, 0]]
            worth[string] = max(worth[string], reply(graph, steps[first, 0]))
        else:
            room = q + p
            for row in range(first, end):
                string = graph.head[steps[row, 0]]
                if reply(graph, steps[row, 0]) < worth[string]:
                    return False
                room = min(room, q - worth[string])
            for row in range(first, end):
                worth[graph.head[steps[row, 0]]] += room
        first = end
    return worth[START] >= 0
