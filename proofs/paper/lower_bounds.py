"""Lower bounds for all deterministic algorithms: Lemma 7, and those that come from a strategy file."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import lcm

from sympy import Expr, Rational, Symbol

from proofs import bounds
from proofs.claims import Argument, NotCovered
from proofs.paper.budgets import budget, k
from proofs.results import Obligation, all_of, fact
from proofs.signs import integer, prove
from proofs.strategy import prove_strategy
from strings_game.models import ARRIVAL, FULL, LIMITED
from strings_game.strategy import Strategy, builtin_strategies
from strings_game.strategy.expressions import evaluate

MAXIMAL = (
    "An algorithm that keeps a maximal matching flips each edge once at most, and leaves no path with m = 0."
)
ALTERNATING = "The adversary switches between the two graphs, so the middle edge would need k + 1 flips."


def strategy_obligations(strategies: Sequence[Strategy], only: int | None) -> list[Obligation]:
    """What the strategy prover derives, under a heading for each strategy if there are several."""
    chosen = _chosen(strategies, only)
    if len(chosen) == 1:
        return prove_strategy(chosen[0], only)
    return [all_of(strategy.k_text, prove_strategy(strategy, only)) for strategy in chosen]


def _chosen(strategies: Sequence[Strategy], only: int | None) -> list[Strategy]:
    if not (chosen := [strategy for strategy in strategies if only is None or strategy.admits(only)]):
        raise NotCovered(" and ".join(strategy.k_text for strategy in strategies))
    return chosen


def _as_stated(
    strategies: Sequence[Strategy], only: int | None, budgets: range, bound: Expr, model: str
) -> Obligation:
    """That the files, which are proved on their own terms, say what the theorem says for these budgets."""
    steps = []
    for strategy in _chosen(strategies, only):
        low, high = (only, only) if only else (strategy.smallest_k, strategy.largest_k)
        domain = [integer(k, low, high, strategy.k_step)]
        stated = evaluate(strategy.bound, {"k": k})
        steps += [
            prove(f"the bound of {strategy.name}", stated, "==", bound, domain),
            fact(f"the model of {strategy.name}", strategy.model == model, f"it is {strategy.model}"),
        ]
    if only is None:
        # Past the last end of a range, whether a strategy admits k is periodic.
        ends = [
            budgets.start,
            *(end or 0 for each in strategies for end in (each.smallest_k, each.largest_k)),
        ]
        last = max(ends) + lcm(budgets.step, *(strategy.k_step for strategy in strategies))
        missed = [n for n in range(1, last + 1) if n in budgets and not any(s.admits(n) for s in strategies)]
        ranges = "they are for " + "; ".join(strategy.k_text for strategy in strategies)
        steps.append(fact("no k is left out", not missed, ranges, witness={"k": min(missed, default=0)}))
    return all_of("the files are for the theorem's k, bound and model", steps)


def _as_printed(strategies: Sequence[Strategy], one: int, model: str) -> Obligation:
    """`_as_stated` for one budget, with the bound that `table` prints for it."""
    printed = bounds.lower_bound(one, model).factor
    stated = _as_stated(strategies, one, range(one, one + 1), Rational(printed), model)
    return replace(stated, name=f"the file for k = {one} has the bound {printed} and the theorem's model")


def _from(low: int, step: int) -> range:
    return range(low, 2**63 - 1, step)


def theorem3(only: int | None) -> Argument:
    strategies = builtin_strategies("theorem3")
    obligations = strategy_obligations(strategies, only)
    obligations += [_as_printed(strategies, small, ARRIVAL) for small in (1, 2) if only in (None, small)]
    if only is None or only >= 3:
        own = [strategy for strategy in strategies if strategy.smallest_k >= 3]
        obligations.append(_as_stated(own, only, _from(3, 1), bounds.theorem3(k), ARRIVAL))
    known = " and ".join(str(bounds.lower_bound(small, ARRIVAL)) for small in (1, 2))
    note = f"The theorem is for k >= 3. For k = 1 and 2 the claim is the known bounds, {known}."
    return Argument(obligations, notes=(note,) if only is None or only < 3 else ())


def theorem4(only: int | None) -> Argument:
    strategies = builtin_strategies("theorem4")
    return Argument([*strategy_obligations(strategies, only), _as_printed(strategies, 4, LIMITED)])


def theorem5(only: int | None) -> Argument:
    strategies = builtin_strategies("theorem5")
    note = "The paper states the bound for k = 4 too. There it rests on `adversary prove theorem4`."
    if only == 4:
        return Argument(prove_strategy(strategies[0], only), notes=(note,))
    obligations = [
        *strategy_obligations(strategies, only),
        _as_stated(strategies, only, _from(6, 2), bounds.theorem5(k), LIMITED),
        prove(
            "the bound is above Theorem 3's", bounds.theorem5(k), ">", bounds.theorem3(k), [budget(only, 4)]
        ),
    ]
    if only is not None:
        return Argument(obligations)
    same = prove("for k = 4 it is Theorem 4's", bounds.theorem5(k), "==", Rational(10, 7), [budget(4, 4)])
    return Argument([*obligations, same], notes=(note,))


def halving(only: int | None) -> Argument:
    strategies, first = builtin_strategies("halving"), bounds.HALVING_FROM
    obligations = [
        *strategy_obligations(strategies, only),
        _as_stated(strategies, only, _from(first, 2), bounds.halving(k), LIMITED),
        prove(
            "the bound is above Theorem 5's",
            bounds.halving(k),
            ">",
            bounds.theorem5(k),
            [budget(only, first)],
        ),
    ]
    return Argument(obligations, notes=("This theorem is not in the paper.",))


def walls(only: int | None) -> Argument:
    strategies, first = builtin_strategies("walls"), bounds.WALLS_FROM
    obligations = [
        *strategy_obligations(strategies, only),
        _as_stated(strategies, only, _from(first, 2), bounds.walls(k), ARRIVAL),
        prove(
            "the bound is above Theorem 3's", bounds.walls(k), ">", bounds.theorem3(k), [budget(only, first)]
        ),
    ]
    return Argument(obligations, notes=("This theorem is not in the paper.",))


def lemma7(only: int | None) -> Argument:
    m = Symbol("m")
    middle, printed = (2, 3), bounds.lower_bound(only or 1, FULL).factor
    forced = [
        _forced("on the edge 2-3 alone it must be matched", [middle], middle, True, printed),
        _forced("on the path 1-2-3-4 it must not be", [(1, 2), middle, (3, 4)], middle, False, printed),
    ]
    obligations = [
        prove("a maximal matching has ratio 2", (m + 1) / m, "<=", Rational(printed), [integer(m, 1)]),
        all_of("a ratio below 2 needs a flip at each switch", forced),
    ]
    notes = ("The argument is the same for every k.",) if only else ()
    return Argument(obligations, (MAXIMAL, ALTERNATING), notes, algebra_only=True)


def _forced(
    name: str, edges: list[tuple[int, int]], edge: tuple[int, int], matched: bool, bound: Fraction
) -> Obligation:
    subsets = (subset for size in range(len(edges) + 1) for subset in combinations(edges, size))
    matchings = [subset for subset in subsets if len({v for e in subset for v in e}) == 2 * len(subset)]
    opt = max(map(len, matchings))
    good = [matching for matching in matchings if len(matching) * bound > opt]
    evidence = f"of its {len(matchings)} matchings, those with a ratio below 2 are {[list(m) for m in good]}"
    return fact(name, all((edge in matching) == matched for matching in good), evidence)
