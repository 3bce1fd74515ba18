"""The checker of price tables: whole numbers, and the standard library alone.

Run it alone as `python checker.py FILE...`. docs/prices.md has the format and the proof that, if `verify`
returns, the algorithm `priced` keeps the table's ratio with arrivals and with limited departures.
"""

import heapq
import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

FORMAT = "recourse-prices"
WIDTHS = {"vertex": 2, "edge": 3, "owner": 5}  # how many types make a state of each kind
MAX_BYTES, MAX_K, MAX_STATES, MAX_UNIT = 1_000_000, 100, 2_000, 10**15
MAX_EDGE_K, MAX_STEPS, MAX_WORK, MAX_WAITING = 24, 500_000, 20_000_000, 500_000

Mark = tuple[int, ...]  # of a vertex: the highest even type at it and, with owners, the highest that it owns
State = tuple[int, ...]  # the type of a matched edge, then the marks of one or both of its ends
Node = Any  # what the rest of a path needs to know of its beginning
START, END = "start", "end"


class Invalid(Exception):
    """The table does not prove its ratio."""


class Unreadable(Invalid):
    """The file is no table that this checker knows, or is past its limits."""


class TooCostly(Invalid):
    """The knapsack ran into its limits. The ratio may be true, but it is not proved."""


class Table(NamedTuple):
    k: int
    ratio: Fraction
    kind: str
    unit: int
    prices: dict[State, int]


class Step(NamedTuple):
    """A piece of an augmenting path. It has the state `old`, and `new` once the path is applied."""

    source: Node
    target: Node
    old: State = ()
    new: State = ()


def require(condition: object, reason: str, error: type[Invalid] = Unreadable) -> None:
    if not condition:
        raise error(reason)


def no_mark(kind: str) -> Mark:
    return (0, 0) if kind == "owner" else (0,)


def edge_state(a: int, u: Mark, v: Mark) -> State:
    return (a, *min(u, v), *max(u, v))


def unmatch(e: int, u: Mark, a: int, v: Mark, f: int) -> tuple[Mark, Mark]:
    """The new marks of u and v, whose matched edge of type a lies between types e and f on a path."""
    highest_u, highest_v = max(u[0], a + 1), max(v[0], a + 1)
    if len(u) == 1:
        return (highest_u,), (highest_v,)
    if max(u[1], v[1]) >= a + 1:
        return (highest_u, u[1]), (highest_v, v[1])
    if e >= f:
        return (highest_u, a + 1), (highest_v, v[1])
    return (highest_u, u[1]), (highest_v, a + 1)


def vertex_steps(states: Iterable[State]) -> Iterator[Step]:
    """A step is a vertex, and a node is the type of the last edge."""
    yield Step(START, 0, new=(1, 0))
    yield Step(0, END, new=(1, 0))
    for a, b in states:
        for e in range(0, b + 1, 2):
            yield Step(e, a, (a, b), (e + 1, max(b, a + 1)))
            yield Step(a, e, (a, b), (e + 1, max(b, a + 1)))


def edge_steps(states: Iterable[State], free: Mark) -> Iterator[Step]:
    """Steps cross unmatched and matched edges in turns.

    A node has the last unmatched edge's type, the mark of the vertex reached, and the new mark of that
    edge's first end. It lies "before" or "after" that edge.
    """
    edges_at = defaultdict(list)
    for state in states:
        a, u, v = state[0], state[1 : 1 + len(free)], state[1 + len(free) :]
        edges_at[u].append((a, v, state))
        if u != v:
            edges_at[v].append((a, u, state))
    nodes = [("before", 0, free, free)]
    seen = set(nodes)
    yield Step(START, nodes[0])
    for node in nodes:
        side, e, u, behind = node
        steps = []
        if side == "before":
            if e == 0:
                yield Step(node, END, new=edge_state(1, behind, free))
            for v in edges_at:
                if min(u[0], v[0]) >= e and max(u[-1], v[-1]) >= e:
                    steps.append(Step(node, ("after", e, v, behind)))
        else:
            for a, v, state in edges_at[u]:
                for f in range(0, v[0] + 1, 2):
                    new_u, new_v = unmatch(e, u, a, v, f)
                    target = "before", f, v if f else free, new_v  # any vertex can have an edge of type 0
                    steps.append(Step(node, target, state, edge_state(e + 1, behind, new_u)))
        for step in steps:
            yield step
            if step.target not in seen:
                seen.add(step.target)
                nodes.append(step.target)


def path_steps(kind: str, states: Iterable[State]) -> list[Step]:
    """Every augmenting path on these states is a chain of steps from START to END."""
    found = vertex_steps(states) if kind == "vertex" else edge_steps(states, no_mark(kind))
    steps = list(islice(found, MAX_STEPS + 1))
    require(len(steps) <= MAX_STEPS, f"the table's paths have over {MAX_STEPS:,} kinds of step")
    return steps


def cheap_paths(table: Table, gains: dict[Step, int]) -> Iterator[tuple[int, list[Step]]]:
    """A knapsack: of the chains that cost less than the unit, each that gains more than all cheaper ones."""
    leaving = defaultdict(list)
    for step, gain in sorted(gains.items(), key=lambda item: table.prices.get(item[0].old, 0)):
        leaving[step.source].append((table.prices.get(step.old, 0), gain, step.target, step))
    reached: dict[int, dict[Node, tuple[int, Any]]] = {0: {START: (0, None)}}  # by cost: gain and chain
    best: dict[Node, int] = {}
    costs, work, waiting = [0], 0, 1
    while costs:
        cost = heapq.heappop(costs)
        for node, (total, chain) in reached.pop(cost).items():
            waiting -= 1
            if node in best and best[node] >= total:
                continue
            best[node] = total
            if node == END:
                yield total, _unwound(chain)
            for price, gain, target, step in leaving[node]:
                if cost + price >= table.unit:
                    break
                work += 1
                if target in best and best[target] >= total + gain:
                    continue
                there = reached.get(cost + price)
                if there is None:
                    there = reached[cost + price] = {}
                    heapq.heappush(costs, cost + price)
                waiting += target not in there
                if target not in there or there[target][0] < total + gain:
                    there[target] = total + gain, (chain, step)
            affordable = work <= MAX_WORK and waiting <= MAX_WAITING
            require(affordable, "not proved within the limit on work; try a smaller unit", TooCostly)


def _unwound(chain: Any) -> list[Step]:
    steps = []
    while chain:
        chain, step = chain
        steps.append(step)
    return steps[::-1]


def _described(table: Table, path: list[Step]) -> str:
    states = [step.old for step in path if step.old]
    shown = " ".join(str(list(state)) for state in states[:12]) + (" ..." if len(states) > 12 else "")
    cost = sum(table.prices[state] for state in states)
    return f"the path {shown or 'of one edge'} costs {cost}/{table.unit}"


def step_gains(table: Table) -> dict[Step, int]:
    """What each step adds to the sum of all prices. Checks that no cheap path leads out of the table.

    No state has a type above k, so such a path is not blocked either.
    """
    steps, prices = path_steps(table.kind, table.prices), {(): 0} | table.prices
    for strays, path in cheap_paths(table, {step: int(step.new not in prices) for step in steps}):
        if strays:
            state = next(step.new for step in path if step.new not in prices)
            fault = "is blocked" if max(state) > table.k else f"leads to {list(state)}, which has no price"
            raise Invalid(f"{_described(table, path)} and {fault}")
    return {step: prices[step.new] - prices[step.old] for step in steps if step.new in prices}


def gain_ceiling(table: Table, gains: dict[Step, int]) -> Fraction:
    """No cheap path gains more: the steepest step's gain for its price, and what two free steps gain."""
    rates = (Fraction(gain, table.prices[step.old]) for step, gain in gains.items() if step.old and gain > 0)
    return max(rates, default=Fraction(0)) * table.unit + 2 * max(g for s, g in gains.items() if not s.old)


def verify(table: Table) -> None:
    """Raises Invalid unless each path that costs less than 1 is unblocked and gains at most ratio - 1."""
    gains, allowed = step_gains(table), (table.ratio - 1) * table.unit
    if gain_ceiling(table, gains) <= allowed:
        return
    for gain, path in cheap_paths(table, gains):
        if gain > allowed:
            raise Invalid(f"{_described(table, path)} and gains {gain}/{table.unit}, above {table.ratio - 1}")


def read(document: Any) -> Table:
    """The table in a JSON document. Checks its form alone."""
    require(type(document) is dict and document.get("format") == FORMAT, f'"format" must be "{FORMAT}"')
    version, k, ratio, kind, unit, rows = map(
        document.get, ("version", "k", "ratio", "kind", "unit", "prices")
    )
    # `type(...) is int` shuts out floats and booleans.
    require(type(version) is int and version == 1, 'unknown "version": this checker knows only 1')
    require(type(k) is int and 1 <= k <= MAX_K, f'"k" must be an integer from 1 to {MAX_K}')
    exact = type(ratio) is str and re.fullmatch("[0-9]{1,40}(/[1-9][0-9]{0,39})?", ratio)
    require(exact, '"ratio" must be text such as "13/9", in numbers of at most 40 digits')
    require(type(kind) is str and kind in WIDTHS, f'"kind" must be one of {", ".join(WIDTHS)}')
    require(kind == "vertex" or k <= MAX_EDGE_K, f'"k" must be at most {MAX_EDGE_K} for this kind')
    require(type(unit) is int and 1 <= unit <= MAX_UNIT, '"unit" must be an integer from 1 to 10^15')
    require(type(rows) is list and len(rows) <= MAX_STATES, f'"prices" must list at most {MAX_STATES} rows')
    prices: dict[State, int] = {}
    for number, row in enumerate(rows, start=1):
        place, width = f'row {number} of "prices"', WIDTHS[kind]
        whole = type(row) is list and len(row) == width + 1 and all(type(entry) is int for entry in row)
        require(whole, f"{place} must be {width + 1} integers: a state and its price")
        a, *marks, price = row
        require(a in range(1, k + 1, 2), f"{place} must start with an odd type from 1 to k")
        require(all(b in range(0, k + 1, 2) for b in marks), f"{place} must go on with even types up to k")
        require(unit <= 1000 * price <= 1000 * unit, f"{place} needs a price from unit/1000 to unit", Invalid)
        half = len(marks) // 2
        state = (a, *marks) if kind == "vertex" else edge_state(a, tuple(marks[:half]), tuple(marks[half:]))
        require(state not in prices, f"{place} repeats a state")
        prices[state] = price
    return Table(k, Fraction(ratio), kind, unit, prices)


if __name__ == "__main__":
    for argument in sys.argv[1:] or sys.exit("usage: python checker.py FILE..."):
        try:
            with open(argument, "rb") as file:
                claimed = read(json.loads(file.read(MAX_BYTES)))
            verify(claimed)
        except (Invalid, OSError, ValueError, RecursionError) as failure:
            sys.exit(f"{argument}: invalid: {failure}")
        print(f"{argument}: valid, k = {claimed.k}, priced keeps the ratio {claimed.ratio}")
