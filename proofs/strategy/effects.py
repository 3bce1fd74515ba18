"""What each rule takes and gives, and what there can be in each phase, in classes and matched edges."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from proofs.strategy.cases import explore
from proofs.strategy.lookup import Finder, Shape, results_of
from proofs.strategy.regions import Point, Region, dot
from proofs.strategy.structure import START, Structure, blocked, is_string
from proofs.strategy.symbols import EPS, form_of, resolved, variable
from strings_game.strategy.expressions import Values, evaluate
from strings_game.strategy.forms import RETIRED, Condition
from strings_game.strategy.patterns import Member, Rule
from strings_game.strategy.rulebook import Counter
from strings_game.strings import canonical, spell


class Kind(NamedTuple):
    """A string as the counters and the ratio see it. A retired edge has no shape."""

    counter: str
    indices: tuple[Any, ...]
    matched: Any
    blocked: bool
    shape: Shape | None

    def on(self, region: Region) -> "Kind":
        indices = tuple(resolved(index, region) for index in self.indices)
        return self._replace(indices=indices, matched=resolved(self.matched, region))

    def spelled(self, region: Region, point: Point) -> tuple[str, str]:
        """The names of its count and of its counter at a point."""
        if self.shape is None:
            return RETIRED, RETIRED
        indices = tuple(int(dot(form_of(index), (1, *point))) for index in self.indices)
        return f"#{spell(canonical(self.shape.string(region, point)))}", str(Counter(self.counter, indices))

    def __str__(self) -> str:
        return f"class {self.counter}, {self.shape}" if self.shape else "a retired edge"


RETIRED_EDGE = Kind(RETIRED, (), 1, True, None)

Bag = list[tuple[Kind, Any]]  # kinds, each with how many there are


class Effect(NamedTuple):
    """A rule in one of its cases."""

    rule: Rule
    region: Region
    head: Kind
    results: tuple[Kind, ...]

    @property
    def retired(self) -> Any:
        return self.head.matched + 1 - sum(result.matched for result in self.results)

    @property
    def before(self) -> Bag:
        return [(self.head, 1)]

    @property
    def after(self) -> Bag:
        return [*((result, 1) for result in self.results), (RETIRED_EDGE, self.retired)]


class Quantity(NamedTuple):
    """A linear function of the state, which is to be `relation` 0."""

    label: str
    relation: str
    constant: Callable[[Values], Any]
    weight: Callable[[Kind, Values], Any]

    def of(self, bag: Bag, region: Region) -> Any:
        """What the bag adds to it."""
        return sum(self.weight(kind.on(region), parameters(region)) * count for kind, count in bag)


def parameters(region: Region) -> Values:
    return {"k": variable(1, region), "eps": EPS}


def quantity(condition: Condition) -> Quantity:
    form = condition.form
    return Quantity(
        condition.label,
        condition.relation,
        lambda values: evaluate(form.constant, values),
        lambda kind, values: form.weight(kind.counter, kind.indices, values),
    )


def opposite(original: Quantity, label: str, relation: str) -> Quantity:
    return Quantity(
        label,
        relation,
        lambda values: 0 - original.constant(values),
        lambda kind, values: 0 - original.weight(kind, values),
    )


class Effects:
    """`complete` turns False once a case had to be left out, because a string in it has no known class."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.strategy, self.budgets = structure, structure.strategy, structure.budgets
        self.complete = True
        self._known: dict[str, list[tuple[Region, list[Kind]]]] = {}

    def start(self) -> list[tuple[Region, Kind]]:
        return [(region, kinds[0]) for region, kinds in self._kinds([START], self.budgets)]

    def of(self, rules: Iterable[Rule]) -> list[Effect]:
        found = []
        for rule in rules:
            if rule.text not in self._known:
                shapes = [Shape(rule.pattern), *results_of(rule)]
                regions = self.structure.active(rule)
                self._known[rule.text] = [case for region in regions for case in self._kinds(shapes, region)]
            found += [
                Effect(rule, region, kinds[0], tuple(kinds[1:])) for region, kinds in self._known[rule.text]
            ]
        return found

    def stock(self, phase: int) -> list[tuple[Region, Kind]]:
        """All that a phase can hold: its heads, and what the rules so far have blocked or retired."""
        phases = self.strategy.phases
        found = [(effect.region, effect.head) for effect in self.of(phases[phase].rules)]
        so_far = self.of(rule for earlier in phases[: phase + 1] for rule in earlier.rules)
        found += [(effect.region, kind) for effect in so_far for kind in effect.results if kind.blocked]
        if any(effect.rule.retire for effect in so_far):
            found.append((self.budgets, RETIRED_EDGE))
        return list({repr(entry): entry for entry in found}.values())

    def _kinds(self, shapes: list[Shape], region: Region) -> list[tuple[Region, list[Kind]]]:
        members: tuple[Member, ...] = self.strategy.members
        finders = {shape: Finder(shape, region, members) for shape in shapes}

        def kind(shape: Shape) -> Kind | None:
            found = finders[shape].find() if is_string(shape, region) else None
            if found is None:
                return None
            member, values = members[found[0]], found[1]
            indices = tuple(values[name] for name in member.indices)
            return Kind(member.counter, indices, shape.matched(region), blocked(shape, region), shape)

        cases = explore(region, lambda: [*map(kind, shapes)])
        known = [(part, [*filter(None, kinds)]) for part, kinds in cases if all(kinds)]
        self.complete &= len(known) == len(cases)
        return known
