"""A drawing without crossings, by Bertault's force-directed method that preserves them."""

import numpy as np

ROUNDS = 600
EDGE_REACH = 1.2  # an edge pushes vertices that are nearer than this


def planar_points(count: int, ends: np.ndarray) -> np.ndarray | None:
    """Places for the vertices 0, 1, ... of a connected graph with these edges, if it is planar."""
    import networkx as nx

    planar, embedding = nx.check_planarity(nx.Graph(ends.tolist()))
    if not planar:
        return None
    grid = nx.combinatorial_embedding_to_pos(embedding)
    points = np.array([grid[v] for v in range(count)], dtype=float)
    incident = (np.arange(count)[:, None, None] == ends).any(2)
    for done in range(ROUNDS):
        _step(points, ends, incident, 1 - done / ROUNDS)
    return points / np.median(np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1))


def _step(points: np.ndarray, ends: np.ndarray, incident: np.ndarray, heat: float) -> None:
    tails, heads = ends.T
    along = points[heads] - points[tails]
    lengths = np.linalg.norm(along, axis=1, keepdims=True)
    apart = points[:, None] - points
    force = 0.5 * (apart / (np.linalg.norm(apart, axis=2, keepdims=True) ** 3 + 1e-9)).sum(1)
    np.add.at(force, tails, along * lengths)
    np.add.at(force, heads, -along * lengths)

    offsets = points[:, None] - points[tails]
    shares = np.clip((offsets * along).sum(2) / lengths.T**2, 0, 1)[..., None]
    away = offsets - shares * along
    gaps = np.where(incident, np.inf, np.linalg.norm(away, axis=2) + 1e-9)
    away /= gaps[..., None]
    push = away * (np.maximum(EDGE_REACH - gaps, 0) ** 2 / gaps)[..., None]
    force += push.sum(1)
    np.add.at(force, tails, -(push * (1 - shares)).sum(0))
    np.add.at(force, heads, -(push * shares).sum(0))

    # A vertex and an edge may each close a third of the gap between them, so they never meet.
    size = np.linalg.norm(force, axis=1, keepdims=True) + 1e-9
    direction = force / size
    room = (gaps / np.maximum(-(away * direction[:, None]).sum(2), 1e-9)).min(1)
    for end in tails, heads:
        np.minimum.at(room, end, (gaps / np.maximum((away * direction[end]).sum(2), 1e-9)).min(0))
    points += direction * np.minimum(np.minimum(0.2 * size, heat), room[:, None] / 3)
