"""The obligations on strings: patterns are strings, nothing is ambiguous, rules are legal and complete."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement
from typing import Any

from proofs.results import Obligation, all_of
from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.cases import explore
from proofs.strategy.lookup import (
    Finder,
    Line,
    Shape,
    coincidences,
    instances,
    is_among,
    own_values,
    results_of,
    values_on,
)
from proofs.strategy.regions import Point, Region, Unsupported
from proofs.strategy.statements import established, failure, undecided, unless_empty
from proofs.strategy.symbolic_moves import departures
from proofs.strategy.symbols import variable
from proofs.time_limit import OutOfTime
from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.moves import Move
from strings_game.strategy.error_context import shortened
from strings_game.strategy.expressions import number
from strings_game.strategy.model import Phase, Strategy
from strings_game.strategy.patterns import Member, Pattern, Rule, Run
from strings_game.strategy.rulebook import rule_move
from strings_game.strings import bare, canonical, check, is_blocked, spell

START = Shape(Pattern("0", (Run((number(0),)),)))


def guarded(name: str, prove: Callable[..., Obligation], *arguments: Any) -> Obligation:
    try:
        return prove(name, *arguments)
    except (Unsupported, OutOfTime, InputError) as error:
        return undecided(name, shortened(str(error)))


def is_string(shape: Shape, region: Region) -> bool:
    try:
        string = shape.symbolic(region)
        if any(shape.walls) and symbolic.length(string) < 3:
            return False
        return symbolic.is_string(string, variable(1, region))
    except InputError:
        return False


def blocked(shape: Shape, region: Region) -> bool:
    return symbolic.reaches(shape.symbolic(region), variable(1, region))


def where(regions: Sequence[Region], test: Callable[[Region], bool]) -> list[Region]:
    return [part for region in regions for part, holds in explore(region, lambda: test(region)) if holds]  # noqa: B023


def move_at(strategy: Strategy, rule: Rule, region: Region, point: Point) -> Move:
    """The move that the game plays."""
    return rule_move(rule, dict(zip(region.names, point, strict=True)), strategy.model)


class Structure:
    """The strings of a strategy, for the values of k in `budgets`."""

    def __init__(self, strategy: Strategy, budgets: Region) -> None:
        self.strategy, self.budgets = strategy, budgets
        self._active: dict[str, list[Region]] = {}
        self._departures: dict[str, list[tuple[Region, int | None]]] = {}

    def regions(self, line: Line) -> list[Region]:
        return [region for region, defined in instances(line.scope, self.budgets) if defined]

    def active(self, rule: Rule) -> list[Region]:
        """Where the rule's head is an unblocked string."""
        if rule.text not in self._active:
            head = Shape(rule.pattern)
            self._active[rule.text] = where(
                self.regions(rule), lambda r: is_string(head, r) and not blocked(head, r)
            )
        return self._active[rule.text]

    def departures(self, rule: Rule) -> list[tuple[Region, int | None]]:
        """The cases of `active`, each with the answer of `symbolic_moves.departures`."""

        def count(region: Region) -> int | None:
            if rule.results is None:
                return 0 if not rule.retire or is_string(results_of(rule)[0], region) else None
            if not all(is_string(shape, region) for shape in results_of(rule)):
                return None
            head, *results = [(s.symbolic(region), s.walls) for s in (Shape(rule.pattern), *results_of(rule))]
            return departures(head, results, rule.retire, self.strategy.model == ARRIVAL, variable(1, region))

        if rule.text not in self._departures:
            cases = [explore(region, lambda: count(region)) for region in self.active(rule)]  # noqa: B023
            self._departures[rule.text] = [case for found in cases for case in found]
        return self._departures[rule.text]

    def may_be_pending(self, rule: Rule) -> bool:
        return self.strategy.model != ARRIVAL and any(count != 0 for _, count in self.departures(rule))

    def obligations(self) -> list[Obligation]:
        phases, members = self.strategy.phases, self.strategy.members
        rules = list({rule.text: rule for phase in reversed(phases) for rule in phase.rules}.values())
        patterns = [guarded(line.place, self._pattern, line) for line in (*members, *rules)]
        unique = [guarded("no string is in two classes", self._unambiguous, members)]
        unique += [
            guarded(f"no string has two rules in phase {p.name}", self._unambiguous, p.rules) for p in phases
        ]
        legal = [guarded(rule.text, self._legal, rule) for rule in rules]
        return [
            all_of("every pattern is a string", patterns),
            all_of("classes and rules are unambiguous", unique),
            all_of("every rule is a legal move", legal or [established("no rules", "the file has none")]),
            all_of("every string that can occur has a class, and a rule unless blocked", self._complete()),
        ]

    def _pattern(self, name: str, line: Line) -> Obligation:
        shape = Shape(line.pattern)
        undefined = [region for region, defined in instances(line.scope, self.budgets) if not defined]
        if fault := unless_empty(name, undefined, "a range has no whole first value, or divides by 0"):
            return fault
        if faulty := where(self.regions(line), lambda region: not is_string(shape, region)):
            return failure(
                name, faulty, lambda region, point: check(bare(shape.string(region, point)), point[0])
            )
        reason = "the length is odd, both ends are 0, parities alternate and all types are from 0 to k"
        return established(name, reason, self.regions(line))

    def _unambiguous(self, name: str, lines: Sequence[Line]) -> Obligation:
        for first, second in combinations_with_replacement(lines, 2):
            if clashes := self._clashes(first, second):
                outcome = failure(name, clashes, _clash_between(first, second))
                if not outcome.proved:
                    return outcome
        return established(name, "each pair of lines was compared for all indices, in both directions")

    def _clashes(self, first: Line, second: Line) -> list[Region]:
        def differ(joint: Region) -> bool:
            return _differ(first, values_on(joint), second, own_values(second.scope, joint))

        regions = self.active(first) if isinstance(first, Rule) else self.regions(first)
        shape = Shape(first.pattern)
        joints = [
            joint for region in regions for joint in coincidences(shape, region, second.pattern, second.scope)
        ]
        return where(joints, differ)

    def _legal(self, name: str, rule: Rule) -> Obligation:
        def confirm(region: Region, point: Point) -> None:
            move_at(self.strategy, rule, region, point)

        if faulty := [region for region, count in self.departures(rule) if count is None]:
            return failure(name, faulty, confirm)
        if rule.results is None:
            reason = "it retires the edge at each wall, and appends" if rule.retire else "it only appends"
        else:
            reason = "the pieces of its results lie side by side in the augmented string"
            if self.strategy.model == ARRIVAL:
                reason += ", with a blocked edge or a wall on the way from each to the next"
            elif self.may_be_pending(rule):
                reason += "; with two departures or more it can be left pending"
        return established(name, reason, self.active(rule))

    def _complete(self) -> Iterator[Obligation]:
        """A move left pending needs nothing more: its results had rules, and rules are never dropped."""
        phases = self.strategy.phases
        yield guarded("the first string, 0", self._covered, [START], [self.budgets], phases[0])
        for phase, following in zip(phases, (*phases[1:], None), strict=True):
            for rule in phase.rules:
                shapes = [Shape(rule.pattern), *results_of(rule)]
                yield guarded(rule.place, self._rule_covered, rule, shapes, phase)
                if following and all(rule.text != other.text for other in following.rules):
                    name = (
                        f"{rule.pattern.text}, left over from phase {phase.name}, in phase {following.name}"
                    )
                    yield guarded(name, self._rule_covered, rule, shapes[:1], following)

    def _rule_covered(self, name: str, rule: Rule, shapes: list[Shape], phase: Phase) -> Obligation:
        return self._covered(name, shapes, self.active(rule), phase)

    def _covered(self, name: str, shapes: list[Shape], regions: list[Region], phase: Phase) -> Obligation:
        for shape in dict.fromkeys(shapes):
            for region in regions:
                if missing := self._missing(shape, region, phase):
                    outcome = failure(name, missing, self._lack(shape, phase))
                    if not outcome.proved:
                        return outcome
        listed = "; ".join(map(str, dict.fromkeys(shapes)))
        return established(
            name, f"found among the classes and the rules of phase {phase.name}: {listed}", regions
        )

    def _missing(self, shape: Shape, region: Region, phase: Phase) -> list[Region]:
        classes, rules = Finder(shape, region, self.strategy.members), Finder(shape, region, phase.rules)

        def covered() -> bool:
            return is_string(shape, region) and bool(
                classes.find() and (blocked(shape, region) or rules.find())
            )

        return [part for part, holds in explore(region, covered) if not holds]

    def _lack(self, shape: Shape, phase: Phase) -> Callable[[Region, Point], str | None]:
        def confirm(region: Region, point: Point) -> str | None:
            string, k = shape.string(region, point), point[0]
            if not is_among(string, self.strategy.members, k):
                return f"{spell(string)} is in no class"
            if not is_blocked(string, k) and not is_among(string, phase.rules, k):
                return f"{spell(string)} has no rule in phase {phase.name}"
            return None

        return confirm


def _differ(first: Line, mine: dict[str, Any], second: Line, theirs: dict[str, Any]) -> bool:
    """Whether two instances that are the same string say different things about it."""
    if isinstance(first, Member) and isinstance(second, Member):
        pairs = zip(first.indices, second.indices, strict=False)
        return first.counter != second.counter or any(mine[a] != theirs[b] for a, b in pairs)
    return first is not second or any(mine[each.name] != theirs[each.name] for each in first.scope.ranges)


def _clash_between(first: Line, second: Line) -> Callable[[Region, Point], str | None]:
    def confirm(joint: Region, point: Point) -> str | None:
        mine = dict(zip(joint.names, point, strict=True))
        theirs = {"k": point[0], **{each.name: mine[f"{each.name}'"] for each in second.scope.ranges}}
        string = first.pattern.string(mine)
        if canonical(string) == canonical(second.pattern.string(theirs)) and _differ(
            first, mine, second, theirs
        ):
            return f"{spell(string)} fits both {first.place} and {second.place}"
        return None

    return confirm
