"""Laying the pieces of a rule's results side by side in its augmented head.

Positions and types are only added and compared, so the game runs this on numbers and the prover on symbols.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from strings_game.allowance import Allowance

STEPS_FOR_A_TRY = 10

Types = Any  # of a piece, in the form that the head understands
Walls = tuple[bool, bool]


class Head(Protocol):
    """An augmented string. Pieces may lie from position `first` to position `last`."""

    first: Any
    last: Any

    def length(self, types: Types) -> Any: ...

    def backwards(self, types: Types) -> Types: ...

    def fits(self, types: Types, start: Any) -> bool: ...

    def starts(self, types: Types, earliest: Any) -> Iterable[Any]:
        """Positions from `earliest` on at which the piece fits, best in rising order."""

    def has_room(self, types: Types, copies: int, earliest: Any) -> bool:
        """False only if so many copies cannot fit from `earliest` on, in either direction."""

    def is_blocked(self, low: Any, high: Any) -> bool:
        """Whether an edge from `low` to `high` has reached the budget."""


class Result(NamedTuple):
    pieces: Sequence[Types]
    walls: Walls


class Spot(NamedTuple):
    """Where piece number `rank` of a result lies. `walls` are those at `low` and at `high`."""

    result: int
    rank: int
    low: Any
    high: Any
    backwards: bool
    walls: Walls


class Demands(NamedTuple):
    """With `gaps`, edges may be left out. With `arrival`, each gap must be shut as `leftover_fault` asks.

    With `in_order`, the pieces of each result lie in their own order and direction, or all in the opposite.
    """

    gaps: bool
    arrival: bool
    in_order: bool = False


class _Alike(NamedTuple):
    """Pieces that can swap places. If `tied`, they are read backwards only if their whole result is."""

    forwards: Types
    backwards: Types
    walls: Walls
    tied: bool
    members: list[tuple[int, int]]  # result and rank


class _State(NamedTuple):
    missing: tuple[int, ...]  # of each group of pieces
    readings: frozenset[tuple[int, bool]]  # the results whose direction is fixed, each with `backwards`
    spot: Spot | None
    before: "_State | None"


def lay_out(head: Head, results: Sequence[Result], demands: Demands, work: Allowance) -> list[Spot] | None:
    """A spot for each piece, by result and rank, or None if there is no layout.

    Backtracks over the order of the pieces from left to right, and puts each at its first spot, since
    that leaves the most room. Exponential at worst: it raises TooMuchWork once `work` is used up.
    """
    groups = _groups(head, results, demands)
    if not demands.arrival and (spot := _lone_piece_at_an_end(head, groups)):
        return [spot]
    start = _State(tuple(len(group.members) for group in groups), frozenset(), None, None)
    stack, seen = [iter([start])], set()
    while stack:
        state = next(stack[-1], None)
        if state is None:
            stack.pop()
        elif not any(state.missing):
            return sorted(_spots(state), key=lambda spot: (spot.result, spot.rank))
        elif (key := (state.missing, state.readings, repr(state.spot))) not in seen:
            seen.add(key)
            work.spend(STEPS_FOR_A_TRY * len(groups))
            stack.append(_following(head, groups, demands, state))
    return None


def _groups(head: Head, results: Sequence[Result], demands: Demands) -> list[_Alike]:
    groups: dict[object, _Alike] = {}
    for number, (pieces, (left, right)) in enumerate(results):
        merged = len(pieces) > 1
        for rank, types in enumerate(pieces):
            walls = (left and rank == 0, right and rank == len(pieces) - 1)
            # A move cannot say that one edge is read backwards, so its whole result has to be turned.
            tied = merged and (demands.in_order or (any(walls) and head.length(types) == 1))
            owner = number if merged and (demands.arrival or demands.in_order) else None
            key = (repr(types), walls, owner, rank if demands.in_order else None)
            if key not in groups:
                groups[key] = _Alike(types, head.backwards(types), walls, tied, [])
            groups[key].members.append((number, rank))
    return list(groups.values())


def _lone_piece_at_an_end(head: Head, groups: list[_Alike]) -> Spot | None:
    """There it takes one departure at most, so that its move is never left pending."""
    if len(groups) != 1 or len(groups[0].members) != 1:
        return None
    (group,) = groups
    width = head.length(group.forwards) - 1
    for low in (head.first, head.last - width):
        for backwards, types in ((False, group.forwards), (True, group.backwards)):
            if head.fits(types, low):
                return Spot(0, 0, low, low + width, backwards, group.walls)
    return None


def _following(head: Head, groups: list[_Alike], demands: Demands, state: _State) -> Iterator[_State]:
    """The states with one more piece laid."""
    earliest = state.spot.high + 2 if state.spot else head.first
    waiting = [(number, groups[number], count) for number, count in enumerate(state.missing) if count]
    if not all(head.has_room(group.forwards, count, earliest) for _, group, count in waiting):
        return
    upcoming = {group.members[-count] for _, group, count in waiting}
    for number, group, count in waiting:
        result, rank = group.members[-count]
        missing = (*state.missing[:number], count - 1, *state.missing[number + 1 :])
        for backwards in _directions(group):
            if group.tied and (result, not backwards) in state.readings:
                continue
            if demands.in_order and (result, rank + 1 if backwards else rank - 1) in upcoming:
                continue
            types = group.backwards if backwards else group.forwards
            walls = group.walls[::-1] if backwards else group.walls
            for low in _starts(head, types, earliest, demands.gaps):
                spot = Spot(result, rank, low, low + head.length(types) - 1, backwards, walls)
                if not demands.arrival or state.spot is None or _is_shut(head, state.spot, spot):
                    readings = state.readings | {(result, backwards)} if group.tied else state.readings
                    yield _State(missing, readings, spot, state)
                    break


def _directions(group: _Alike) -> tuple[bool, ...]:
    symmetric = repr(group.forwards) == repr(group.backwards) and group.walls[0] == group.walls[1]
    return (False,) if symmetric and not group.tied else (False, True)


def _starts(head: Head, types: Types, earliest: Any, gaps: bool) -> Iterable[Any]:
    if gaps:
        return head.starts(types, earliest)
    return [earliest] if head.fits(types, earliest) else []


def _is_shut(head: Head, left: Spot, right: Spot) -> bool:
    """Whether the edges between two neighbouring pieces can stay in the graph."""
    if left.result == right.result and right.low == left.high + 2:
        return False
    return left.walls[1] or right.walls[0] or head.is_blocked(left.high, right.low)


def _spots(state: _State | None) -> Iterator[Spot]:
    while state and state.spot:
        yield state.spot
        state = state.before
