"""The attack's third part alone, at a length that no attack would shrink: a game made for one algorithm."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from adversary.algorithms import DEFAULT_TIMEOUT, AlgorithmSpec, label, parse_builtin, source_files
from adversary.attacks.bench import Allowance, Subject, play_legal
from adversary.attacks.crew import Crew
from adversary.attacks.findings import Found
from adversary.attacks.packing import pack
from adversary.attacks.processes import Pool
from adversary.attacks.tailor import MAX_GROUPS, Tailor
from adversary.constructions import MAX_K, WrongBudget, prepare
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Ratio
from adversary.errors import AlgorithmError, InputError
from adversary.files import FileName, check_outputs
from adversary.games.prepared import header_for, play_prepared
from adversary.games.result import GameResult
from adversary.stopping import stopping
from adversary.values import model_named, whole_number
from proofs.bounds import default_length, even_budget, theorem2_stated
from strings_game.against.space import Limits
from strings_game.models import ARRIVAL, LIMITED

MAX_MATCHED = 40
# The work, the length of a game and the groups to list, in each round. The first is for learning.
ROUNDS = (20_000, 1000, 20_000), (math.inf, 64_000, 1_000_000)


@dataclass(frozen=True, kw_only=True)
class AgainstResult(GameResult):
    """The worse of the game that the search made, at `search_ratio`, and the paper's trap, if one fits."""

    against: str
    search_ratio: Ratio
    trap: str | None
    trap_ratio: Fraction | None
    theorem2: Fraction | None  # as stated, where it applies
    above_theorem2: bool | None
    max_matched: int
    max_runs: int
    strings: int
    complete: bool  # the solver knew all strings within those limits
    stopped: bool
    interrupted: bool
    trace: str | None


def search_against(
    k: int,
    algorithm: AlgorithmSpec,
    *,
    model: str | None = None,
    max_matched: int | None = None,
    max_runs: int | None = None,
    time_limit: float | None = None,
    output: FileName | None = None,
    progress: Callable[[float, str], None] | None = None,
) -> AgainstResult:
    """Does what `adversary search --against` does, and prints nothing."""
    k, runs = whole_number("k", k, 1, MAX_K), _checked_runs(max_matched, max_runs)
    check_outputs([output], source_files(algorithm))
    name, parameters = parse_builtin(algorithm) or ("", {})
    if name == "human":
        raise InputError("a search plays hundreds of games, too many for a human. Use `play -a human`")
    # Without merges a copy stays a tree, whose only perfect matching is L-Greedy's OPT: nothing need depart.
    usual = ARRIVAL if name == "l-greedy" and runs == 1 else LIMITED
    subject = Subject(pack(algorithm), k, model_named(model or usual), 0, DEFAULT_TIMEOUT)
    tailor = Tailor(k, subject.model != ARRIVAL, Random(0), max_matched, runs)
    with Pool(jobs=1) as pool, stopping(time_limit) as stop:
        crew = Crew(pool, stop, time_limit or math.inf, math.inf, progress)
        found, tailor = _search(crew, subject, tailor)
        stopped = stop()
    game, construction, copies = _prepared(found, subject, algorithm), "search", 1
    L = parameters.get("L", default_length(even_budget(k))) if name == "l-greedy" else None
    trap = _trap(name, algorithm, k, L)
    if trap and trap[1].target > found.ratio:
        construction, game, copies = trap
    header = header_for(game, construction, algorithm, copies)
    played = play_prepared(game, header, algorithm, 0, DEFAULT_TIMEOUT, output)
    theorem2 = theorem2_stated(k) if default_length(k) == L and k % 2 == 0 and k >= 6 else None
    result = AgainstResult(
        **{key: value for key, value in vars(played).items() if key != "_history"},
        against=label(algorithm),
        search_ratio=found.ratio,
        trap=trap[0] if trap else None,
        trap_ratio=trap[1].target if trap else None,
        theorem2=theorem2,
        above_theorem2=played.ratio > theorem2 if theorem2 else None,
        max_matched=tailor.limits.most,
        max_runs=runs,
        strings=tailor.strings,
        complete=tailor.complete,
        stopped=stopped,
        interrupted=stop.interrupted,
        trace=None if output is None else os.fspath(output),
    )
    object.__setattr__(result, "_history", played._history)
    return result


def _checked_runs(max_matched: int | None, max_runs: int | None) -> int:
    runs = 1 if max_runs is None else whole_number("--max-runs", max_runs, 1)
    if max_matched is None:
        return runs
    limits = Limits(whole_number("--max-matched", max_matched, 1), min(runs, max_matched))
    if limits.most > MAX_MATCHED or limits.groups() > MAX_GROUPS:
        raise InputError(
            f"--against takes at most {MAX_MATCHED} matched edges in a string and {MAX_GROUPS} ways to "
            "group them. Lower --max-matched or --max-runs"
        )
    return limits.runs


def _search(crew: Crew, subject: Subject, tailor: Tailor) -> tuple[Found, Tailor]:
    crew.stage = "searching"
    for work, length, tailor.effort in ROUNDS:
        [haul] = crew.run(subject, [(tailor, Allowance(work, math.inf, crew.deadline(), length))])
        crew.collect(haul)
        tailor, found = haul.task, crew.leaders.strict
        if found and found.fault:
            hint = f"`adversary attack` shrinks a fault. Here, after {len(found.events):,} events"
            raise AlgorithmError(f"{hint}: {found.fault.message}", found.fault.details)
        if crew.stop():
            break
    crew.check_progress()
    assert found
    return found, tailor


def _prepared(found: Found, subject: Subject, algorithm: AlgorithmSpec) -> PreparedGame:
    def play(dealer: Dealer) -> str:
        play_legal(dealer.referee, found.events)
        return "this is the worst game that the search found"

    # A program of the user's need not do the same again, so only a built-in is held to the ratio.
    promised = parse_builtin(algorithm) is not None and isinstance(found.ratio, Fraction)
    ratio = found.ratio if isinstance(found.ratio, Fraction) else Fraction(1)
    return PreparedGame(
        k=subject.k,
        model=subject.model,
        play=play,
        bound=ratio,
        target=ratio,
        max_events=len(found.events),
        tuned_to=label(algorithm) if promised else None,
        promised=promised,
    )


def _trap(name: str, algorithm: AlgorithmSpec, k: int, L: int | None) -> tuple[str, PreparedGame, int] | None:
    """The construction to beat, with its name and copies, if one fits."""
    if name in ("greedy", "l-greedy"):
        trap, copies = ("greedy-trap", 1) if L is None else ("l-greedy-chains", L + 1)
        with suppress(WrongBudget):
            return trap, prepare(trap, algorithm, k=k, copies=copies, epsilon=Fraction(1, 100)), copies
    return None
