"""A construction that is ready to play, and the dealer through which it reaches the referee."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from adversary.engine.events import Event, Vertex
from adversary.engine.notes import Note, Stage
from adversary.engine.referee import Referee
from strings_game.moves import Move

MAX_GAME_EVENTS = 5_000_000


class Dealer:
    """Hands out fresh vertices, sends events to the referee and notes to the listeners."""

    def __init__(self, referee: Referee) -> None:
        self.referee = referee
        self.listeners: list[Callable[[Note], None]] = []
        self.vertex = count().__next__
        # An algorithm can only act in reply to an event. For the human's prompt, `busy` tells that another
        # event follows anyway, and `answers` that one would if the string through a vertex were augmented.
        self.busy = False
        self.answers: Callable[[Vertex], bool] = lambda vertex: False

    def send(self, events: Sequence[Event], more: bool = False) -> None:
        for left, event in zip(range(len(events) - 1, -1, -1), events, strict=True):
            self.busy = more or left > 0
            self.referee.play(event)

    def tell(self, note: Note) -> None:
        for listener in self.listeners:
            listener(note)

    def stage(self, text: str, events: Sequence[Event]) -> None:
        self.send(events)
        self.tell(Stage(text, self.referee.opt, self.referee.alg))


@dataclass(frozen=True, kw_only=True)
class PreparedGame:
    """`play` deals the events and returns why the game ended.

    It ends at a ratio of at least `target`, which tends to `bound` as the game gets longer. If
    `tuned_to` names an algorithm, that holds against it alone, and `promised` tells whether it plays.
    """

    k: int
    model: str
    bound: Fraction
    target: Fraction
    max_events: int
    play: Callable[[Dealer], str]
    tuned_to: str | None = None
    promised: bool = True
    rules: Callable[[], dict[str, list[Move]]] | None = None
