"""Lemmas in a trie, and what they say about every group of a string's matched edges.

A lemma is a string with a proved worth. Any group of edges that reads at least as high is worth as much,
by `as`, and so is any larger group, by retiring the rest. A group is a bit set of matched edges. Twice a
lemma's number, plus 1 if it is read backwards, is a *reading*.
"""

from typing import NamedTuple

import numpy as np

from strings_game.search.jit import Array, inner, zeros
from strings_game.search.keys import BUFFER, unpack
from strings_game.search.task import MAX_MATCHED

# A node stands for a matched edge and the unmatched one before it. Siblings rise by type.
# Column BEST + r holds the best worth of a lemma that ends within r more edges; the last has no limit.
CHILD, SIBLING, LABEL, READING, BEST = range(5)
REACH = 3
BYTES_PER_NODE = 32

RULE_ROWS = MAX_MATCHED + 2
GROUPS = 2 << MAX_MATCHED
SIZE = np.array([group.bit_count() for group in range(GROUPS)], np.uint8)
RUNS = SIZE[np.arange(GROUPS) & ~(np.arange(GROUPS) << 1)]


class Trie(NamedTuple):
    nodes: Array
    size: Array


class Table(NamedTuple):
    """One thread's working space, which holds the answers for one string."""

    worth: Array  # for each group, the best lemma within it
    reading: Array  # for each hit, its lemma
    hits: Array  # the groups that are worth more than all their parts; hits[0] counts them
    front: Array  # the nodes that group g reaches are front[start[g] : start[g + 1]]
    start: Array
    total: Array  # for each union of hits, their worth
    last: Array  # and the last of them
    unions: Array
    string: Array
    augmented: Array
    rule: Array


def new_trie(capacity: int) -> Trie:
    return Trie(zeros(np.uint32, capacity, BEST + REACH + 1), np.array([1]))


def new_table() -> Table:
    worth, reading, hits, start, total, last, unions = (np.zeros(GROUPS + 1, np.int32) for _ in range(7))
    string, augmented = np.zeros((2, BUFFER), np.int64)
    front, rule = zeros(np.uint32, 1 << 25), np.zeros((RULE_ROWS, 2), np.int32)
    return Table(worth, reading, hits, front, start, total, last, unions, string, augmented, rule)


@inner
def insert(trie: Trie, keys: Array, lemma: int, worth: int, string: Array) -> None:
    """Add a lemma in both directions, or raise its worth. `string` is working space."""
    nodes = trie.nodes
    for backwards in range(2):
        m = unpack(keys, lemma, backwards, string)
        node = 0
        for j in range(m):
            label = string[2 * j + 1] << 8 | string[2 * j]
            before, column = node, CHILD
            node = np.int64(nodes[before, column])
            while node and nodes[node, LABEL] < label:
                before, column = node, SIBLING
                node = np.int64(nodes[before, column])
            if not node or nodes[node, LABEL] != label:
                after, node = node, trie.size[0]
                trie.size[0] += 1
                for each in range(BEST + REACH + 1):
                    nodes[node, each] = 0
                nodes[node, SIBLING], nodes[node, LABEL], nodes[before, column] = after, label, node
            if j == m - 1 and worth > nodes[node, BEST]:
                nodes[node, READING] = 2 * lemma + backwards
            for column in range(BEST + min(m - 1 - j, REACH), BEST + REACH + 1):
                nodes[node, column] = max(nodes[node, column], worth)


@inner
def fill(table: Table, trie: Trie, string: Array, n: int, allowed: Array, floor: int) -> None:
    """Find the worth of each group of the string's n matched edges, where it is above `floor`.

    Lemmas are matched to the `allowed` groups only.
    """
    nodes, worth, front, start = trie.nodes, table.worth, table.front, table.start
    for group in range(1 << n):
        worth[group] = floor
    front[0], start[0], start[1] = 0, 0, 1
    end, hits = 1, 0
    for top in range(n):
        bit, column = 1 << top, BEST + min(n - 1 - top, REACH)
        highest, joined = string[2 * top + 1] << 8 | 255, string[2 * top]
        for rest in range(bit):
            group = bit | rest
            # Whole blocks of groups inherit from their subgroups at once; the three low bits go one by one.
            if not group & 7:
                block = group & -group
                for each in range(np.uint64(group), np.uint64(group + block)):
                    worth[each] = max(worth[each], worth[each - np.uint64(block)])
            own = np.uint64(group)
            best = inherited = np.int64(
                max(
                    worth[own],
                    worth[own & ~np.uint64(1)],
                    worth[own & ~np.uint64(2)],
                    worth[own & ~np.uint64(4)],
                )
            )
            first, last = start[np.uint64(rest)], start[np.uint64(rest + 1)]
            if first < last and allowed[own]:
                if end + trie.size[0] > len(front):
                    raise MemoryError("too many lemmas match one string")
                link = joined if 2 * rest >= bit else 0
                for place in range(np.uint64(first), np.uint64(last)):
                    node = nodes[front[place], CHILD]
                    while node and nodes[node, LABEL] <= highest:
                        front[np.uint64(end)] = node
                        fits = nodes[node, LABEL] & 255 <= link
                        if fits & (nodes[node, BEST] > best):
                            best, table.reading[own] = np.int64(nodes[node, BEST]), nodes[node, READING]
                        end += fits & (nodes[node, column] > best)
                        node = nodes[node, SIBLING]
                if best > inherited:
                    hits += 1
                    table.hits[hits] = group
            worth[own], start[own + np.uint64(1)] = best, end
    table.hits[0] = hits


@inner
def covered(table: Table, trie: Trie, string: Array, m: int, allowed: Array, worth: int) -> bool:
    """Whether a lemma within the string has at least this worth. Overwrites the table's answers."""
    fill(table, trie, string, m, allowed, worth - 1)
    return table.hits[0] > 0


@inner
def fill_augmented(table: Table, trie: Trie, m: int, allowed: Array) -> None:
    """Fill the table for the m + 1 matched edges that augmenting `table.string` leaves."""
    for place in range(2 * m + 1):
        table.augmented[place + 1] = table.string[place] + 1
    fill(table, trie, table.augmented, m + 1, allowed, 0)


@inner
def best_rule(table: Table, edges: int, rule: Array) -> int:
    """Share out `edges` among lemmas for the most worth, and return that.

    `rule` gets a row (group, reading) for each lemma, then a row with the group 0.
    """
    worth, total, unions = table.worth, table.total, table.unions
    best, shed, count, unions[0] = worth[edges], 0, 1, 0
    # The largest group takes whatever the others leave, so only the others are listed.
    for place in range(1, table.hits[0] + 1):
        hit = table.hits[place]
        room = SIZE[edges] - 2 * np.int64(SIZE[hit])
        if hit & ~edges or room < 0:
            continue
        for each in range(count):
            union, value = unions[each] | hit, total[unions[each]] + worth[hit]
            if unions[each] & hit or SIZE[unions[each]] > room or value <= total[union]:
                continue
            if not total[union]:
                unions[count] = union
                count += 1
            total[union], table.last[union] = value, hit
            if value + worth[edges ^ union] > best:
                best, shed = value + worth[edges ^ union], union
    for each in range(count):
        total[unions[each]] = 0
    rest, row = edges ^ shed, 0
    for place in range(1, table.hits[0] + 1):
        hit = table.hits[place]
        if not hit & ~rest and worth[hit] == worth[rest]:
            rule[0, 0], rule[0, 1], row = hit, table.reading[hit], 1
            break
    while shed:
        hit = table.last[shed]
        rule[row, 0], rule[row, 1] = hit, table.reading[hit]
        shed ^= hit
        row += 1
    rule[row, 0] = 0
    return best
