"""Ties the sizes that a proof takes on trust to the games that `play` plays."""

from dataclasses import replace

from adversary.api.play import play
from proofs.paper.games import CountedGame, counted_games
from proofs.results import Claim, fact


def with_games_played(claim: Claim, only: int | None) -> Claim:
    """A registered claim, with one more obligation if it rests on the sizes of a construction."""
    games = counted_games(claim.name, only)
    if not games:
        return claim
    name = f"tested, not proved: the referee finds the trusted sizes in {len(games)} games"
    mismatch = next(filter(None, map(_mismatch, games)), None)
    budgets = ", ".join(map(str, sorted({game.k for game in games})))
    evidence = mismatch or f"{games[0].construction} against {games[0].algorithm}, for k = {budgets}"
    return replace(claim, obligations=(*claim.obligations, fact(name, mismatch is None, evidence)))


def _mismatch(game: CountedGame) -> str | None:
    result = play(game.construction, game.algorithm, k=game.k, copies=game.copies, size=game.size)
    if (result.opt, result.alg) == (game.opt, game.alg):
        return None
    return (
        f"{game.construction} at k = {game.k} ends with OPT = {result.opt} and ALG = {result.alg}, "
        f"but the proof counts {game.opt} and {game.alg}"
    )
