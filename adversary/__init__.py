"""Games and lower bounds for online maximum matching with recourse.

The names in `__all__` are the public API, which docs/api.md describes. Each is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adversary.board import Board
    from adversary.errors import AlgorithmError, InputError
    from adversary.events import Event
    from adversary.playing import GameResult, play
    from adversary.replaying import replay
    from adversary.result import Result
    from adversary.streams import run
    from adversary.verifying import verify

__all__ = [
    "AlgorithmError",
    "Board",
    "Event",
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
    "Board": "board",
    "Event": "events",
    "GameResult": "playing",
    "InputError": "errors",
    "Result": "result",
    "play": "playing",
    "replay": "replaying",
    "run": "streams",
    "verify": "verifying",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'adversary' has no attribute {name!r}")
    return getattr(import_module(f"adversary.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
