"""Priced: apply the augmenting paths toward OPT that cost less than 1. docs/prices.md has the proof."""

import math
import os
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache
from itertools import pairwise

from adversary.algorithms.l_greedy import augmenting_paths, follow
from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex
from adversary.engine.matching import MaximumMatching
from adversary.errors import InputError
from adversary.files import FileName
from proofs import bounds
from proofs.prices.checker import Mark, Table, edge_state, no_mark, unmatch
from proofs.prices.growth import DOWNWARD, default_q
from proofs.prices.table_files import checked_table

MARGIN = 1e-9  # far above the rounding error of a path's cost in floats
LONGEST = 10**9  # more matched edges than any path in memory has


class Priced:
    """Applies the unblocked augmenting paths in ALG xor OPT that cost less than 1.

    OPT is a maximum matching of its own. Prices grow with age by the factor `q`, or come from the file
    `table`. The default is the shipped table for k, and beyond those the best q.
    An event costs one update of OPT, and O(1/p) = O(k) for each vertex at which OPT changes,
    where p is the least price.
    """

    def __init__(self, q: Fraction | None = None, table: FileName | None = None) -> None:
        if q is not None and table is not None:
            raise InputError("priced takes q or a table, not both")
        if q is not None and not 1 <= q < math.inf:
            raise InputError(f"q must be at least 1, not {q}")
        self.q = None if q is None else Fraction(q)
        self.table = None if table is None else os.fspath(table)
        if self.table is not None:
            checked_table(self.table)  # a bad file is refused before the game starts
        self.optimum = MaximumMatching()
        self.prices: AgePrices | TablePrices | None = None

    def __call__(self, board: Board, event: Event) -> list[Edge] | None:
        if self.prices is None:
            self.prices = self._prices_for(board.k)
        changed = follow(self.optimum, event)
        if not changed:
            return None
        prices, flips = self.prices, []
        for path in augmenting_paths(board, self.optimum, changed, prices.most_matched):
            edges = list(pairwise(path))
            types = [board.type(u, v) for u, v in edges]
            # By the proof no cheap path is blocked, but that fails once matched edges depart.
            if max(types) < prices.k and prices.is_cheap(path, types):
                prices.advance(path, types)
                flips += edges
        return flips

    def _prices_for(self, k: int) -> "AgePrices | TablePrices":
        table = bounds.price_table(k, self.q, self.table)
        if table is None:
            return AgePrices(bounds.even_budget(k), self.q)
        if table.k > k:
            raise InputError(f"{self.table} has prices for k = {table.k} or more, but this game has k = {k}")
        return TablePrices(table)


class AgePrices:
    """A matched vertex through which a paths have been applied has the price p q^(a-1)."""

    def __init__(self, k: int, q: Fraction | None) -> None:
        self.k, self.q = k, default_q(k) if q is None else q
        self.ages: dict[Vertex, int] = {}
        self._rough = [0.0, self._rough_price(1)]
        self.most_matched = int(1 / max(2 * self._rough[1], 1 / LONGEST)) + 1

    def cost(self, path: list[Vertex], types: list[int]) -> Fraction:
        return sum((bounds.age_price(self.q, self.k, self.ages[v]) for v in path[1:-1]), Fraction(0))

    def is_cheap(self, path: list[Vertex], types: list[int]) -> bool:
        """Exact. Floats decide only the clear cases, to spare fractions of about k digits."""
        rough = math.fsum([self._rough[self.ages[v]] for v in path[1:-1]])
        return rough < 1 if abs(rough - 1) > MARGIN else self.cost(path, types) < 1

    def advance(self, path: list[Vertex], types: list[int]) -> None:
        ages = self.ages
        # A vertex that lost its mate, under full departures, starts anew.
        ages[path[0]] = ages[path[-1]] = 1
        for v in path[1:-1]:
            ages[v] += 1
            if ages[v] == len(self._rough):
                self._rough.append(self._rough_price(ages[v]))

    def _rough_price(self, age: int) -> float:
        with localcontext(DOWNWARD):
            return float(bounds.age_price(Decimal(self.q.numerator) / self.q.denominator, self.k, age))


class TablePrices:
    """A matched edge's price follows from its type and the marks of its ends, as the checker has it."""

    def __init__(self, table: Table) -> None:
        self.table, self.k = table, table.k
        self.marks: dict[Vertex, Mark] = {}
        self._free = no_mark(table.kind)
        self._known: dict[tuple[int, Mark, Mark], int] = {}
        self.most_matched = (table.unit - 1) // min(table.prices.values())

    def cost(self, path: list[Vertex], types: list[int]) -> Fraction:
        return Fraction(self._units(path, types), self.table.unit)

    def is_cheap(self, path: list[Vertex], types: list[int]) -> bool:
        return self._units(path, types) < self.table.unit

    def advance(self, path: list[Vertex], types: list[int]) -> None:
        marks = self.marks
        marks.setdefault(path[0], self._free)
        marks.setdefault(path[-1], self._free)
        for at in range(1, len(types), 2):
            u, v = path[at], path[at + 1]
            marks[u], marks[v] = _unmatch(types[at - 1], marks[u], types[at], marks[v], types[at + 1])

    def _units(self, path: list[Vertex], types: list[int]) -> int:
        total = 0
        for at in range(1, len(types), 2):
            edge = types[at], self.marks[path[at]], self.marks[path[at + 1]]
            total += self._known.get(edge) or self._known.setdefault(edge, self._edge_price(*edge))
        return total

    def _edge_price(self, a: int, u: Mark, v: Mark) -> int:
        """Only full departures lead to a state without a price. No path through it is applied."""
        states = [(a, *u), (a, *v)] if self.table.kind == "vertex" else [edge_state(a, u, v)]
        return sum(self.table.prices.get(state, self.table.unit) for state in states)


# Cached, so that all vertices share the few marks that there are.
_unmatch = cache(unmatch)
