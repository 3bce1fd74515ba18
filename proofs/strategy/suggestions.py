"""Guessing the invariants that a file lacks, from its moves for some values of k. The prover checks them.

A guess gives each class a weight that is linear in its indices. The coefficients are linear in k and in the
file's definitions. Their unknown numbers come from a null space, or from a linear program.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from sympy import QQ, Rational, Symbol
from sympy.polys.matrices import DomainMatrix

from proofs.strategy.regions import dot
from proofs.strategy.simplex import minimize
from proofs.time_limit import check_time
from strings_game.moves import Move
from strings_game.strategy import Strategy
from strings_game.strategy.expressions import Expr, evaluate, leaves, name, number
from strings_game.strategy.forms import RETIRED, Condition
from strings_game.strategy.rulebook import Counter as Class
from strings_game.strategy.rulebook import Rulebook
from strings_game.strings import START, canonical, matched

MAX_UNKNOWNS = 150
MAX_ROUNDS = 40
ROWS_IN_A_ROUND = 8

Vector = Sequence[Any]
Guess = list[list[str]]  # the invariants to add to each phase


class Unknown(NamedTuple):
    """It multiplies `factor`, which is "1", "k" or a definition, and the counter's index number `place`."""

    counter: str
    place: int | None
    factor: str


class _Sample:
    """The strategy for one k."""

    def __init__(self, strategy: Strategy, k: int, factors: dict[str, Expr]) -> None:
        check_time()
        book = Rulebook(strategy, k)
        self.tables, self.classes, self.bound = book.tables(), book.classes, strategy.bound_at(k)
        self.values = {"k": k, "eps": strategy.slack.largest if strategy.slack else 0}
        self.factors = {text: evaluate(expr, self.values) for text, expr in factors.items()}

    def moves(self, last_phase: int) -> list[Move]:
        return [move for table in self.tables[: last_phase + 1] for move in table.values()]

    def change(self, move: Move) -> Counter[Class]:
        change = Counter(self.classes[canonical(result)] for result in move.results)
        change.subtract({self.classes[canonical(move.string)]: 1, Class(RETIRED): -len(move.retired)})
        return change

    def row(self, counts: Counter[Class], unknowns: Sequence[Unknown]) -> tuple[Any, ...]:
        """What each unknown adds to the weight of these counts."""
        check_time()
        return tuple(
            self.factors[factor]
            * sum(
                n * (1 if place is None else each.indices[place])
                for each, n in counts.items()
                if each.name == counter
            )
            for counter, place, factor in unknowns
        )

    def gain(self, condition: Condition, move: Move) -> Any:
        return sum(n * condition.form.weight(*each, self.values) for each, n in self.change(move).items())


def guesses(strategy: Strategy, budgets: Sequence[int]) -> Iterator[Guess]:
    """Ways to strengthen the invariants, the shortest first. Raises InputError if a k cannot be played."""
    factors = {"1": number(1), "k": name("k")}
    for word, (parameters, body) in strategy.definitions.items():
        if not parameters and not leaves(body, "count") and leaves(body, "name") == {"k"}:
            factors[word] = body
    samples = [_Sample(strategy, k, factors) for k in budgets]
    indices = {member.counter: member.indices for member in strategy.members}
    unknowns = [
        Unknown(counter, place, factor)
        for factor in factors
        for counter, names in indices.items()
        for place in (None, *range(len(names)))
    ]
    if len(unknowns) > MAX_UNKNOWNS:
        return
    with_retired = [*unknowns, *(Unknown(RETIRED, None, factor) for factor in factors)]
    # The null space sets later unknowns to 0 where it can, which keeps constants out of the equations.
    start = samples[-1].classes[START]
    with_retired.sort(key=lambda unknown: unknown.counter == start.name and unknown.place is None)
    phases = range(len(strategy.phases))
    equations = [
        [
            dict(zip(with_retired, vector, strict=True))
            for vector in _equations(strategy, samples, with_retired, n)
        ]
        for n in phases
    ]
    yield [[_text(strategy, each, start) for each in found if _has_retired(each)] for found in equations]
    yield [
        [*(_text(strategy, each, start) for each in equations[n]), *_lasting_switches(strategy, samples, n)]
        for n in phases
    ]
    for usable in ([each for each in unknowns if each.factor == "1"], unknowns):
        if (shares := _shares(samples, usable)) is not None:
            values = {unknown: -share for unknown, share in zip(usable, shares, strict=True)}
            yield [[_text(strategy, {**values, Unknown(RETIRED, None, "1"): 1}, None)] for _ in phases]


def _has_retired(values: Mapping[Unknown, Any]) -> bool:
    return any(value for unknown, value in values.items() if unknown.counter == RETIRED)


def _matrix(rows: Iterable[Vector], width: int) -> DomainMatrix:
    entries = [[QQ(each.numerator, each.denominator) for each in row] for row in rows]
    return DomainMatrix(entries, (len(entries), width), QQ)


def _equations(
    strategy: Strategy, samples: list[_Sample], unknowns: list[Unknown], phase: int
) -> Iterator[Vector]:
    """Weights that no move up to this phase changes, and that say more than the phase's own equations."""
    rows = {
        sample.row(sample.change(move), unknowns): None for sample in samples for move in sample.moves(phase)
    }
    last = samples[-1]
    classes = list({each: None for move in last.moves(phase) for each in last.change(move)})
    if not any(move.retired for move in last.moves(phase)):
        classes = [each for each in classes if each.name != RETIRED]
    stated = [each.form for each in strategy.phases[phase].invariants if each.relation == "="]
    known = [[form.weight(*each, last.values) for each in classes] for form in stated]
    for found in _matrix(rows, len(unknowns)).nullspace(divide_last=True).to_list():
        vector = [Fraction(int(each.numerator), int(each.denominator)) for each in found]
        weights = [dot(vector, last.row(Counter([each]), unknowns)) for each in classes]
        if _matrix([*known, weights], len(classes)).rank() > _matrix(known, len(classes)).rank():
            known.append(weights)
            # It reads best if a retired edge weighs 1, and otherwise in whole numbers.
            retired = [
                x for x, unknown in zip(vector, unknowns, strict=True) if x and unknown.counter == RETIRED
            ]
            scale = 1 / retired[0] if retired else lcm(*(x.denominator for x in vector))
            yield [x * scale for x in vector]


def _lasting_switches(strategy: Strategy, samples: list[_Sample], phase: int) -> Iterator[str]:
    """The switches that were reached before this phase, and that no move has undone since."""
    stated = [each.form for each in strategy.phases[phase].invariants]
    for earlier in range(phase):
        until = strategy.phases[earlier].until
        assert until is not None
        since = ((sample, table) for sample in samples for table in sample.tables[earlier + 1 : phase + 1])
        if until.form not in stated and all(
            s.gain(until, move) >= 0 for s, table in since for move in table.values()
        ):
            yield until.text


def _shares(samples: list[_Sample], unknowns: list[Unknown]) -> Vector | None:
    """Small weights whose total stays at least `retired`, and that each string can afford under the bound."""
    rows: dict[Vector, None] = {}  # a constant and a coefficient for each unknown, to be at least 0
    for sample in samples:
        if sample.bound <= 1:
            return None
        rows[0, *sample.row(Counter([sample.classes[START]]), unknowns)] = None
        for move in sample.moves(len(sample.tables)):
            rows[-len(move.retired), *sample.row(sample.change(move), unknowns)] = None
            for string in (move.string, *move.results):
                room = 1 / (sample.bound - 1) - matched(string)
                rows[room, *sample.row(Counter({sample.classes[canonical(string)]: -1}), unknowns)] = None
    # Priced by its size at a middle k, an unknown that grows with k is used only if the weight has to grow.
    middle = samples[len(samples) // 2]
    sizes = [middle.row(Counter([each]), unknowns) for each in set(middle.classes.values())]
    prices = [max(1, *map(abs, column)) for column in zip(*sizes, strict=True)]
    shares, chosen = [Fraction(0)] * len(unknowns), list[Vector]()
    for _ in range(MAX_ROUNDS):
        broken = sorted((slack, row) for row in rows if (slack := dot(row, (1, *shares))) < 0)
        if not broken:
            return shares
        # An unknown may have either sign, so it is the difference of two.
        chosen += [[*row, *(-entry for entry in row[1:])] for _, row in broken[:ROWS_IN_A_ROUND]]
        if (best := minimize([0, *prices, *prices], chosen)) is None:
            return None
        shares = [plus - minus for plus, minus in zip(best.point, best.point[len(unknowns) :], strict=False)]
    return None


def _text(strategy: Strategy, values: Mapping[Unknown, Any], start: Class | None) -> str:
    """That these weights add up to what they do for the `start` class alone, or without it to at most 0."""
    indices = {member.counter: member.indices for member in strategy.members}
    weights: dict[str, Any] = {}
    for (counter, place, factor), value in values.items():
        if value:
            term = Rational(value) * (1 if factor == "1" else Symbol(factor))
            weights[counter] = weights.get(counter, 0) + term * (
                1 if place is None else Symbol(indices[counter][place])
            )
    constant = Rational(0)
    if start and start.name in weights:
        constant = weights[start.name].subs(
            dict(zip(map(Symbol, indices[start.name]), start.indices, strict=True))
        )
    left, right = list[str](), [str(constant)] if constant else []
    for counter in filter(weights.__contains__, (RETIRED, *indices)):
        weight, names = weights[counter], indices.get(counter, ())
        on_the_right = counter != RETIRED and (RETIRED in weights or weight.could_extract_minus_sign())
        (right if on_the_right else left).append(_term(-weight if on_the_right else weight, counter, names))
    sides = (" + ".join(terms).replace("+ -", "- ") or "0" for terms in (left, right))
    return (" = " if start else " <= ").join(sides)


def _term(weight: Any, counter: str, indices: Sequence[str]) -> str:
    factor = {"1": "", "-1": "-"}.get(str(weight), f"({weight})*" if weight.is_Add else f"{weight}*")
    if any(weight.has(Symbol(index)) for index in indices):
        return f"Sum({factor}{counter}[{', '.join(indices)}])"
    return factor + counter
