"""The variable k of a claim: all budgets that it is about, or the one that was asked for."""

from sympy import Symbol

from proofs import bounds
from proofs.claims import NotCovered
from proofs.signs import Condition, Variable, integer

k, L = Symbol("k"), Symbol("L")


def budget(only: int | None, low: int, step: int = 2) -> Variable:
    """The budgets low, low + step, ..., or `only` that one, which the caller knows to be among them."""
    return integer(k, low, step=step) if only is None else integer(k, only, only)


def used_budget(only: int | None, low: int) -> tuple[int | None, tuple[str, ...]]:
    """The budget with which AMP and L-Greedy run, and a note if that is not the one asked for."""
    if only is not None and only < low:
        raise NotCovered(f"k >= {low}")
    if only is None or only == bounds.even_budget(only):
        return only, ()
    return only - 1, (f"For k = {only} the algorithm runs with budget {only - 1}, so that is checked.",)


def default_length(only: int | None, low: int) -> tuple[list[Variable], list[Condition]]:
    """Even k >= low with L = floor(sqrt(k - 1)), as a domain and what is given on it."""
    if only is not None:
        length = bounds.default_length(only)
        return [integer(L, length, length), budget(only, low)], []
    return [integer(L, bounds.default_length(low)), budget(None, low)], [
        (L**2, "<", k),
        (k, "<=", (L + 1) ** 2),
    ]
