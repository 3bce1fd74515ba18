"""The games of an arena, each in a process of its own, so that not even a hard crash spreads."""

import multiprocessing
import os
import shlex
import signal
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from itertools import product
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

from adversary.algorithms import BUILTINS, DEFAULT_TIMEOUT, parse_builtin
from adversary.constructions import CONSTRUCTIONS, WrongBudget, prepare
from adversary.engine.dealer import MAX_GAME_EVENTS
from adversary.errors import AlgorithmError, InputError
from adversary.games.prepared import header_for, play_prepared
from adversary.games.result import GameResult

# Unless told otherwise, an asymptotic game has COPIES copies, or fewer if those could pass EVENTS events.
COPIES, EVENTS = 20, 50_000


class Settings(NamedTuple):
    epsilon: str | None = None
    seed: int = 0
    timeout: float = DEFAULT_TIMEOUT
    max_events: int = MAX_GAME_EVENTS


class Bout(NamedTuple):
    algorithm: str
    k: int
    model: str
    construction: str
    copies: int
    settings: Settings

    @property
    def command(self) -> str:
        words = ["adversary", "play", self.construction, "-k", str(self.k), "-a", self.algorithm]
        if self.copies > 1:
            words += ["--copies", str(self.copies)]
        builtin = parse_builtin(self.algorithm)
        unseeded = builtin is not None and not BUILTINS[builtin[0]].seeded
        for (name, value), default in zip(self.settings._asdict().items(), Settings(), strict=True):
            if value != default and not (name == "seed" and unseeded):
                words += [f"--{name.replace('_', '-')}", str(value)]
        return shlex.join(words)


class Failure(NamedTuple):
    status: int
    message: str
    details: str = ""


Outcome = GameResult | Failure | None  # None: not played, as its row had failed already


def schedule(
    algorithms: Sequence[str], ks: Sequence[int], files: Sequence[str], copies: int | None, settings: Settings
) -> list[Bout]:
    """One copy and many, of each construction and file that fits. A game past the event limit is refused."""
    bouts = []
    for k, name in product(ks, [*CONSTRUCTIONS, *files]):
        # Only a trap depends on the algorithm, and the others can take a while to prepare.
        is_trap = name in CONSTRUCTIONS and CONSTRUCTIONS[name].place.startswith("traps.")
        for alike in [[algorithm] for algorithm in algorithms] if is_trap else [algorithms]:
            limits: dict[str, Any] = {"epsilon": settings.epsilon, "max_events": settings.max_events}
            try:
                game = prepare(name, alike[0], k=k, copies=copies or 2, **limits)
            except WrongBudget:
                continue
            except InputError as error:
                raise InputError(f"{name} at k = {k}: {error}") from None
            many = copies or max(2, min(COPIES, 2 * min(EVENTS, settings.max_events) // game.max_events))
            bouts += [Bout(each, k, game.model, name, n, settings) for each in alike for n in (1, many)]
    for name in files:
        if all(bout.construction != name for bout in bouts):
            raise InputError(f"{name} fits none of the budgets k = {', '.join(map(str, ks))}")
    return bouts


def hold_all(bouts: Sequence[Bout], jobs: int) -> Generator[tuple[Bout, Outcome], None, None]:
    """The outcomes as they come in."""
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    context: Any = multiprocessing.get_context("forkserver" if forks else "spawn")
    if forks:
        context.set_forkserver_preload([__name__, "adversary.constructions.strings", "strings_game.strategy"])
    waiting = deque(bouts)
    running: dict[Any, tuple[Bout, multiprocessing.Process]] = {}
    spoiled = set()
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                bout = waiting.popleft()
                if (bout.algorithm, bout.k, bout.model) in spoiled:
                    yield bout, None
                    continue
                receiver, sender = context.Pipe(duplex=False)
                with sender:
                    process = context.Process(target=_hold, args=(bout, sender))
                    process.start()
                running[receiver] = bout, process
            for receiver in wait(list(running)) if running else ():
                bout, process = running.pop(receiver)
                outcome = _receive(receiver, process)
                if isinstance(outcome, Failure):
                    spoiled.add((bout.algorithm, bout.k, bout.model))
                yield bout, outcome
    finally:
        for _, process in running.values():
            process.terminate()
        for _, process in running.values():
            _reap(process)


def _receive(receiver: Any, process: multiprocessing.Process) -> Outcome:
    outcome = None
    with receiver, suppress(EOFError):
        outcome = receiver.recv()
    _reap(process)
    return outcome or Failure(3, f"the algorithm ended its process, with status {process.exitcode}")


def _reap(process: multiprocessing.Process) -> None:
    process.join(3)
    if process.is_alive():
        process.kill()
        process.join()


def _hold(bout: Bout, sender: Connection) -> None:
    # Ctrl-C is the parent's to handle. Its SIGTERM then unwinds the game, which ends an exec: program.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    os.dup2(2, 1)
    with suppress(KeyboardInterrupt):
        try:
            epsilon, seed, timeout, max_events = bout.settings
            name, algorithm, copies = bout.construction, bout.algorithm, bout.copies
            game = prepare(name, algorithm, k=bout.k, epsilon=epsilon, copies=copies, max_events=max_events)
            sender.send(
                play_prepared(game, header_for(game, name, algorithm, copies), algorithm, seed, timeout, None)
            )
        except AlgorithmError as error:
            sender.send(Failure(3, str(error), error.details))
        except InputError as error:
            sender.send(Failure(2, str(error)))
