"""The claim `priced`: the algebra of its three steps, its place below the paper's bounds, and its order.

The prices and the bound are those of proofs/bounds.py, which the algorithm plays and the commands print,
called with symbols. Powers and logarithms then stand in as variables of their own.
"""

from sympy import Expr, Rational, expand_power_exp, symbols

from proofs import bounds
from proofs.claims import Argument
from proofs.paper.budgets import budget, k, used_budget
from proofs.prices import checker
from proofs.prices.growth import default_q
from proofs.prices.table_files import shipped_table
from proofs.results import Formula, Obligation, all_of, fact
from proofs.signs import integer, prove, real
from strings_game.models import LIMITED

q, P, G, age, C, L, s, y, ln_k, OPT, ALG, total = symbols("q P G age C L s y ln_k OPT ALG total")

BELOW_PAPER_FROM = 8
BUDGETS_UP_TO = 10_000
ALGEBRA_FROM = 36  # smaller k are compared with L-Greedy's bound one by one

STEPS = (
    "Step 1: the ends of a blocked edge have age k or more, and their mates lie on the path too.",
    "Step 2: applying a path gives its ends the age 1, adds 1 to the other ages on it, and adds 1 to ALG.",
    "Step 3: after a reply, ALG xor OPT holds OPT - ALG disjoint augmenting paths, and none is cheap.",
)
POWERS = (
    "P stands for q^(k-1), and G for q^(age-1) with an age of 1 or more. For q >= 1 these are at least 1.",
    "(1 + y)^n >= 1 + ny + n(n-1)y^2/2 for y >= 0.",
    "q = e^y with y = ln k/(k-1) has P = k. Here ln 4 >= 4/3, y <= 1, and so e^y <= 1 + y + y^2.",
)
ELSEWHERE = "docs/prices.md proves the steps. proofs/coq/Priced proves the theorem down to graphs."

SIZES = [real(q, 1), real(P, 1)]


def priced(only: int | None) -> Argument:
    used, notes = used_budget(only, 2)
    bound = _named_powers(bounds.age_bound(q, k))
    theorem = Formula("OPT <=", bound, "times ALG, for even k and q >= 1")
    obligations = [all_of("the three steps", [_blocked(), _gain(bound), _ratio(bound)], theorem)]
    obligations.append(_budgets(only))
    if used is None or used >= 4:
        obligations.append(_below_amp(bound))
    if used is None or used >= BELOW_PAPER_FROM:
        obligations.append(_below_l_greedy(bound, used))
    if used is None or used >= 4:
        obligations.append(_order(bound, used))
    if only is not None and used is not None:
        obligations += _numbers(only, used)
    return Argument(obligations, (*STEPS, *POWERS), (*notes, ELSEWHERE), algebra_only=True)


def _named_powers(formula: Expr) -> Expr:
    # Sympy splits the powers of a symbol only if it is known not to be 0.
    base = symbols("base", positive=True)
    split = expand_power_exp(formula.subs(q, base))
    return split.subs({base**k: q * P, base**age: q * G}).subs(base, q)


def _price(of_age: Expr | int) -> Expr:
    return _named_powers(bounds.age_price(q, k, of_age))


def _blocked() -> Obligation:
    sizes = [*SIZES, real(G, 1)]
    steps = [
        prove("a matched vertex costs at least as much as one of age 1", _price(age), ">=", _price(1), sizes),
        prove(
            "two of age k or more, and their mates", 2 * _price(k + age - 1) + 2 * _price(1), ">=", 1, sizes
        ),
    ]
    return all_of("1. a blocked path costs at least 1", steps)


def _gain(bound: Expr) -> Obligation:
    steps = [
        prove(
            "an inner vertex",
            _price(age + 1) - _price(age),
            "==",
            (q - 1) * _price(age),
            [*SIZES, real(G, 1)],
        ),
        prove(
            "a path that costs C < 1", (q - 1) * C + 2 * _price(1), "<=", bound - 1, [*SIZES, real(C, 0, 1)]
        ),
    ]
    return all_of("2. a cheap path adds at most the bound minus 1 to the total of all prices", steps)


def _ratio(bound: Expr) -> Obligation:
    sizes = [*SIZES, real(ALG, 0), real(total, 0, (bound - 1) * ALG), real(OPT, ALG, ALG + total)]
    return prove("3. the total pays for the paths that are left", OPT, "<=", bound * ALG, sizes)


def _budgets(only: int | None) -> Obligation:
    """The theorem is about an even budget, so the one that is played and printed must be that."""
    games = range(2, BUDGETS_UP_TO + 1) if only is None else [only]
    scope = f"k from 2 to {BUDGETS_UP_TO:,}" if only is None else f"k = {only}"
    holds = all(bounds.even_budget(each) == 2 * (each // 2) for each in games)
    return fact(f"the budget played is the greatest even one, for {scope}", holds, "compared one by one")


def _below_amp(bound: Expr) -> Obligation:
    amp = bounds.proposition2(q, P / q)
    sizes = [real(q, 1, open_low=True), real(P, q, open_low=True)]
    return prove("below AMP's bound for every r, at q = r", bound, "<", amp, sizes)


def _below_l_greedy(bound: Expr, only: int | None) -> Obligation:
    small = range(BELOW_PAPER_FROM, ALGEBRA_FROM, 2) if only is None else [only]
    steps = [_below_paper_at(each) for each in small]
    if only is None:
        n = s**2 - 2  # k - 1, with s the root of k + 1
        least, root = 1 + (2 * s - 3) / n, real(s, 6)
        growth = [root, real(q, 1 + s / n, 1 + s / n), real(P, 1 + s + (n - 1) * s**2 / (2 * n))]
        l_greedy = bounds.theorem2_corrected(n + 1, L)
        large = [
            prove(
                "L-Greedy's bound is a square above",
                l_greedy,
                "==",
                least + (L + 1 - s) ** 2 / ((L + 1) * n),
                [root, integer(L, 1)],
            ),
            prove("and 3/2 is above too", Rational(3, 2), ">", least, [root]),
            prove("priced is below, at q = 1 + s/(k-1)", bound, "<", least, growth),
        ]
        steps.append(all_of(f"k >= {ALGEBRA_FROM}, with s^2 = k + 1", large, Formula("compared with", least)))
    return all_of(f"below L-Greedy's bound at every L, for even k >= {BELOW_PAPER_FROM}", steps)


def _below_paper_at(even: int) -> Obligation:
    ours, paper = bounds.priced_by_age(even), bounds.paper_upper_bound(even, LIMITED)
    evidence = (
        f"{float(ours or 0):.6f} against {float(paper.bound):.6f} for {paper.algorithm}, compared exactly"
    )
    return fact(f"k = {even}", ours is not None and ours < paper.bound, evidence)


def _order(bound: Expr, only: int | None) -> Obligation:
    exponent = [budget(only, 4), real(ln_k, Rational(4, 3)), real(y, ln_k / (k - 1), ln_k / (k - 1))]
    series = 1 + (ln_k + 1) / k + 3 * ln_k**2 / k**2
    sizes = [*exponent, real(q, 1, 1 + y + y**2), real(P, k, k)]
    return prove("the bound is 1 + (1 + o(1)) ln k/k, at P = k", bound, "<=", series, sizes)


def _numbers(only: int, even: int) -> list[Obligation]:
    """The figures that the commands print for one k."""
    printed, best_q = bounds.priced_by_age(even), default_q(even)
    holds = printed is not None and printed >= bounds.age_bound(best_q, even)
    name = f"at q = {float(best_q):.10g} the bound is {float(printed or 0):.6f}"
    facts = [fact(name, holds, "the printed fraction is at least the formula's value")]
    if table := shipped_table(only):
        try:
            checker.verify(table)
            fault = None
        except checker.Invalid as error:
            fault = str(error)
        name = f"the shipped price table keeps {float(table.ratio):.6f}"
        facts.append(fact(name, fault is None, fault or "the checker of price tables accepts it"))
    return facts
