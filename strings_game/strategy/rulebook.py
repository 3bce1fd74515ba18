"""A strategy written out for one k: the class of each string and the move for it in each phase."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cached_property
from typing import NamedTuple

from strings_game.allowance import Allowance
from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.moves import Move, extension
from strings_game.placement import find_move
from strings_game.strategy.error_context import at
from strings_game.strategy.expressions import Values
from strings_game.strategy.model import Phase, Strategy
from strings_game.strategy.patterns import Member, Rule
from strings_game.strings import START, String, bare, canonical, check, is_blocked, spell

MAX_EDGES = 5_000_000
# An instance costs about as much time as this many edges.
INSTANCE_COST = 25
# A step evaluates one part of an expression, or takes about as long.
MAX_STEPS = 10_000_000

MoveTable = dict[String, Move]


class Counter(NamedTuple):
    name: str
    indices: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.name}[{','.join(map(str, self.indices))}]" if self.indices else self.name


def can_be_pending(move: Move, model: str) -> bool:
    return model != ARRIVAL and len(move.splits) >= 2


def extend(string: String) -> Move:
    move = extension(string)
    if not move.results:
        raise InputError(f"{spell(string)} has no edge to extend between its walls: it can only retire")
    return move


def rule_move(rule: Rule, values: Values, model: str, work: Allowance | None = None) -> Move:
    """The move for these values of k and the rule's indices."""
    string = rule.pattern.string(values)
    if rule.results is None:
        return extend(string)
    results = [pattern.string(values) for pattern in rule.results]
    return find_move(
        string, results, rule.retire, arrival_k=values["k"] if model == ARRIVAL else None, work=work
    )


class Rulebook:
    """Its keys are canonical strings. It does not ask whether the strategy admits k."""

    def __init__(self, strategy: Strategy, k: int) -> None:
        self.strategy, self.k = strategy, k
        self._edges = Allowance(
            MAX_EDGES, f"written out, the strategy passes the limit of {MAX_EDGES:,} edges"
        )
        self.work = Allowance(MAX_STEPS, f"writing the strategy out passes the limit of {MAX_STEPS:,} steps")

    @cached_property
    def classes(self) -> dict[String, Counter]:
        classes: dict[String, Counter] = {}
        for member in self.strategy.members:
            for string, values in self.instances(member):
                counter = Counter(member.counter, tuple(values[index] for index in member.indices))
                if classes.setdefault(canonical(string), counter) != counter:
                    with self._at(member.place, values):
                        raise InputError(f"{spell(string)} is in class {classes[canonical(string)]} as well")
        return classes

    def tables(self) -> list[MoveTable]:
        """For each phase, the moves for the unblocked strings that the rules so far can lead to."""
        origins = {START: "the game starts with it"}
        return [self._table(phase, origins) for phase in self.strategy.phases]

    def _table(self, phase: Phase, origins: dict[String, str]) -> MoveTable:
        heads, classes, table = self.heads(phase), self.classes, {}
        strings = list(origins)
        for string in strings:
            with self._at(f"phase {phase.name}", {"k": self.k}):
                if string not in classes:
                    raise InputError(f"{spell(string)} is in no class, but {origins[string]}")
                if is_blocked(string, self.k):
                    continue
                if string not in heads:
                    raise InputError(f"{spell(string)} has no rule, but {origins[string]}")
            rule, values = heads[string]
            table[string] = self.move(rule, values)
            for result in map(canonical, table[string].results):
                if result not in origins:
                    origins[result] = f"it results from {rule.place}"
                    strings.append(result)
        return table

    def heads(self, phase: Phase) -> dict[String, tuple[Rule, Values]]:
        """The one rule for each unblocked string. No rule takes precedence over another."""
        heads: dict[String, tuple[Rule, Values]] = {}
        for rule in phase.rules:
            for string, values in self.instances(rule):
                if is_blocked(string, self.k):
                    continue
                other, theirs = heads.setdefault(canonical(string), (rule, values))
                if other is not rule or theirs is not values:
                    with self._at(rule.place, values):
                        raise InputError(f"{spell(string)} already has {other.place}, with {_spell(theirs)}")
        return heads

    def move(self, rule: Rule, values: Values) -> Move:
        with self._at(rule.place, values):
            self.work.spend(sum(expr.size for result in rule.results or () for expr in result.expressions()))
            return rule_move(rule, values, self.strategy.model, self.work)

    def instances(self, line: Member | Rule) -> Iterator[tuple[String, Values]]:
        size = sum(expr.size for expr in (*line.scope.expressions(), *line.pattern.expressions()))

        def spend(count: int) -> None:
            self._edges.spend(count * INSTANCE_COST)
            self.work.spend(count * size)

        with self._at(line.place, {"k": self.k}):
            choices = list(line.scope.instances({"k": self.k}, spend))
        for values in choices:
            with self._at(line.place, values):
                string = line.pattern.string(values)
                self._edges.spend(len(string))
                check(bare(string), self.k)
            yield string, values

    def _at(self, place: str, values: Values) -> AbstractContextManager[None]:
        return at(f"{self.strategy.source}: {place}, with {_spell(values)}")


def rule_table(strategy: Strategy, k: int) -> dict[str, list[Move]]:
    """For each phase by name, the moves for the unblocked strings that can occur in it."""
    strategy.require(k)
    tables = Rulebook(strategy, k).tables()
    return {phase.name: list(table.values()) for phase, table in zip(strategy.phases, tables, strict=True)}


def spell_rule(move: Move) -> str:
    """The move as a file would state it."""
    answer = [
        *map(spell, move.results),
    ]
    if move.retired:
        answer.append("retire")
    return f"{spell(move.string)} -> {', '.join(answer)}"


def _spell(values: Values) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
