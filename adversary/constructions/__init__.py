"""The registry of constructions: from a name or a file to a game that is ready to play."""

import difflib
import os
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import NamedTuple

from adversary.algorithms import AlgorithmSpec
from adversary.engine.dealer import MAX_GAME_EVENTS, PreparedGame
from adversary.errors import InputError
from adversary.values import fraction, whole_number
from strings_game.models import ARRIVAL, FULL, LIMITED
from strings_game.plan import default_epsilon

MAX_K = 1000


class WrongBudget(InputError):
    """The construction does not exist for this k."""


@dataclass(frozen=True)
class Request:
    name: str
    k: int | None
    epsilon: Fraction | None
    copies: int
    size: int | None
    algorithm: AlgorithmSpec
    max_events: int

    def epsilon_for(self, bound: Fraction) -> Fraction:
        return self.epsilon or default_epsilon(bound)


class Construction(NamedTuple):
    place: str
    model: str
    budgets: str
    default_k: int
    summary: str


CONSTRUCTIONS = {
    "theorem3": Construction(
        "strings.theorem", ARRIVAL, "k >= 1", 4, "k/(k-1) for k >= 3; 2 and 3/2 for k = 1 and 2"
    ),
    "theorem4": Construction("strings.theorem", LIMITED, "k = 4", 4, "10/7"),
    "theorem5": Construction("strings.theorem", LIMITED, "even k >= 6", 6, "(k^2-3k+6)/(k^2-4k+7)"),
    "halving": Construction("strings.theorem", LIMITED, "even k >= 8", 8, "(k+4)/(k+2), above Theorem 5"),
    "record": Construction("strings.record", LIMITED, "k = 1 to 22", 6, "the certificate shipped for k"),
    "greedy-trap": Construction(
        "traps.greedy_trap", ARRIVAL, "k >= 1", 4, "Proposition 4: 3/2 or 2 on greedy"
    ),
    "l-greedy-trap": Construction(
        "traps.l_greedy_trap", ARRIVAL, "even k, L >= 3", 10, "Lemma 5, on l-greedy"
    ),
    "l-greedy-chains": Construction(
        "traps.l_greedy_chains", ARRIVAL, "even k, L >= 3", 14, "the witness against Theorem 2"
    ),
    "full-departure": Construction("full_departure.game", FULL, "k >= 1", 4, "Lemma 7: 2"),
}


def prepare(
    construction: str | os.PathLike[str],
    algorithm: AlgorithmSpec,
    *,
    k: int | None = None,
    epsilon: str | float | Fraction | None = None,
    copies: int = 1,
    size: int | None = None,
    max_events: int = MAX_GAME_EVENTS,
) -> PreparedGame:
    """The game for a registered name or a file, or InputError if it could pass `max_events`."""
    name = os.fspath(construction)
    entry = CONSTRUCTIONS.get(name) if isinstance(construction, str) else None
    if entry is None and not os.path.exists(name):
        close = difflib.get_close_matches(name.lower(), CONSTRUCTIONS, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The constructions are {', '.join(CONSTRUCTIONS)}"
        raise InputError(f"{name!r} is neither a construction nor a file. {hint}")
    if size is not None and name != "greedy-trap":
        raise InputError("--size belongs to greedy-trap alone")
    request = Request(
        name,
        whole_number("k", k, 1, MAX_K) if k is not None else entry and entry.default_k,
        None if epsilon is None else _epsilon(epsilon),
        whole_number("the number of copies", copies, 1),
        None if size is None else whole_number("the size", size, 1),
        algorithm,
        whole_number("the event limit", max_events, 1),
    )
    game = _builder(entry.place if entry else "strings.from_file")(request)
    if game.max_events > max_events:
        raise InputError(
            f"this game could pass the limit of {max_events:,} events. "
            "Take a larger --epsilon or fewer copies, or raise --max-events"
        )
    return game


def _epsilon(value: str | float | Fraction) -> Fraction:
    epsilon = fraction("epsilon", value)
    if not 0 < epsilon <= 1:
        raise InputError(f"epsilon must be above 0 and at most 1, not {value}")
    return epsilon


def _builder(place: str) -> Callable[[Request], PreparedGame]:
    module, _, name = place.partition(".")
    builder: Callable[[Request], PreparedGame] = getattr(import_module(f"{__name__}.{module}"), name)
    return builder
