"""The inequality prover on cases whose answer is known, traps for careless provers among them."""

from fractions import Fraction

import pytest
from sympy import Float, Mul, Pow, Rational, Symbol, log, sqrt, symbols

from proofs.results import Status
from proofs.signs import describe, example, integer, is_empty, prove, real

k, i, j, eps, x, y, z = symbols("k i j eps x y z")
EVEN, EPS = integer(k, 6, step=2), real(eps, 0, 1, open_low=True)
C_V = 3 * (k**2 - 7 * k + 10) - (k**2 - 4 * k - 2) * eps
PHASE_2 = (
    [EPS, integer(z, 1), integer(y, 0), integer(x, 0)],
    [(7 * z + 3, ">", 2 / eps), (2 * x + y, "<=", z + 1)],
)

TRUE = {
    "roots below the range": (k**2 - 4 * k + 3, ">", 0, [integer(k, 4)]),
    "pole below the range": (1 / (k - 5), ">", 0, [integer(k, 6)]),
    "negative denominator": (1 / (5 - k), "<", 0, [integer(k, 6)]),
    "pole between the steps": ((k**2 - 25) / (k - 5), "==", k + 5, [integer(k, 4, step=2)]),
    "denominator of both signs": ((k - 5) ** 3 / (2 * k - 9), ">=", 0, [integer(k, 0)]),
    "negative between two integers": ((k - 1000) * (k - 1001), ">=", 0, [integer(k, 0)]),
    "C_v": (C_V, ">=", 0, [EVEN, EPS]),
    "C_2j": ((k - 3) * (k - 2 * j), ">=", 0, [EVEN, integer(j, 1, k / 2)]),
    "empty for small k": (k, ">=", 6, [integer(k, 2, step=2), integer(i, 2, k - 4)]),
    "bound that is not whole": (2 * j, "<", k, [integer(k, 1, step=2), integer(j, 0, k / 2)]),
    "lower bound that is not whole": (3 * j, ">", k, [integer(k, 1, step=3), integer(j, k / 3)]),
    "open ends": (x * (1 - x), ">", 0, [real(x, 0, 1, open_low=True, open_high=True)]),
    "open end of integers": (k, ">=", 4, [integer(k, 3, open_low=True)]),
    "square": ((x - y) ** 2, ">=", 0, [real(x), real(y)]),
    "irrational double root": ((x**2 - 2) ** 2, ">=", 0, [real(x)]),
    "no real root": (x**2 - x + Rational(251, 1000), ">", 0, [real(x)]),
    "irrational end": (x**3, ">", 2 * x, [real(x, 0)], [(x**2, ">", 2)]),
    "equal on a finite range": (k**2, "==", 3 * k - 2, [integer(k, 1, 2)]),
    "never equal": (2 * k, "!=", 7, [integer(k)]),
    "rational bound": (eps * z, ">", 2, [EPS, integer(z, 2 / eps, open_low=True)]),
    "Theorem 4's chain": ((4 * x + 3 * y + 3 * z) / (3 * x + 2 * y + 2 * z), ">", (10 - eps) / 7, *PHASE_2),
    "no variables": (Fraction(1, 3), "<", 1),
}

FALSE = {
    "pole in the range": ((1 / (k - 5), ">", 0, [integer(k, 4)]), {"k": 5}),
    "sign change without a pole": ((1 / (k - 5), ">", 0, [integer(k, 4, step=2)]), {"k": 4}),
    "roots in the range": ((k**2 - 4 * k + 3, ">", 0, [integer(k, 2)]), {"k": 2}),
    "pole that cancels": (((k**2 - 25) / (k - 5), "==", k + 5, [integer(k, 4)]), {"k": 5}),
    "pole on both sides": ((1 / (k - 5), ">=", 1 / (k - 5), [integer(k, 4)]), {"k": 5}),
    "pole in a pole": ((1 / (1 + 1 / (k - 5) ** 2), ">=", 0, [integer(k, 4)]), {"k": 5}),
    "unevaluated": ((Mul(k, Pow(k, -1), evaluate=False), "==", 1, [integer(k, 0)]), {"k": 0}),
    "one far integer": (((k - 10**9) ** 2, ">", 0, [integer(k, 0)]), {"k": 10**9}),
    "one rational": (((7 * x - 3) ** 2, ">", 0, [real(x)]), {"x": Fraction(3, 7)}),
    "closed end": ((x, "<", 1, [real(x, 0, 1)]), {"x": 1}),
    "below zero": ((k, ">", -3, [integer(k, None, 5)]), {"k": -3}),
    "first k with a range": ((k, ">=", 8, [integer(k, 2, step=2), integer(i, 2, k - 4)]), {"k": 6, "i": 2}),
    "C_v at k = 4": ((C_V, ">=", 0, [integer(k, 4, step=2), EPS]), {"k": 4, "eps": 1}),
    "not equal": ((k**2, "==", 3 * k - 2, [integer(k, 1, 3)]), {"k": 3}),
    "no variables": ((1, "<", 1), {}),
}


@pytest.mark.parametrize("case", TRUE)
def test_true_statements_are_proved_with_evidence_that_replays(case):
    result = prove(case, *TRUE[case])
    assert result.status is Status.PROVED
    assert result.evidence.check()
    assert list(result.evidence) == list(result.evidence) != []


@pytest.mark.parametrize("case", FALSE)
def test_false_statements_are_refuted_at_the_right_values(case):
    statement, witness = FALSE[case]
    result = prove(case, *statement)
    assert (result.status, result.witness) == (Status.REFUTED, witness)


def test_a_bound_raised_a_little_fails_only_for_small_eps():
    ratio = (10 * z + 4) / (7 * z + 3)
    target = (10 - eps) / 7 + Rational(1, 10**6)
    result = prove("raised", ratio, ">", target, [EPS, integer(z, 0)], [(7 * z + 3, ">", 2 / eps)])
    values = {eps: result.witness["eps"], z: result.witness["z"]}
    assert 7 * values[z] + 3 > 2 / values[eps]
    assert ratio.subs(values) <= target.subs(values)


def test_assumptions_on_symbols_count_for_nothing():
    positive = Symbol("p", positive=True)
    assert prove("p", positive, ">", 0, [real(positive, -1)]).status is Status.REFUTED


def test_a_divisor_that_sympy_has_cancelled_can_be_named():
    assert prove("x/x", (k - 5) / (k - 5), "==", 1, [integer(k, 4)], nonzero=[k - 5]).witness == {"k": 5}


def test_nothing_is_proved_on_an_empty_range_unless_allowed():
    empty = [integer(k, 4, 4), integer(i, 2, k - 4)]
    assert prove("empty", 0, ">", 1, empty).status is Status.UNDECIDED
    assert prove("empty", 0, ">", 1, empty, allow_empty=True).proved
    assert is_empty(empty) and example(empty) is None
    assert not is_empty([EVEN, integer(i, 2, k - 6)])
    assert example([EVEN, integer(i, 2, k - 6)]) == {"k": 8, "i": 2}


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ((sqrt(k), ">", 0, [EVEN]), "not a rational function"),
        ((log(k), ">", 0, [EVEN]), "not a rational function"),
        ((Float(0.5) * k, ">", 0, [EVEN]), "exact coefficients"),
        ((k / 0, ">", 0, [EVEN]), "not a rational function"),
        ((x**2 + 1, ">", 0, [EVEN]), "x has no range"),
        ((j, ">", 0, [integer(j, 1, k), EVEN]), "k has no range"),
        ((j, ">", 0, [integer(k, 0), integer(j, 1, 1 / k)]), "denominator may be 0"),
        ((j, ">", 0, [integer(k, 1), integer(j, k / 2, step=2)]), "may not be whole"),
        (((x**2 - 2) ** 2, ">", 0, [real(x)]), "neither a proof nor"),
        ((1 / (x**2 - 2) ** 2, ">", 0, [real(x)]), "may be 0"),
    ],
)
def test_what_cannot_be_settled_is_undecided_and_says_why(statement, reason):
    result = prove("odd", *statement)
    assert result.status is Status.UNDECIDED
    assert reason in " ".join(result.evidence)


def test_text_and_floats_are_refused_as_values():
    for value in ("k + 1", 0.5):
        with pytest.raises(TypeError):
            prove("bad", value, ">", 0, [EVEN])


def test_ranges_read_as_in_the_paper():
    assert (
        str(describe([EVEN, integer(j, 1, k / 2), EPS])) == "even k >= 6, integer 1 <= j <= k/2, 0 < eps <= 1"
    )
