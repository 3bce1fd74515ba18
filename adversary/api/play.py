"""Plays a construction against an algorithm."""

from fractions import Fraction

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec, source_files
from adversary.constructions import prepare
from adversary.engine.dealer import MAX_GAME_EVENTS
from adversary.files import FileName, check_outputs
from adversary.games.prepared import header_for, play_prepared
from adversary.games.result import GameResult


def play(
    construction: FileName,
    algorithm: AlgorithmSpec = "greedy",
    *,
    k: int | None = None,
    epsilon: str | float | Fraction | None = None,
    copies: int = 1,
    size: int | None = None,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    max_events: int = MAX_GAME_EVENTS,
    trace: FileName | None = None,
) -> GameResult:
    """Does what `adversary play` does, and prints nothing. `algorithm` may also be a function or a class.

    Raises InputError for a bad argument or file, and AlgorithmError if the algorithm breaks a rule,
    crashes or times out. The trace so far is saved even then.
    """
    check_outputs([trace], [construction, *source_files(algorithm)])
    game = prepare(
        construction, algorithm, k=k, epsilon=epsilon, copies=copies, size=size, max_events=max_events
    )
    return play_prepared(
        game, header_for(game, construction, algorithm, copies), algorithm, seed, timeout, trace
    )
