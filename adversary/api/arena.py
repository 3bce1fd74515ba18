"""Compares algorithms on every construction, on further games, and under a short attack."""

import math
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from adversary.algorithms import BUILTINS, DEFAULT_TIMEOUT, AlgorithmSpec
from adversary.arenas.bouts import Failure, Settings, play_all
from adversary.arenas.pairings import Pairings, entrants, opponent_for
from adversary.arenas.report import ArenaResult
from adversary.arenas.short_attacks import DEFAULT_SECONDS, ShortAttacks
from adversary.arenas.standings import standings
from adversary.attacks.processes import Pool
from adversary.constructions import MAX_K, ConstructionSpec
from adversary.constructions.recorded import from_result
from adversary.engine.dealer import MAX_GAME_EVENTS
from adversary.errors import InputError
from adversary.files import FileName, make_folder
from adversary.games.result import GameResult, Result
from adversary.values import model_named, whole_number
from strings_game.models import MODELS

DEFAULT_K = 10


def arena(
    algorithms: AlgorithmSpec | Iterable[AlgorithmSpec] | Mapping[str, AlgorithmSpec] | None = None,
    k: int | Iterable[int] = DEFAULT_K,
    *,
    model: str | Iterable[str] | None = None,
    also: ConstructionSpec | Result | Iterable[ConstructionSpec | Result] = (),
    attack: float = DEFAULT_SECONDS,
    traces: FileName | None = None,
    copies: int | None = None,
    epsilon: str | float | Fraction | None = None,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    max_events: int = MAX_GAME_EVENTS,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[str, int, int], None] = lambda what, done, total: None,
) -> ArenaResult:
    """Does what `adversary arena` does, and prints nothing. A dict of algorithms gives them names.

    Each entrant is attacked for up to `attack` seconds in each model, and not at all for 0. A game so
    found that makes a row is saved in the folder `traces`, or else in a temporary one.
    The games run on `executor`, or else on `jobs` processes. An algorithm that fails raises nothing:
    its rows have an `error`. Bad input raises InputError.
    """
    if algorithms is None:
        algorithms = [name for name in BUILTINS if name != "human"]
    field = entrants(algorithms if isinstance(algorithms, Mapping) else _several(algorithms), timeout)
    ks = list(dict.fromkeys(whole_number("k", each, 1, MAX_K) for each in _several(k)))
    asked = MODELS if model is None else [model_named(each) for each in _several(model)]
    if not ks or not asked:
        raise InputError("the arena needs at least one k and one model")
    if not isinstance(attack, int | float) or not 0 <= attack < math.inf:
        raise InputError(f"the attack's time must be a number of seconds, or 0 for none, not {attack!r:.40}")
    if traces is not None:
        make_folder(traces)
    pairings = Pairings(
        ks,
        [each for each in MODELS if each in asked],
        None if copies is None else whole_number("the number of copies", copies, 2),
        Settings(epsilon, seed, timeout, max_events),
    )
    bouts = pairings.of_constructions(field)
    for spec in _several(also):
        bouts += pairings.of_further(
            opponent_for(from_result(spec) if isinstance(spec, Result) else spec), field
        )
    attacks = ShortAttacks(pairings, traces)
    with Pool(executor, jobs) as pool:
        outcomes = play_all(bouts, pool, partial(progress, "games"))
        if attack:
            failed = {bout.group for bout in bouts if isinstance(outcomes[bout], Failure)}
            attacks.run(field, failed, attack, pool, partial(progress, "attacks"))
            outcomes |= play_all(attacks.bouts, pool, partial(progress, "games that the attacks found"))
    bouts += [*attacks.bouts, *attacks.lost]
    outcomes |= attacks.lost
    rows = standings(bouts, outcomes, [entrant.name for entrant in field])
    cited = {row.bout for row in rows} | {row.excess[0] for row in rows if row.excess}
    commands = {
        bout: attacks.command(bout) if bout.opponent.kind == "attack" else bout.command()
        for bout in bouts
        if bout.opponent.kind != "attack" or bout in cited
    }
    games = [(bout, result) for bout in commands if isinstance(result := outcomes[bout], GameResult)]
    return ArenaResult([replace(row, command=commands[row.bout]) for row in rows], games, commands)


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
