"""Why a game is lost: the augmenting paths that the algorithm has left."""

from itertools import pairwise
from typing import NamedTuple

from adversary.engine.events import Vertex
from adversary.engine.matching import MaximumMatching
from adversary.engine.referee import Referee


class AugmentingPath(NamedTuple):
    """It is `blocked` if an edge has used up its budget. Else the algorithm could have applied it."""

    vertices: tuple[Vertex, ...]
    types: tuple[int, ...]
    blocked: bool


def paths_left(referee: Referee) -> list[AugmentingPath]:
    """OPT - ALG disjoint augmenting paths, with the ignored ones first and then the short ones.

    They are the components of ALG xor OPT, for an OPT that is grown from ALG: first by the edges that
    may still flip, and only then by the blocked ones. That costs as much as one maximum matching.
    """
    k, mate = referee.k, referee.mate
    frozen = {end for u, v, t in referee.edges() if t == k and t % 2 for end in (u, v)}

    def turn(edge: tuple[Vertex, Vertex, int]) -> int:
        u, v, t = edge
        if t % 2:
            return 0
        return 2 if t == k or u in frozen or v in frozen else 1

    optimum = MaximumMatching()
    for u, v, _ in sorted(referee.edges(), key=turn):
        optimum.insert(optimum.number(u), optimum.number(v))
    paths, ends = [], set()
    for start in optimum.names:
        if mate(start) is not None or start in ends:
            continue
        vertices: list[Vertex] = []
        here: Vertex | None = start
        while here is not None and (there := optimum.partner(here)) is not None:
            vertices += here, there
            here = mate(there)
        if here is None:
            ends.add(vertices[-1])
            types = tuple(referee.type(u, v) for u, v in pairwise(vertices))
            if types[::-1] < types:
                vertices, types = vertices[::-1], types[::-1]
            paths.append(AugmentingPath(tuple(vertices), types, k in types))
    return sorted(paths, key=lambda path: (path.blocked, len(path.types), path.types))
