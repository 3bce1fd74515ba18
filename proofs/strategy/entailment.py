"""Whether some linear conditions on the counts of strings imply another.

The proof is a multiplier for each condition. Once those multiples are taken from the goal, what is left
has a coefficient C >= 0 for each kind of string and a constant >= 0. Counts are never negative, so the
goal follows. The multipliers come from `proposals`, and count for nothing until each sign is proved.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from proofs.results import Formula, Obligation, Status, all_of
from proofs.strategy.cases import explore
from proofs.strategy.counterexamples import counterexample, narrow_counterexample
from proofs.strategy.effects import Bag, Kind, Quantity, parameters
from proofs.strategy.proposals import Problem, Row, Sample, Sampler
from proofs.strategy.regions import Region
from proofs.strategy.statements import expression, has_eps, has_indices, scope_of, show, undecided
from proofs.strategy.symbols import FIELD, Function, Nonlinear, as_function

MAX_ROUNDS = 4
MAX_SPLITS = 2


class Question(NamedTuple):
    """Take any state made of `stock`. Does `given`, with `before` added, imply `goal`, with `after` added?"""

    goal: Quantity
    given: Sequence[Quantity]
    stock: Sequence[tuple[Region, Kind]]
    region: Region
    largest_eps: Fraction | None
    before: Bag = []
    after: Bag = []
    hint: Mapping[str, Function] = {}
    clue: Mapping[str, Any] = {}  # values at which the answer may be no


def entails(name: str, question: Question, refute: bool = True) -> Obligation:
    """The goal's relation is >= or >."""
    parts = [part for origin in _origins(question) for part in _by_cases(name, question, origin, refute)]
    return parts[0] if len(parts) == 1 else all_of(name, parts)


def _origins(question: Question) -> list[Row]:
    def constants() -> list[Nonlinear]:
        region = question.region
        sides = [(question.goal, question.after), *((each, question.before) for each in question.given)]
        return [
            Nonlinear(as_function(q.constant(parameters(region)) + q.of(bag, region))) for q, bag in sides
        ]

    return [
        Row(part, None, [value.function for value in found])
        for part, found in explore(question.region, constants)
    ]


def _rows(question: Question, origin: Row) -> Iterator[Row]:
    quantities = (question.goal, *question.given)
    for whole, kind in question.stock:
        if region := whole.within_k_of(origin.region):
            for part, found in explore(region, lambda: [q.of([(kind, 1)], region) for q in quantities]):  # noqa: B023
                yield Row(part, kind, [*map(as_function, found)])


def _by_cases(name: str, question: Question, origin: Row, refute: bool) -> list[Obligation]:
    problem = _problem(question, origin)
    sampler = Sampler(problem)
    sampler.learn(problem.origin, question.clue)
    if proof := _prove(name, question, sampler):
        return [proof]
    if refute and (found := counterexample(sampler)):
        return [_refuted(name, question, problem, *found)]
    if proofs := _split(name, question, sampler):
        return proofs
    if refute and (found := narrow_counterexample(sampler)):
        return [_refuted(name, question, problem, *found)]
    reason = "neither multipliers for the invariants nor a counterexample were found"
    return [undecided(name, reason, origin.region)]


def _split(name: str, question: Question, sampler: Sampler) -> list[Obligation] | None:
    """Small k or large eps may need multipliers of their own."""
    border = sampler.border() if len(sampler.problem.case) < MAX_SPLITS else None
    if border is None:
        return None
    proofs = []
    for side in (sampler.within(border, ">="), sampler.within(border, "<")):
        label = f"{name}, if {Formula(expression(border, ('k',)))} {side.problem.case[-1][1]} 0"
        proof = _prove(label, question, side)
        found = [proof] if proof else _split(label, question, side)
        if found is None:
            return None
        proofs += found
    return proofs


def _problem(question: Question, origin: Row) -> Problem:
    rows = list(_rows(question, origin))
    relations, constants = [question.goal.relation], [origin.values[0]]
    for place, each in enumerate(question.given, 1):
        entries = (row.values[place] for row in (origin, *rows))
        # A whole number above 0 is at least 1.
        whole = each.relation == ">" and all(entry.denom == 1 and not has_eps(entry) for entry in entries)
        relations.append(">=" if whole else each.relation)
        constants.append(origin.values[place] - as_function(int(whole)))
    return Problem(origin._replace(values=constants), rows, relations, question.largest_eps)


def _prove(name: str, question: Question, sampler: Sampler) -> Obligation | None:
    hinted = [[question.hint.get(each.label, FIELD.zero) for each in question.given]] if question.hint else []
    tried: list[list[Function]] = []
    for _ in range(MAX_ROUNDS):
        multipliers = next((each for each in sampler.proposals(hinted) if each not in tried), None)
        if multipliers is None:
            break
        tried.append(multipliers)
        # Indices go by their place, so one in a multiplier would be mistaken for each row's own.
        if any(map(has_indices, multipliers)):
            continue
        steps = []
        for row, step in _steps(question, sampler.problem, multipliers):
            steps.append(step)
            if not step.proved:
                sampler.learn(row, step.witness)
                break
        else:
            return replace(all_of(name, steps), scope=scope_of(sampler.problem.origin.region))
    return None


def _steps(
    question: Question, problem: Problem, multipliers: list[Function]
) -> Iterator[tuple[Row, Obligation]]:
    origin, zero = problem.origin, FIELD.zero

    def sign(
        name: str, left: Function, relation: str, right: Function = zero, row: Row = origin
    ) -> Obligation:
        return show(name, left, relation, right, row.region, problem.largest_eps, True, problem.case)

    used = [place for place, multiplier in enumerate(multipliers, 1) if multiplier]
    strict = problem.relations[0] == ">"
    for place in used:
        name, multiplier = f"multiplier of {question.given[place - 1].label}", multipliers[place - 1]
        if problem.relations[place] == "=":
            defined = sign(f"{name} (any sign will do)", FIELD(multiplier.denom), "!=")
            yield origin, replace(defined, formula=Formula(expression(multiplier, origin.region.names, True)))
        elif strict and problem.relations[place] == ">" and (positive := sign(name, multiplier, ">")).proved:
            strict = False
            yield origin, positive
        else:
            yield origin, sign(name, multiplier, ">=")
    # Conditions on eps go to the right, which leaves on the left the coefficients that the paper displays.
    late = [place for place in used if has_eps(origin.values[place])]
    for row in (*problem.rows, origin):
        shares = {place: multipliers[place - 1] * row.values[place] for place in used}
        left = row.values[0] - sum((shares[place] for place in used if place not in late), zero)
        right = sum((shares[place] for place in late), zero)
        name = f"coefficient C for {row.kind}" if row.kind else "constant term"
        yield row, sign(name, left, ">" if strict and row is origin else ">=", right, row)


def _refuted(
    name: str, question: Question, problem: Problem, sample: Sample, counts: list[int]
) -> Obligation:
    witness: dict[str, Fraction | int | str] = dict(
        zip(problem.origin.region.names, sample.point, strict=True)
    )
    if problem.largest_eps:
        witness["eps"] = sample.eps
    held = [(kind, problem.origin.region, sample.point, 1) for kind, _ in question.before]
    held += [
        (c.row.kind, c.row.region, c.point, n)
        for c, n in zip(sample.columns, counts, strict=True)
        if c.row.kind
    ]
    strings: dict[str, int] = {}
    counters: dict[str, int] = {}
    for kind, region, point, count in held:
        if count:
            string, counter = kind.spelled(region, point)
            strings[string] = strings.get(string, 0) + count
            counters[counter] = counters.get(counter, 0) + count
    value = sample.origin[0] + sum(c.values[0] * n for c, n in zip(sample.columns, counts, strict=True))
    state = ", ".join(f"{counter} = {count}" for counter, count in counters.items()) or "no strings"
    premises = ", ".join(each.label for each in question.given) or "no condition"
    moved = question.before is not question.after and question.before
    when = f" after the move on {next(iter(strings))[1:]}" if moved else ""
    evidence = (
        f"the state with {state} (other counters 0) meets: {premises}",
        f"but{when} it fails{f', by {abs(value)}' if value else ''}: {question.goal.label}",
    )
    return Obligation(name, Status.REFUTED, evidence=evidence, witness=witness | strings)
