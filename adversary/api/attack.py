"""Finds a bad game for an algorithm, knowing nothing but its replies."""

import math
import os
import shlex
from collections.abc import Callable
from concurrent.futures import Executor
from numbers import Real
from typing import Any

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec, label, source_files
from adversary.attacks.bench import Subject
from adversary.attacks.campaign import Campaign
from adversary.attacks.crew import Crew
from adversary.attacks.explaining import paths_left
from adversary.attacks.findings import Found
from adversary.attacks.packing import pack
from adversary.attacks.processes import Pool
from adversary.attacks.recording import refereed
from adversary.attacks.result import AttackResult, BadGame
from adversary.constructions import MAX_K
from adversary.errors import InputError
from adversary.files import FileName, check_outputs
from adversary.stopping import stopping
from adversary.values import model_named, whole_number

DEFAULT_SECONDS = 30.0

Progress = Callable[[float, str], None]


def attack(
    algorithm: AlgorithmSpec,
    k: int,
    *,
    model: str = "limited",
    time_limit: float | None = None,
    work: int | None = None,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    trace: FileName | None = None,
    asymptotic_trace: FileName | None = None,
    executor: Executor | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> AttackResult:
    """Does what `adversary attack` does, and prints nothing. `algorithm` may also be a function or a class.

    It ends after `time_limit` seconds or about `work` events, by default after 30 seconds. With `work`
    alone the result is the same on every machine. The games run on `jobs` cores, by default all, or on
    `executor`. `progress` is called with the share that is done and a note. A broken rule, crash or
    time-out raises nothing: it is the result's `fault`. Ctrl-C keeps the best so far.

    >>> result = attack("maximal", k=2, work=2000)
    >>> result.ratio, result.events, result.paths[0].types
    (Fraction(2, 1), 3, (0, 1, 0))
    """
    k, model = whole_number("k", k, 1, MAX_K), model_named(model)
    seconds, events = _limits(time_limit, work)
    _check(algorithm, seed, timeout)
    check_outputs([trace, asymptotic_trace], source_files(algorithm))
    subject, name = Subject(pack(algorithm), k, model, seed, timeout), label(algorithm)
    with Pool(executor, jobs) as pool, stopping(None) as stop:
        crew = Crew(pool, stop, seconds, events, progress)
        outcome = Campaign(crew, subject).run()
    subject = subject._replace(seed=outcome.seed)
    strict, many = outcome.strict, outcome.asymptotic

    def figures(game: Found, path: FileName | None) -> dict[str, Any]:
        referee, history = refereed(game, subject, name, path)
        paths = () if game.fault else tuple(paths_left(referee))
        known = {"found_by": game.source, "copies": game.copies, "paths": paths}
        return {"referee": referee, "history": history, **known}

    return AttackResult.of(
        **figures(strict, trace),
        over_seeds=outcome.spreads[0],
        algorithm=name,
        seed=outcome.seed,
        fault=strict.fault and strict.fault.message,
        fault_details=strict.fault.details if strict.fault else "",
        minimal=outcome.minimal,
        asymptotic=many and BadGame.of(**figures(many, asymptotic_trace), over_seeds=outcome.spreads[1]),
        highest_ratio=(outcome.highest or strict).ratio,
        randomized=outcome.randomized,
        repeatable=outcome.repeatable,
        games=crew.games,
        work=crew.work,
        constructions=outcome.constructions,
        shortest=outcome.shortest,
        strings=outcome.strings,
        interrupted=stop.interrupted,
        trace=None if trace is None else os.fspath(trace),
        replay=_replay_command(algorithm, subject, trace),
    )


def _limits(time_limit: float | None, work: int | None) -> tuple[float, float]:
    events = math.inf if work is None else whole_number("the work", work, 1)
    if time_limit is None:
        return (DEFAULT_SECONDS if work is None else math.inf), events
    if not isinstance(time_limit, Real) or not 0 < time_limit < math.inf:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r:.40}")
    return float(time_limit), events


def _check(algorithm: AlgorithmSpec, seed: int, timeout: float) -> None:
    if algorithm == "human":
        raise InputError("an attack plays thousands of games, too many for a human. Use `play -a human`")
    if type(seed) is not int:
        raise InputError(f"the seed must be a whole number, not {seed!r:.40}")
    if not isinstance(timeout, Real) or not 0 <= timeout < math.inf:
        raise InputError(f"the timeout must be a number of seconds, or 0 for no limit, not {timeout!r:.40}")


def _replay_command(algorithm: AlgorithmSpec, subject: Subject, trace: FileName | None) -> str | None:
    if trace is None or not isinstance(algorithm, str):
        return None
    path = os.fspath(trace)
    words = ["adversary", "play", f"./{path}" if path.startswith("-") else path, "-a", algorithm]
    if subject.seed:
        words.append(f"--seed={subject.seed}")
    if subject.timeout != DEFAULT_TIMEOUT:
        words += ["--timeout", f"{subject.timeout:g}"]
    return shlex.join(words)
