"""Which move a rule stands for, when its results can be cut out in several ways."""

from collections.abc import Iterator, Sequence

from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.moves import MAX_PLACEMENTS, Move, Piece, find_move, positions
from strings_game.strings import String, augment, spell


def choose_move(string: String, results: Sequence[String], retire: bool, model: str, k: int) -> Move:
    """A move with these results, or InputError with the reason why there is none.

    Without departures it leaves no edge of use behind. With them it needs fewer than two if it can,
    so that it is never left pending.
    """
    move = find_move(string, results, retire)
    if model == ARRIVAL:
        fault = leftover_fault(move, k)
        if fault is None:
            return move
        for other in _placements(move, k):
            return other
        raise InputError(f"no edge departs in the arrival model, and {fault}")
    if len(move.splits) == 2 and len(_pieces(move)) == 1:
        return min(_placements(move, k), key=lambda other: len(other.splits))
    return move


def leftover_fault(move: Move, k: int) -> str | None:
    """Why the edges that the move splits could not stay in the graph, or None if they can."""
    augmented = augment(move.string)
    spans = sorted((min(piece), max(piece), path) for path, piece in _pieces(move))
    for (_, end, left), (start, _, right) in zip(spans, spans[1:], strict=False):
        if fault := _gap_fault(augmented, end, start, left == right, k):
            return f"in {spell(augmented)} the edge at position {end + 1} {fault}"
    return None


def _gap_fault(augmented: String, end: int, start: int, same_result: bool, k: int) -> str | None:
    # An augmenting path that uses a left-over edge runs through the whole gap between two pieces, and
    # through the matched edge on either side. Before the first piece and after the last it is stuck.
    if max(augmented[end : start + 1]) < k:
        return "would leave an unblocked way from one piece to the next"
    if same_result and start == end + 2:
        return "would stay between two pieces of one result, where a merge could add it again"
    return None


def _pieces(move: Move) -> list[tuple[int, Piece]]:
    return [(path, piece) for path, pieces in enumerate(move.paths) for piece in pieces]


def _placements(move: Move, k: int) -> Iterator[Move]:
    """Moves with the same results and no faulty gap, their pieces laid from left to right."""
    augmented, pieces = augment(move.string), _pieces(move)
    wanted = [tuple(augmented[p] for p in positions(piece)) for _, piece in pieces]
    stack: list[tuple[int, int, dict[int, Piece]]] = [(-2, -1, {})]
    seen = set()
    while stack:
        end, last_path, placed = stack.pop()
        state = (end, last_path, frozenset(placed))
        if state in seen:
            continue
        seen.add(state)
        if len(seen) > MAX_PLACEMENTS // len(pieces):
            raise InputError("there are too many ways to place the pieces")
        if len(placed) == len(pieces):
            laid = iter(placed[i] for i in range(len(pieces)))
            yield Move(
                move.string, tuple(tuple(next(laid) for _ in path) for path in move.paths), move.results
            )
        for i, (path, _) in enumerate(pieces):
            for first in range(end + 2, len(augmented), 2) if i not in placed else ():
                last = first + len(wanted[i]) - 1
                stretch = augmented[first : last + 1]
                if wanted[i] in (stretch, stretch[::-1]) and not (
                    placed and _gap_fault(augmented, end, first, path == last_path, k)
                ):
                    place = (first, last) if stretch == wanted[i] else (last, first)
                    stack.append((last, path, {**placed, i: place}))
