"""The comb: its closed form for all P, that its order meets that of `priced`, and its randomized form.

The counts are those of strings_game/comb_plan.py, called with symbols. Harmonic numbers and logarithms
stand in as variables of their own, tied down by the facts that are listed as trusted.
"""

from sympy import Expr, Rational, Symbol, floor, symbols

from proofs import bounds
from proofs.claims import Argument
from proofs.comb_sums import exact_sum
from proofs.results import Formula, Obligation, all_of, fact
from proofs.signs import Variable, integer, prove, real
from strings_game import comb_plan
from strings_game.comb_plan import RANDOMIZED_BUDGET, RANDOMIZED_LOAD, forced_ratio, phase_flips

k, P, p, W, H_P, H_p, B, S, OPT, r, R, d = symbols("k P p W H_P H_p B S OPT r R d")
ln_k, ln_ln_k, q, x, y, s, epsilon = symbols("ln_k ln_ln_k q x y s epsilon")

LOAD = 4 * P
BUDGET = LOAD * (H_P - Rational(5, 2))
LOWER = 1 + (ln_k - ln_ln_k - 5) / k
UPPER = 1 + (ln_k + 2) / k
CITED = 1 + 1 / (9 * k - 1)  # the paper's lower bound for randomized algorithms

# For each block with the vertex before it: the uncovered vertices after a cut, and at any time.
FRESH, USED = 2, 3
SOME_BUDGETS = 4, 22, 240, 1000
SIZES = [integer(P, 3), real(W, 3)]

STEPS = (
    "Step 1: the algorithm is an edge short for each block where it differs from the adversary's matching.",
    "Step 2: between two complements of a block, all its edges flip. Step 3: the spine allows k(W-2) flips.",
    "The comb has a perfect matching, and grows by one vertex for each vertex whose cover changes.",
)
ROUNDS = (
    "The claim `comb`, with its three steps, for each outcome of the algorithm's coins.",
    "A block flips all its edges in a round unless the algorithm differs on it before or after.",
    "Expectations add, and the surplus grows with W, so no additive constant helps.",
)
ELSEWHERE = "docs/comb.md proves these steps. proofs/coq/Comb proves the closed form down to graphs."
LOGARITHMS = (
    "H_(p+1) = H_p + 1/(p+1), H_3 = 11/6, and H_P >= ln P.",
    "ln rises, turns products into sums, ln 4 <= 3/2, and ln x <= x - 1.",
    "e^x >= x^2/2 + x^3/6 + x^4/24 for x >= 0, and e^y <= 1 + y + y^2 for 0 <= y <= 1.",
    "The bound of `priced`, which is the claim `priced`.",
)


def comb(only: int | None) -> Argument:
    theorem = Formula("the ratio is at least", forced_ratio(LOAD), "if P >= 3 and k <=", BUDGET)
    obligations = [
        all_of("the periods P, P-1, ..., 3 with B = 4P", [_cuts(), _flips(), _ending()], theorem),
        all_of("the best ratio is 1 + (1 + o(1)) ln k/k", [_lower_order(), _upper_order(), _orders_meet()]),
    ]
    if only is None:
        sums = [step for budget in SOME_BUDGETS for step in _as_printed(budget)]
        obligations.append(all_of("the plans of `play` and `table` for some k, counted again", sums))
    else:
        obligations += _as_printed(only)
    return Argument(obligations, (*STEPS, *LOGARITHMS), (ELSEWHERE,), algebra_only=True)


def _first_opt() -> Expr:
    return W / 2 + W / P


def _later_opt() -> Expr:
    """A vertex changes its cover only if one of the two phases leaves it uncovered."""
    return LOAD * W / (p + 1) + Rational(USED + FRESH, 2) * W / p


def _cuts() -> Obligation:
    half, blocks = Symbol("n", integer=True, positive=True), Symbol("S", integer=True, positive=True)
    steps = []
    for parity, period in ("odd", 2 * half + 1), ("even", 2 * half + 2):
        fresh, complemented = (1 + len(comb_plan.uncovered_ends(period, state)) for state in (False, True))
        steps.append(
            fact(
                f"an {parity} period leaves at most {FRESH} vertices uncovered at first, and {USED} later",
                fresh <= FRESH and max(fresh, complemented) <= USED,
                f"it leaves {fresh}, and {complemented} when its block is complemented",
            )
        )
        # Rounding down can only lower it.
        opt = comb_plan.first_opt(blocks * period, period).replace(floor, lambda inner: inner)
        planned = _first_opt().subs({W: blocks * period, P: period})
        counts = [integer(half, 1), integer(blocks, 1)]
        steps.append(prove(f"OPT after the first cut, for an {parity} period", opt, "<=", planned, counts))
    later = [*SIZES, integer(p, 3, P - 1)]
    steps.append(prove("the first cut fits", _first_opt(), "<=", LOAD * W / P, SIZES))
    steps.append(prove("each later cut fits", _later_opt(), "<=", LOAD * W / p, later))
    return all_of("each cut leaves OPT at B S or below", steps)


def _flips_down_to(period: Expr, harmonic: Expr) -> Expr:
    """The phases P, ..., `period` take at least this many flips. `harmonic` is that period's H."""
    gained = LOAD * (H_P - harmonic + 1 - Rational(2) / period)
    lost = P / 2 + 1 + Rational(7, 2) * (P - period)
    return W * (gained - lost)


def _flips() -> Obligation:
    sizes = [*SIZES, real(H_P, 0)]
    first = phase_flips(P, W / P, LOAD, _first_opt())
    later = _flips_down_to(p + 1, H_p + 1 / (p + 1)) + phase_flips(p, W / p, LOAD, _later_opt())
    total = _flips_down_to(3, Rational(11, 6))
    steps = [
        prove(
            "a phase's count is that of step 2",
            phase_flips(p, S, B, OPT),
            "==",
            (p - 2) * (B * S - OPT - S),
            [integer(p, 3), real(S, 1), real(B, 2), real(OPT, 0)],
        ),
        prove("the first phase", first, ">=", _flips_down_to(P, H_P), sizes),
        prove(
            "one more phase",
            later,
            ">=",
            _flips_down_to(p, H_p),
            [*sizes, integer(p, 3, P - 1), real(H_p, 0)],
        ),
        prove("all phases", total, ">", k * (W - 2), [*sizes, real(k, 1)], [(k, "<=", BUDGET)]),
    ]
    return all_of("the phases take more flips than the spine allows, by induction", steps)


def _ending() -> Obligation:
    ending = [integer(B, 2), real(S, 1), real(OPT, S, B * S)]
    smaller = [*ending, real(r, 1, forced_ratio(B), open_high=True)]
    steps = [
        prove("the ratio", OPT, ">=", forced_ratio(B) * (OPT - S), ending),
        prove(
            "the surplus over a smaller ratio r", OPT - r * (OPT - S), ">=", (B - r * (B - 1)) * S, smaller
        ),
        prove("it grows with S, so no additive constant helps", B - r * (B - 1), ">", 0, smaller),
    ]
    return all_of("the game ends with ALG <= OPT - S and OPT <= B S", steps)


def _k_with_logarithm(least: Expr) -> Variable:
    """The budgets with ln k >= `least`."""
    return real(k, least**2 / 2 + least**3 / 6 + least**4 / 24)


def _chosen() -> list[Variable]:
    """P is k/(4x) rounded up, where x = ln k - ln ln k - 4."""
    return [real(x, 1), _k_with_logarithm(x + 4), real(P, k / (4 * x), k / (4 * x) + 1)]


def _lower_order() -> Obligation:
    """H_P >= ln k - ln 4 - ln x >= x + 5/2, since x <= ln k. For x < 1 the bound says nothing."""
    chosen = _chosen()
    lower = LOWER.subs(ln_ln_k, ln_k - 4 - x)
    steps = [
        prove("P = k/(4x) rounded up, with x = ln k - ln ln k - 4", P, ">=", 3, chosen),
        prove("it covers k", BUDGET, ">=", k, [*chosen, real(H_P, (x + 4) - Rational(3, 2))]),
        prove("its ratio", forced_ratio(LOAD), ">=", lower, chosen),
    ]
    return all_of("from below, for all k >= 3", steps, Formula("the best ratio >=", LOWER))


def _upper_order() -> Obligation:
    """`priced` runs with an even budget b, and q = e^y has q^(b-1) = k."""
    exponent = [real(ln_k, 5), _k_with_logarithm(ln_k), real(y, 0, ln_k / (k - 2))]
    steps = [
        prove("y = ln k/(b-1) is small, for the budget b = k or k - 1", y, "<=", 1, exponent),
        prove("priced at q = e^y", bounds.priced(q, k), "<=", UPPER, [*exponent, real(q, 1, 1 + y + y**2)]),
    ]
    return all_of("from above, for ln k >= 5", steps, Formula("the best ratio <=", UPPER))


def _orders_meet() -> Obligation:
    large = [real(epsilon, 0, 1, open_low=True), real(s, 10 / epsilon), real(ln_ln_k, 0, 2 * (s - 1))]
    upper, lower = ((k * (bound - 1)).subs(ln_k, s**2) for bound in (UPPER, LOWER))
    return prove("they meet, with s^2 = ln k", upper, "<=", (1 + epsilon) * lower, large)


def _as_printed(budget: int) -> list[Obligation]:
    """The plans of `play` and `table` for one budget."""
    best, printed = comb_plan.best_plan(budget), comb_plan.comb_bound(budget)
    sums = [exact_sum(plan, budget) for plan in dict.fromkeys([comb_plan.played_plan(budget), best])]
    evidence = f"`table` has {printed}, and the plan's B is {best.load}"
    return [*sums, fact(f"the table's bound at k = {budget}", printed == forced_ratio(best.load), evidence)]


def _randomized_as_printed(budget: int) -> list[Obligation]:
    plan, printed = comb_plan.best_plan(RANDOMIZED_BUDGET * budget), comb_plan.randomized_bound(budget)
    is_the_plans = printed == forced_ratio(RANDOMIZED_LOAD * plan.load)
    stated = fact(f"the bound at k = {budget} is {printed}", is_the_plans, f"the plan's B is {plan.load}")
    return [exact_sum(plan, RANDOMIZED_BUDGET * budget), stated]


def randomized(only: int | None) -> Argument:
    obligations = [_rounds(), _randomized_order(), _above_cited()]
    notes = [ELSEWHERE]
    if only is not None:
        obligations += _randomized_as_printed(only)
        notes.append(f"For k = {only} the randomized bound is {comb_plan.randomized_bound(only)}.")
    return Argument(obligations, ROUNDS, tuple(notes), algebra_only=True)


def _rounds() -> Obligation:
    """R rounds complement all S blocks. The algorithm is expected to be d edges short after each."""
    allowed = OPT - OPT / forced_ratio(RANDOMIZED_LOAD * B)
    sizes = [integer(B, 2), real(S, 1), real(OPT, 0, B * S)]
    rounds = [*sizes, integer(p, 3), real(R, (B * S - OPT) / S - 1)]
    share = Rational(1, RANDOMIZED_BUDGET)
    steps = [
        prove("the blocks that flip in a round", S - 2 * d, ">=", share * S, [*sizes, real(d, 0, allowed)]),
        prove("the rounds of a phase", (p - 2) * R * S, ">=", phase_flips(p, S, B, OPT), rounds),
    ]
    statement = Formula("a plan for", RANDOMIZED_BUDGET * k, "forces", forced_ratio(RANDOMIZED_LOAD * B))
    return all_of("each phase takes half of the plan's flips, in expectation", steps, statement)


def _randomized_order() -> Obligation:
    lower = 1 + (x - 1) / (RANDOMIZED_LOAD * k)
    ratio = forced_ratio(RANDOMIZED_LOAD * LOAD)
    step = prove("with P and x as in `comb`, and k for twice the budget", ratio, ">=", lower, _chosen())
    return all_of("the ratio is at least 1 + (ln 2k - ln ln 2k - 5)/(8k)", [step])


def _above_cited() -> Obligation:
    """A spine of one edge, in one phase, is enough from k = 13 on."""
    load = RANDOMIZED_BUDGET * k + 3
    flips = phase_flips(3, 1, load, comb_plan.first_opt(3, 3))
    small = range(7, 13)
    steps = [
        all_of("the plans for k = 7 to 12", [step for one in small for step in _randomized_as_printed(one)]),
        fact(
            "k = 7 to 12",
            all(comb_plan.randomized_bound(budget) > CITED.subs(k, budget) for budget in small),
            f"their plans force {', '.join(str(comb_plan.randomized_bound(budget)) for budget in small)}",
        ),
        prove(f"W = 3 and B = {Formula(load)} is a plan", flips, ">", RANDOMIZED_BUDGET * k, [integer(k, 1)]),
        prove("k >= 13", forced_ratio(RANDOMIZED_LOAD * load), ">", CITED, [integer(k, small.stop)]),
    ]
    return all_of("for k >= 7 it is above the bound that the paper cites", steps, Formula(CITED))
