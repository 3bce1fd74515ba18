"""The census: the proof that no rules within the limits beat the ratio, or else the lemmas that were missing.

It lists the strings that the game can reach, short of those already worth 1. If no listed string has a
rule that gives more than the lemmas do, then no finite game gives more, by induction on its length.
"""

from typing import NamedTuple

import numpy as np

from strings_game.search.graph import P, Q
from strings_game.search.jit import ZERO, Array, inner, kernel, zeros
from strings_game.search.keys import BYTES_PER_KEY, KeySet, clear, intern, key_set, pack, slot_of, unpack
from strings_game.search.lemmas import Lemmas, has_room, study
from strings_game.search.trie import Table, best_rule, covered, fill_augmented

BYTES_PER_STRING = BYTES_PER_KEY + 4

# The groups that one batch looks at, over all of its strings.
BATCH_GROUPS = 1 << 18


class Census(NamedTuple):
    strings: KeySet
    known: Array  # for each string, a worth that the lemmas are known to give it
    # For each string of the batch:
    wanting: Array  # whether it has a better rule than the lemmas know
    news: Array  # how many of its results are not listed
    unlisted: Array  # their keys


def new_census(capacity: int, max_matched: int) -> Census:
    groups = 2 << max_matched
    batch = min(4096, BATCH_GROUPS // groups)
    wanting, news = np.zeros((2, batch), np.int32)
    return Census(
        key_set(capacity), zeros(np.int32, capacity), wanting, news, zeros(np.int64, batch, groups, 2)
    )


@inner
def _stands_in(lemmas: Lemmas, worth: Array, edges: int, group: int) -> bool:
    """Whether a larger group is worth no more. A bound on that one then holds for this one too."""
    others = edges ^ group
    while others:
        bit = others & -others
        others ^= bit
        at_an_end = bit > group or not group & (bit - 1)
        if (
            worth[group | bit] == worth[group]
            and lemmas.allowed[group | bit]
            and (lemmas.any_runs or at_an_end)
        ):
            return True
    return False


@kernel
def examine(
    lemmas: Lemmas, table: Table, census: Census, first: int, count: int, lane: int, lanes: int
) -> None:
    """Look at this lane's share of a batch of listed strings. The list and the lemmas are only read."""
    p, q, listed = lemmas.graph.state[P], lemmas.graph.state[Q], census.strings
    for place in range(count * lane // lanes, count * (lane + 1) // lanes):
        census.wanting[place] = census.news[place] = 0
        number = first + place
        if census.known[number] == q:
            continue
        m = unpack(listed.keys, number, ZERO, table.string)
        edges, news = (2 << m) - 1, 0
        fill_augmented(table, lemmas.trie, m, lemmas.allowed)
        worth = min(q, best_rule(table, edges, table.rule) - p)
        for group in range(1, edges + 1 if worth < q else 0):
            if (
                table.worth[group] < q
                and lemmas.allowed[group]
                and not _stands_in(lemmas, table.worth, edges, group)
            ):
                odd, even, _ = pack(table.augmented, group)
                if not listed.slots[slot_of(listed, odd, even)]:
                    census.unlisted[place, news, 0], census.unlisted[place, news, 1] = odd, even
                    news += 1
        census.news[place] = news
        if worth > census.known[number]:
            if covered(table, lemmas.trie, table.string, m, lemmas.within, worth):
                census.known[number] = worth
            else:
                census.wanting[place] = 1


@kernel
def absorb(lemmas: Lemmas, table: Table, census: Census, first: int, count: int, now: int) -> int:
    """List and learn what `examine` found. Returns the number of strings wanting, or -1 if memory ran out."""
    listed, wanting = census.strings, 0
    for place in range(count):
        if listed.size[0] + census.news[place] > len(listed.keys) or not has_room(lemmas):
            return -1
        for each in range(census.news[place]):
            intern(listed, census.unlisted[place, each, 0], census.unlisted[place, each, 1])
        if census.wanting[place]:
            wanting += 1
            study(lemmas, table, unpack(listed.keys, first + place, ZERO, table.string), now)
    return wanting


def restart(census: Census) -> None:
    """Leave only the string 0, whose key is two zeros and whose hash is 0, in the list."""
    listed = census.strings
    census.known[: listed.size[0]] = 0
    clear(listed)
    listed.keys[0], listed.slots[0], listed.size[0] = 0, 1, 1
