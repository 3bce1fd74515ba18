"""Playing a strategy with k and epsilon fixed."""

import math
from collections.abc import Mapping
from fractions import Fraction
from operator import add
from typing import NamedTuple

from strings_game.errors import InputError
from strings_game.moves import Move
from strings_game.plan import Answer, BrokenInvariant
from strings_game.strategy.error_context import at, shortened
from strings_game.strategy.event_bound import Switch, most_events
from strings_game.strategy.expressions import Values, evaluate
from strings_game.strategy.forms import RETIRED, Condition
from strings_game.strategy.model import Phase, Strategy
from strings_game.strategy.rulebook import Counter, MoveTable, Rulebook, spell_rule
from strings_game.strings import START, String, canonical, spell

MAX_DENOMINATOR_DIGITS = 2000
LARGEST_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS


class FalseInvariant(BrokenInvariant):
    """`invariant` is its `Phase.heading`."""

    def __init__(self, message: str, invariant: str = "") -> None:
        super().__init__(message)
        self.invariant = invariant


class ScaledCondition(NamedTuple):
    """A condition in whole numbers: constant + weights . counts is at least 0, or is 0 if `exact`."""

    condition: Condition
    constant: int
    weights: list[int]
    exact: bool


class Change(NamedTuple):
    """What a move adds to some counts, and to the level of each condition of a phase."""

    counts: tuple[tuple[int, int], ...]
    levels: tuple[int, ...]


class ReadyPhase(NamedTuple):
    """A phase ready for play. `conditions` has the invariants and then the switch, if there is one."""

    phase: Phase
    answers: dict[String, Answer]
    conditions: list[ScaledCondition]
    changes: dict[Move, Change]


def eps_and_target(strategy: Strategy, k: int, epsilon: Fraction) -> tuple[Fraction, Fraction]:
    if strategy.slack is None:
        return Fraction(0), strategy.bound_at(k)
    if epsilon <= 0:
        raise InputError(f"{strategy.name} needs an epsilon above 0: it only approaches its bound")
    with at(f"{strategy.source}: eps, with k = {k}"):
        scale = evaluate(strategy.slack.scale, {"k": k})
        if scale <= 0:
            raise InputError(f"the scale is {scale}, but it must be above 0")
    eps = min(strategy.slack.largest, scale * Fraction(epsilon))
    return eps, strategy.bound_at(k) - eps / scale


class StrategyPlan:
    """The game that ends at a ratio of at least the bound minus `epsilon`."""

    def __init__(self, strategy: Strategy, k: int, epsilon: Fraction) -> None:
        strategy.require(k)
        self.strategy, self.k, self.model = strategy, k, strategy.model
        self.bound = strategy.bound_at(k)
        eps, self.target = eps_and_target(strategy, k, epsilon)
        book = Rulebook(strategy, k)
        self.tables, self._work = book.tables(), book.work
        names = dict.fromkeys([*(member.counter for member in strategy.members), RETIRED])
        order = {name: place for place, name in enumerate(names)}
        self.counters = sorted(
            {*book.classes.values(), Counter(RETIRED)},
            key=lambda each: (order[each.name], each.indices),
        )
        slots = {counter: slot for slot, counter in enumerate(self.counters)}
        self.slots = {string: slots[counter] for string, counter in book.classes.items()}
        retires = any(move.retired for table in self.tables for move in table.values())
        self.shown = [
            (str(each), not each.indices and (retires or each.name != RETIRED)) for each in self.counters
        ]
        self.phases = []
        occurring = {slots[Counter(RETIRED)], self.slots[START]}
        for phase, table in zip(strategy.phases, self.tables, strict=True):
            occurring |= {self.slots[canonical(each)] for move in table.values() for each in move.results}
            self.phases.append(self._prepare(phase, table, occurring, {"k": k, "eps": eps}))

    def _prepare(self, phase: Phase, table: MoveTable, occurring: set[int], values: Values) -> ReadyPhase:
        answers = {}
        for string, move in table.items():
            answers[string] = answers[string[::-1]] = Answer(move, (0,) * len(move.results))
        conditions = []
        for condition in filter(None, (*phase.invariants, phase.until)):
            with at(f"{self.strategy.source}: phase {phase.name}, {condition}, with k = {self.k}"):
                conditions.append(self._scaled(condition, occurring, values))
        return ReadyPhase(phase, answers, conditions, {})

    def _scaled(self, condition: Condition, occurring: set[int], values: Values) -> ScaledCondition:
        form = condition.form
        self._work.spend(len(self.counters) + len(occurring) * sum(expr.size for expr in form.expressions()))
        constant = evaluate(form.constant, values)
        weights = [
            form.weight(*counter, values) if slot in occurring else 0
            for slot, counter in enumerate(self.counters)
        ]
        scale = 1
        for denominator in {each.denominator for each in (constant, *weights)}:
            scale = math.lcm(scale, denominator)
            if scale >= LARGEST_DENOMINATOR:
                raise InputError(
                    f"its common denominator passes the limit of {MAX_DENOMINATOR_DIGITS:,} digits"
                )
        constant = int(constant * scale) - (condition.relation == ">")
        exact = condition.relation in ("=", "constant")
        return ScaledCondition(condition, constant, [int(each * scale) for each in weights], exact)

    def counted(self) -> dict[str, list[String]]:
        """The strings that each counter counts, by the counter's label."""
        strings: dict[str, list[String]] = {}
        for string, slot in self.slots.items():
            strings.setdefault(str(self.counters[slot]), []).append(string)
        return strings

    def change(self, ready: ReadyPhase, move: Move) -> Change:
        differences = {len(self.counters) - 1: len(move.retired), self.slots[canonical(move.string)]: -1}
        for result in move.results:
            slot = self.slots[canonical(result)]
            differences[slot] = differences.get(slot, 0) + 1
        counts = tuple((slot, difference) for slot, difference in differences.items() if difference)
        levels = tuple(
            sum(scaled.weights[slot] * difference for slot, difference in counts)
            for scaled in ready.conditions
        )
        ready.changes[move] = Change(counts, levels)
        return ready.changes[move]

    def start(self) -> "StrategyPosition":
        counts = [0] * len(self.counters)
        counts[self.slots[START]] = 1
        position = StrategyPosition(self, 0, counts, [])
        position.enter(0, "at the start")
        return position

    def max_events(self) -> int:
        switches = []
        for ready in self.phases[:-1]:
            scaled = ready.conditions[-1]
            weights = {string: scaled.weights[slot] for string, slot in self.slots.items()}
            switches.append(Switch(scaled.constant, weights, scaled.weights[-1]))
        with at(f"{self.strategy.source}, with k = {self.k}"):
            return most_events([ready.phase.name for ready in self.phases], self.tables, switches, self.model)


class StrategyPosition:
    def __init__(self, plan: StrategyPlan, number: int, counts: list[int], levels: list[int]) -> None:
        self._plan, self._number, self._counts, self._levels = plan, number, counts, levels
        self._ready = plan.phases[number]

    @property
    def phase(self) -> str:
        return self._ready.phase.name

    def counters(self) -> Mapping[str, int]:
        pairs = zip(self._plan.shown, self._counts, strict=True)
        return {label: count for (label, always), count in pairs if always or count}

    def answer(self, string: String, memo: int) -> Answer:
        try:
            return self._ready.answers[string]
        except KeyError:
            raise BrokenInvariant(f"{spell(string)} has no rule in phase {self.phase}") from None

    def commit(self, move: Move) -> None:
        change = self._ready.changes.get(move) or self._plan.change(self._ready, move)
        for slot, difference in change.counts:
            self._counts[slot] += difference
        self._levels = list(map(add, self._levels, change.levels))
        self._settle(move)

    def copy(self) -> "StrategyPosition":
        return StrategyPosition(self._plan, self._number, self._counts.copy(), self._levels)

    def enter(self, number: int, when: str) -> None:
        self._number, self._ready = number, self._plan.phases[number]
        self._levels = [
            0
            if scaled.condition.relation == "constant"
            else scaled.constant + sum(w * n for w, n in zip(scaled.weights, self._counts, strict=True))
            for scaled in self._ready.conditions
        ]
        self._settle(when)

    def _settle(self, cause: Move | str) -> None:
        """Check the invariants, and only then the switch. The next phase does the same at once."""
        until = self._ready.phase.until
        for scaled, level in zip(self._ready.conditions, self._levels, strict=True):
            if scaled.condition is until:
                if level >= 0:
                    self.enter(self._number + 1, "when it starts")
            elif level < 0 or (level and scaled.exact):
                raise self._broken(scaled.condition, cause)

    def _broken(self, invariant: Condition, cause: Move | str) -> FalseInvariant:
        when = f"after {spell_rule(cause)}" if isinstance(cause, Move) else cause
        state = ", ".join(f"{label} = {count}" for label, count in self.counters().items())
        message = f"{self._plan.strategy.source}: phase {self.phase} breaks {invariant} {when}, with {state}"
        return FalseInvariant(shortened(message), self._ready.phase.heading(invariant))
