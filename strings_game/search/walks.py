"""Walks: play on from a string by nearly best rules, then learn from the strings met, last one first.

Walking only reads the lemmas and draws on the walk's own number, so threads can share a batch of walks
and the outcome does not depend on how many there are.
"""

import math
from typing import NamedTuple

import numpy as np

from strings_game.search.graph import P, Q
from strings_game.search.jit import ZERO, Array, inner, kernel
from strings_game.search.keys import unpack
from strings_game.search.lemmas import Lemmas, has_room, learn, rule_worth
from strings_game.search.trie import RULE_ROWS, SIZE, Table, best_rule, fill_augmented

# In units of 1/1024 of a blocked string's worth: the most that a walk's temperature can be, and the bonus
# for each edge that it keeps, since an edge that no lemma has a use for may yet find one.
HEAT, BONUS = 60, 10

# Quantiles of the Gumbel distribution, times 256. The best of the scores plus such noise is a softmax draw.
NOISE = np.array([round(-256 * math.log(-math.log((i + 0.5) / 4096))) for i in range(4096)], np.int16)

BEST, BESIDE = 0, 1


class Trails(NamedTuple):
    """A batch of walks. All but `length` have an entry for each step of each walk."""

    length: Array
    matched: Array
    known: Array  # the worth that the lemmas gave the string before
    followed: Array  # the group that the walk went on with
    rules: Array  # the BEST rule, and the best for the edges BESIDE the group followed


def new_trails(walks: int, steps: int) -> Trails:
    matched, known, followed = np.zeros((3, walks, steps), np.int64)
    rules = np.zeros((walks, steps, 2, RULE_ROWS, 2), np.int32)
    return Trails(np.zeros(walks, np.int64), matched, known, followed, rules)


@inner
def _stir(state: int) -> int:
    """The next state of a generator; its bits from 32 to 62 are random."""
    state = state * 0x2545F4914F6CDD1D + 0x14057B7EF767814F
    return (state ^ state >> 29 & 0x7FFFFFFFF) * 0x1B03738712FAD5C9


@inner
def _choose(lemmas: Lemmas, table: Table, edges: int, heat: int, state: int) -> int:
    """A group whose worth can still rise and that goes well with the other edges, or 0."""
    q, worth = lemmas.graph.state[Q], table.worth
    bonus, stride = q * BONUS >> 10, _stir(state) | 1
    best, choice = -(1 << 60), 0
    for each in range(1, edges + 1):
        group = np.uint64(each)
        state = state * 0x2545F4914F6CDD1D + stride
        noise = heat * NOISE[np.uint64(state >> 50 & 4095)] >> 8
        score = worth[group] + worth[np.uint64(edges - each)] + bonus * SIZE[group] + noise
        if score > best and lemmas.allowed[group] and worth[group] < q:
            best, choice = score, each
    return choice


@kernel
def walk(
    lemmas: Lemmas, table: Table, trails: Trails, roots: Array, seed: int, lane: int, lanes: int
) -> None:
    """Make this lane's share of a batch of walks, each from one of the roots."""
    p, q = lemmas.graph.state[P], lemmas.graph.state[Q]
    for number in range(lane, len(trails.length), lanes):
        state = _stir(_stir(seed + number))
        m = unpack(lemmas.strings.keys, roots[(state >> 32 & 0x7FFFFFFF) % len(roots)], ZERO, table.string)
        state = _stir(state)
        heat, known = q * HEAT * (state >> 32 & 1023) >> 20, 0
        for step in range(trails.matched.shape[1]):
            edges, rules = (2 << m) - 1, trails.rules[number, step]
            fill_augmented(table, lemmas.trie, m, lemmas.allowed)
            state = _stir(state)
            full = best_rule(table, edges, rules[BEST]) >= q + p
            group = 0 if full else _choose(lemmas, table, edges, heat, state)
            trails.length[number] = step + 1
            trails.matched[number, step], trails.known[number, step] = m, known
            trails.followed[number, step] = group
            if not group:
                break
            best_rule(table, edges ^ group, rules[BESIDE])
            known, n, m = table.worth[group], m + 1, 0
            for j in range(n):
                if group >> j & 1:
                    table.string[2 * m] = table.augmented[2 * j] if group << 1 >> j & 1 else 0
                    table.string[2 * m + 1] = table.augmented[2 * j + 1]
                    m += 1
            table.string[2 * m] = 0


@inner
def _spread(bits: int, group: int) -> int:
    """The members of a group whose ranks in it are in `bits`."""
    chosen = 0
    while group:
        chosen |= (bits & 1) * (group & -group)
        group, bits = group & (group - 1), bits >> 1
    return chosen


@kernel
def learn_from(lemmas: Lemmas, trails: Trails, now: int) -> bool:
    """Learn each rule on the trails that gives a string more than was known. False if memory ran out."""
    graph = lemmas.graph
    for number in range(len(trails.length)):
        kept = reading = 0
        for step in range(trails.length[number] - 1, -1, -1):
            rule, beside = trails.rules[number, step, BEST], trails.rules[number, step, BESIDE]
            row = 0
            while rule[row, 0]:
                lemmas.used[rule[row, 1] >> 1] = now
                row += 1
            if kept:
                row = 0
                while beside[row, 0]:
                    row += 1
                beside[row, 0], beside[row, 1] = _spread(kept, trails.followed[number, step]), reading
                beside[row + 1, 0] = 0
                if rule_worth(graph, beside) > rule_worth(graph, rule):
                    rule = beside
            kept = 0
            if rule_worth(graph, rule) > trails.known[number, step]:
                if not has_room(lemmas):
                    return False
                kept, reading = learn(lemmas, trails.matched[number, step], rule, now)
    return True
