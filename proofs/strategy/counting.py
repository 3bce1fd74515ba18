"""The obligations on counts: formulas are defined, invariants hold, and they imply the ratio."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from proofs.results import Formula, Obligation, Status, all_of
from proofs.strategy.cases import explore
from proofs.strategy.effects import (
    RETIRED_EDGE,
    Bag,
    Effect,
    Effects,
    Kind,
    Quantity,
    opposite,
    parameters,
    quantity,
)
from proofs.strategy.entailment import Question, entails
from proofs.strategy.regions import Region, Unsupported
from proofs.strategy.statements import established, expression, show, undecided, unless_empty
from proofs.strategy.structure import move_at
from proofs.strategy.symbols import FIELD, Function, Nonlinear, as_function, divisors
from strings_game.errors import InputError
from strings_game.strategy.expressions import Values, evaluate
from strings_game.strategy.forms import Condition
from strings_game.strategy.rulebook import can_be_pending


def functions(region: Region, compute: Callable[[], list[Any]]) -> list[tuple[Region, list[Function]]]:
    return [(part, [*map(as_function, found)]) for part, found in explore(region, compute)]


def gather(name: str, parts: list[Obligation], otherwise: str) -> Obligation:
    if len(parts) == 1:
        return replace(parts[0], name=name)
    return all_of(name, parts) if parts else established(name, otherwise)


class Counting:
    def __init__(self, effects: Effects) -> None:
        self.effects, self.strategy, self.budgets = effects, effects.strategy, effects.budgets
        self.largest_eps = self.strategy.slack.largest if self.strategy.slack else None

    def target(self, values: Values) -> Any:
        bound, slack = evaluate(self.strategy.bound, values), self.strategy.slack
        return bound - values["eps"] / evaluate(slack.scale, values) if slack else bound

    def given(self, number: int, switched: bool = False) -> list[Quantity]:
        """What is known in a phase while it lasts, or at the moment when its switch is reached."""
        phase = self.strategy.phases[number]
        known = [quantity(each) for each in phase.invariants if each.relation != "constant"]
        if phase.until:
            until = quantity(phase.until)
            lasting = opposite(until, "the switch not yet reached", ">=" if until.relation == ">" else ">")
            known.append(until._replace(label="the switch reached") if switched else lasting)
        return known

    def question(self, goal: Quantity, number: int, region: Region, switched: bool = False) -> Question:
        return Question(
            goal, self.given(number, switched), self.effects.stock(number), region, self.largest_eps
        )

    def defined(self, name: str) -> Obligation:
        """Nothing that the game evaluates divides by zero."""
        budgets, slack = self.budgets, self.strategy.slack
        jobs: list[tuple[str, Region, Callable[[], Any]]] = []
        jobs.append(("the target", budgets, lambda: self.target(parameters(budgets))))
        for number, phase in enumerate(self.strategy.phases):
            ranks = [Condition("rank", "rank", phase.rank, ">=")] if phase.rank else []
            for condition in filter(None, (*phase.invariants, phase.until, *ranks)):
                place, form = f"phase {phase.name}, {condition.label}", quantity(condition)
                jobs.append((place, budgets, _total(form, [(RETIRED_EDGE, 1)], budgets)))
                jobs += [
                    (place, r, partial(form.of, [(kind, 1)], r)) for r, kind in self.effects.stock(number)
                ]
        parts = {}
        for place, region, compute in jobs:
            for part, found in explore(region, lambda: _divisors(compute)):  # noqa: B023
                if found is None and (fault := unless_empty(name, [part], f"{place} divides by zero")):
                    return fault
                for divisor in (each.function for each in found or ()):
                    if (divisor, part) not in parts and not divisor.numer.is_ground:
                        parts[divisor, part] = show(
                            f"a divisor in {place}", divisor, "!=", FIELD.zero, part, self.largest_eps
                        )
        checks = list(parts.values())
        if slack:
            for part, (scale,) in functions(budgets, lambda: [evaluate(slack.scale, parameters(budgets))]):
                checks.append(show("the scale of eps is positive", scale, ">", FIELD.zero, part, None))
        return all_of(name, checks) if checks else established(name, "they divide by numbers only")

    def invariants(self, name: str) -> Obligation:
        parts = [
            all_of(
                phase.heading(invariant),
                self._invariant(number, invariant),
                Formula(invariant.text),
            )
            for number, phase in enumerate(self.strategy.phases)
            for invariant in phase.invariants
        ]
        return all_of(name, parts) if parts else established(name, "the strategy states none")

    def _invariant(self, number: int, invariant: Condition) -> Iterator[Obligation]:
        phases, goal = self.strategy.phases, quantity(invariant)
        if invariant.relation == "constant":
            yield established("when the phase starts", "its value then is the one to keep")
        elif number == 0:
            parts = [
                show("holds", total, goal.relation, FIELD.zero, part, self.largest_eps)
                for region, kind in self.effects.start()
                for part, (total,) in functions(region, lambda: [_total(goal, [(kind, 1)], region)()])  # noqa: B023
            ]
            yield gather(
                f"{goal.label} holds at the start, with the string 0 alone", parts, "no case is left"
            )
        else:
            yield self._across(number - 1, invariant)
        own = {rule.text for rule in phases[number].rules}
        for rule in phases[number].rules:
            parts = [part for effect in self.effects.of([rule]) for part in self._keeps(effect, goal, number)]
            yield gather(f"{rule.text} keeps {goal.label}", parts, "the rule has no unblocked head")
        for earlier in phases[:number]:
            for rule in earlier.rules:
                if rule.text not in own and self.effects.structure.may_be_pending(rule):
                    own.add(rule.text)
                    name = f"{rule.text}, left pending from phase {earlier.name}, keeps {goal.label}"
                    effects = self.effects.of([rule])
                    parts = [
                        self._if_pending(e, part) for e in effects for part in self._keeps(e, goal, number)
                    ]
                    yield gather(name, parts, "the rule has no unblocked head")

    def _across(self, number: int, invariant: Condition) -> Obligation:
        phase = self.strategy.phases[number]
        name = f"{invariant.label} holds across the switch from phase {phase.name}"
        for known in filter(None, (*phase.invariants, phase.until)):
            if (known.form, known.relation) == (invariant.form, invariant.relation):
                return established(name, f"it is the same formula as {known} of phase {phase.name}")
        return self._follows(name, self.question(quantity(invariant), number, self.budgets, switched=True))

    def _if_pending(self, effect: Effect, outcome: Obligation) -> Obligation:
        """`may_be_pending` errs on the safe side, so a counterexample counts only if its move can be."""
        for step in outcome.walk():
            if step.witness:
                point = tuple(int(step.witness[name]) for name in effect.region.names)
                try:
                    if can_be_pending(
                        move_at(self.strategy, effect.rule, effect.region, point), self.strategy.model
                    ):
                        return outcome
                except InputError:
                    break
        if outcome.status is Status.REFUTED:
            return undecided(
                outcome.name, "it is not known that this move is never left pending", effect.region
            )
        return outcome

    def _keeps(self, effect: Effect, goal: Quantity, number: int) -> Iterator[Obligation]:
        region, exact = effect.region, goal.relation in ("=", "constant")
        for part, (after, before) in functions(
            region, lambda: [goal.of(bag, region) for bag in (effect.after, effect.before)]
        ):
            name = f"the results weigh {'as much' if exact else 'at least as much'} as the head"
            direct = show(name, after, "=" if exact else ">=", before, part, self.largest_eps)
            if direct.proved:
                yield direct
                continue
            # The invariant may have room to fall, or the head may never be there.
            question = self.question(goal, number, part)._replace(before=effect.before, after=effect.after)
            if goal.relation == "constant":
                change = Nonlinear(after - before)
                question = question._replace(goal=Quantity(goal.label, "=", lambda _: change, lambda *_: 0))  # noqa: B023
            yield self._follows(f"{goal.label} holds after the move", question._replace(clue=direct.witness))

    def _follows(self, name: str, question: Question) -> Obligation:
        goal = question.goal
        if goal.relation != "=":
            return entails(name, question)
        sides = {"at least": goal._replace(relation=">="), "at most": opposite(goal, goal.label, ">=")}
        parts = []
        for words, side in sides.items():
            parts.append(entails(f"its left side is {words} its right side", question._replace(goal=side)))
            if parts[-1].status is Status.REFUTED:
                return replace(parts[-1], name=name)
        return all_of(name, parts)

    def ratio(self, name: str) -> Obligation:
        """A string with m matched edges adds m + 1 to OPT and m to ALG, and a retired edge adds 1 to both."""
        cases = functions(self.budgets, lambda: [self.target(parameters(self.budgets))])
        return all_of(
            name, [self._ratio(n, *case) for n in range(len(self.strategy.phases)) for case in cases]
        )

    def _ratio(self, number: int, region: Region, target: list[Function]) -> Obligation:
        loss = Nonlinear(1 - target[0])

        def surplus(kind: Kind, values: Values) -> Any:
            return loss * kind.matched + int(kind.shape is not None)

        goal = Quantity("OPT - target * ALG >= 0", ">=", lambda _: 0, surplus)
        question = self.question(goal, number, region)._replace(hint=self._hint(number, region))
        outcome = entails(f"phase {self.strategy.phases[number].name}", question)
        return replace(outcome, formula=Formula("OPT/ALG", ">=", expression(target[0], region.names)))

    def _hint(self, number: int, region: Region) -> dict[str, Function]:
        written = self.strategy.phases[number].multipliers
        labels = [self.given(number)[-1].label if label == "until" else label for label in written]
        try:
            cases = functions(
                region, lambda: [evaluate(each, parameters(region)) for each in written.values()]
            )
        except (InputError, Unsupported):
            return {}
        return dict(zip(labels, cases[0][1], strict=True))


def _total(of: Quantity, bag: Bag, region: Region) -> Callable[[], Any]:
    return lambda: of.constant(parameters(region)) + of.of(bag, region)


def _divisors(compute: Callable[[], Any]) -> list[Nonlinear] | None:
    try:
        compute()
    except InputError:
        return None
    return divisors()
