"""A game that a user's code plays event by event."""

import weakref
from collections.abc import Hashable
from contextlib import ExitStack
from copy import copy
from typing import Self

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec
from adversary.engine.board import Board
from adversary.engine.dealer import Dealer
from adversary.engine.events import Event, Ratio, Step, Vertex, ratio
from adversary.errors import AlgorithmError, InputError, WrongModel
from adversary.games.history import History
from adversary.games.prepared import open_dealer
from adversary.games.result import Result
from adversary.values import model_named
from strings_game.models import ARRIVAL, FULL


class Game:
    """You are the adversary. After each event the algorithm replies, and the referee checks both.

    An illegal event raises InputError and changes nothing. An illegal reply, a crash or a time-out
    raises AlgorithmError and ends the game.

    >>> game = Game(k=1, algorithm="greedy")
    >>> game.arrive(2, 3).flips
    ((2, 3),)
    >>> _ = game.arrive(1, 2), game.arrive(3, 4)
    >>> game.opt, game.alg, game.ratio
    (2, 1, Fraction(2, 1))
    """

    def __init__(
        self,
        k: int,
        algorithm: AlgorithmSpec = "greedy",
        model: str = "limited",
        *,
        seed: int = 0,
        timeout: float = DEFAULT_TIMEOUT,
    ) -> None:
        stack = ExitStack()
        table = open_dealer(k, model_named(model), algorithm, seed, timeout, interleaved=True)
        self._start(stack.enter_context(table), stack)

    @classmethod
    def on(cls, dealer: Dealer) -> Self:
        """The game of a dealer whose algorithm someone else has opened."""
        game = cls.__new__(cls)
        game._start(dealer, ExitStack())
        return game

    def _start(self, dealer: Dealer, stack: ExitStack) -> None:
        self._dealer, self._referee = dealer, dealer.referee
        self._history = History(dealer)
        self._finalizer = weakref.finalize(self, stack.close)
        self._taken: set[Vertex] = set()
        self.failure: AlgorithmError | None = None

    def arrive(self, u: Vertex, v: Vertex) -> Step:
        """A new edge, between whole numbers or strings. The step holds the algorithm's `flips`."""
        return self.play(Event("arrive", u, v))

    def depart(self, u: Vertex, v: Vertex) -> Step:
        return self.play(Event("depart", u, v))

    def play(self, event: Event) -> Step:
        if self.failure:
            raise AlgorithmError(f"the game has ended at {self.failure}", self.failure.details)
        if not self._finalizer.alive:
            raise InputError("the game is closed")
        try:
            step = self._referee.play(event)
        except AlgorithmError as error:
            self.failure = error
            # The event has changed the graph, so it belongs to the game.
            self._history.steps.add((*event, (), self.opt, self.alg))
            raise
        except InputError as error:
            if self._model_forbids(event):
                raise WrongModel(str(error)) from None
            raise
        self._taken.update(step.event[1:])
        return step

    def _model_forbids(self, event: Event) -> bool:
        kind, u, v = event
        if kind != "depart" or self.model == FULL:
            return False
        return self.model == ARRIVAL or (isinstance(u, Hashable) and self._referee.mate(u) == v)

    def new_vertex(self) -> int:
        """A number that no event and no earlier call has used."""
        while (vertex := self._dealer.vertex()) in self._taken:
            pass
        return vertex

    def note(self, text: str) -> None:
        """A remark that `adversary play` prints and saves in the trace."""
        self._dealer.stage(str(text), [])

    @property
    def k(self) -> int:
        return self._referee.k

    @property
    def model(self) -> str:
        return self._referee.model

    @property
    def board(self) -> Board:
        """The graph and matching, as the algorithm sees them."""
        return self._referee.board

    @property
    def events(self) -> int:
        return self._referee.events

    @property
    def opt(self) -> int:
        return self._referee.opt

    @property
    def alg(self) -> int:
        return self._referee.alg

    @property
    def ratio(self) -> Ratio:
        return ratio(self.opt, self.alg)

    @property
    def worst_ratio(self) -> Ratio:
        return self._referee.worst_ratio

    def result(self) -> Result:
        """The game so far, with its graph, steps and figures. Further events do not change it."""
        return Result.of(self._referee, copy(self._history))

    def close(self) -> None:
        """Ends an `exec:` program now, and not only when the game is forgotten."""
        self._finalizer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Game k={self.k}, {self.model}: {self.events} events, OPT {self.opt}, ALG {self.alg}>"

    def _repr_html_(self) -> str:
        return self.result()._repr_html_()
