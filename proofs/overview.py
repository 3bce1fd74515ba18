"""Table 1, computed: all bounds for one budget side by side."""

from fractions import Fraction
from typing import Any, NamedTuple

from proofs import bounds
from proofs.bounds import ARRIVAL, LIMITED, Bound
from proofs.paper import pumping
from proofs.results import Status
from strings_game.records import record_ratio


class Row(NamedTuple):
    """An upper bound for an odd k is that of budget k - 1. `printed` is L-Greedy's by Theorem 2."""

    k: int
    arrival: Bound
    limited: Bound
    halving: Bound | None
    record: Fraction | None
    L: int
    printed: Fraction | None
    printed_status: Status | None
    l_greedy: Bound | None
    amp: Bound | None
    best: bounds.Guarantee

    def json(self) -> dict[str, Any]:
        exact = {
            "lower_arrival": self.arrival,
            "lower_limited": self.limited,
            "halving": self.halving,
            "record": self.record,
            "l_greedy_printed": self.printed,
            "l_greedy": self.l_greedy,
            "amp": self.amp,
            "best_upper": self.best.bound,
        }
        return {
            "k": self.k,
            "L": self.L,
            **{key: None if value is None else str(value) for key, value in exact.items()},
            "amp_decimal": None if self.amp is None else float(self.amp),
            "l_greedy_printed_status": self.printed_status,
            "best_algorithm": self.best.algorithm,
        }


def row(k: int) -> Row:
    budget = bounds.even_budget(k)
    printed = bounds.theorem2_stated(budget) if budget >= 4 else None
    l_greedy = bounds.upper_bound("l-greedy", k, LIMITED)
    status = None
    if printed is not None and l_greedy is not None:
        status = Status.PROVED
        if l_greedy > printed:
            status = Status.REFUTED if Fraction(*pumping.witness(budget)) > printed else Status.UNDECIDED
    return Row(
        k=k,
        arrival=bounds.lower_bound(k, ARRIVAL),
        limited=bounds.lower_bound(k, LIMITED),
        halving=bounds.halving_bound(k),
        record=record_ratio(k),
        L=bounds.default_length(budget),
        printed=printed,
        printed_status=status,
        l_greedy=l_greedy,
        amp=bounds.upper_bound("amp", k, LIMITED),
        best=bounds.best_upper_bound(k, LIMITED),
    )


def takeovers() -> dict[str, int]:
    """The first even k at which AMP's bound is below each of L-Greedy's."""
    formulas = {"printed": bounds.theorem2_printed, "corrected": bounds.theorem2_corrected}
    return {name: bounds.amp_takeover(formula) for name, formula in formulas.items()}
