"""Finding a rule's move on symbolic strings: where each piece of its results lies in the augmented head."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.regions import Unsupported
from proofs.strategy.symbolic_strings import SymbolicString
from strings_game.allowance import Allowance, TooMuchWork
from strings_game.layout_search import Demands, Result, Walls, lay_out

MAX_STEPS = 100_000

Walled = tuple[SymbolicString, Walls]


def departures(head: Walled, results: Sequence[Walled], retire: bool, arrival: bool, k: Any) -> int | None:
    """None if no move is found. Else 2 if it may take two departures or more, and 0 if it takes fewer."""
    found = _departures(head, results, Demands(retire, arrival), k)
    if found is None:
        # The pieces of a repeat are first sought as one stretch. Written out, they can lie anywhere.
        unrolled = [(symbolic.unrolled(string), walls) for string, walls in (head, *results)]
        if repr(unrolled) != repr([head, *results]):
            return _departures(unrolled[0], unrolled[1:], Demands(retire, arrival), k)
    return found


def _departures(walled: Walled, results: Sequence[Walled], demands: Demands, k: Any) -> int | None:
    head = _Head(*walled, k)
    if any(symbolic.length(result) < 3 for result, _ in results):
        return None
    spare = symbolic.length(head.types) + 1 - sum(symbolic.length(result) - 1 for result, _ in results)
    if spare < 0 or (spare > 0 and not demands.gaps):
        return None
    wanted = [Result(list(_pieces(result)), walls) for result, walls in results]
    pieces = [piece for result in wanted for piece in result.pieces]
    inner_cuts = any(entry == 0 for piece in pieces for entry in symbolic.extremes(piece))
    if demands.arrival and inner_cuts:
        return None
    try:
        spots = lay_out(
            head, wanted, demands, Allowance(MAX_STEPS, "there are too many ways to place the pieces")
        )
    except TooMuchWork as error:
        raise Unsupported(str(error)) from None
    if spots is None:
        return None
    if demands.arrival or not spots:
        return 0
    if inner_cuts or len(spots) > 2:
        return 2
    if spare == 0:
        return 0
    at_an_end = len(spots) == 1 and (spots[0].low == head.first or spots[0].high == head.last)
    return 0 if at_an_end else 2


def _pieces(result: SymbolicString) -> Iterator[SymbolicString]:
    """The stretches between two zeros. Only a repeat can still hold zeros, one for each cut in it."""
    zeros = []
    for offset, segment in symbolic.with_offsets(result):
        if segment.entry(0) == 0:
            zeros.append(offset)
        if segment.entry(segment.length - 1) == 0 and segment.length > 1:
            zeros.append(offset + segment.length - 1)
    for left, right in pairwise(zeros):
        yield symbolic.stretch(result, left + 1, right)


class _Head:
    """The `layout_search.Head` of a symbolic string."""

    def __init__(self, string: SymbolicString, walls: Walls, k: Any) -> None:
        self.types, self.k = symbolic.augmented(string), k
        self.first, self.last = symbolic.playable(string, walls)

    def length(self, types: SymbolicString) -> Any:
        return symbolic.length(types)

    def backwards(self, types: SymbolicString) -> SymbolicString:
        return symbolic.backwards(types)

    def fits(self, types: SymbolicString, start: Any) -> bool:
        # A piece starts with an odd type, so it can only fit at a matched edge.
        stop = start + symbolic.length(types)
        inside = start >= self.first and stop <= self.last + 1
        return inside and symbolic.same(types, symbolic.stretch(self.types, start, stop), cuts=True)

    def starts(self, types: SymbolicString, earliest: Any) -> Iterator[Any]:
        """Missing one costs a proof, never soundness."""
        guesses = [earliest]
        for offset, segment in symbolic.with_offsets(self.types):
            if segment.slope:
                guesses.append(offset + segment.slope * (types[0].entry(0) - segment.entry(0)))
                continue
            shifts = range(len(segment.block))
            if len(shifts) > 1:
                guesses += [earliest + shift for shift in range(2, 2 * len(shifts) + 1, 2)]
            guesses += [offset + shift for shift in shifts]
            guesses += [offset + segment.length - types[0].length - shift for shift in reversed(shifts)]
        for start in {repr(guess): guess for guess in guesses}.values():
            if start >= earliest and self.fits(types, start):
                yield start

    def has_room(self, types: SymbolicString, copies: int, earliest: Any) -> bool:
        return True

    def is_blocked(self, low: Any, high: Any) -> bool:
        return symbolic.reaches(symbolic.stretch(self.types, low, high + 1), self.k)
