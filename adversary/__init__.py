"""Games and lower bounds for online maximum matching with recourse.

The names in `__all__` are the public API, which docs/api.md describes. Each is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adversary.api.play import play
    from adversary.api.replay import replay
    from adversary.api.run import run
    from adversary.api.verify import verify
    from adversary.engine.board import Board
    from adversary.engine.events import Event
    from adversary.errors import AlgorithmError, InputError
    from adversary.games.result import GameResult, Result
    from adversary.games.stepwise import Game

__all__ = [
    "AlgorithmError",
    "Board",
    "Event",
    "Game",
    "GameResult",
    "InputError",
    "Result",
    "play",
    "replay",
    "run",
    "verify",
]

_HOMES = {
    "AlgorithmError": "errors",
    "Board": "engine.board",
    "Event": "engine.events",
    "Game": "games.stepwise",
    "GameResult": "games.result",
    "InputError": "errors",
    "Result": "games.result",
    "play": "api.play",
    "replay": "api.replay",
    "run": "api.run",
    "verify": "api.verify",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'adversary' has no attribute {name!r}")
    return getattr(import_module(f"adversary.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
