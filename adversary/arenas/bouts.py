"""One game of an arena, and how many are played at once, in workers whose crashes do not spread."""

import shlex
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from adversary.algorithms import BUILTINS, DEFAULT_TIMEOUT, parse_builtin
from adversary.attacks.packing import Packed, unpacked
from adversary.attacks.processes import Pool, WorkerLost
from adversary.attacks.worker import watchdog
from adversary.constructions import prepare
from adversary.constructions.recorded import Recorded
from adversary.engine.dealer import MAX_GAME_EVENTS, Dealer
from adversary.errors import AlgorithmError, InputError, WrongModel
from adversary.games.prepared import header_for, play_prepared
from adversary.games.result import GameResult
from adversary.readers import read
from adversary.readers.schedule import legal_events
from strings_game.models import ARRIVAL


class Settings(NamedTuple):
    epsilon: str | float | Fraction | None = None
    seed: int = 0
    timeout: float = DEFAULT_TIMEOUT
    max_events: int = MAX_GAME_EVENTS


class Entrant(NamedTuple):
    name: str
    packed: Packed


@dataclass(frozen=True, eq=False)
class Opponent:
    """What an entrant meets. `source` is a name or path, a packed function, or the events of an attack."""

    name: str
    source: Packed | Recorded
    kind: Literal["construction", "graph", "attack"] = "construction"
    copies: int = 1  # of one game, that its events hold already


@dataclass(frozen=True, eq=False)
class Bout:
    """`own_model` is the one that the opponent is played in unless told otherwise."""

    entrant: Entrant
    opponent: Opponent
    k: int
    model: str
    copies: int
    settings: Settings
    own_model: str | None = None

    @property
    def group(self) -> tuple[int, str, str]:
        """Shared by the games that make one entrant's rows in one model."""
        return self.k, self.model, self.entrant.name

    @property
    def all_copies(self) -> int:
        return self.copies * self.opponent.copies

    @property
    def measure(self) -> str:
        return "strict" if self.all_copies == 1 else "asymptotic"

    def command(self, trace: str | None = None) -> str | None:
        """What plays this game again, if both sides have a name. An attack's game needs its `trace`."""
        algorithm, source = self.entrant.packed, trace or self.opponent.source
        if not isinstance(algorithm, str) or not isinstance(source, str):
            return None
        verb = "run" if self.opponent.kind == "graph" else "play"
        words = ["adversary", verb, f"./{source}" if source.startswith("-") else source]
        words += ["-k", str(self.k), "-a", algorithm]
        if self.model != self.own_model:
            words += ["--model", self.model.removesuffix("-departure")]
        if self.copies > 1:
            words += ["--copies", str(self.copies)]
        builtin = parse_builtin(algorithm)
        idle = {"epsilon", "max_events"} if verb == "run" else set()
        if builtin and not BUILTINS[builtin[0]].seeded and self.own_model is not None:
            idle.add("seed")
        for (name, value), default in zip(self.settings._asdict().items(), Settings(), strict=True):
            if value != default and name not in idle:
                words += [f"--{name.replace('_', '-')}", str(value)]
        return shlex.join(words)


class Failure(NamedTuple):
    status: int
    message: str
    details: str = ""


# None: the game needs a stronger model, or it was not played as an earlier one of its group had failed.
Outcome = GameResult | Failure | None


def graph_events(path: str) -> Recorded:
    """The events that `adversary run` plays for a graph file."""
    return Recorded(path, None, ARRIVAL, list(legal_events(read(path).events, None, Counter())))


def play_bout(bout: Bout, in_worker: bool = False) -> GameResult:
    """In a worker the result has only its figures, and a reply that hangs kills the process."""
    epsilon, seed, timeout, max_events = bout.settings
    with ExitStack() as stack:
        algorithm = stack.enter_context(unpacked(bout.entrant.packed))
        source: Any = bout.opponent.source
        if bout.opponent.kind == "graph":
            source = graph_events(source)
        elif not isinstance(source, Recorded):
            source = stack.enter_context(unpacked(source))
        game = prepare(
            source,
            algorithm,
            k=bout.k,
            model=bout.model,
            epsilon=epsilon,
            copies=bout.copies,
            max_events=max_events,
        )

        def watch(dealer: Dealer) -> None:
            # A built-in algorithm has no time limit, and neither has a user's adversary between two replies.
            if in_worker and not parse_builtin(algorithm) and not game.interleaved:
                beat = stack.enter_context(watchdog(timeout))
                dealer.referee.observers.append(lambda step: beat(0))

        header = header_for(game, bout.opponent.name, bout.entrant.name, bout.copies)
        return play_prepared(game, header, algorithm, seed, timeout, None, watch, keep=not in_worker)


def _outcome(bout: Bout) -> Outcome:
    try:
        return play_bout(bout, in_worker=True)
    except AlgorithmError as error:
        return Failure(3, str(error), error.details)
    except InputError as error:
        return None if isinstance(error.__cause__, WrongModel) else Failure(2, str(error))


def play_all(bouts: Sequence[Bout], pool: Pool, report: Callable[[int, int], None]) -> dict[Bout, Outcome]:
    """A failure cancels the later games of its group, which might all hang."""
    outcomes: dict[Bout, Outcome] = dict.fromkeys(bouts)
    waiting = {pool.submit(_outcome, bout): number for number, bout in enumerate(bouts)}
    while waiting:
        for future in wait(waiting, return_when=FIRST_COMPLETED).done:
            number = waiting.pop(future)
            bout = bouts[number]
            try:
                outcomes[bout] = future.result()
            except WorkerLost as error:
                outcomes[bout] = Failure(3, str(error))
            if isinstance(outcomes[bout], Failure):
                for other, later in list(waiting.items()):
                    if later > number and bouts[later].group == bout.group and other.cancel():
                        del waiting[other]
        report(len(bouts) - len(waiting), len(bouts))
    return outcomes
