"""How to make any string at all, given an algorithm that augments the strings on the way.

It is worked out backwards. A string's 0s are new edges, so the pieces between them must come from earlier
strings. A piece with each type lowered by 1 is a stretch of such a *carrier*, and one carrier can hold many,
with a matched *filler* edge between neighbours. Each step back lowers the highest type, down to fresh edges.
"""

from typing import NamedTuple

from strings_game.moves import Piece
from strings_game.strings import String, matched

FRESH: String = (1,)


class Carrier(NamedTuple):
    """A string to have augmented, and the places of the pieces that are wanted from it."""

    string: String
    wanted: list[Piece]


def pieces_of(string: String) -> list[String]:
    """The stretches between its 0s."""
    zeros = [position for position, t in enumerate(string) if t == 0]
    return [string[left + 1 : right] for left, right in zip(zeros, zeros[1:], strict=False)]


def recipe(targets: list[String], k: int, width: int, drop: int) -> list[Carrier]:
    """The carriers that yield the targets' pieces, in the order to play them. They take O(k) rounds.

    A carrier is packed up to `width` matched edges. A filler's type is the odd number `drop` below that
    of its neighbours, as far as the range from 1 to k - 1 allows.

    >>> [carrier.string for carrier in recipe([(0, 3, 0)], 4, 0, 1)]
    [(0, 1, 0), (0, 1, 2, 1, 0)]
    """
    rounds: list[list[Carrier]] = []
    strings = targets
    while pieces := [piece for string in strings for piece in pieces_of(string) if piece != FRESH]:
        rounds.append(_packed(pieces, k, width, drop))
        strings = [carrier.string for carrier in rounds[-1]]
        # Fillers that are always higher than their neighbours would never come down.
        drop = max(drop, 1)
    return [carrier for carriers in reversed(rounds) for carrier in carriers]


def _packed(pieces: list[String], k: int, width: int, drop: int) -> list[Carrier]:
    carriers = []
    types: list[int] = []
    wanted: list[Piece] = []
    for piece in pieces:
        lowered = [t - 1 for t in piece]
        if types and matched((*types, 1, *lowered, *_ending(lowered[-1]))) > width:
            carriers.append(Carrier((*types, *_ending(types[-1])), wanted))
            types, wanted = [], []
        if types:
            filler = max(types[-1], lowered[0]) - drop
            types.append(max(1, min(filler, k - 1 - k % 2)))
        else:
            types += reversed(_ending(lowered[0]))
        wanted.append((len(types), len(types) + len(piece) - 1))
        types += lowered
    return [*carriers, Carrier((*types, *_ending(types[-1])), wanted)]


def _ending(last: int) -> String:
    """What must follow an unmatched edge for the string to end in 0."""
    return (1, 0) if last else ()
