"""Theorem 2: what the weight argument proves about L-Greedy, and why the printed bound is false."""

from dataclasses import replace
from fractions import Fraction
from itertools import count

from sympy import Expr, Rational, symbols

from proofs import bounds
from proofs.claims import Argument
from proofs.paper import pumping
from proofs.paper.budgets import L, budget, default_length, k, used_budget
from proofs.paper.greedy import COMPONENTS, TRAP
from proofs.results import Formula, Obligation, all_of, fact
from proofs.signs import Variable, integer, prove, real

m, alpha = symbols("m alpha")

R1B, R2B = bounds.theorem2_corrected(k, L), bounds.theorem2_printed(k, L)
ALPHA_1B = (L - 1) / (2 * L**2 + 4 * k + 2 * k * L - 4 * L - 4)
ALPHA_2B = 1 / (2 * k * (L + 2) - 4)
CASE_2 = 1 / (2 * (L + k - 1))
THREE_HALVES = Rational(3, 2)

WEIGHTS = (
    "The weight argument: for alpha >= 0 the vertex weights add up to ALG, a matched vertex has at least "
    "1/2 - L alpha, and an end of a blocked edge has (k-1) alpha more. "
    "A component has m edges of ALG; an augmenting path with m <= L is blocked, so m >= 2."
)
CHAINS = TRAP.format("l-greedy-chains")
PUMPING = "L-Greedy has no choice in the pumping game of docs/errata.md, whose counts come from its strings."


def _weight(matched: Expr, blocked: bool) -> Expr:
    """The least weight of a component with so many matched edges."""
    return matched * (1 - 2 * L * alpha) + (2 * alpha * (k - 1) if blocked else 0)


def _local_ratios(domain: list[Variable], bound: Expr) -> list[Obligation]:
    """Without dividing, since a ratio with a negative weight would be below any bound."""
    short, long = integer(m, 2, L), integer(m, L + 1)
    return [
        prove("a blocked path, (6)", m + 1, "<=", bound * _weight(m, True), [*domain, short]),
        prove("a long path, (7)", m + 1, "<=", bound * _weight(m, False), [*domain, long]),
        prove("any other component", m, "<=", bound * _weight(m, False), [*domain, integer(m, 1)]),
    ]


def corrected(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    beyond = [budget(only, 2), integer(L, 2), real(alpha, 0, 0)]
    one = prove("L = 1: any path that is left has m >= 2", (m + 1) / m, "<=", THREE_HALVES, [integer(m, 2)])
    obligations = [all_of("3/2 for any L >= 1, by alpha = 0", [one, *_local_ratios(beyond, THREE_HALVES)])]
    if only != 4:
        lengths = [budget(only, 6), integer(L, 2, k / 2 - 1)]
        obligations += [_subcase_1b(lengths), _no_better(lengths), _at_default_length(only)]
    if only is not None:
        length = bounds.default_length(only)
        notes += (f"For k = {only} and L = {length} the bound is {bounds.theorem2_corrected(only, length)}.",)
        if (best := bounds.best_length(only)) != length:
            notes += (f"The best L is {best}, with the bound {bounds.theorem2_corrected(only, best)}.",)
    return Argument(obligations, (WEIGHTS, COMPONENTS), notes, algebra_only=True)


def _subcase_1b(lengths: list[Variable]) -> Obligation:
    chosen = [*lengths, real(alpha, ALPHA_1B, ALPHA_1B)]
    steps = [
        prove("alpha is not negative", alpha, ">=", 0, chosen),
        prove("alpha meets the assumption of Case 1", alpha, "<", CASE_2, chosen),
        *_local_ratios(chosen, R1B),
        prove("(R1b) is below 3/2", R1B, "<", THREE_HALVES, lengths),
    ]
    return all_of("(R1b) for 2 <= L < k/2, by Subcase 1b", steps, Formula("OPT/ALG", "<=", R1B))


def _no_better(lengths: list[Variable]) -> Obligation:
    smaller, larger = real(alpha, 0, ALPHA_1B), real(alpha, ALPHA_1B, 1 / (2 * L), open_high=True)
    second = real(alpha, CASE_2, 1 / (2 * L), open_high=True)
    shortest_long = (L + 2) / _weight(L + 1, False)
    r2a = (L + 2) * (L + k - 1) / ((L + 1) * (k - 1))
    steps = [
        prove("a smaller alpha, (9)", 3 / _weight(2, True), ">=", R1B, [*lengths, smaller]),
        prove("a larger alpha, (8)", shortest_long, ">=", R1B, [*lengths, larger]),
        prove("Case 2 gives (R2a) at best", shortest_long, ">=", r2a, [*lengths, second]),
        prove("(R2a) is above (R1b)", r2a, ">", R1B, lengths),
    ]
    return all_of("no other alpha gives less", steps)


def _at_default_length(only: int | None) -> Obligation:
    domain = default_length(only, 6)
    steps = [
        prove("it is in that range", L, "<=", k / 2 - 1, *domain),
        prove("the bound is 1 + O(1/sqrt k), as L + 1 >= sqrt(k)", R1B, "<=", 1 + 2 / (L + 1), *domain),
        prove("the printed bound is the same for L = 2", R1B, "==", R2B, [budget(only, 6), integer(L, 2, 2)]),
    ]
    return all_of("L = floor(sqrt(k-1))", steps)


def printed(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    if only is not None and bounds.default_length(only) <= 2:
        right = corrected(only)
        # For k = 4 the theorem states 3/2, which is also what (R1b) gives.
        stated = THREE_HALVES if only == 4 else R2B
        same = prove("the printed bound is the corrected one", R1B, "==", stated, *default_length(only, 4))
        return Argument([*right.obligations, same], right.trusted, (*notes, *right.notes), algebra_only=True)
    notes += ("What the argument does prove is (R1b): see `adversary prove theorem2-corrected`.",)
    assumption = prove(
        "Subcase 2b's alpha meets the assumption of Case 2", ALPHA_2B, ">=", CASE_2, *default_length(only, 10)
    )
    if only is not None:
        return Argument([assumption, _witness(only)], (PUMPING if only == pumping.K else CHAINS,), notes)
    first = next(even for even in count(10, 2) if bounds.refuting_copies(even))
    alone = next(even for even in count(10, 2) if bounds.refuting_copies(even) == 1)
    opt, alg = bounds.chain_counts(k, L, L + 1, k - 2)
    name = f"L + 1 copies of the chains pass the bound for every even k >= {first}"
    always = prove(name, opt / alg, ">", R2B, *default_length(None, first))
    obligations = [assumption, *map(_witness, (pumping.K, first, alone)), always]
    return Argument(obligations, (PUMPING, CHAINS), notes)


def _witness(even: int) -> Obligation:
    length = bounds.default_length(even)
    if even == pumping.K:
        game, (opt, alg) = f"{pumping.COPIES} copies of the pumping game", pumping.counts()
        advice = f"find a worse one: adversary search -k {even} --against l-greedy"
    else:
        copies = bounds.refuting_copies(even) or length + 1
        game = f"{'one copy' if copies == 1 else f'{copies} copies'} of the chains"
        opt, alg = bounds.chain_witness(even, length, copies)
        advice = f"play it: adversary play l-greedy-chains -k {even} -a l-greedy"
        advice += f" --copies {copies}" * (copies > 1)
    bound = bounds.theorem2_printed(even, length)
    result = fact(
        f"the bound holds on {game}",
        Fraction(opt, alg) <= bound,
        f"the ratio is {opt}/{alg} = {opt / alg:.4f} and the bound is {bound} = {float(bound):.4f}",
        Formula("OPT/ALG", "<=", R2B),
        {"k": even, "L": length, "OPT": opt, "ALG": alg},
    )
    return replace(result, evidence=(*result.evidence, advice))
