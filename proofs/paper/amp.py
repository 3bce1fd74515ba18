"""AMP: Propositions 2 and 3, and Theorem 1.

Powers and logarithms are not rational functions, so each stands in as a variable of its own, tied down
by the few inequalities that are listed as trusted. What holds for all such values holds for the true ones.
"""

from fractions import Fraction

from sympy import Expr, Rational, Symbol, symbols

from proofs import bounds
from proofs.claims import Argument
from proofs.paper.budgets import budget, k, used_budget
from proofs.results import Formula, Obligation, Status, all_of
from proofs.signs import Variable, integer, prove, real

r, P, A, T, y, d, n, C = symbols("r P A T y d n C")
ln_k = Symbol("ln_k")

BOUND = bounds.proposition2(r, P)
BEST = bounds.proposition2(r, bounds.best_power(k))
SERIES = 1 + (ln_k + 1) / k
R_RANGE, P_RANGE = real(r, 1, open_low=True), real(P, 1, open_low=True)

POWERS = "P stands for r^(k-2). For r > 1 a power rises with r and with its exponent."
COUNTING = (
    "Proposition 1, a counting argument: in a phase p > k of level l_p, OPT is below r^(l_p+1) and AMP has "
    "at least r^(l_p) - r^(l_q+1) edges, where q = p-k+1. The first k phases start with a maximum matching. "
    "With limited departures the paper's count of vertices fails; docs/errata.md counts edges instead."
)
CALCULUS = "r^(k-2) has the derivative (k-2) r^(k-3), and a function follows the sign of its derivative."
LOGARITHMS = (
    "The best r is e^y with y = ln(k-1)/(k-2), and 1 + y + y^2/2 <= e^y <= 1 + y + y^2 for 0 <= y <= 1.",
    "1 - 1/x <= ln x <= x - 1, so y <= 1 and 1/k <= d <= 1/(k-1) for d = ln k - ln(k-1).",
    "ln 4 >= 4/3, and ln rises.",
)


def proposition2(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    earlier, later = symbols("l_q l_p")
    levels = [budget(only, 4), integer(earlier, 0), integer(later, earlier + k - 1)]
    sizes = [R_RANGE, P_RANGE, real(A, 1), real(T, 0, A / P)]
    obligations = [
        prove("the bound, with P = r^(k-2)", r**2 * P / (r * P - r), "==", BOUND, [R_RANGE, P_RANGE]),
        prove("the first k phases", r, "<=", BOUND, [R_RANGE, P_RANGE]),
        prove("the level of phase q = p-k+1, by (1)", earlier + 1, "<=", later - (k - 2), levels),
        prove("later phases, with A = r^(l_p), T = r^(l_q+1)", r * A, "<=", BOUND * (A - T), sizes),
    ]
    return Argument(obligations, (COUNTING, POWERS), notes, algebra_only=True)


def _original(power: Expr) -> Expr:
    """The paper's (2), which needs power * (r - 1) > 1."""
    return r**2 * power * (r - 1) / (r * power * (r - 1) - r)


def proposition3(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    cases = [_proposition3_at_four()] if only in (None, 4) else []
    if only != 4:
        defined, half = [(P * (r - 1), ">", 1)], Rational(3, 2)
        small = [real(r, 1, 2, open_low=True), P_RANGE]
        steps = [
            prove("(2) is at least (4) up to r = 2", _original(P), ">=", BOUND, small, defined),
            prove("(2) is above 2 from there on", _original(P), ">", 2, [real(r, 2), P_RANGE]),
            prove("P >= r^4", k - 2, ">=", 4, [budget(only, 6)]),
            prove("(4) is below 2 at r = 3/2", bounds.proposition2(half, P), "<", 2, [real(P, half**4)]),
        ]
        cases.append(all_of("even k >= 6" if only is None else f"k = {only}", steps))
    return Argument(cases, (POWERS,), notes, algebra_only=True)


def _proposition3_at_four() -> Obligation:
    low, defined = Fraction("2.64525"), [(r**2 * (r - 1), ">", 1)]
    near_best = [real(r, Fraction(7, 4), Fraction(7, 4))]
    steps = [
        prove("(2) is above 2.64525", _original(r**2), ">", low, [R_RANGE], defined),
        prove("(4) gets below that", bounds.proposition2(r, r**2), "<", low, near_best),
    ]
    return all_of("k = 4", steps)


def theorem1(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    K = budget(only, 4)
    growth = [K, real(ln_k, Rational(4, 3)), real(y, 0, ln_k / (k - 2)), real(r, 1, 1 + 2 * y)]
    obligations = [
        _best_r(K),
        _as_played(K),
        prove("e^y <= 1 + 2y", 1 + y + y**2, "<=", 1 + 2 * y, [real(y, 0, 1)]),
        prove("the bound is 1 + O(ln k/k)", BEST, "<=", 1 + 8 * ln_k / k, growth),
        all_of(
            "its series has a remainder of order (ln k)^2/k^2", [_remainder_below(K), _remainder_above(K)]
        ),
    ]
    if only is not None:
        notes += (f"For k = {only} the bound is {bounds.amp(only)} = {float(bounds.amp(only)):.6f}.",)
    return Argument(obligations, (COUNTING, POWERS, CALCULUS, *LOGARITHMS), notes, algebra_only=True)


def _best_r(K: Variable) -> Obligation:
    slope = (BOUND.diff(r) + BOUND.diff(P) * (k - 2) * P / r).factor()
    best = bounds.best_power(k)
    before, after = real(P, 1, best, open_low=True, open_high=True), real(P, best, open_low=True)
    steps = [
        prove("the derivative is negative before", slope, "<", 0, [K, R_RANGE, before]),
        prove("and positive after", slope, ">", 0, [K, R_RANGE, after]),
        prove("the bound there", BOUND, "==", r * (k - 1) / (k - 2), [K, R_RANGE, real(P, best, best)]),
    ]
    return all_of("the best r has r^(k-2) = k - 1", steps)


def _as_played(K: Variable) -> Obligation:
    """`table` prints factor * base^(1/root), and `amp` plays with the r that is this root of the base."""
    stated = bounds.amp(k)
    steps = [
        prove("its root is that of P = r^(k-2)", stated.root, "==", k - 2, [K]),
        prove("its base is the best P", stated.base, "==", bounds.best_power(k), [K]),
        prove("its factor times r is the bound", stated.factor * r, "==", BEST, [K, R_RANGE]),
    ]
    return all_of("the r that is played and the bound that is printed", steps)


def _logarithms(K: Variable) -> list[Variable]:
    exponent = (ln_k - d) / (k - 2)
    return [K, real(ln_k, Rational(4, 3)), real(d, 1 / k, 1 / (k - 1)), real(y, exponent, exponent)]


def _remainder_below(K: Variable) -> Obligation:
    domain = [*_logarithms(K), real(r, 1 + y + y**2 / 2)]
    return prove("at least", BEST, ">=", SERIES + ln_k**2 / (2 * k**2), domain)


def _remainder_above(K: Variable) -> Obligation:
    domain = [*_logarithms(K), real(r, 1, 1 + y + y**2)]
    return prove("at most", BEST, "<=", SERIES + 11 * ln_k**2 / k**2, domain)


def printed_series(only: int | None) -> Argument:
    """A constant C for O(1/k^2) would have to work at k = 4^n, where ln k >= 4n/3."""
    huge = [real(C, 0), integer(n, C + 1), real(ln_k, 4 * n / 3)]
    steps = (
        _remainder_below(budget(None, 4)),
        prove("k^2 times that passes any C at k = 4^n", ln_k**2 / 2, ">", C, huge),
    )
    refuted = all(step.proved for step in steps)
    obligation = Obligation(
        "some constant C bounds the remainder",
        Status.REFUTED if refuted else Status.UNDECIDED,
        Formula(BEST, "<=", SERIES + C / k**2),
        witness={"k": "4^n for any n >= C + 1"} if refuted else {},
        children=steps,
    )
    notes: tuple[str, ...] = ("The remainder is of order (ln k)^2/k^2: see `adversary prove theorem1`.",)
    if only is not None:
        notes += ("This is a statement about large k, so it is checked for all k.",)
    return Argument([obligation], LOGARITHMS, notes)
