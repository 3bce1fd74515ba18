"""An adversary in Python: a function that gets a Game and plays it."""

import inspect
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from adversary.algorithms.loading import beside, check_parameters, load, own_traceback, parse_address
from adversary.constructions.request import Request
from adversary.engine.dealer import Dealer, PreparedGame, one_by_one
from adversary.engine.events import Step
from adversary.errors import InputError
from adversary.games.stepwise import Game
from adversary.values import clipped
from strings_game.models import LIMITED
from strings_game.plan import BrokenInvariant

Adversary = Callable[[Game], object]


def from_function(request: Request, adversary: str | Adversary) -> PreparedGame:
    if request.k is None:
        raise InputError(f"{request.name} has no budget of its own: give -k")
    address = parse_address(adversary) if isinstance(adversary, str) else None

    def loaded() -> Any:
        if address is None:
            return adversary
        function = load(address, partial(_loading, request.name))
        if not callable(function):
            raise InputError(f"{request.name} cannot be called as adversary(game)")
        check_parameters(address, function, passed=1)
        return partial(function, **address.parameters)

    def play(dealer: Dealer) -> str:
        def count(step: Step) -> None:
            if dealer.referee.events > request.max_events:
                raise _TooLong

        dealer.referee.observers.append(count)
        outside = random.getstate()
        random.seed(f"adversary {dealer.seed}")
        try:
            with beside(address):
                for copy in one_by_one(dealer, request.copies):
                    reason = _run(loaded(), Game.on(copy))
        except _TooLong:
            limit = f"{request.max_events:,} events"
            raise BrokenInvariant(f"it has passed the limit of {limit} (--max-events raises it)") from None
        finally:
            random.setstate(outside)
        return clipped(reason, 200) if isinstance(reason, str) and reason else "the adversary returned"

    return PreparedGame(
        k=request.k, model=request.model or LIMITED, play=play, promised=False, interleaved=True
    )


class _TooLong(BaseException):
    """Not an Exception, so that an adversary's own `except Exception` lets it through."""


def _loading(name: str, function: Callable[[Any], Any], argument: object) -> Any:
    try:
        return function(argument)
    except (Exception, SystemExit) as error:
        raise InputError(f"{name} crashed on loading\n{own_traceback(error)}".rstrip()) from error


def _run(adversary: Adversary, game: Game) -> object:
    try:
        reason = adversary(game)
    except BrokenPipeError:
        raise
    except (Exception, SystemExit) as error:
        if game.failure is None:
            fault = "its next event is illegal" if isinstance(error, InputError) else "it crashed"
            raise BrokenInvariant(f"{fault}\n{own_traceback(error)}".rstrip()) from error
    # The algorithm's fault stands, even if the adversary caught it.
    if game.failure:
        raise game.failure
    if inspect.iscoroutine(reason):
        reason.close()  # or Python warns that it was never awaited
    if hasattr(reason, "__next__") or hasattr(reason, "__await__"):
        raise BrokenInvariant(
            "it is a generator or coroutine; an adversary calls game.arrive and game.depart"
        )
    return reason
