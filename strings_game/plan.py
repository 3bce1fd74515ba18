"""What the realizer needs from a strategy or a certificate."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple, Protocol

from strings_game.moves import Move
from strings_game.strings import String


def default_epsilon(bound: Fraction) -> Fraction:
    """About a tenth of what the bound has above 1."""
    return Fraction(1, ceil(10 / (bound - 1)) if bound > 1 else 10)


class Answer(NamedTuple):
    """A move, and for each of its results a memo that the plan wants back with that string."""

    move: Move
    memos: tuple[int, ...]


class BrokenInvariant(Exception):
    """The game reached a state that the plan says cannot occur."""


class Position(Protocol):
    """The adversary's state in one copy of the game, which starts as the string 0 with memo 0."""

    @property
    def phase(self) -> str: ...

    def counters(self) -> Mapping[str, int]:
        """What the trace shows after a move."""

    def answer(self, string: String, memo: int) -> Answer:
        """The move for an unblocked string, which may come in either direction. Changes nothing.

        The move's own `string` may be the reverse of the one given.
        """

    def commit(self, move: Move) -> None:
        """Count a finished move, perhaps answered in an earlier phase, and switch phase if it is time.

        Raises BrokenInvariant if an invariant of the phase fails.
        """

    def copy(self) -> "Position": ...


class Plan(Protocol):
    """A strategy or certificate with k and epsilon fixed."""

    @property
    def k(self) -> int: ...

    @property
    def model(self) -> str:
        """Under "arrival" the edges that a move splits stay in the graph, where they must be of no use."""

    @property
    def bound(self) -> Fraction: ...

    @property
    def target(self) -> Fraction:
        """The ratio that the game ends at or above: at least the bound minus epsilon."""

    def start(self) -> Position: ...

    def max_events(self) -> int:
        """At least the events of any one copy's game."""
