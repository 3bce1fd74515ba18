"""L-Greedy: apply only short augmenting paths, and only those that lead toward OPT."""

from collections.abc import Callable, Iterable
from itertools import cycle, pairwise

from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.matching import MaximumMatching
from adversary.errors import InputError
from proofs.bounds import default_length, even_budget

Mate = Callable[[Vertex], Vertex | None]


class LGreedy:
    """Applies the unblocked augmenting paths of at most 2L+1 edges in ALG xor OPT.

    OPT is a maximum matching of its own. L defaults to floor(sqrt(budget - 1)).
    An event costs one update of OPT, and O(L) for each vertex at which OPT changes.
    """

    def __init__(self, L: int | None = None) -> None:
        self.L = checked_length(L)
        self.optimum = MaximumMatching()

    def __call__(self, board: Board, event: Event) -> list[Edge] | None:
        changed = follow(self.optimum, event)
        return short_augmentations(board, self.optimum, changed, self.L) if changed else None


def checked_length(L: int | None) -> int | None:
    if L is not None and (isinstance(L, bool) or not isinstance(L, int) or L < 0):
        raise InputError(f"L must be a whole number of at least 0, not {L}")
    return L


def follow(optimum: MaximumMatching, event: Event) -> list[Vertex]:
    """Updates an algorithm's own OPT. Returns the vertices at which ALG xor OPT may have changed."""
    kind, u, v = event
    a, b = optimum.number(u), optimum.number(v)
    if kind == "arrive":
        return [optimum.names[x] for x in optimum.insert(a, b) or ()]
    return [u, v, *(optimum.names[x] for x in optimum.delete(a, b) or ())]


def short_augmentations(
    board: Board, optimum: MaximumMatching, changed: Iterable[Vertex], L: int | None
) -> list[Edge]:
    """The edges of the short unblocked augmenting paths in ALG xor OPT through the changed vertices."""
    budget = even_budget(board.k)
    flips: list[Edge] = []
    for path in augmenting_paths(board, optimum, changed, default_length(budget) if L is None else L):
        edges = list(pairwise(path))
        if all(board.type(*edge) < budget for edge in edges):
            flips += edges
    return flips


def augmenting_paths(
    board: Board, optimum: MaximumMatching, changed: Iterable[Vertex], most_matched: int
) -> list[list[Vertex]]:
    """The augmenting paths in ALG xor OPT through the changed vertices, blocked or not, up to a length.

    These paths are components, so they are disjoint, and applying one makes no new one.
    """
    longest = 2 * most_matched + 1
    alg, opt = board.mate, optimum.partner
    paths = []
    seen: set[Vertex] = set()
    for v in changed:
        if v in seen or alg(v) == opt(v):
            continue
        ahead, behind = _walk(v, opt, alg, longest), _walk(v, alg, opt, longest)
        path = [*reversed(behind), *ahead[1:]]
        seen.update(path)
        if len(path) <= longest + 1 and alg(path[0]) is None and alg(path[-1]) is None:
            paths.append(path)
    return paths


def _walk(start: Vertex, first: Mate, second: Mate, longest: int) -> list[Vertex]:
    """Follows two matchings in turns: to the end, once round a cycle, or until it is too long."""
    path = [start]
    for mate in cycle((first, second)):
        v = mate(path[-1])
        if v is None or v == start or len(path) > longest + 1:
            break
        path.append(v)
    return path
