"""A directed graph in layers from the top down, after Sugiyama, Tagawa and Toda."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate, combinations
from statistics import fmean

Arc = tuple[int, int]

GAP = 12.0
SWEEPS = 24


def layered(widths: Sequence[float], arcs: Sequence[Arc]) -> tuple[list[tuple[float, int]], list[list[int]]]:
    """The x and layer of each node, and each arc's route as a list of nodes. Arcs are no loops.

    The nodes are 0, 1, ..., and further ones are added where an arc passes through a layer.
    """
    layer = _layer_of(len(widths), arcs)
    routes = []
    for u, v in arcs:
        step = 1 if layer[v] > layer[u] else -1
        passed = range(layer[u] + step, layer[v], step)
        routes.append([u, *range(len(layer), len(layer) + len(passed)), v])
        layer += passed
    width = [*widths, *[0.0] * (len(layer) - len(widths))]
    neighbors = defaultdict(list)
    for route in routes:
        for u, v in zip(route, route[1:], strict=False):
            neighbors[u].append(v)
            neighbors[v].append(u)
    rows = [[v for v in range(len(layer)) if layer[v] == depth] for depth in range(max(layer) + 1)]
    rows = _untangled(rows, neighbors)

    x = [0.0] * len(layer)
    for sweep in range(2 * SWEEPS):
        for row in rows[:: -1 if sweep % 2 else 1]:
            _settle(row, [fmean(x[w] for w in neighbors[v] or [v]) for v in row], width, x)
    # Last, each chain hangs straight down.
    for above, row in zip(rows, rows[1:], strict=False):
        wishes = []
        for v in row:
            parents = [u for u in neighbors[v] if u in above]
            alone = len(parents) == 1 and sum(w in row for w in neighbors[parents[0]]) == 1
            wishes.append(x[parents[0]] if alone else x[v])
        _settle(row, wishes, width, x)
    return list(zip(x, layer, strict=True)), routes


def _layer_of(count: int, arcs: Iterable[Arc]) -> list[int]:
    """Longest-path layers, with each arc that would close a cycle turned round."""
    above: dict[int, set[int]] = {v: set() for v in range(count)}
    for u, v in sorted(arcs, key=lambda arc: arc[0] > arc[1]):
        if v in above[u]:
            continue
        for w in above:
            if w == v or v in above[w]:
                above[w] |= {u} | above[u]
    layer = [0] * count
    for v in TopologicalSorter(above).static_order():
        layer[v] = max((layer[u] + 1 for u in above[v]), default=0)
    return layer


def _untangled(rows: list[list[int]], neighbors: dict[int, list[int]]) -> list[list[int]]:
    """The order with the fewest crossings that sweeps by barycentres come upon."""

    def links(row: list[int], other: list[int]) -> list[list[int]]:
        rank = {v: i for i, v in enumerate(other)}
        return [[rank[w] for w in neighbors[v] if w in rank] for v in row]

    def crossings(rows: list[list[int]]) -> int:
        pairs = (pair for both in zip(rows, rows[1:], strict=False) for pair in combinations(links(*both), 2))
        return sum(a > b for left, right in pairs for a in left for b in right)

    tried = [rows]
    for sweep in range(SWEEPS):
        direction = -1 if sweep % 2 else 1
        done, *rest = ([row] for row in tried[-1][::direction])
        for (row,) in rest:
            scale = len(done[-1]) / len(row)
            centres = [fmean(ranks or [i * scale]) for i, ranks in enumerate(links(row, done[-1]))]
            done.append(sorted(row, key=dict(zip(row, centres, strict=True)).__getitem__))
        tried.append(done[::direction])
    return min(tried, key=crossings)


def _settle(row: Sequence[int], wishes: Sequence[float], width: Sequence[float], x: list[float]) -> None:
    """Move the row to the places nearest to `wishes` without overlap, by pooling adjacent violators."""
    offsets = [0.0, *accumulate((width[u] + width[v]) / 2 + GAP for u, v in zip(row, row[1:], strict=False))]
    pools: list[list[float]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        pools.append([wish - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [fmean(pool) for pool in pools for _ in pool]
    for v, shift, offset in zip(row, shifts, offsets, strict=True):
        x[v] = shift + offset
