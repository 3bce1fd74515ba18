"""The prover for strategy files. docs/strategy-proofs.md says what it shows and why that suffices."""

from collections.abc import Iterator
from dataclasses import replace

from proofs.results import Obligation, all_of
from proofs.strategy.cases import explore
from proofs.strategy.counting import Counting
from proofs.strategy.effects import Effects, parameters
from proofs.strategy.regions import Region, Unsupported, combine, unit
from proofs.strategy.statements import scope_of, undecided
from proofs.strategy.structure import Structure, guarded
from proofs.strategy.termination import ends
from proofs.time_limit import OutOfTime, is_time_up
from strings_game.errors import InputError
from strings_game.models import ARRIVAL
from strings_game.strategy import Strategy
from strings_game.strategy.expressions import Expr, evaluate, leaves

__all__ = ["prove_strategy"]

# A range of k with no more values than this is proved value by value.
FEW_BUDGETS = 4
MAX_CASES = 120

REALIZER = "that the realizer turns string moves into events which hold any algorithm to the string game"
LEFTOVERS = "that an edge which stays behind in the arrival model is of no use if its gap has a blocked edge"
WALLS = "that no augmenting path can pass a wall from one string to the next (docs/walls.md)"


def prove_strategy(strategy: Strategy, k: int | None = None) -> list[Obligation]:
    """What must hold for the strategy to force its bound minus epsilon, each proved, refuted or undecided.

    They cover every k that the file admits or, if given, that `k` alone, whether the file admits it or not.
    """
    if k is not None and k < 1:
        raise InputError(f"k must be at least 1, not {k}")
    try:
        cases = _cases(strategy, k)
    except (Unsupported, OutOfTime) as error:
        return [undecided("the cases of k", str(error))]
    if len(cases) == 1:
        return _prove(strategy, cases[0])
    obligations: list[Obligation] = []
    for case in cases:
        if is_time_up():
            return [*obligations, undecided("the other cases of k", str(OutOfTime()))]
        obligations.append(all_of(f"for {scope_of(case)}", _prove(strategy, case)))
    return obligations


def _prove(strategy: Strategy, budgets: Region) -> list[Obligation]:
    structure = Structure(strategy, budgets)
    effects = Effects(structure)
    counting = Counting(effects)
    premises = [*structure.obligations(), guarded("every formula is defined", counting.defined)]
    conclusions = [
        guarded("the invariants hold", counting.invariants),
        guarded("the invariants imply the ratio, wherever the algorithm stops", counting.ratio),
        all_of(
            "every phase ends",
            [
                guarded(f"phase {phase.name} ends", ends, counting, n)
                for n, phase in enumerate(strategy.phases)
            ],
        ),
    ]
    if not (effects.complete and all(premise.proved for premise in premises)):
        caveat = undecided("what this rests on", "the strings, classes and rules above are not all in order")
        conclusions = [all_of(each.name, [*(each.children or [each]), caveat]) for each in conclusions]
    trusted = [REALIZER, LEFTOVERS] if strategy.model == ARRIVAL else [REALIZER]
    if strategy.has_walls:
        trusted.append(WALLS)
    conclusions[1] = replace(conclusions[1], trusted=tuple(trusted))
    return [*premises, *conclusions]


def _cases(strategy: Strategy, k: int | None) -> list[Region]:
    """The values of k, split so that each floor, ceil, min and max of k alone is linear in each case."""
    low, high, step = (strategy.smallest_k, strategy.largest_k, strategy.k_step) if k is None else (k, k, 1)
    if high is not None and (high - low) // step < FEW_BUDGETS:
        return [*filter(None, (Region().where_equal(1, each) for each in range(low, high + 1, step)))]
    above, below = combine(unit(1), -low, unit(0)), combine(unit(0, high or 0), -1, unit(1))
    region = Region().where_divisible(above, step)
    for limit in (above, below) if high else (above,):
        region = region and region.where_nonnegative(region.coordinates(limit)[0])
    assert region is not None
    cases = [region]
    for expr in dict.fromkeys(part for whole in strategy.expressions() for part in _roundings(whole)):
        cases = [part for case in cases for part in _split(case, expr)]
        if len(cases) > MAX_CASES:
            raise Unsupported(f"rounding splits k into more than {MAX_CASES} cases; try one k at a time")
    return sorted(cases, key=lambda case: case.sample() or ())


def _roundings(expr: Expr) -> Iterator[Expr]:
    for arg in expr.args:
        yield from _roundings(arg)
    if expr.op in ("floor", "ceil", "min", "max") and leaves(expr, "name") == {"k"}:
        yield expr


def _split(region: Region, expr: Expr) -> list[Region]:
    try:
        return [part for part, _ in explore(region, lambda: evaluate(expr, parameters(region)))]
    except (InputError, Unsupported):
        return [region]  # The obligation that needs its value reports this.
