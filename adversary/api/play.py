"""Plays a construction against an algorithm."""

from fractions import Fraction

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec
from adversary.constructions import ConstructionSpec, input_files, name_of, prepare
from adversary.constructions.recorded import from_result
from adversary.engine.dealer import MAX_GAME_EVENTS
from adversary.files import FileName, check_outputs
from adversary.games.prepared import header_for, play_prepared
from adversary.games.result import GameResult, Result


def play(
    construction: ConstructionSpec | Result,
    algorithm: AlgorithmSpec = "greedy",
    *,
    k: int | None = None,
    model: str | None = None,
    epsilon: str | float | Fraction | None = None,
    copies: int = 1,
    size: int | None = None,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    max_events: int = MAX_GAME_EVENTS,
    trace: FileName | None = None,
) -> GameResult:
    """Does what `adversary play` does, and prints nothing. `algorithm` may also be a function or a class.

    `construction` may also be a function that plays a Game, or a result, whose events are played again.
    Raises InputError for a bad argument or file, and AlgorithmError if the algorithm breaks a rule,
    crashes or times out. The trace so far is saved even then.
    """
    if isinstance(construction, Result):
        construction = from_result(construction)
    check_outputs([trace], input_files(construction, algorithm))
    game = prepare(
        construction,
        algorithm,
        k=k,
        model=model,
        epsilon=epsilon,
        copies=copies,
        size=size,
        max_events=max_events,
    )
    header = header_for(game, name_of(construction), algorithm, copies)
    return play_prepared(game, header, algorithm, seed, timeout, trace)
