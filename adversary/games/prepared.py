"""Plays a prepared game against an algorithm."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from adversary.algorithms import AlgorithmSpec, label, open_algorithm
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.notes import GameHeader, header_line, to_line
from adversary.engine.referee import Referee
from adversary.engine.trace import recording
from adversary.errors import InputError
from adversary.files import FileName
from adversary.games.history import History
from adversary.games.result import GameResult
from strings_game.plan import BrokenInvariant


def header_for(game: PreparedGame, construction: object, algorithm: AlgorithmSpec, copies: int) -> GameHeader:
    header = GameHeader(label(construction), label(algorithm), copies)
    if not game.promised and game.tuned_to is None:
        return header
    return header._replace(
        bound=game.bound,
        target=game.target,
        tuned_to=game.tuned_to,
        promised=game.promised,
        proof=game.proof,
        built_for=game.built_for,
    )


@contextmanager
def open_dealer(
    k: int, model: str, algorithm: AlgorithmSpec, seed: int, timeout: float, interleaved: bool = False
) -> Iterator[Dealer]:
    """An empty graph, with a fresh algorithm behind its referee."""
    with open_algorithm(algorithm, seed, timeout, interleaved) as player:
        dealer = Dealer(Referee(k, model, player), seed)
        if algorithm == "human":
            from adversary.algorithms.human import Human

            assert isinstance(player, Human)
            player.sit_with(dealer)
        yield dealer


def play_prepared(
    game: PreparedGame,
    header: GameHeader,
    algorithm: AlgorithmSpec,
    seed: int,
    timeout: float,
    trace: FileName | None,
    watch: Callable[[Dealer], None] = lambda dealer: None,
    keep: bool = True,
) -> GameResult:
    """`watch` is called once, before the first event. Without `keep`, the result has only its figures."""
    with open_dealer(game.k, game.model, algorithm, seed, timeout, game.interleaved) as dealer:
        referee, dealer.counted = dealer.referee, game.counted
        history = History(dealer, game.rules) if keep else None
        try:
            with recording(referee, trace, **header_line(header), seed=seed) as write:
                if trace is not None:
                    dealer.listeners.append(lambda note: write(to_line(note)))
                watch(dealer)
                reason = game.play(dealer)
                write({"note": "end", "why": reason})
        except BrokenInvariant as error:
            raise InputError(
                f"{header.construction} is faulty: after event {referee.events}, {error}"
            ) from error.__cause__
    return GameResult.of(
        referee,
        history,
        construction=header.construction,
        algorithm=header.algorithm,
        bound=header.bound,
        target=header.target,
        promised=header.promised,
        reason=reason,
        bound_status=header.bound_status,
        proof=header.proof,
    )
