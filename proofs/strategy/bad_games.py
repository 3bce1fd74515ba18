"""The search for a game that goes wrong: it stops below the target, or breaks an invariant.

The algorithm augments one string at a time and may stop at any moment. No move is left pending.
"""

import random
from collections import Counter, deque
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from proofs.time_limit import check_time
from strings_game.moves import Move
from strings_game.strategy.rulebook import MoveTable
from strings_game.strategy.strategy_plan import FalseInvariant, StrategyPlan, StrategyPosition
from strings_game.strings import START, String, canonical, is_blocked, matched

MAX_STATES = 500
MAX_MOVES = 3000
MAX_SWEEPS = 20
TASTES = 3


class BadGame(NamedTuple):
    """`broken` is the invariant that the last move breaks. Without it, OPT/ALG is below the target."""

    moves: list[Move]
    opt: int
    alg: int
    broken: str | None


class _State(NamedTuple):
    position: StrategyPosition
    unblocked: Counter[String]
    opt: int
    alg: int
    move: Move | None = None
    before: "_State | None" = None
    broken: str | None = None


def bad_game(plan: StrategyPlan) -> BadGame | None:
    """Tries all short games, and then some long ones. None does not show that there is no such game.

    It visits MAX_STATES states, and plays TASTES * (phases + 1) games of at most MAX_MOVES moves.
    """
    try:
        start = _State(plan.start(), Counter([] if is_blocked(START, plan.k) else [START]), 1, 0)
    except FalseInvariant as error:
        return BadGame([], 1, 0, error.invariant)
    for state in _states(plan, start):
        check_time()
        if state.broken or state.opt < plan.target * state.alg:
            return BadGame(list(_moves_back(state))[::-1], state.opt, state.alg, state.broken)
    return None


def _states(plan: StrategyPlan, start: _State) -> Iterator[_State]:
    yield from _breadth_first(plan, start)
    phases = [phase.name for phase in plan.strategy.phases]
    gainful = [_gainful(table, plan.target) for table in plan.tables]
    # The algorithm augments all it can until some phase, and from there only what lowers the ratio.
    for first_choosy in range(len(phases) + 1):
        wanted = dict(
            zip(phases, [*map(set, plan.tables[:first_choosy]), *gainful[first_choosy:]], strict=True)
        )
        for seed in range(TASTES):
            yield from _one_game(plan, start, wanted, random.Random(seed))


def _breadth_first(plan: StrategyPlan, start: _State) -> Iterator[_State]:
    queue, seen = deque([start]), set[object]()
    while queue and len(seen) < MAX_STATES:
        state = queue.popleft()
        for string in state.unblocked:
            yield (new := _after(plan, state, string))
            counts = tuple(new.position.counters().items())
            key = (new.position.phase, counts, frozenset(new.unblocked.items()), new.opt, new.alg)
            if key not in seen:
                seen.add(key)
                queue.append(new)


def _one_game(
    plan: StrategyPlan, state: _State, wanted: dict[str, set[String]], rng: random.Random
) -> Iterator[_State]:
    """The algorithm picks among the `wanted` strings of each phase, with a fixed taste for some."""
    taste: dict[String, float] = {}
    for _ in range(MAX_MOVES):
        strings = [string for string in state.unblocked if string in wanted[state.position.phase]]
        if not strings:
            return
        weights = [taste.setdefault(string, 100 ** rng.random()) for string in strings]
        yield (state := _after(plan, state, rng.choices(strings, weights)[0]))


def _gainful(table: MoveTable, target: Fraction) -> set[String]:
    """The strings from which the algorithm can go on to a lower OPT - target * ALG, within this table."""

    def surplus(string: String) -> Fraction:
        return 1 + (1 - target) * matched(string)

    least: dict[String, Fraction] = {}
    for _ in range(MAX_SWEEPS):
        before = least.copy()
        for string, move in reversed(table.items()):
            check_time()
            results = (least.get(canonical(each), surplus(each)) for each in move.results)
            after = sum(results, (1 - target) * len(move.retired))
            if after < least.get(string, surplus(string)):
                # Below this, the value only says that a cycle loses without end.
                least[string] = max(after, Fraction(-MAX_MOVES))
        if least == before:
            break
    return set(least)


def _after(plan: StrategyPlan, state: _State, string: String) -> _State:
    position, broken = state.position.copy(), None
    move = position.answer(string, 0).move
    try:
        position.commit(move)
    except FalseInvariant as error:
        broken = error.invariant
    unblocked = state.unblocked - Counter([string])
    unblocked.update(canonical(each) for each in move.results if not is_blocked(each, plan.k))
    return _State(position, unblocked, state.opt + len(move.results), state.alg + 1, move, state, broken)


def _moves_back(state: _State | None) -> Iterator[Move]:
    while state and state.move:
        yield state.move
        state = state.before
