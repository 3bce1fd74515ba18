"""Plays a construction against an algorithm."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec, label, open_algorithm, source_files
from adversary.api.result import Result
from adversary.constructions import prepare
from adversary.engine.dealer import MAX_GAME_EVENTS, Dealer, PreparedGame
from adversary.engine.notes import GameHeader, to_line
from adversary.engine.referee import Referee
from adversary.engine.trace import recording
from adversary.errors import InputError
from adversary.files import FileName, check_outputs
from strings_game.plan import BrokenInvariant


@dataclass(frozen=True, kw_only=True)
class GameResult(Result):
    """If `promised`, the construction claims a final ratio of at least `target` against this algorithm."""

    construction: str
    algorithm: str
    bound: Fraction
    target: Fraction
    promised: bool
    reason: str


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


def header_for(
    game: PreparedGame, construction: FileName, algorithm: AlgorithmSpec, copies: int
) -> GameHeader:
    return GameHeader(
        str(construction), label(algorithm), copies, game.bound, game.target, game.tuned_to, game.promised
    )


def play_prepared(
    game: PreparedGame,
    header: GameHeader,
    algorithm: AlgorithmSpec,
    seed: int,
    timeout: float,
    trace: FileName | None,
    watch: Callable[[Dealer], None] = lambda dealer: None,
) -> GameResult:
    """Plays a prepared game. `watch` is called once, before the first event."""
    with open_algorithm(algorithm, seed, timeout) as player:
        referee = Referee(game.k, game.model, player)
        dealer = Dealer(referee)
        if algorithm == "human":
            from adversary.algorithms.human import Human

            assert isinstance(player, Human)
            player.dealer = dealer
        try:
            with recording(referee, trace, **header._asdict(), seed=seed) as write:
                if trace is not None:
                    dealer.listeners.append(lambda note: write(to_line(note)))
                watch(dealer)
                reason = game.play(dealer)
                write({"note": "end", "why": reason})
        except BrokenInvariant as error:
            raise InputError(
                f"{header.construction} is faulty: after event {referee.events}, {error}"
            ) from None
    return GameResult.of(
        referee,
        construction=header.construction,
        algorithm=header.algorithm,
        bound=game.bound,
        target=game.target,
        promised=game.promised,
        reason=reason,
    )
