"""Priced: apply the augmenting paths toward OPT whose vertices cost less than 1. See docs/prices.md."""

import math
from fractions import Fraction
from itertools import pairwise

from adversary.algorithms.l_greedy import follow, short_augmentations
from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.matching import MaximumMatching
from adversary.errors import InputError
from proofs import bounds
from proofs.prices.growth import default_q, power_below

# Far above the rounding error of a path's cost in floats.
MARGIN = 1e-9


class AgePrices:
    """A matched vertex through which a paths were applied has the price p q^(a-1)."""

    def __init__(self, k: int, q: Fraction | None) -> None:
        self.k = bounds.even_budget(k)
        self.q = default_q(self.k) if q is None else q
        self.ages: dict[Vertex, int] = {}
        self._first = float(bounds.first_price(power_below(self.q, self.k - 1)))
        self._rate = math.log1p(self.q - 1)
        self.most_matched = math.ceil(1 / (2 * self._first))

    def price(self, v: Vertex) -> Fraction:
        return bounds.price(self.q ** (self.k - 1), self.q ** (self.ages[v] - 1))

    def buy(self, path: list[Vertex]) -> bool:
        """Whether the path costs less than 1. If so, its vertices age."""
        ages, inner = self.ages, path[1:-1]
        cost = self._first * sum(math.exp((ages[v] - 1) * self._rate) for v in inner)
        if (sum(map(self.price, inner)) if abs(cost - 1) < MARGIN else cost) >= 1:
            return False
        for v in inner:
            ages[v] += 1
        ages[path[0]] = ages[path[-1]] = 1
        return True


class Priced:
    def __init__(self, q: Fraction | None = None) -> None:
        if q is not None and not 1 <= q <= 2:
            raise InputError(f"q must be from 1 to 2, not {q}")
        self.q = q
        self.optimum = MaximumMatching()
        self.prices: AgePrices | None = None

    def __call__(self, board: Board, event: Event) -> list[Edge] | None:
        changed = follow(self.optimum, event)
        if not changed:
            return None
        prices = self.prices = self.prices or AgePrices(board.k, self.q)
        paths: list[list[Vertex]] = []
        for u, v in short_augmentations(board, self.optimum, changed, prices.most_matched):
            if not paths or paths[-1][-1] != u:
                paths.append([u])
            paths[-1].append(v)
        return [edge for path in paths if prices.buy(path) for edge in pairwise(path)]
