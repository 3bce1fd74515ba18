"""The adversary's answer to an augmentation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from strings_game.models import ARRIVAL, LIMITED
from strings_game.strings import (
    String,
    append,
    augment,
    merge,
    playable,
    spell,
    split,
    walls,
    with_walls,
)

# The positions of a stretch's first and last edge, both even. It is read backwards if first > last,
# so a piece of one edge is always read forwards.
Piece = tuple[int, int]


def positions(piece: Piece) -> range:
    first, last = piece
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


@dataclass(frozen=True)
class Move:
    """Augment `string`, split it into pieces, merge the pieces of each path and append to it.

    `results` are the strings that the adversary plays on with, one for each path and read in its
    direction. They may be lower than the types that the pieces carry, never higher. Matched edges
    in no piece are retired. Without departures, `string` and the results may have walls.
    """

    string: String
    paths: tuple[tuple[Piece, ...], ...]
    results: tuple[String, ...]

    @cached_property
    def retired(self) -> tuple[int, ...]:
        """The positions of the matched edges that leave the game."""
        used = {p for path in self.paths for piece in path for p in positions(piece)}
        return tuple(p for p in range(0, len(self.string), 2) if p not in used)

    @cached_property
    def splits(self) -> tuple[int, ...]:
        """The positions of the edges that are cut. One between two retired edges is harmless and stays."""
        ends = {p for path in self.paths for piece in path for p in (min(piece) - 1, max(piece) + 1)}
        return tuple(sorted(ends - {-1, len(self.string)}))

    def steps(self) -> Iterator[tuple[str, list[String]]]:
        """Each kind of operation that the move uses, with the pieces that it leaves."""
        augmented = augment(self.string)
        yield "augment", [augmented]
        if self.splits:
            pieces = [augmented]
            for position in reversed(self.splits):
                pieces[:1] = split(pieces[0], position)
            yield "split", pieces
        merged = [_merged(augmented, path) for path in self.paths]
        if any(len(path) > 1 for path in self.paths):
            yield "merge", merged
        if merged:
            pairs = zip(merged, self.results, strict=True)
            yield "append", [with_walls(append(piece), *walls(result)) for piece, result in pairs]


def _merged(augmented: String, path: Sequence[Piece]) -> String:
    return merge(*(tuple(augmented[p] for p in positions(piece)) for piece in path))


def events_of(move: Move, model: str = LIMITED) -> int:
    departures = 0 if model == ARRIVAL else len(move.splits)
    return departures + sum(len(path) + 1 for path in move.paths)


def extension(string: String) -> Move:
    """The move that only appends, after retiring the edges at walls."""
    edges = playable(string)
    return grouping(string, [edges] if edges else [])


def leftover_fault(move: Move, k: int) -> str | None:
    """Why the edges that the move splits could not stay in the graph, or None if they can.

    Each gap between two neighbouring pieces must be shut, by a blocked edge or by a wall at one of
    the two ends that face it. docs/walls.md proves that this is enough.
    """
    augmented, allowed = augment(move.string), playable(move.string)
    spans = sorted((min(piece), max(piece), i) for i, path in enumerate(move.paths) for piece in path)
    if spans and (spans[0][0] not in allowed or spans[-1][1] not in allowed):
        return f"the edge at a wall of {spell(move.string)} is not retired"
    walled = wall_vertices(move)
    for (_, end, left), (start, _, right) in pairwise(spans):
        edge = f"in {spell(augmented)} the edge at position {end + 1}"
        if max(augmented[end : start + 1]) < k and walled.isdisjoint((end + 1, start)):
            return f"{edge} would leave an unblocked way from one piece to the next"
        if left == right and start == end + 2:
            return f"{edge} would stay between two pieces of one result, where a merge could add it again"
    return None


def wall_vertices(move: Move) -> set[int]:
    """The vertices of the string at which the results have walls. Edge i joins vertices i and i + 1."""
    vertices = set()
    for path, result in zip(move.paths, move.results, strict=True):
        left, right = walls(result)
        if left:
            first, last = path[0]
            vertices.add(first if first <= last else first + 1)
        if right:
            first, last = path[-1]
            vertices.add(last + 1 if first <= last else last)
    return vertices


def grouping(string: String, groups: Sequence[Sequence[int]], lowered: Sequence[String | None] = ()) -> Move:
    """The move of a certificate's rule: each group lists rising even positions, and neighbours stay joined.

    `lowered` may give, for each group, a lower string to play in place of the real one, or one with walls.
    """
    paths = []
    for group in groups:
        pieces: list[Piece] = []
        for position in group:
            if pieces and pieces[-1][1] == position - 2:
                pieces[-1] = (pieces[-1][0], position)
            else:
                pieces.append((position, position))
        paths.append(tuple(pieces))
    augmented = augment(string)
    real = [append(_merged(augmented, path)) for path in paths]
    results = [low or result for low, result in zip(lowered or real, real, strict=True)]
    return Move(string, tuple(paths), tuple(results))
