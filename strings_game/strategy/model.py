"""A strategy as its file states it, for every k and epsilon."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.strategy.error_context import at
from strings_game.strategy.expression_parser import Definition
from strings_game.strategy.expressions import Expr, evaluate
from strings_game.strategy.forms import Condition, Form
from strings_game.strategy.patterns import Member, Pattern, Rule


class Phase(NamedTuple):
    """`until` is the switch to the next phase. `rank` and `multipliers` are hints for the prover."""

    name: str
    rules: tuple[Rule, ...]
    invariants: tuple[Condition, ...]
    until: Condition | None
    rank: Form | None
    multipliers: dict[str, Expr]

    def heading(self, invariant: Condition) -> str:
        return f"phase {self.name}: {invariant.label}"


class Slack(NamedTuple):
    """The file's eps is min(largest, scale * epsilon), and the target is the bound minus eps / scale."""

    scale: Expr
    largest: Fraction


@dataclass(frozen=True, eq=False)
class Strategy:
    source: str
    name: str
    title: str
    model: str
    smallest_k: int
    largest_k: int | None
    k_step: int
    bound: Expr
    bound_text: str
    slack: Slack | None
    members: tuple[Member, ...]
    phases: tuple[Phase, ...]
    definitions: Mapping[str, Definition]

    def __post_init__(self) -> None:
        for line, pattern in self.patterns():
            if any(pattern.walls) and self.model != ARRIVAL:
                raise InputError(f'{line.place}: a wall needs model = "{ARRIVAL}"')

    def admits(self, k: int) -> bool:
        within = k >= self.smallest_k and (self.largest_k is None or k <= self.largest_k)
        return within and (k - self.smallest_k) % self.k_step == 0

    @property
    def k_text(self) -> str:
        """The admissible k in words, such as "even k >= 6"."""
        low, high, step = self.smallest_k, self.largest_k, self.k_step
        if high is not None and high < low + 3 * step:
            return "k = " + ", ".join(map(str, range(low, high + 1, step)))
        span = f"k >= {low}" if high is None else f"k from {low} to {high}"
        if step == 2:
            return f"{'odd' if low % 2 else 'even'} {span}"
        return span if step == 1 else f"{span} with k mod {step} = {low % step}"

    def bound_at(self, k: int) -> Fraction:
        with at(f"{self.source}, bound, k = {k}"):
            return Fraction(evaluate(self.bound, {"k": k}))

    def lines(self) -> list[Member | Rule]:
        return [*self.members, *(rule for phase in self.phases for rule in phase.rules)]

    def patterns(self) -> Iterator[tuple[Member | Rule, Pattern]]:
        """Every pattern of the file, with its line."""
        for line in self.lines():
            results = line.results if isinstance(line, Rule) else None
            yield from ((line, pattern) for pattern in (line.pattern, *(results or ())))

    @property
    def has_walls(self) -> bool:
        return any(any(pattern.walls) for _, pattern in self.patterns())

    def expressions(self) -> Iterator[Expr]:
        """Every formula of the file, hints included."""
        yield self.bound
        yield from [self.slack.scale] if self.slack else []
        yield from (expr for _, pattern in self.patterns() for expr in pattern.expressions())
        for line in self.lines():
            yield from line.scope.expressions()
        for phase in self.phases:
            yield from phase.multipliers.values()
            conditions = filter(None, (*phase.invariants, phase.until))
            for form in filter(None, (*(each.form for each in conditions), phase.rank)):
                yield from form.expressions()

    def require(self, k: int) -> None:
        if not self.admits(k):
            raise InputError(f"{self.name} is for {self.k_text}, not for k = {k}")
