"""Why a proof failed: the strategy misses its bound, or only the argument for it is at fault."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from proofs.results import Cause, Diagnosis, Obligation
from proofs.strategy import prove_strategy
from proofs.strategy.bad_games import bad_game
from proofs.strategy.suggestions import guesses
from proofs.time_limit import OutOfTime, check_time
from strings_game.allowance import TooMuchWork
from strings_game.errors import InputError
from strings_game.strategy import Strategy, StrategyPlan
from strings_game.strategy.expressions import evaluate
from strings_game.strategy.loader import parse_invariant
from strings_game.strategy.rulebook import spell_rule

# Which of the file's values of k are tried, counted from its first, beside those at which the proof failed.
PLAYED = (0, 1, 2, 3, 10, 30)
SAMPLED = (*range(8), 13, 30)
MAX_WITNESSES = 3
MAX_K = 1000

MAY_HOLD = "The argument fails, but the bound may hold."
HOLDS = "The argument fails, but the bound holds: the proof goes through with the invariants changed."

Trial = tuple[int, Fraction | None]  # k and the file's eps
Changes = dict[str, list[str]]  # invariants, by the name of their phase


def diagnose(strategy: Strategy, k: int | None, obligations: Sequence[Obligation]) -> Diagnosis:
    """`obligations` are those of `prove_strategy(strategy, k)`, and are not all proved."""
    if k is not None:
        strategy = replace(strategy, smallest_k=k, largest_k=k, k_step=1)
    usual = _trials(strategy, _budgets(strategy, PLAYED))
    diagnosis = Diagnosis(Cause.WEAK_ARGUMENT, MAY_HOLD)
    try:
        trials = _affordable(strategy, [*_witnesses(strategy, obligations), *usual])
        if found := _missed_bound(strategy, trials) or _unplayable(strategy, trials):
            return found
        diagnosis, broken = _broken_invariant(strategy, trials)
        failed = {step.name for each in obligations for step in each.walk() if not step.proved}
        return _with_advice(strategy, diagnosis, [broken, failed]) if trials else diagnosis
    except OutOfTime:
        return replace(diagnosis, summary=f"{diagnosis.summary} The time limit was reached.")


def _budgets(strategy: Strategy, places: Sequence[int]) -> list[int]:
    budgets = (strategy.smallest_k + place * strategy.k_step for place in places)
    return [k for k in budgets if strategy.admits(k) and k <= max(MAX_K, strategy.smallest_k)]


def _trials(strategy: Strategy, budgets: Sequence[int]) -> list[Trial]:
    if strategy.slack is None:
        return [(k, None) for k in budgets]
    return [(k, strategy.slack.largest / share) for k in budgets for share in (1, 20)]


def _witnesses(strategy: Strategy, obligations: Sequence[Obligation]) -> list[Trial]:
    largest = strategy.slack.largest if strategy.slack else None
    found = {
        (int(step.witness["k"]), largest and Fraction(step.witness.get("eps", largest))): None
        for obligation in obligations
        for step in obligation.walk()
        if "k" in step.witness and int(step.witness["k"]) <= MAX_K
    }
    return list(found)[:MAX_WITNESSES]


def _affordable(strategy: Strategy, trials: Sequence[Trial]) -> list[Trial]:
    """The trials by rising k, up to the first for which the strategy is too large to write out."""
    kept = []
    for trial in sorted(dict.fromkeys(trials), key=lambda trial: trial[0]):
        try:
            _plan(strategy, *trial)
        except TooMuchWork:
            break
        except InputError:
            pass
        kept.append(trial)
    return kept


def _plan(strategy: Strategy, k: int, eps: Fraction | None) -> StrategyPlan:
    check_time()
    scale = evaluate(strategy.slack.scale, {"k": k}) if strategy.slack else 1
    return StrategyPlan(strategy, k, Fraction(eps or 1) / (abs(scale) or 1))


def _playable(strategy: Strategy, trials: Sequence[Trial]) -> Iterator[tuple[StrategyPlan, Trial]]:
    for trial in trials:
        try:
            plan = _plan(strategy, *trial)
        except InputError:
            continue
        yield plan, trial


def _spell(trial: Trial) -> str:
    k, eps = trial
    return f"k = {k}" if eps is None else f"k = {k} and eps = {eps}"


def _missed_bound(strategy: Strategy, trials: Sequence[Trial]) -> Diagnosis | None:
    # Invariants steer no move, so the game goes on past a false one.
    unchecked = replace(strategy, phases=tuple(phase._replace(invariants=()) for phase in strategy.phases))
    for plan, trial in _playable(unchecked, trials):
        if game := bad_game(plan):
            summary = (
                f"The bound is false for this strategy. With {_spell(trial)} the algorithm can stop "
                f"at OPT/ALG = {game.opt}/{game.alg}, below {plan.target}."
            )
            return Diagnosis(Cause.FALSE_BOUND, summary, False, *trial, tuple(map(spell_rule, game.moves)))
    return None


def _unplayable(strategy: Strategy, trials: Sequence[Trial]) -> Diagnosis | None:
    for trial in trials:
        try:
            _plan(strategy, *trial).max_events()
        except TooMuchWork:
            continue
        except InputError as error:
            fault = str(error).removeprefix(strategy.source).lstrip(":, ")
            summary = f"The strategy cannot be played, which says nothing of the bound: {fault}."
            return Diagnosis(Cause.UNPLAYABLE, summary, None, *trial)
    return None


def _broken_invariant(strategy: Strategy, trials: Sequence[Trial]) -> tuple[Diagnosis, set[str]]:
    """With the heading of the invariant that a game breaks, if one is found."""
    if any(phase.invariants for phase in strategy.phases):
        for plan, trial in _playable(strategy, trials):
            if (game := bad_game(plan)) and game.broken:
                summary = f"{MAY_HOLD} With {_spell(trial)} a game breaks the invariant of {game.broken}."
                moves = tuple(map(spell_rule, game.moves))
                return Diagnosis(Cause.FALSE_INVARIANT, summary, None, *trial, moves), {game.broken}
    search = "A search found no game that ends below it." if trials else "Its games are too large to try."
    return Diagnosis(Cause.WEAK_ARGUMENT, f"{MAY_HOLD} {search}"), set()


def _with_advice(strategy: Strategy, diagnosis: Diagnosis, suspects: Sequence[set[str]]) -> Diagnosis:
    """Proves the strategy again with guessed invariants, without each set of suspect ones in turn."""
    tried: list[tuple[Changes, Changes]] = [({}, {})]
    for headings in suspects:
        remove = {
            phase.name: labels
            for phase in strategy.phases
            if (labels := [each.label for each in phase.invariants if phase.heading(each) in headings])
        }
        with suppress(InputError):
            for guess in guesses(_changed(strategy, {}, remove), _budgets(strategy, SAMPLED)):
                add = {
                    phase.name: texts for phase, texts in zip(strategy.phases, guess, strict=True) if texts
                }
                if (add, remove) in tried:
                    continue
                tried.append((add, remove))
                again = prove_strategy(_changed(strategy, add, remove))
                if all(each.proved for each in again):
                    game = (
                        diagnosis.summary.removeprefix(MAY_HOLD)
                        if diagnosis.cause is Cause.FALSE_INVARIANT
                        else ""
                    )
                    return replace(
                        diagnosis,
                        summary=HOLDS + game,
                        forces_bound=True,
                        add=_needed(strategy, add, remove),
                        remove=remove,
                    )
                # Stronger invariants may show the k at which the bound really fails.
                if found := _missed_bound(strategy, _witnesses(strategy, again)):
                    return found
    return diagnosis


def _needed(strategy: Strategy, add: Changes, remove: Changes) -> Changes:
    """Those of the added invariants that the proof cannot do without. One k tells that quickly."""

    def suffices(changes: Changes, k: int | None) -> bool:
        return all(each.proved for each in prove_strategy(_changed(strategy, changes, remove), k))

    fewer = add
    for phase, texts in reversed(add.items()):
        for text in reversed(texts):
            without = {**fewer, phase: [other for other in fewer[phase] if other != text]}
            if suffices(without, _budgets(strategy, SAMPLED)[-1]):
                fewer = without
    chosen = fewer if fewer != add and suffices(fewer, None) else add
    return {phase: texts for phase, texts in chosen.items() if texts}


def _changed(strategy: Strategy, add: Changes, remove: Changes) -> Strategy:
    phases = []
    for phase in strategy.phases:
        kept = [each for each in phase.invariants if each.label not in remove.get(phase.name, ())]
        added = [parse_invariant(text, strategy) for text in add.get(phase.name, ())]
        phases.append(phase._replace(invariants=(*kept, *added)))
    return replace(strategy, phases=tuple(phases))
