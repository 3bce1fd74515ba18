"""The ratios that fixed instances force: Proposition 4 on Greedy, Lemmas 5 and 6 on L-Greedy."""

from sympy import Rational, symbols

from proofs import bounds
from proofs.claims import Argument
from proofs.paper.budgets import L, budget, k, used_budget
from proofs.results import Obligation, all_of
from proofs.signs import integer, prove, real
from strings_game.models import LIMITED

m, t, n, eps = symbols("m t n eps")

COMPONENTS = (
    "The ratio is at most the largest local ratio in ALG xor OPT. An algorithm that only augments leaves "
    "matched vertices matched, also under limited departures, so an augmenting path ends in edges of type 0."
)
TRAP = "The sizes of OPT and ALG on the instance, which `adversary play {}` counts for one k at a time."


def proposition4(only: int | None) -> Argument:
    parities = [even for even in (True, False) if only is None or even == (only % 2 == 0)]
    trusted = COMPONENTS, TRAP.format("greedy-trap")
    return Argument([_greedy(only, even) for even in parities], trusted, algebra_only=True)


def _greedy(only: int | None, even: bool) -> Obligation:
    K = budget(only, 2 if even else 1)
    stated = bounds.upper_bound("greedy", only or (2 if even else 1), LIMITED)
    assert stated is not None
    bound, shortest = Rational(stated.factor), 2 if even else 1
    opt, alg = bounds.greedy_trap_counts(k, n, even)
    large = [K, real(eps, 0, open_low=True), integer(n, 1)], [(2 * n * eps, ">=", k)]
    steps = [prove("a path 0,t,0 is not blocked", t, "<", k, [K, integer(t, 1, k, step=2)])] if even else []
    steps += [
        prove("a blocked path with m matched edges", (m + 1) / m, "<=", bound, [integer(m, shortest)]),
        prove("the instance stays below the bound", opt / alg, "<=", bound, [K, integer(n, 1)]),
        prove("the instance comes within eps", opt / alg, ">", bound - eps, *large),
    ]
    return all_of(f"{'even' if even else 'odd'} k: the ratio is {bound}", steps)


def lemma5(only: int | None) -> Argument:
    only, notes = used_budget(only, 10)
    parities = [odd for odd in (1, 0) if only is None or bounds.default_length(only) % 2 == odd]
    notes += ("The instance needs L >= 3, and so k >= 10. L is below sqrt(k).",)
    trusted = (TRAP.format("l-greedy-trap"),)
    return Argument([_trap(only, odd) for odd in parities], trusted, notes, algebra_only=True)


def _trap(only: int | None, odd: int) -> Obligation:
    pairs = (L - 2 + odd) / 2
    opt, alg = bounds.lemma5_counts(k, L, pairs)
    printed = 3 * pairs + k - 2
    if only is None:
        domain = [integer(L, 4 - odd, step=2), budget(None, 10)], [(L**2, "<", k), (k, "<=", (L + 1) ** 2)]
    else:
        length = bounds.default_length(only)
        domain = [integer(L, length, length), budget(only, 10)], []
    count = "the printed count of OPT is " + ("right" if odd else "one too low")
    steps = [
        prove(count, opt, "==", printed + 1 - odd, *domain),
        prove("the ratio is at least (12)", opt / alg, ">=", printed / (L + k - 3), *domain),
        prove("the ratio is 1 + Omega(1/sqrt k)", opt / alg, ">=", 1 + 1 / (7 * L), *domain),
    ]
    return all_of(f"{'odd' if odd else 'even'} L", steps)


def lemma6(only: int | None) -> Argument:
    instance = lemma5(only)
    alg, R, opt, d, p = symbols("ALG R OPT d p")
    domain = [real(alg, 1), real(R, 1), real(opt, R * alg, open_low=True), real(d, 0), integer(p, 1)]
    enough = [(p * (opt - R * alg), ">", d * R)]
    obligations = [
        all_of("one copy, as in Lemma 5", instance.obligations),
        prove("p copies defeat any smaller R and any d", p * alg, "<", p * opt / R - d, domain, enough),
    ]
    alike = "L-Greedy treats disjoint copies alike."
    return Argument(obligations, (*instance.trusted, alike), instance.notes, algebra_only=True)
