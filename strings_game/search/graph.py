"""Rules as a graph on numbered strings, and the worths that they prove at one ratio."""

from typing import NamedTuple

import numpy as np

from strings_game.search.jit import Array, inner, kernel, zeros

START, BLOCKED = 0, 1

# Places in Graph.state.
P, Q, STRINGS, RULES, WAITING, LOGGED = range(6)

# Kinds of entry in a log. A cycle has one entry for each of its rules.
PLAY, CYCLE, CYCLE_GOES_ON = range(3)

BYTES_PER_STRING, BYTES_PER_RULE, BYTES_PER_RESULT = 33, 9, 12


class Graph(NamedTuple):
    state: Array
    # For each string:
    worth: Array
    chosen: Array  # the rule that raised it last, or -1
    last_use: Array  # its latest place among the results, plus 1
    queued: Array
    visit: Array  # the cycle search's count of the results tried, plus 1; -1 once it is finished
    queue: Array  # this generation of raised strings, then the next
    stack: Array
    # For each rule:
    head: Array
    first: Array  # its results are those from first[rule] to first[rule + 1]
    off: Array
    # For each result:
    result: Array
    owner: Array
    earlier_use: Array


def new_graph(strings: int, rules: int, results: int) -> Graph:
    """An empty graph with room for so many of each."""
    return Graph(
        state=np.array([0, 1, 2, 0, 0, 0]),
        worth=zeros(np.int64, strings),
        chosen=zeros(np.int32, strings),
        last_use=zeros(np.int32, strings),
        queued=zeros(np.uint8, strings),
        visit=zeros(np.int32, strings),
        queue=zeros(np.int32, 2 * strings),
        stack=zeros(np.int32, strings),
        head=zeros(np.int32, rules),
        first=zeros(np.int32, rules + 1),
        off=zeros(np.uint8, rules),
        result=zeros(np.int32, results),
        owner=zeros(np.int32, results),
        earlier_use=zeros(np.int32, results),
    )


NO_LOG = np.zeros((0, 2), np.int32)


@kernel
def add_rule(graph: Graph, string: int, results: Array) -> int:
    rule = graph.state[RULES]
    place = graph.first[rule]
    for result in results:
        graph.result[place], graph.owner[place] = result, rule
        graph.earlier_use[place] = graph.last_use[result]
        place += 1
        graph.last_use[result] = place
    graph.head[rule], graph.first[rule + 1] = string, place
    graph.state[RULES] += 1
    return rule


@inner
def reply(graph: Graph, rule: int) -> int:
    total = -graph.state[P]
    for place in range(graph.first[rule], graph.first[rule + 1]):
        total += graph.worth[graph.result[place]]
    return min(total, graph.state[Q])


@inner
def raise_to(graph: Graph, string: int, worth: int) -> None:
    graph.worth[string] = worth
    if not graph.queued[string]:
        graph.queued[string] = 1
        graph.queue[graph.state[WAITING]] = string
        graph.state[WAITING] += 1


@inner
def _note(graph: Graph, log: Array, rule: int, kind: int) -> None:
    if graph.state[LOGGED] < len(log):
        log[graph.state[LOGGED], 0], log[graph.state[LOGGED], 1] = rule, kind
    graph.state[LOGGED] += 1


@inner
def _raise_cycles(graph: Graph, log: Array) -> None:
    """Raise the cycles of chosen rules. Each gains on every lap, since a strict raise closed it."""
    q, worth, visit, stack = graph.state[Q], graph.worth, graph.visit, graph.stack
    for string in range(graph.state[STRINGS]):
        visit[string] = 0 if graph.chosen[string] >= 0 and worth[string] < q else -1
    for root in range(graph.state[STRINGS]):
        if visit[root]:
            continue
        top, stack[0], visit[root] = 0, root, 1
        while top >= 0:
            string = stack[top]
            place = graph.first[graph.chosen[string]] + visit[string] - 1
            if place == graph.first[graph.chosen[string] + 1]:
                visit[string] = -1
                top -= 1
                continue
            visit[string] += 1
            result = graph.result[place]
            if visit[result] == 0:
                top += 1
                stack[top], visit[result] = result, 1
            elif visit[result] > 0:
                bottom, room = top, q - worth[string]
                while stack[bottom] != result:
                    bottom -= 1
                    room = min(room, q - worth[stack[bottom]])
                for level in range(bottom, top + 1 if room else bottom):
                    raise_to(graph, stack[level], worth[stack[level]] + room)
                    _note(graph, log, graph.chosen[stack[level]], CYCLE if level == bottom else CYCLE_GOES_ON)


@kernel
def propagate(graph: Graph, log: Array) -> bool:
    """Pass on the raises that wait, until none is left or the ratio is beaten. True if it is."""
    state, queue = graph.state, graph.queue
    work = 0
    while state[WAITING] and graph.worth[START] <= 0:
        generation = state[WAITING]
        for turn in range(generation):
            graph.queued[queue[turn]] = 0
            use = graph.last_use[queue[turn]]
            while use:
                rule = graph.owner[use - 1]
                use = graph.earlier_use[use - 1]
                work += 1
                worth = reply(graph, rule)
                if worth > graph.worth[graph.head[rule]] and not graph.off[rule]:
                    raise_to(graph, graph.head[rule], worth)
                    graph.chosen[graph.head[rule]] = rule
                    _note(graph, log, rule, PLAY)
        state[WAITING] -= generation
        for turn in range(state[WAITING]):
            queue[turn] = queue[generation + turn]
        # A log must not go round a cycle lap by lap, so it looks for cycles after every generation.
        if len(log) or work > state[STRINGS]:
            work = 0
            _raise_cycles(graph, log)
    return graph.worth[START] > 0


@kernel
def beats(graph: Graph, p: int, q: int, log: Array) -> bool:
    """Work out the worths afresh for delta = p/q. True if the rules beat that ratio."""
    state = graph.state
    state[P], state[Q], state[WAITING], state[LOGGED] = p, q, 0, 0
    for string in range(state[STRINGS]):
        graph.worth[string], graph.chosen[string], graph.queued[string] = -p, -1, 0
    raise_to(graph, BLOCKED, q)
    return propagate(graph, log)
