"""Finding a rule's move on symbolic strings: where each piece of its results lies in the augmented head."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.regions import Unsupported
from proofs.strategy.symbolic_strings import SymbolicString

MAX_PLACEMENTS = 2000


class Piece(NamedTuple):
    """A stretch of a result between two zeros. Only a repeat can still hold zeros, one for each cut in it."""

    result: int
    string: SymbolicString


def departures(
    head: SymbolicString, results: list[SymbolicString], retire: bool, arrival: bool, k: Any
) -> int | None:
    """None if no move is found. Else 2 if it may take two departures or more, and 0 if it takes fewer."""
    source = symbolic.augmented(head)
    if any(symbolic.length(result) < 3 for result in results):
        return None
    spare = symbolic.length(source) + 1 - sum(symbolic.length(result) - 1 for result in results)
    if spare < 0 or (spare > 0 and not retire):
        return None
    pieces = [Piece(number, string) for number, result in enumerate(results) for string in _pieces(result)]
    inner_cuts = any(entry == 0 for piece in pieces for entry in symbolic.extremes(piece.string))
    if arrival and inner_cuts:
        return None
    search = _Search(source, retire, k if arrival else None)
    if not search.place(pieces, -2, -1):
        return None
    if arrival or not pieces:
        return 0
    if inner_cuts or len(pieces) > 2:
        return 2
    if spare == 0:
        return 0
    ends = (0, symbolic.length(source) - symbolic.length(pieces[0].string))
    at_an_end = len(pieces) == 1 and any(
        search.fits(way, end) for way in _ways(pieces[0].string) for end in ends
    )
    return 0 if at_an_end else 2


def _pieces(result: SymbolicString) -> Iterator[SymbolicString]:
    zeros = []
    for offset, segment in symbolic.with_offsets(result):
        if segment.entry(0) == 0:
            zeros.append(offset)
        if segment.entry(segment.length - 1) == 0 and segment.length > 1:
            zeros.append(offset + segment.length - 1)
    for left, right in pairwise(zeros):
        yield symbolic.stretch(result, left + 1, right)


def _ways(string: SymbolicString) -> list[SymbolicString]:
    return list({repr(way): way for way in (string, symbolic.backwards(string))}.values())


class _Search:
    """Lays pieces from left to right. `budget` is k if no edge may depart, and else None."""

    def __init__(self, source: SymbolicString, gaps: bool, budget: Any) -> None:
        self.source, self.gaps, self.budget = source, gaps, budget
        self.tries = 0

    def place(self, pieces: list[Piece], end: Any, result: int) -> bool:
        """Whether the pieces fit after the position `end`, where a piece of `result` stops."""
        if not pieces:
            return True
        self.tries += 1
        if self.tries > MAX_PLACEMENTS:
            raise Unsupported("there are too many ways to place the pieces")
        kinds = {repr(piece.string if self.budget is None else piece): i for i, piece in enumerate(pieces)}
        for i in kinds.values():
            for way in _ways(pieces[i].string):
                for start in self._starts(way, end + 2):
                    if (
                        start >= end + 2
                        and self.fits(way, start)
                        and (result < 0 or self._harmless(end, start, result == pieces[i].result))
                        and self.place(
                            pieces[:i] + pieces[i + 1 :], start + symbolic.length(way) - 1, pieces[i].result
                        )
                    ):
                        return True
        return False

    def fits(self, piece: SymbolicString, start: Any) -> bool:
        # A piece starts with an odd type, so it can only fit at a matched edge.
        stop = start + symbolic.length(piece)
        inside = stop <= symbolic.length(self.source)
        return inside and symbolic.same(piece, symbolic.stretch(self.source, start, stop), cuts=True)

    def _harmless(self, end: Any, start: Any, same_result: bool) -> bool:
        """The condition of `move_choice.leftover_fault` on one gap."""
        if self.budget is None:
            return True
        blocked = symbolic.reaches(symbolic.stretch(self.source, end, start + 1), self.budget)
        return blocked and not (same_result and start == end + 2)

    def _starts(self, piece: SymbolicString, first_free: Any) -> list[Any]:
        """Places worth trying. Missing one costs a proof, never soundness."""
        starts = [first_free]
        for offset, segment in symbolic.with_offsets(self.source) if self.gaps else ():
            if segment.slope:
                starts.append(offset + segment.slope * (piece[0].entry(0) - segment.entry(0)))
                continue
            for shift in range(len(segment.block)):
                starts += [offset + shift, offset + segment.length - piece[0].length - shift]
        return list({repr(start): start for start in starts}.values())
