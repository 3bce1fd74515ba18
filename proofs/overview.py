"""All bounds for one budget side by side: the best for each model, the paper's, and what they come from."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from proofs import bounds
from proofs.bounds import Bound
from proofs.paper import pumping
from proofs.results import Status
from strings_game.comb_plan import comb_bound
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import pooled_ratio, record_ratio

MAX_K = 1_000_000


class Row(NamedTuple):
    """The bounds for one k. None marks one that does not exist for it.

    The source of a best lower bound is the construction that forces it. `printed` is L-Greedy's bound by
    Theorem 2. It and `l_greedy` are for the default `L`, while `paper_upper` takes the best L.
    """

    k: int
    best_arrival: Bound
    best_limited: Bound
    best_upper: bounds.Guarantee
    paper_arrival: Bound
    paper_limited: Bound
    paper_upper: bounds.Guarantee
    record_arrival: Fraction | None
    walls: Fraction | None
    comb: Fraction
    record: Fraction | None
    record_pooled: Fraction | None
    halving: Fraction | None
    priced: Bound | None
    L: int
    printed: Fraction | None
    printed_status: Status | None
    l_greedy: Bound | None
    amp: Bound | None

    def json(self) -> dict[str, Any]:
        exact = {
            "best_lower_arrival": self.best_arrival,
            "best_lower_limited": self.best_limited,
            "best_upper": self.best_upper.bound,
            "lower_arrival": self.paper_arrival,
            "lower_limited": self.paper_limited,
            "paper_upper": self.paper_upper.bound,
            "record_arrival": self.record_arrival,
            "walls": self.walls,
            "comb": self.comb,
            "record": self.record,
            "record_pooled": self.record_pooled,
            "halving": self.halving,
            "priced": self.priced,
            "l_greedy_printed": self.printed,
            "l_greedy": self.l_greedy,
            "amp": self.amp,
        }
        return {
            "k": self.k,
            "L": self.L,
            **{key: None if value is None else str(value) for key, value in exact.items()},
            "amp_decimal": None if self.amp is None else float(self.amp),
            "l_greedy_printed_status": self.printed_status,
            "best_construction_arrival": self.best_arrival.source,
            "best_construction_limited": self.best_limited.source,
            "best_algorithm": self.best_upper.algorithm,
        }


def row(k: int) -> Row:
    budget, is_even = bounds.even_budget(k), k % 2 == 0
    printed = bounds.theorem2_stated(budget) if budget >= 4 else None
    l_greedy = bounds.upper_bound("l-greedy", k, LIMITED)
    status = None
    if printed is not None and l_greedy is not None:
        status = Status.PROVED
        if l_greedy > printed:
            status = Status.REFUTED if Fraction(*pumping.witness(budget)) > printed else Status.UNDECIDED
    comb = comb_bound(k)
    best_arrival = max([*_with_arrivals(k), Bound(comb, "comb")])
    return Row(
        k=k,
        best_arrival=best_arrival,
        best_limited=max([*_with_departures(k), best_arrival]),
        best_upper=bounds.best_upper_bound(k, LIMITED),
        paper_arrival=bounds.lower_bound(k, ARRIVAL),
        paper_limited=bounds.lower_bound(k, LIMITED),
        paper_upper=bounds.paper_upper_bound(k, LIMITED),
        record_arrival=record_ratio(k, ARRIVAL),
        walls=bounds.walls(k) if is_even and k >= bounds.WALLS_FROM else None,
        comb=comb,
        record=record_ratio(k),
        record_pooled=pooled_ratio(k),
        halving=bounds.halving(k) if is_even and k >= bounds.HALVING_FROM else None,
        priced=bounds.upper_bound("priced", k, LIMITED),
        L=bounds.default_length(budget),
        printed=printed,
        printed_status=status,
        l_greedy=l_greedy,
        amp=bounds.upper_bound("amp", k, LIMITED),
    )


# A lower bound holds for every smaller budget too, so an odd k may take that of k + 1. The first wins a tie.
def _with_arrivals(k: int) -> Iterator[Bound]:
    yield Bound(bounds.lower_bound(k, ARRIVAL).factor, "theorem3")
    if record := record_ratio(k, ARRIVAL):
        yield Bound(record, "record")
    if (even := k + k % 2) >= bounds.WALLS_FROM:
        yield Bound(bounds.walls(even), "walls")


def _with_departures(k: int) -> Iterator[Bound]:
    if pooled := pooled_ratio(k):
        yield Bound(pooled, "record-pooled")
    if record := record_ratio(k):
        yield Bound(record, "record")
    if (even := k + k % 2) >= bounds.HALVING_FROM:
        yield Bound(bounds.halving(even), "halving")


def spread(last: int) -> list[int]:
    """Even budgets from 4 to `last`, about equally far apart on a logarithmic scale."""
    rounded = (digit * 10**power for power in range(1, len(str(last))) for digit in (1, 2, 5))
    return sorted({4, 6, *(k for k in rounded if k <= last), last})


def takeovers() -> dict[str, int]:
    """The first even k at which AMP's bound is below each of L-Greedy's."""
    formulas = {"printed": bounds.theorem2_printed, "corrected": bounds.theorem2_corrected}
    return {name: bounds.amp_takeover(formula) for name, formula in formulas.items()}
