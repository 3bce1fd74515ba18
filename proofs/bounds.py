"""Bounds on the competitive ratio: the lower bounds, and the upper bounds that are proved.

Each formula stands here once. Given integers it returns a Fraction; the proofs call it on sympy symbols.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple

from proofs.prices.checker import Table
from proofs.prices.growth import default_q, is_short, power_below
from proofs.prices.table_files import checked_table, shipped_table
from proofs.radical import Bound
from strings_game.models import ARRIVAL, FULL, LIMITED

HALVING_FROM = 8
WALLS_FROM = 10

Term = Any  # an int, a Fraction or a sympy expression


def _over(top: Term, bottom: Term) -> Term:
    return Fraction(top, bottom) if isinstance(top, int) and isinstance(bottom, int) else top / bottom


def theorem3(k: Term) -> Term:
    return _over(k, k - 1)


def theorem5(k: Term) -> Term:
    return _over(k**2 - 3 * k + 6, k**2 - 4 * k + 7)


def halving(k: Term) -> Term:
    return _over(k + 4, k + 2)


def walls(k: Term) -> Term:
    """What the strategy with walls forces with arrivals alone, for even k >= WALLS_FROM."""
    return _over(k + 6, k + 4)


def theorem2_printed(k: Term, L: Term) -> Term:
    """The paper's (R2b). It is not an upper bound for L >= 3."""
    return _over(k * (L + 2) - 2, (L + 1) * (k - 1))


def theorem2_corrected(k: Term, L: Term) -> Term:
    """The paper's (R1b), a bound on L-Greedy for L >= 1 and even k > 2L + 1."""
    return _over(L**2 + 2 * k + k * L - 2 * L - 2, (k - 1) * (L + 1))


def proposition2(r: Term, power: Term) -> Term:
    """AMP's bound r^k / (r^(k-1) - r), where `power` is r^(k-2)."""
    return _over(r * power, power - 1)


def best_power(k: Term) -> Term:
    """r^(k-2) for AMP's best r."""
    return k - 1


def age_price(q: Term, k: Term, age: Term) -> Term:
    """What `priced` charges for a vertex of age 1 or more, with the even budget k."""
    return q ** (age - 1) / (2 * (q ** (k - 1) + 1))


def priced(q: Term, power: Term) -> Term:
    """The bound q + 1/(q^(k-1) + 1) of `priced`, where `power` is q^(k-1)."""
    return q + _over(1, power + 1)


def age_bound(q: Term, k: Term) -> Term:
    return priced(q, q ** (k - 1))


def even_budget(k: int) -> int:
    """The budget of AMP and L-Greedy, whose analyses need blocked edges to be unmatched."""
    return k - k % 2 if k >= 3 else k


def default_length(k: int) -> int:
    """L-Greedy's L for an even budget k."""
    return math.isqrt(k - 1)


def greedy_trap_counts(k: Term, n: Term, even: bool) -> tuple[Term, Term]:
    """OPT and ALG on Proposition 4's instance, which starts with 2n + 1 edges."""
    return 3 * n + k if even else 4 * n + k + 1, 2 * n + k


def lemma5_counts(k: Term, L: Term, pairs: Term) -> tuple[Term, Term]:
    """OPT and ALG on Lemma 5's instance, where `pairs` is floor((L-1)/2)."""
    return L + k - 3 + pairs, L + k - 3


def chain_counts(k: Term, L: Term, copies: Term, chains: Term) -> tuple[Term, Term]:
    """OPT and ALG on copies of the witness against Theorem 2, whose spare edges make `chains` long paths."""
    alg = copies * (k + 2 * L - 4)
    return alg + copies * (L - 1) + chains, alg


def chain_witness(k: int, L: int, copies: int = 1) -> tuple[int, int]:
    """`chain_counts` with as many paths of L + 1 spare edges as fit. For L >= 3 and even k >= 4."""
    return chain_counts(k, L, copies, copies * (k - 2) // (L + 1))


def theorem2_stated(k: int) -> Fraction:
    """What Theorem 2 states for an even k >= 4, at the default L."""
    return Fraction(3, 2) if k == 4 else theorem2_printed(k, default_length(k))


def refuting_copies(k: int) -> int | None:
    """The fewest copies of the witness that pass Theorem 2's bound, if any. L + 1 copies waste no edge."""
    L = default_length(k)
    copies = range(1, L + 2) if L >= 3 else ()
    return next((n for n in copies if Fraction(*chain_witness(k, L, n)) > theorem2_stated(k)), None)


class Guarantee(NamedTuple):
    algorithm: str
    bound: Bound


def lower_bound(k: int, model: str) -> Bound:
    """The strongest lower bound on deterministic algorithms that the paper states."""
    _check(k, model)
    if model == FULL or k <= 2:
        ratio = Fraction(3, 2) if k == 2 and model != FULL else Fraction(2)
        return Bound(ratio, "Lemma 7" if model == FULL else "Boyar et al.")
    if model == LIMITED and k % 2 == 0:
        return Bound(theorem5(k), "Theorem 4" if k == 4 else "Theorem 5")
    return Bound(theorem3(k), "Theorem 3")


def halving_bound(k: int) -> Bound | None:
    """What the halving strategy forces with limited departures, if it exists for this k."""
    return Bound(halving(k), "the halving strategy") if k >= HALVING_FROM and k % 2 == 0 else None


def upper_bound(
    algorithm: str,
    k: int,
    model: str,
    L: int | None = None,
    r: Fraction | None = None,
    q: Fraction | None = None,
    table: str | None = None,
) -> Bound | None:
    """The proved ratio of a built-in algorithm, or None. A parameter left out has the algorithm's default."""
    _check(k, model)
    if algorithm == "maximal":
        return Bound(Fraction(2), "Lemma 7")
    if model == FULL:
        return None
    if algorithm == "greedy":
        return Bound(Fraction(2) if k % 2 else Fraction(3, 2), "Proposition 4")
    budget = even_budget(k)
    if algorithm == "l-greedy":
        return _l_greedy(budget, default_length(budget) if L is None else L)
    if algorithm == "priced":
        prices = price_table(k, q, table)
        if prices is None:
            return priced_by_age(budget, q)
        return Bound(prices.ratio, "a price table") if prices.k <= k else None
    if algorithm == "amp" and budget >= 4:
        if r is None:
            return amp(budget)
        return Bound(proposition2(r, r ** (budget - 2)), "Proposition 2") if r > 1 else None
    return None


def paper_upper_bound(k: int, model: str) -> Guarantee:
    """The least ratio that the paper's analyses prove, with Theorem 2 corrected and at the best L."""
    budget = even_budget(k)
    L = best_length(budget)
    l_greedy = "l-greedy" if default_length(budget) == L else f"l-greedy:L={L}"
    bounds = {
        "maximal": upper_bound("maximal", k, model),
        "greedy": upper_bound("greedy", k, model),
        l_greedy: upper_bound("l-greedy", k, model, L),
        "amp": upper_bound("amp", k, model),
    }
    proved = (Guarantee(name, bound) for name, bound in bounds.items() if bound)
    return min(proved, key=lambda guarantee: guarantee.bound)


def best_upper_bound(k: int, model: str) -> Guarantee:
    """The least proved ratio of any built-in algorithm, with what follows `-a` to play it."""
    paper, by_prices = paper_upper_bound(k, model), upper_bound("priced", k, model)
    return Guarantee("priced", by_prices) if by_prices and by_prices < paper.bound else paper


def best_length(k: int) -> int:
    """The L with the least bound on L-Greedy for an even budget k, and the default L in a tie.

    The bound is a constant plus ((L+1) + (k+1)/(L+1))/(k-1), so L + 1 is next to the root of k + 1.
    """
    root = math.isqrt(k + 1)
    return min((default_length(k), root - 1, root), key=lambda L: _l_greedy(k, L))


def price_table(k: int, q: Fraction | None, table: str | None) -> Table | None:
    """The table that `priced` plays with these parameters, or None if it prices by age."""
    if table is not None:
        return checked_table(table)
    return shipped_table(k) if q is None else None


def priced_by_age(k: int, q: Fraction | None = None) -> Bound | None:
    """The bound of `priced` with prices by age, for an even budget k. A very long fraction is rounded up."""
    if k == 1:
        return Bound(Fraction(2), "Section 2.3.1")
    q = default_q(k) if q is None else q
    if q < 1:
        return None
    if is_short(q, k - 1):
        return Bound(age_bound(q, k), "prices by age")
    scale = 10 ** (2 * len(str(k)) + 4)
    power = Fraction(min(power_below(q, k - 1), scale))
    rounded = Fraction(math.ceil(priced(q, power) * scale), scale)
    return Bound(rounded, "prices by age, rounded up")


def amp_takeover(l_greedy: Callable[[int, int], Fraction]) -> int:
    """The first even k at which AMP's bound is below `l_greedy(k, L)` at the default L."""
    return next(k for k in count(4, 2) if amp(k) < l_greedy(k, default_length(k)))


def amp(k: int) -> Bound:
    """Theorem 1's bound, for even k >= 4."""
    return Bound(proposition2(1, best_power(k)), "Theorem 1", best_power(k), k - 2)


def _l_greedy(k: int, L: int) -> Bound:
    if L == 0 or k == 1:
        return Bound(Fraction(2), "Section 2.3.1")
    if L == 1 or k < 2 * L + 1:
        return Bound(Fraction(3, 2), "Section 2.3.1")
    return Bound(theorem2_corrected(k, L), "Theorem 2, corrected")


def _check(k: int, model: str) -> None:
    if k < 1 or model not in (ARRIVAL, LIMITED, FULL):
        raise ValueError(f"there are no bounds for k = {k} in the model {model!r}")
