"""The games whose sizes some claims take on trust, for `prove` to play before the referee.

That is a test of the formulas that the proofs use, on a few budgets, and no proof of them for all k.
"""

from collections.abc import Iterator
from typing import NamedTuple

from proofs import bounds

MAX_PLAYED_K = 200


class CountedGame(NamedTuple):
    """How to play it, and the sizes that the formulas give at its end."""

    construction: str
    algorithm: str
    k: int
    opt: int
    alg: int
    copies: int = 1
    size: int | None = None


def counted_games(claim: str, only: int | None) -> list[CountedGame]:
    asked = [only] if only is not None and only <= MAX_PLAYED_K else []
    even = [bounds.even_budget(k) for k in asked if k >= 10]
    if claim == "proposition4":
        return list(_greedy_traps(sorted({1, 2, 3, 4, 7, 10, *asked})))
    if claim in ("lemma5", "lemma6"):
        return list(_l_greedy_traps(sorted({10, 16, 18, 24, 26, 38, *even}), 3 if claim == "lemma6" else 1))
    if claim in ("theorem2", "table1") and (only is None or only >= 10):
        return list(_chains(sorted({12, 14, 18, 26, *even})))
    return []


def _greedy_traps(budgets: list[int]) -> Iterator[CountedGame]:
    for k in budgets:
        for n in 1, 2, 5:
            opt, alg = bounds.greedy_trap_counts(k, n, k % 2 == 0)
            yield CountedGame("greedy-trap", "greedy", k, opt, alg, size=n)


def _l_greedy_traps(budgets: list[int], copies: int) -> Iterator[CountedGame]:
    for k in budgets:
        L = bounds.default_length(k)
        opt, alg = bounds.lemma5_counts(k, L, (L - 1) // 2)
        yield CountedGame("l-greedy-trap", "l-greedy", k, copies * opt, copies * alg, copies)


def _chains(budgets: list[int]) -> Iterator[CountedGame]:
    for k in budgets:
        L = bounds.default_length(k)
        for copies in 1, L + 1:
            yield CountedGame("l-greedy-chains", "l-greedy", k, *bounds.chain_witness(k, L, copies), copies)
