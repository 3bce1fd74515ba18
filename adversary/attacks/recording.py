"""Referees a game that a worker has played once more, from its replies, and saves it."""

from adversary.attacks.bench import Subject
from adversary.attacks.findings import Found
from adversary.engine.dealer import Dealer
from adversary.engine.referee import Referee
from adversary.engine.trace import recording
from adversary.files import FileName
from adversary.games.history import History


def refereed(
    game: Found, subject: Subject, algorithm: str, trace: FileName | None, construction: str = "attack"
) -> tuple[Referee, History]:
    """The event on which the algorithm failed, if there is one, comes last and gets no reply."""
    replies = iter([list(step.flips) for step in game.steps])
    referee = Referee(subject.k, subject.model, lambda board, event: next(replies, None))
    history = History(Dealer(referee))
    header = {"construction": construction, "algorithm": algorithm, "copies": game.copies}
    with recording(referee, trace, **header, seed=subject.seed, found_by=game.source) as write:
        for step in game.steps:
            if referee.play(step.event)[2:] != step[2:]:
                raise AssertionError(f"the worker's referee and this one differ at event {referee.events}")
        if game.fault:
            referee.play(game.events[len(game.steps)])
            write({"note": "cut", "why": game.fault.message})
        else:
            write({"note": "end", "why": "this is the worst game that the search found"})
    return referee, history
