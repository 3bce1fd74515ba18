"""A construction that is ready to play, and the dealer through which it reaches the referee."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.notes import Note, Stage
from adversary.engine.referee import Referee
from strings_game.moves import Move
from strings_game.strings import String

MAX_GAME_EVENTS = 5_000_000

Rules = dict[str, list[Move]]  # by phase
Counted = Callable[
    [], Mapping[str, Sequence[String]]
]  # the strings that each of a strategy's counters counts


class Dealer:
    """Hands out fresh vertices, sends events to the referee and notes to the listeners."""

    def __init__(self, referee: Referee, seed: int = 0) -> None:
        self.referee = referee
        self.seed = seed
        self.listeners: list[Callable[[Note], None]] = []
        self.vertex = count().__next__
        # An algorithm can only act in reply to an event. For the human's prompt, `busy` tells that another
        # event follows anyway, and `answers` that one would if the string through a vertex were augmented.
        self.busy = False
        self.answers: Callable[[Vertex], bool] = lambda vertex: False
        self.counted: Counted = dict

    def send(self, events: Sequence[Event], more: bool = False) -> None:
        for left, event in zip(range(len(events) - 1, -1, -1), events, strict=True):
            self.busy = more or left > 0
            self.referee.play(event)

    def tell(self, note: Note) -> None:
        for listener in self.listeners:
            listener(note)

    def stage(
        self, text: str, events: Sequence[Event], phase: str = "", counters: Mapping[str, int] | None = None
    ) -> None:
        self.send(events)
        self.tell(Stage(text, self.referee.opt, self.referee.alg, phase, dict(counters or {})))


def one_by_one(dealer: Dealer, copies: int) -> Iterator[Dealer]:
    """A dealer for each copy of a game that knows nothing of copies. Each sees only its own graph."""
    if copies == 1:
        yield dealer
        return
    for _ in range(copies):
        yield _apart(dealer)


def _apart(dealer: Dealer) -> Dealer:
    """A dealer with a referee of its own, which hands each event on with fresh vertices."""
    outer: dict[Vertex, Vertex] = defaultdict(dealer.vertex)
    inner: dict[Vertex, Vertex] = {}

    def relay(board: Board, event: Event) -> list[Edge]:
        kind, u, v = event
        inner[outer[u]], inner[outer[v]] = u, v
        flips = dealer.referee.play(Event(kind, outer[u], outer[v])).flips
        return [(inner[a], inner[b]) for a, b in flips if a in inner]

    def pass_on(note: Note) -> None:
        if isinstance(note, Stage):
            dealer.stage(note.text, [])

    copy = Dealer(Referee(dealer.referee.k, dealer.referee.model, relay), dealer.seed)
    copy.listeners.append(pass_on)
    return copy


@dataclass(frozen=True, kw_only=True)
class PreparedGame:
    """`play` deals the events and returns why the game ended.

    It ends at a ratio of at least `target`, which tends to `bound` as the game gets longer. If
    `tuned_to` names an algorithm, that holds against it alone, and `promised` tells whether it plays.
    A game that is neither promised nor tuned claims nothing. Without a `proof`, the bound is only a claim.
    """

    k: int
    model: str
    play: Callable[[Dealer], str]
    bound: Fraction = Fraction(1)
    target: Fraction = Fraction(1)
    max_events: int = 0  # 0 if it is not known beforehand
    tuned_to: str | None = None
    promised: bool = True
    proof: str | None = None
    built_for: str | None = None  # a weaker model, if the game was made for that
    interleaved: bool = False  # whether `play` runs a user's code
    rules: Callable[[], Rules] | None = None
    counted: Counted = dict
