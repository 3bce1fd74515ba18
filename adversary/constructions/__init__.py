"""The registry of constructions: from a name or a file to a game that is ready to play."""

import difflib
import os
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

from adversary.algorithms import AlgorithmSpec, label, source_files
from adversary.constructions.recorded import Recorded, from_recorded, from_trace
from adversary.constructions.request import MAX_K, Request, WrongBudget
from adversary.engine.dealer import MAX_GAME_EVENTS, PreparedGame
from adversary.engine.trace import is_trace
from adversary.errors import InputError, WrongModel
from adversary.files import FileName
from adversary.values import fraction, model_named, whole_number
from strings_game.models import ARRIVAL, FULL, LIMITED, MODELS

__all__ = ["CONSTRUCTIONS", "MAX_K", "Request", "WrongBudget", "WrongModel", "prepare"]

ConstructionSpec = FileName | Callable[[Any], object] | Recorded


class Construction(NamedTuple):
    """`claim` is the name under which `adversary prove` proves the bound."""

    place: str
    model: str
    budgets: str
    default_k: int
    summary: str
    claim: str | None = None


CONSTRUCTIONS = {
    "theorem3": Construction(
        "strings.theorem", ARRIVAL, "k >= 1", 4, "k/(k-1) for k >= 3; 2 and 3/2 for k = 1 and 2", "theorem3"
    ),
    "theorem4": Construction("strings.theorem", LIMITED, "k = 4", 4, "10/7", "theorem4"),
    "theorem5": Construction(
        "strings.theorem", LIMITED, "even k >= 6", 6, "(k^2-3k+6)/(k^2-4k+7)", "theorem5"
    ),
    "halving": Construction(
        "strings.theorem", LIMITED, "even k >= 8", 8, "(k+4)/(k+2), above Theorem 5", "halving"
    ),
    "walls": Construction(
        "strings.theorem", ARRIVAL, "even k >= 10", 10, "(k+6)/(k+4), above Theorem 3", "walls"
    ),
    "comb": Construction(
        "comb.game", ARRIVAL, "k >= 1", 240, "about 1 + ln k/k; above Theorem 3 from k = 18 on"
    ),
    "record": Construction("strings.record", LIMITED, "k = 1 to 22", 6, "the certificate shipped for k"),
    "record-pooled": Construction(
        "pool.record", LIMITED, "k = 4, 5, 6, 7, 9, 10, 12", 4, "above record, by pooling: 13/9 for k = 4"
    ),
    "record-arrival": Construction(
        "strings.record", ARRIVAL, "k = 1 to 22", 6, "the same, for arrivals alone"
    ),
    "greedy-trap": Construction(
        "traps.greedy_trap", ARRIVAL, "k >= 1", 4, "Proposition 4: 3/2 or 2 on greedy", "proposition4"
    ),
    "l-greedy-trap": Construction(
        "traps.l_greedy_trap", ARRIVAL, "even k, L >= 3", 10, "Lemma 5, on l-greedy"
    ),
    "l-greedy-chains": Construction(
        "traps.l_greedy_chains", ARRIVAL, "even k, L >= 3", 14, "the witness against Theorem 2"
    ),
    "full-departure": Construction("full_departure.game", FULL, "k >= 1", 4, "Lemma 7: 2", "lemma7"),
}


def prepare(
    construction: ConstructionSpec,
    algorithm: AlgorithmSpec,
    *,
    k: int | None = None,
    model: str | None = None,
    epsilon: str | float | Fraction | None = None,
    copies: int = 1,
    size: int | None = None,
    max_events: int = MAX_GAME_EVENTS,
) -> PreparedGame:
    """The game for a registered name, a file or a function, or InputError if it could pass `max_events`."""
    name = name_of(construction)
    if size is not None and name != "greedy-trap":
        raise InputError("--size belongs to greedy-trap alone")
    request = Request(
        name,
        None if k is None else whole_number("k", k, 1, MAX_K),
        None if epsilon is None else _epsilon(epsilon),
        whole_number("the number of copies", copies, 1),
        None if size is None else whole_number("the size", size, 1),
        algorithm,
        whole_number("the event limit", max_events, 1),
        None if model is None else model_named(model),
    )
    game = _build(construction, request)
    if game.max_events > max_events:
        raise InputError(
            f"this game could pass the limit of {max_events:,} events. "
            "Take a larger --epsilon or fewer copies, or raise --max-events"
        )
    if request.model is None or request.model == game.model:
        return game
    if MODELS.index(request.model) < MODELS.index(game.model):
        raise WrongModel(f"{name} needs the {game.model} model, and cannot be played in {request.model}")
    return replace(game, model=request.model, built_for=game.model)


def _build(construction: ConstructionSpec, request: Request) -> PreparedGame:
    name = request.name
    if isinstance(construction, str) and name in CONSTRUCTIONS:
        entry = CONSTRUCTIONS[name]
        model = min(request.model or entry.model, entry.model, key=MODELS.index)
        game = _builder(entry.place)(replace(request, k=request.k or entry.default_k, model=model))
        return replace(game, proof=f"adversary prove {entry.claim}") if entry.claim else game
    if isinstance(construction, Recorded):
        return from_recorded(request, construction)
    if is_function(construction):
        return _builder("functions.from_function")(request, construction)
    if not isinstance(construction, str | os.PathLike):
        raise InputError(f"a construction is a name, a path or a function, not {construction!r:.60}")
    if not os.path.exists(name):
        close = difflib.get_close_matches(name[:100].lower(), CONSTRUCTIONS, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The constructions are {', '.join(CONSTRUCTIONS)}"
        raise InputError(f"{name!r:.200} is neither a construction nor a file. {hint}")
    if name.endswith(".py"):
        raise InputError(f"name the function too, as in {name}:NAME")
    if is_trace(name):
        return from_recorded(request, from_trace(name))
    return _builder("strings.from_file")(request)


def name_of(construction: ConstructionSpec) -> str:
    return construction.name if isinstance(construction, Recorded) else label(construction)


def input_files(construction: ConstructionSpec, algorithm: AlgorithmSpec) -> list[str]:
    """What a game may read, and so no output may replace."""
    name = name_of(construction)
    return [name, *source_files(name), *source_files(algorithm)]


def is_function(construction: object) -> bool:
    """Whether it is an adversary in Python: a function, or FILE.py:NAME or MODULE:NAME."""
    if isinstance(construction, str):
        return bool(re.match(r".+\.py:|[\w.]{2,}:\w", construction)) and not os.path.exists(construction)
    return callable(construction)


def _epsilon(value: str | float | Fraction) -> Fraction:
    epsilon = fraction("epsilon", value)
    if not 0 < epsilon <= 1:
        raise InputError(f"epsilon must be above 0 and at most 1, not {value!s:.40}")
    return epsilon


def _builder(place: str) -> Callable[..., PreparedGame]:
    module, _, name = place.partition(".")
    builder: Callable[..., PreparedGame] = getattr(import_module(f"{__name__}.{module}"), name)
    return builder
