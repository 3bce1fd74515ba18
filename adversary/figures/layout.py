"""Where the vertices of one component go. An edge is about 1 long."""

import math
from typing import NamedTuple

from adversary.events import Vertex
from adversary.figures.components import Graph, longest_path, search
from adversary.figures.scene import Point

Places = dict[Vertex, Point]


class _Column(NamedTuple):
    """A vertex of the spine at (0, 0) with its branches, which reach `half` to either side."""

    places: Places
    half: float


def tree_layout(tree: Graph, width: float) -> Places:
    """A longest path runs level and turns back where it would pass `width`. The rest hangs from it."""
    spine = longest_path(tree)
    on_spine = set(spine)
    branches = {v: [w for w in tree[v] if w not in on_spine] for v in spine}

    def column(v: Vertex, side: int = 0) -> _Column:
        """With a side, all branches go up (1) or down (-1), which leaves the other for the turn."""
        down = branches[v][:: 2 if side == 0 else 1] if side <= 0 else []
        up = [w for w in branches[v] if w not in down]
        places = {**_hang(tree, v, down, -1), **_hang(tree, v, up, 1)}
        return _Column(places, max(abs(x) for x, _ in places.values()) + 0.5)

    rows: list[list[tuple[Vertex, float]]] = [[(spine[0], 0.0)]]
    half = {v: column(v, 1).half for v in spine}
    for before, v in zip(spine, spine[1:], strict=False):
        x = rows[-1][-1][1]
        ahead = x + (half[before] + half[v]) * (1 if len(rows) % 2 else -1)
        if 0 <= ahead <= width or len(rows[-1]) == 1:
            rows[-1].append((v, ahead))
        else:
            rows.append([(v, x)])

    places: Places = {}
    floor = 1.0
    for row in rows:
        sides = {row[-1][0]: int(row is not rows[-1]), row[0][0]: -int(row is not rows[0])}
        local = {w: (x + dx, y) for v, x in row for w, (dx, y) in column(v, sides.get(v, 0)).places.items()}
        heights = [y for _, y in local.values()]
        level = floor - 1 - max(heights)
        places |= {w: (x, level + y) for w, (x, y) in local.items()}
        floor = level + min(heights)
    return places


def _hang(tree: Graph, root: Vertex, children: list[Vertex], side: int) -> Places:
    """The branches through `children`, level by level, each as wide as it has leaves."""
    parents = search({**tree, root: dict.fromkeys(children, 0)}, root)
    leaves = dict.fromkeys(parents, 0)
    for v in reversed(parents):
        leaves[v] = leaves[v] or 1
        if v != root:
            leaves[parents[v]] += leaves[v]
    places: Places = {root: (0.0, 0.0)}
    free = {root: -leaves[root] / 2}
    for v, parent in list(parents.items())[1:]:
        free[v] = free[parent]
        free[parent] += leaves[v]
        places[v] = (free[v] + leaves[v] / 2, places[parent][1] + side)
    return places


def stress_layout(graph: Graph, clearance: float = 0.45) -> Places:
    """Distances on paper follow those in the graph: stress majorization, from classical scaling.

    networkx's equivalent, kamada_kawai_layout, needs SciPy.
    """
    import numpy as np

    index = {v: i for i, v in enumerate(graph)}
    n = len(index)
    wanted = np.zeros((n, n))
    for root, row in zip(graph, wanted, strict=True):
        for v, parent in list(search(graph, root).items())[1:]:
            row[index[v]] = row[index[parent]] + 1
    centring = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-0.5 * centring @ wanted**2 @ centring)
    points = vectors[:, [-1, -2]] * np.sqrt(np.abs(values[[-1, -2]]))
    # Vertices with the same neighbours start in the same place and would never part.
    points += np.random.default_rng(0).normal(0, 0.05, (n, 2))
    weights = (1 - np.eye(n)) / (wanted + np.eye(n)) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights)
    for _ in range(150):
        pull = weights * wanted / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
        points = inverse @ (np.diag(pull.sum(1)) - pull) @ points
    for _ in range(60):
        offsets = points[:, None] - points
        distances = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        points += (offsets / distances * np.maximum(clearance - distances, 0)).sum(1) / 3
    return {v: (round(float(x), 3), round(float(y), 3)) for v, (x, y) in zip(graph, points, strict=True)}


def span(places: Places) -> Point:
    xs, ys = zip(*places.values(), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def beside(start: Point, end: Point, distance: float) -> Point:
    """The point at `distance` from the middle of a segment: above it, or right of an upright one."""
    (x0, y0), (x1, y1) = sorted((start, end), key=lambda point: (round(point[0], 3), -point[1]))
    length = math.dist(start, end) or 1.0
    return (x0 + x1) / 2 - distance * (y1 - y0) / length, (y0 + y1) / 2 + distance * (x1 - x0) / length
