"""The search for price tables. It returns only what the checker has accepted."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from proofs import bounds
from proofs.prices import checker
from proofs.prices.checker import State, Step, Table
from proofs.prices.finder.descent import Prices, descend, solve
from proofs.prices.finder.paths import Paths
from proofs.prices.growth import default_q

FINE_UNIT = 10**12
# A search's prices are rounded to a unit that the checker can afford, at most this often in a row.
FINEST_ROUNDING, ROUNDING_WORK, ROUNDINGS = 400_000, 4 * 10**9, 4


def tables(k: int, kind: str, walks: int, seed: int, stop: Callable[[], bool]) -> Iterator[Table]:
    """The best table so far: first the prices by age, then again after each descent from shaken prices."""
    best = table_by_age(k)
    yield best
    if k == 1 or not walks:
        return
    random, paths = np.random.default_rng(seed), Paths(kind, k)
    values = [_price_by_age(best, kind, state) for state in paths.states]
    current = Prices(float(best.ratio - 1), np.minimum(values, 1))
    for walk in range(walks):
        start, lean = (_shaken(current, random), random.choice([0.2, 0.5, 1, 2])) if walk else (current, 0.2)
        # A walk may end a little higher than it began, to get out of a hollow.
        found = descend(paths, start, lean, current.delta + 0.02, stop)
        if found and found.delta < current.delta + random.exponential(0.002):
            current = found
        if found and found.delta < best.ratio - 1 - 1e-5:
            candidates = [best, *_exact_tables(paths, k, kind, found, stop)]
            best = _checked(min(candidates, key=lambda table: table.ratio))
        yield best
        if stop():
            return


def table_by_age(k: int) -> Table:
    """The closed form as a table: the state (a, b) has the price of the age max(a, b)."""
    if k == 1:
        return _checked(Table(1, Fraction(2), "vertex", 2, {(1, 0): 1}))
    q = default_q(k, least_digits=6)
    by_age = {1: math.ceil(bounds.age_price(q, k, 1) * FINE_UNIT)}
    for age in range(1, k):
        by_age[age + 1] = math.floor(by_age[age] * q)
    states: list[State] = [(a, b) for a in range(1, k, 2) for b in range(a - 1, k + 1, 2)]
    prices = {state: by_age[max(state)] for state in states}
    unit = 2 * by_age[k] + 2 * by_age[1]  # what the cheapest blocked path costs
    ratio = Fraction(math.ceil((q + Fraction(2 * by_age[1], unit)) * 10**9), 10**9)
    return _checked(_reduced(Table(k, ratio, "vertex", unit, prices)))


def _price_by_age(table: Table, kind: str, state: State) -> float:
    highest = state[1::2] if kind == "owner" else state[1:]
    return sum(table.prices[state[0], b] for b in highest) / table.unit


def _shaken(prices: Prices, random: np.random.Generator) -> Prices:
    size, strength = len(prices.values), random.choice([0.02, 0.05, 0.15, 0.3])
    moved = random.random(size) < random.choice([0.2, 1])
    factors = np.exp(strength * (random.normal(size=size) * moved + random.normal() / 2))
    return Prices(prices.delta * random.uniform(0.95, 1), np.clip(prices.values * factors, 0.02, 1))


def _exact_tables(
    paths: Paths, k: int, kind: str, guide: Prices, stop: Callable[[], bool]
) -> Iterator[Table]:
    """Whole prices near the guide. Paths that the search in floats has missed go back into the program."""
    found: Prices | None = guide
    unit = min(FINEST_ROUNDING, ROUNDING_WORK // paths.step_count)
    for _ in range(ROUNDINGS):
        if found is None:
            return
        table = _whole(paths, k, kind, found, unit)
        try:
            chains = list(checker.cheap_paths(table, checker.step_gains(table)))
        except checker.TooCostly:
            unit //= 4
            continue
        except checker.Invalid:
            return
        yield _with_best_unit(table, chains)
        paths.add_chains(chain for gain, chain in chains if gain > found.delta * table.unit)
        if paths.faults(found.values, found.delta).max() < 1e-6:
            return
        found = solve(paths, guide, 1, 1, stop)


def _with_best_unit(table: Table, chains: list[tuple[int, list[Step]]]) -> Table:
    """A slightly smaller unit makes dear the paths that only just cost less than 1."""
    next_costs = [sum(table.prices.get(step.old, 0) for step in chain) for _, chain in chains[1:]] + [
        table.unit
    ]
    choices = [
        (Fraction(gain, unit), unit) for (gain, _), unit in zip(chains, next_costs, strict=True) if unit
    ]
    delta, unit = min(choices)
    prices = {state: min(price, unit) for state, price in table.prices.items()}
    return _reduced(Table(table.k, 1 + delta, table.kind, unit, prices))


def _whole(paths: Paths, k: int, kind: str, prices: Prices, most: int) -> Table:
    """The program's own fractions if their unit is small. Otherwise rounded up, so dear paths stay dear."""
    unit = math.lcm(*(Fraction(value).limit_denominator(most).denominator for value in prices.values))
    unit = min(unit, most)
    whole = [math.ceil(value * unit - 1e-4) for value in prices.values]
    return Table(k, Fraction(2), kind, unit, dict(zip(paths.states, whole, strict=True)))


def _reduced(table: Table) -> Table:
    common = math.gcd(table.unit, *table.prices.values())
    prices = {state: price // common for state, price in table.prices.items()}
    return table._replace(unit=table.unit // common, prices=prices)


def _checked(table: Table) -> Table:
    checker.verify(table)
    return table
