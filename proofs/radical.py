"""A bound as an exact number, which for AMP holds a root."""

import math
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import total_ordering


@total_ordering
@dataclass(frozen=True, eq=False)
class Bound:
    """The number factor * base^(1/root). Compares exactly with numbers and other bounds."""

    factor: Fraction
    source: str
    base: int = 1
    root: int = 1

    def __float__(self) -> float:
        return float(self.factor) * math.exp(math.log(self.base) / self.root)

    def __str__(self) -> str:
        """Exact text, such as 3/2 or (5/4)*5^(1/4)."""
        return str(self.factor) if self.base == 1 else f"({self.factor})*{self.base}^(1/{self.root})"

    def __eq__(self, other: object) -> bool:
        return (
            self._compare(other) == 0 if isinstance(other, Bound | Fraction | int | float) else NotImplemented
        )

    def __lt__(self, other: "Bound | Fraction | float") -> bool:
        return self._compare(other) < 0

    def _compare(self, other: "Bound | Fraction | float") -> int:
        if not isinstance(other, Bound):
            if other == math.inf or other <= 0:
                return -1 if other > 0 else 1
            other = Bound(Fraction(other), "")
        # The powers below have about k log k digits, so first try to part the two by rational bounds.
        (low, high), (other_low, other_high) = self._bracket(), other._bracket()
        if high < other_low or other_high < low:
            return -1 if high < other_low else 1
        n = math.lcm(self.root, other.root)
        mine = (self.factor / other.factor) ** n * self.base ** (n // self.root)
        theirs = other.base ** (n // other.root)
        return (mine > theirs) - (mine < theirs)

    def _bracket(self) -> tuple[Fraction, Fraction]:
        """Close bounds from below and above. Decimal rounds ln and exp correctly, to 100 digits here."""
        digits, error = Context(prec=100), Fraction(1, 10**90)
        value = self.factor * Fraction(digits.exp(digits.divide(digits.ln(self.base), self.root)))
        return value * (1 - error), value * (1 + error)
