"""Table 1: its printed figures against the formulas, and where AMP takes over from L-Greedy."""

from fractions import Fraction

from sympy import Symbol, binomial, expand_func

from proofs import bounds
from proofs.claims import Argument, NotCovered
from proofs.paper import pumping
from proofs.paper.budgets import default_length, k, used_budget
from proofs.paper.l_greedy import CHAINS, PUMPING, R1B
from proofs.results import Formula, Obligation, all_of, fact
from proofs.signs import prove, real
from strings_game.models import ARRIVAL, LIMITED

COLUMNS = ("LB (arr.)", "LB (arr./dep.)", "L-Greedy", "AMP")
PRINTED = {
    4: ("1.333333", "1.428571", "1.5", "2.598076"),
    6: ("1.2", "1.263158", "1.466667", "1.869186"),
    8: ("1.142857", "1.179487", "1.428571", "1.613602"),
    10: ("1.111111", "1.134328", "1.333333", "1.480583"),
    12: ("1.090909", "1.106796", "1.318182", "1.398080"),
    14: ("1.076923", "1.088435", "1.307692", "1.341500"),
    16: ("1.066666", "1.075377", "1.300000", "1.300080"),
    18: ("1.058823", "1.065637", "1.247059", "1.268330"),
    20: ("1.052631", "1.058104", "1.242105", "1.243150"),
    22: ("1.047619", "1.052109", "1.238095", "1.222640"),
}
UNIT = Fraction(1, 10**6)
TAKEOVER = 14

BINOMIAL = "(1 + x)^n is at least the first five terms of its binomial expansion, for x >= 0."


def _row(even: int) -> list[bounds.Bound]:
    lower = [bounds.lower_bound(even, model) for model in (ARRIVAL, LIMITED)]
    return [*lower, bounds.Bound(bounds.theorem2_stated(even), "Theorem 2"), bounds.amp(even)]


def printed(only: int | None) -> Argument:
    if only is not None and only not in PRINTED:
        raise NotCovered(f"even k from {min(PRINTED)} to {max(PRINTED)}")
    rows = [only] if only else list(PRINTED)
    obligations = [all_of("each figure is its formula, rounded", map(_rounded, rows))]
    if witnessed := [even for even in rows if bounds.default_length(even) >= 3]:
        obligations.append(all_of("the witnesses stay within the L-Greedy column", map(_within, witnessed)))
    note = "`adversary table --details` has the corrected figures, and `adversary prove theorem2` the reason."
    return Argument(obligations, (PUMPING, CHAINS), (note,))


def _rounded(even: int) -> Obligation:
    wrong = [
        f"{column} is {float(value):.8f}, printed as {text}"
        for column, text, value in zip(COLUMNS, PRINTED[even], _row(even), strict=True)
        if not Fraction(text) - UNIT / 2 <= value <= Fraction(text) + UNIT / 2
    ]
    evidence = "; ".join(wrong) or "each of the four is within half a unit of the sixth decimal"
    return fact(f"k = {even}", not wrong, evidence, witness={"k": even})


def _within(even: int) -> Obligation:
    length = bounds.default_length(even)
    opt, alg = pumping.witness(even)
    text = PRINTED[even][COLUMNS.index("L-Greedy")]
    evidence = f"{length + 1} copies give {opt}/{alg} = {opt / alg:.6f}, and the table has {text}"
    holds = Fraction(opt, alg) < Fraction(text) + UNIT
    return fact(f"k = {even}", holds, evidence, witness={"k": even, "OPT": opt, "ALG": alg})


def corrected(only: int | None) -> Argument:
    only, notes = used_budget(only, 4)
    if only is not None:
        return Argument([_compared(only)], notes=notes, algebra_only=True)
    # AMP's bound is below (R1b) exactly if its r is below 1 + x, that is if k - 1 < (1 + x)^(k-2).
    x = Symbol("x")
    excess = (R1B / bounds.proposition2(1, bounds.best_power(k)) - 1).factor()
    terms = sum(expand_func(binomial(k - 2, i)) * x**i for i in range(5))
    amp_at = bounds.proposition2(1 + x, bounds.best_power(k))
    domain, given = default_length(None, TAKEOVER)
    domain.append(real(x, excess, excess))
    tail = [
        prove("(R1b) is AMP's bound with 1 + x for r", R1B, "==", amp_at, domain, given),
        prove("x is positive", x, ">", 0, domain, given),
        prove("r^(k-2) < (1 + x)^(k-2)", bounds.best_power(k), "<", terms, domain, given),
    ]
    obligations = [
        all_of(f"L-Greedy's is lower for k < {TAKEOVER}", map(_compared, range(4, TAKEOVER, 2))),
        all_of(f"AMP's is lower for every even k >= {TAKEOVER}", tail),
    ]
    return Argument(obligations, (BINOMIAL,), algebra_only=True)


def _compared(even: int) -> Obligation:
    amp, l_greedy = bounds.amp(even), bounds.theorem2_corrected(even, bounds.default_length(even))
    relation, holds = ("<", amp < l_greedy) if even >= TAKEOVER else (">", amp > l_greedy)
    evidence = f"AMP has {float(amp):.6f} and L-Greedy {float(l_greedy):.6f}; compared in integers"
    return fact(f"k = {even}", holds, evidence, Formula(str(amp), relation, l_greedy), {"k": even})
