"""Finding a move from its results."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from strings_game.allowance import Allowance
from strings_game.errors import InputError
from strings_game.layout_search import Demands, Result, Spot, lay_out
from strings_game.moves import Move, Piece, leftover_fault
from strings_game.strings import String, augment, bare, check, matched, playable, spell, walls

MAX_STEPS = 3_000_000
# So many types are compared in about the time of one step.
TYPES_IN_A_STEP = 50


def find_move(
    string: String,
    results: Sequence[String],
    retire: bool = False,
    *,
    arrival_k: int | None = None,
    in_order: bool = False,
    work: Allowance | None = None,
) -> Move:
    """A move that turns the augmented `string` into exactly `results`, or InputError with the reason.

    With `retire`, matched edges may be left over. With `arrival_k` nothing departs, and the move passes
    `leftover_fault` under that budget. Otherwise it takes fewer than two departures if it can. With
    `in_order`, each path's positions rise, as in a certificate. The move may hold a result reversed.

    Costs the string's length times the pieces' at most, unless `lay_out` has to backtrack.

    >>> find_move((0, 1, 2, 1, 0), [(0, 1, 0, 1, 0), (0, 3, 0)]).paths
    (((0, 0), (4, 4)), ((2, 2),))
    """
    _check_sizes(string, results, retire)
    work = work or Allowance(MAX_STEPS, "there are too many ways to place the pieces")
    head = _Head(string, arrival_k, work)
    wanted = [Result(_pieces(bare(result)), walls(result)) for result in results]
    for result, (pieces, _) in zip(results, wanted, strict=True):
        for piece in pieces:
            if not head.has_room(piece, 1, head.first):
                lacking = f"{spell(head.types)} lacks" + (
                    " away from its walls" if any(walls(string)) else ""
                )
                raise InputError(f"{spell(result)} needs the piece {spell(piece)}, which {lacking}")
    demands = Demands(retire, arrival_k is not None, in_order)
    if (spots := lay_out(head, wanted, demands, work)) is not None:
        return _move(string, results, spots, in_order)
    if in_order:
        find_move(string, results, retire, arrival_k=arrival_k, work=work)
        raise InputError("its results cannot be made without reordering or turning their pieces")
    if arrival_k is not None:
        fault = leftover_fault(find_move(string, results, retire, work=work), arrival_k)
        raise InputError(f"no edge departs in the arrival model, and {fault}")
    listed = ", ".join(spell(piece) for pieces, _ in wanted for piece in pieces)
    raise InputError(f"{spell(head.types)} cannot be split into the pieces {listed}: they overlap")


def _check_sizes(string: String, results: Sequence[String], retire: bool) -> None:
    have, need = matched(string) + 1, sum(map(matched, results))
    for each in (string, *results):
        check(bare(each))
    if any(walls(string)) and not retire:
        raise InputError(f"the edge at a wall of {spell(string)} must be retired")
    if need > have or (need < have and not retire):
        raise InputError(f"{spell(augment(string))} has {have} matched edges, but the results have {need}")
    if (0,) in results:
        raise InputError("a result needs a matched edge: no operation makes the string 0")


def _pieces(result: String) -> list[String]:
    # An augmented string has no 0, so every 0 of a result comes from a merge or an append.
    zeros = [position for position, t in enumerate(result) if t == 0]
    return [result[left + 1 : right] for left, right in pairwise(zeros)]


def _move(string: String, results: Sequence[String], spots: list[Spot], in_order: bool) -> Move:
    paths: list[list[Piece]] = [[] for _ in results]
    turned = set()
    for spot in spots:
        paths[spot.result].append((spot.high, spot.low) if spot.backwards else (spot.low, spot.high))
        if spot.backwards and (in_order or (any(spot.walls) and spot.low == spot.high)):
            turned.add(spot.result)
    stored = list(results)
    for number in turned:
        paths[number] = [(last, first) for first, last in reversed(paths[number])]
        stored[number] = stored[number][::-1]
    return Move(string, tuple(map(tuple, paths)), tuple(stored))


class _Head:
    """The `layout_search.Head` of a string of numbers."""

    def __init__(self, string: String, k: int | None, work: Allowance) -> None:
        self.types, self._work = augment(string), work
        usable = playable(string)
        self.first, self.last = usable.start, usable.stop - 1
        self._blocked_before = [0, *accumulate(k is not None and t >= k for t in self.types)]
        self._places: dict[String, list[int]] = {}

    def length(self, types: String) -> int:
        return len(types)

    def backwards(self, types: String) -> String:
        return types[::-1]

    def fits(self, types: String, start: int) -> bool:
        return (
            self.first <= start <= self.last + 1 - len(types)
            and self.types[start : start + len(types)] == types
        )

    def starts(self, types: String, earliest: int) -> Iterator[int]:
        places = self._all_starts(types)
        return (places[number] for number in range(bisect_left(places, earliest), len(places)))

    def has_room(self, types: String, copies: int, earliest: int) -> bool:
        ways = map(self._all_starts, {types, types[::-1]})
        return sum(len(places) - bisect_left(places, earliest) for places in ways) >= copies

    def is_blocked(self, low: int, high: int) -> bool:
        self._work.spend(1)
        return self._blocked_before[high + 1] > self._blocked_before[low]

    def _all_starts(self, types: String) -> list[int]:
        if types not in self._places:
            likely = [start for start in range(self.first, self.last + 1, 2) if self.types[start] == types[0]]
            self._work.spend(
                (len(self.types) * 2 + len(likely) * len(types)) // TYPES_IN_A_STEP + len(likely)
            )
            self._places[types] = [start for start in likely if self.fits(types, start)]
        return self._places[types]
