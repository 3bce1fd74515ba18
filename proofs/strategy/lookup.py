"""Which line of a file a symbolic string is an instance of."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from proofs.strategy import symbolic_strings as symbolic
from proofs.strategy.cases import explore, solutions
from proofs.strategy.regions import Point, Region
from proofs.strategy.symbolic_strings import SymbolicString
from proofs.strategy.symbols import assume_equal, variable
from proofs.time_limit import check_time
from strings_game.allowance import Allowance
from strings_game.errors import InputError
from strings_game.layout_search import Walls
from strings_game.strategy.patterns import NO_WALLS, Member, Pattern, Rule, Scope
from strings_game.strategy.rulebook import extend
from strings_game.strings import String, canonical

Line = Member | Rule

MAX_INSTANCES = 100_000


class Shape(NamedTuple):
    """The strings of a pattern, or their extensions."""

    pattern: Pattern
    extended: bool = False

    def __str__(self) -> str:
        return f"the extension of {self.pattern.text}" if self.extended else self.pattern.text

    @property
    def walls(self) -> Walls:
        return NO_WALLS if self.extended else self.pattern.walls

    def symbolic(self, region: Region) -> SymbolicString:
        string = symbolic.from_pattern(self.pattern, values_on(region))
        return symbolic.extended(string, self.pattern.walls) if self.extended else string

    def matched(self, region: Region) -> Any:
        return (symbolic.length(self.symbolic(region)) - 1) * Fraction(1, 2)

    def string(self, region: Region, point: Point) -> String:
        string = self.pattern.string(dict(zip(region.names, point, strict=False)))
        return extend(string).results[0] if self.extended else string


def results_of(rule: Rule) -> list[Shape]:
    return [Shape(rule.pattern, True)] if rule.results is None else [*map(Shape, rule.results)]


def values_on(region: Region) -> dict[str, Any]:
    return {name: variable(place, region) for place, name in enumerate(region.names, 1)}


def own_values(scope: Scope, region: Region) -> dict[str, Any]:
    """The values of k and of the scope's indices, which are the region's last variables."""
    first = len(region.names) - len(scope.ranges) + 1
    indices = {each.name: variable(place, region) for place, each in enumerate(scope.ranges, first)}
    return {"k": variable(1, region), **indices}


@lru_cache(maxsize=4096)
def instances(scope: Scope, region: Region, mark: str = "") -> list[tuple[Region, bool]]:
    """The region with the scope's indices as further variables, named with `mark`.

    Each part comes with True, or with False if a range has no value in it.
    """
    wider = region._replace(names=(*region.names, *(each.name + mark for each in scope.ranges)))

    def admits() -> bool | None:
        try:
            return scope.admits(own_values(scope, wider))
        except InputError:
            return None

    return [(part, bool(inside)) for part, inside in explore(wider, admits) if inside is not False]


def _directions(shape: Shape, pattern: Pattern) -> list[bool]:
    """Whether to reverse the pattern, for each direction in which it has the shape's walls."""
    ways = ((False, pattern.walls), (True, pattern.walls[::-1]))
    return [reverse for reverse, walls in ways if walls == shape.walls]


@lru_cache(maxsize=4096)
def coincidences(shape: Shape, region: Region, pattern: Pattern, scope: Scope) -> list[Region]:
    """All the points, with the scope's indices added, where the pattern is the shape in either direction."""

    def equal(joint: Region, reverse: bool) -> bool:
        try:
            mine, theirs = shape.symbolic(region), symbolic.from_pattern(pattern, own_values(scope, joint))
        except InputError:
            return False  # The check of the faulty pattern reports this.
        return symbolic.same(mine, symbolic.backwards(theirs) if reverse else theirs, assume_equal)

    found = [
        part
        for joint, defined in instances(scope, region, "'")
        for reverse in _directions(shape, pattern)
        if defined
        for part in solutions(joint, lambda: equal(joint, reverse))  # noqa: B023
    ]
    return sorted(dict.fromkeys(found), key=lambda part: -len(part.free()))


class Finder:
    """Finds a shape among some lines. It guesses their indices first, and checks each guess in the case."""

    def __init__(self, shape: Shape, region: Region, lines: Sequence[Line]) -> None:
        self.shape, self.region, self.lines = shape, region, lines
        guesses = {}
        for number, line in enumerate(lines):
            for joint in coincidences(shape, region, line.pattern, line.scope):
                if values := self._guess(line.scope, joint):
                    guesses[number, repr(values)] = (number, values)
        self.guesses = list(guesses.values())

    def _guess(self, scope: Scope, joint: Region) -> dict[str, Any] | None:
        for place in joint.free():
            if place > len(self.region.names) and joint.step(place):
                point = joint.sample()
                narrower = joint.where_equal(place, point[place - 1]) if point else None
                if not narrower:
                    return None
                joint = narrower
        return {**own_values(scope, joint), "k": variable(1, self.region)}

    def find(self) -> tuple[int, dict[str, Any]] | None:
        """The number of a line that has the shape in the current case, and the values of its indices."""
        string = self.shape.symbolic(self.region)
        for number, values in self.guesses:
            line = self.lines[number]
            try:
                if any(value % 1 != 0 for value in values.values()) or not line.scope.admits(values):
                    continue
                theirs = symbolic.from_pattern(line.pattern, values)
            except InputError:
                continue
            for reverse in _directions(self.shape, line.pattern):
                if symbolic.same(string, symbolic.backwards(theirs) if reverse else theirs):
                    return number, values
        return None


def is_among(string: String, lines: Sequence[Line], k: int) -> bool:
    """The same question for one string, answered by writing the lines out."""
    work = Allowance(MAX_INSTANCES, f"there are too many strings to list for k = {k}")
    for line in lines:
        for values in line.scope.instances({"k": k}, work.spend):
            check_time()
            if canonical(line.pattern.string(values)) == canonical(string):
                return True
    return False
