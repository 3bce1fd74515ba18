"""Plays a prepared game against an algorithm."""

from collections.abc import Callable

from adversary.algorithms import AlgorithmSpec, label, open_algorithm
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.notes import GameHeader, to_line
from adversary.engine.referee import Referee
from adversary.engine.trace import recording
from adversary.errors import InputError
from adversary.files import FileName
from adversary.games.result import GameResult
from strings_game.plan import BrokenInvariant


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
