"""The lemmas found so far, and how a rule for one string becomes a lemma for many."""

from typing import NamedTuple

import numpy as np

from strings_game.search import graph as graphs
from strings_game.search.graph import BLOCKED, START, STRINGS, Graph, P, Q, add_rule, raise_to
from strings_game.search.jit import ZERO, Array, inner, kernel, zeros
from strings_game.search.keys import BUFFER, BYTES_PER_KEY, KeySet, intern, key_set, pack, unpack
from strings_game.search.task import MAX_MATCHED, Task
from strings_game.search.trie import (
    BYTES_PER_NODE,
    CHILD,
    RULE_ROWS,
    RUNS,
    SIZE,
    Table,
    Trie,
    best_rule,
    covered,
    fill_augmented,
    insert,
    new_trie,
)

RESULTS_PER_RULE = 3
BYTES_PER_LEMMA = (
    BYTES_PER_KEY
    + graphs.BYTES_PER_STRING
    + graphs.BYTES_PER_RULE
    + RESULTS_PER_RULE * (graphs.BYTES_PER_RESULT + 4)
    + BYTES_PER_NODE
    + 48  # the arrays below, and those that sort the lemmas
)


class Lemmas(NamedTuple):
    strings: KeySet  # numbered as in the graph
    graph: Graph
    trie: Trie
    groups: Array  # for each result in the graph, twice its group, plus 1 if it reads its lemma backwards
    # For each lemma:
    matched: Array
    height: Array  # the sum of its types, which is more than that of any lemma within it
    used: Array  # the last round in which a best rule had it
    # For each group:
    allowed: Array  # whether the limits let a rule have it
    within: Array  # whether a lemma matched to it may stand for the whole string in any rule
    any_runs: bool
    work: Array


def new_lemmas(task: Task, capacity: int) -> Lemmas:
    runs = task.max_runs or task.max_matched
    any_runs = 2 * runs > task.max_matched
    allowed = (task.max_matched >= SIZE) & (runs >= RUNS)
    return Lemmas(
        strings=key_set(capacity),
        graph=graphs.new_graph(capacity, capacity, RESULTS_PER_RULE * capacity),
        trie=new_trie(capacity),
        groups=zeros(np.int32, RESULTS_PER_RULE * capacity),
        matched=zeros(np.uint8, capacity),
        height=zeros(np.int16, capacity),
        used=zeros(np.int32, capacity),
        allowed=allowed,
        # Leaving out an inner edge may add a run to the group that made the string.
        within=allowed if any_runs else RUNS <= 1,
        any_runs=any_runs,
        work=np.zeros((5, BUFFER), np.int64),
    )


@inner
def has_room(lemmas: Lemmas) -> bool:
    """Whether one more lemma and its rule are sure to fit."""
    graph, rules = lemmas.graph, lemmas.graph.state[graphs.RULES]
    return (
        rules + 3 < len(graph.head)
        and graph.first[rules] + RULE_ROWS < len(graph.result)
        and lemmas.trie.size[0] + 2 * MAX_MATCHED < len(lemmas.trie.nodes)
    )


@inner
def _name(lemmas: Lemmas, string: Array, m: int) -> int:
    """The reading that spells the string."""
    odd, even, backwards = pack(string, (1 << m) - 1)
    graph, lemma = lemmas.graph, intern(lemmas.strings, odd, even)
    if lemma == graph.state[STRINGS]:
        graph.state[STRINGS] += 1
        graph.worth[lemma], graph.chosen[lemma] = -graph.state[P], -1
    lemmas.matched[lemma], lemmas.height[lemma] = m, 0
    for place in range(2 * m):
        lemmas.height[lemma] += string[place]
    return 2 * lemma + backwards


@inner
def rule_worth(graph: Graph, rule: Array) -> int:
    total, row = -graph.state[P], 0
    while rule[row, 0]:
        total += graph.worth[rule[row, 1] >> 1]
        row += 1
    return min(total, graph.state[Q])


@inner
def learn(lemmas: Lemmas, m: int, rule: Array, now: int) -> tuple[int, int]:
    """Add the lowest and shortest string on which a rule for m matched edges works, as a lemma.

    Returns the matched edges that the lemma keeps, and its reading.
    """
    graph, work = lemmas.graph, lemmas.work
    wanted, place_of, string, spelt, results = work[0], work[1], work[2], work[3], work[4]
    for place in range(2 * m + 3):
        wanted[place] = place & 1
    rows = busy = 0
    while rule[rows, 0]:
        unpack(lemmas.strings.keys, rule[rows, 1] >> 1, rule[rows, 1] & 1, spelt)
        place = 0
        for j in range(m + 1):
            if rule[rows, 0] >> j & 1:
                wanted[2 * j] = spelt[place + 1] - 1
                if spelt[place]:
                    wanted[2 * j - 1] = spelt[place] - 1
                place += 2
        busy |= rule[rows, 0]
        results[rows] = rule[rows, 1] >> 1
        rows += 1

    # An edge that the rule retires is needed only to keep a type above 0 off an end or off a join.
    n = kept = previous = 0
    for j in range(m + 1):
        if not busy >> j & 1:
            if n and not wanted[2 * previous] and (lemmas.any_runs or not busy >> j):
                continue
            if j < m and not wanted[2 * j + 2] and (lemmas.any_runs or not n):
                continue
        if n:
            string[2 * n - 1] = wanted[2 * j - 1]
            kept |= 1 << (j - 1 if wanted[2 * j] else previous)
        string[2 * n], place_of[j], previous = wanted[2 * j], n, j
        n += 1

    reading = _name(lemmas, string, n - 1)
    lemma, backwards, worth = reading >> 1, reading & 1, rule_worth(graph, rule)
    if worth > graph.worth[lemma]:
        number = add_rule(graph, lemma, results[:rows])
        for row in range(rows):
            group = 0
            for j in range(m + 1):
                if rule[row, 0] >> j & 1:
                    group |= 1 << (n - 1 - place_of[j] if backwards else place_of[j])
            lemmas.groups[graph.first[number] + row] = 2 * group + ((rule[row, 1] ^ backwards) & 1)
        graph.chosen[lemma] = number
        raise_to(graph, lemma, worth)
    lemmas.used[lemma] = now
    insert(lemmas.trie, lemmas.strings.keys, lemma, graph.worth[lemma], spelt)
    return kept, reading


@inner
def study(lemmas: Lemmas, table: Table, m: int, now: int) -> None:
    """Learn the best rule for `table.string`, unless a lemma already says as much."""
    fill_augmented(table, lemmas.trie, m, lemmas.allowed)
    best_rule(table, (2 << m) - 1, table.rule)
    worth = rule_worth(lemmas.graph, table.rule)
    if worth > 0 and not covered(table, lemmas.trie, table.string, m, lemmas.within, worth):
        learn(lemmas, m, table.rule, now)


@kernel
def begin(lemmas: Lemmas, table: Table, k: int) -> None:
    """Learn to pump one edge from type 0 to k, by 0,t,0 and 0,1,t,1,0 in turn. That gives delta = 1/k."""
    graph, string = lemmas.graph, table.string
    graph.state[P], graph.state[Q] = 1, k + 1
    graph.worth[START], graph.worth[BLOCKED] = -1, k + 1
    intern(lemmas.strings, ZERO, ZERO)
    for t in range(k, -1, -1):
        m = 2 - t % 2 if t else 0
        for place in range(2 * m + 1):
            string[place] = t if place == m else place & 1
        if t == k:
            _name(lemmas, string, m)
            insert(lemmas.trie, lemmas.strings.keys, ZERO + BLOCKED, k + 1, lemmas.work[3])
        else:
            study(lemmas, table, m, ZERO)


@kernel
def rebuild(lemmas: Lemmas, table: Table, candidates: Array, live: Array) -> bool:
    """Refill the trie with the candidates, given by rising height, that no other makes needless.

    Marks those as `live`. False if they do not fit.
    """
    trie, keys = lemmas.trie, lemmas.strings.keys
    trie.size[0], trie.nodes[0, CHILD] = 1, 0
    for each in candidates:
        if not has_room(lemmas):
            return False
        lemma = np.int64(each)
        m, worth = unpack(keys, lemma, ZERO, table.string), lemmas.graph.worth[lemma]
        live[lemma] = not covered(table, trie, table.string, m, lemmas.within, worth)
        if live[lemma]:
            insert(trie, keys, lemma, worth, table.string)
    return True
