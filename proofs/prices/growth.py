"""The factor q by which a price grows with age: which to take, and its powers when k is large."""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

# A power with more digits than this is no longer worth printing exactly.
EXACT_DIGITS = 100

DOWNWARD = Context(prec=EXACT_DIGITS, rounding=ROUND_FLOOR, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])


def default_q(k: int, least_digits: int = 3) -> Fraction:
    """The q with the least bound for an even k, in thousandths, or in finer steps from k = 100 on.

    Floats are enough here, since the bound holds for whichever q comes out.
    """
    # The bound is convex in q, and least below 1 + 2 ln k/k. The bisection is on q - 1.
    low, high = 0.0, 2 * math.log(k) / k
    for _ in range(60):
        middle = (low + high) / 2
        power = math.exp((k - 1) * math.log1p(middle))
        slope = 1 - (k - 1) / (1 + middle) / (power + 2 + 1 / power)
        low, high = (middle, high) if slope < 0 else (low, middle)
    return 1 + round(Fraction(low), max(least_digits, 2 * len(str(k)) - 1))


def is_short(q: Fraction, exponent: int) -> bool:
    """Whether the power can be written out."""
    return exponent * math.log10(q.numerator) <= EXACT_DIGITS


def power_below(q: Fraction, exponent: int) -> Decimal:
    """A number that is at most q^exponent, and close to it: each product is rounded down."""
    base, power = DOWNWARD.divide(q.numerator, q.denominator), Decimal(1)
    for bit in f"{exponent:b}":
        power = DOWNWARD.multiply(power, power)
        if bit == "1":
            power = DOWNWARD.multiply(power, base)
    return power
