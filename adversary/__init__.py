"""Games and lower bounds for online maximum matching with recourse.

The names in `__all__` are the public API, which docs/api.md describes. Each is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from adversary.api.arena import arena
    from adversary.api.attack import attack
    from adversary.api.play import play
    from adversary.api.prove import prove
    from adversary.api.replay import replay
    from adversary.api.run import run
    from adversary.api.search import SearchResult, search
    from adversary.api.table import table
    from adversary.api.verify import verify
    from adversary.arenas.report import ArenaResult
    from adversary.attacks.result import AttackResult
    from adversary.engine.board import Board
    from adversary.engine.events import Event
    from adversary.errors import AlgorithmError, InputError
    from adversary.games.result import GameResult, Result
    from adversary.games.stepwise import Game

__all__ = [
    "AlgorithmError",
    "ArenaResult",
    "AttackResult",
    "Board",
    "Event",
    "Game",
    "GameResult",
    "InputError",
    "Result",
    "SearchResult",
    "arena",
    "attack",
    "play",
    "prove",
    "replay",
    "run",
    "search",
    "table",
    "verify",
]

_HOMES = {
    "AlgorithmError": "errors",
    "ArenaResult": "arenas.report",
    "AttackResult": "attacks.result",
    "Board": "engine.board",
    "Event": "engine.events",
    "Game": "games.stepwise",
    "GameResult": "games.result",
    "InputError": "errors",
    "Result": "games.result",
    "SearchResult": "api.search",
    "arena": "api.arena",
    "attack": "api.attack",
    "play": "api.play",
    "prove": "api.prove",
    "replay": "api.replay",
    "run": "api.run",
    "search": "api.search",
    "table": "api.table",
    "verify": "api.verify",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'adversary' has no attribute {name!r}")
    return getattr(import_module(f"adversary.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
