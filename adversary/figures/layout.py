"""Where the vertices of one component go. An edge is about 1 long."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from adversary.engine.events import Vertex
from adversary.figures.components import Graph, edges_of, longest_path, search
from adversary.figures.planar import planar_points
from adversary.figures.scene import Point

TRIES = 15
MAX_UNTANGLED = 100  # vertices
CLEARANCE = 0.55
LABEL_ROOM = 8.0  # points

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

    halves = [column(v, 1).half for v in spine]
    rows: list[list[tuple[Vertex, float]]] = []
    start, x = 0, 0.0
    while start < len(spine):
        xs = [x]
        for i in range(start + 1, len(spine)):
            x += (halves[i - 1] + halves[i]) * (-1 if len(rows) % 2 else 1)
            if not 0 <= x <= width and len(xs) > 1:
                # Turn a little earlier if the branches are in the way there.
                turns = range(i, max(start + 1, i - 4), -1)
                del xs[min(turns, key=lambda turn: halves[turn - 1] + halves[turn]) - start :]
                break
            xs.append(x)
        rows.append(list(zip(spine[start : start + len(xs)], xs, strict=True)))
        start, x = start + len(xs), xs[-1]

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


def stress_layout(graph: Graph) -> Places:
    """Distances on paper follow those in the graph. Of several tries, the one with the fewest crossings.

    A small, sparse graph that is still tangled is drawn without crossings if it is planar.
    networkx's equivalent, kamada_kawai_layout, needs SciPy.
    """
    index = {v: i for i, v in enumerate(graph)}
    n = len(index)
    wanted = np.zeros((n, n))
    for root, row in zip(graph, wanted, strict=True):
        for v, parent in list(search(graph, root).items())[1:]:
            row[index[v]] = row[index[parent]] + 1
    # Classical scaling gives a start, which noise varies. It also parts vertices with the same neighbours.
    centring = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-0.5 * centring @ wanted**2 @ centring)
    start = vectors[:, [-1, -2]] * np.sqrt(np.abs(values[[-1, -2]]))
    random = np.random.default_rng(0)
    noises = [0.05] + [2.0] * (TRIES if 4 < n <= 60 else 0)
    ends = np.array([(index[u], index[v]) for u, v, _ in edges_of(graph)])
    tries = (_relaxed(start + random.normal(0, noise, (n, 2)), wanted) for noise in noises)
    points = min(tries, key=lambda points: _crossings(points[ends]))
    if n <= MAX_UNTANGLED and len(ends) <= 1.5 * n and _crossings(points[ends]) > n / 8:
        untangled = planar_points(n, ends)
        points = points if untangled is None else untangled
    points = points @ np.linalg.svd(points - points.mean(0))[2].T  # the long side runs level
    points[:, 0] -= points[:, 0].min()
    return {v: (round(float(x), 3), round(float(y), 3)) for v, (x, y) in zip(graph, points, strict=True)}


def _relaxed(points: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Stress majorization, and then vertices that are too close push each other away."""
    same = np.eye(len(points))
    weights = (1 - same) / (wanted + same) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights)
    for _ in range(120):
        pull = weights * wanted / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
        points = inverse @ (np.diag(pull.sum(1)) - pull) @ points
    for _ in range(40):
        offsets = points[:, None] - points
        distances = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        points += (offsets / distances * np.maximum(CLEARANCE - distances, 0)).sum(1) / 3
    return points


def _crossings(segments: np.ndarray) -> int:
    direction = (segments[:, 1] - segments[:, 0])[:, None, None]
    offsets = segments[None] - segments[:, None, None, 0]
    sides = direction[..., 0] * offsets[..., 1] - direction[..., 1] * offsets[..., 0]
    straddles = sides.prod(axis=2) < -1e-9
    return int((straddles & straddles.T).sum())


def span(places: Places) -> Point:
    xs, ys = zip(*places.values(), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def label_places(
    segments: Sequence[tuple[Point, Point]], vertices: Iterable[Point], offset: float
) -> list[Point]:
    """For each segment in turn, a place at `offset` from it that keeps clear of vertices and earlier labels.

    The middle is preferred, above a level segment and right of an upright one.
    """
    taken = np.array(list(vertices))
    places = []
    for segment in segments:
        start, end = np.array(sorted(segment, key=lambda point: (round(point[0], 3), -point[1])))
        normal = (end - start)[::-1] * (-1, 1) * offset / (math.dist(start, end) or 1)
        shares = (0.5, 0.4, 0.6, 0.3, 0.7)
        choices = np.array(
            [start + (end - start) * share + side * normal for share in shares for side in (1, -1)]
        )
        room = np.linalg.norm(choices[:, None] - taken, axis=2).min(1)
        best = choices[np.minimum(room, LABEL_ROOM if offset else 2 * LABEL_ROOM).argmax()]
        taken = np.vstack([taken, best])
        places.append((float(best[0]), float(best[1])))
    return places
