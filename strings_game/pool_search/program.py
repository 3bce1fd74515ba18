"""The linear programs: the best answer to one string, and the most that a set of answers proves."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np

from strings_game.pool_search.lemmas import Amounts, Lemma, Split, pieces, size
from strings_game.pool_search.prices import Catalogue, Prices
from strings_game.strings import String, augment, canonical

TINY = 1e-9
LEAST_GAIN = 2e-4  # of a new lemma
WORTH, CAP, FLOW = 0, 1, 2  # the first rows; FLOW + i is for the place after i matched edges
MAX_SIZE = 16

Column = dict[int, float]


class Answer(NamedTuple):
    """`obstacles` are prices that fit all lemmas, and by which the answer can be no better."""

    value: float
    split: Split
    successors: dict[Lemma, float]
    idle: Amounts
    obstacles: list[Amounts]

    def worth(self, delta: float) -> float:
        return sum(amount * lemma.rule.worth for lemma, amount in self.successors.items()) - delta


class Program:
    """Packs the lemmas' needs into the pieces of an augmented string, which is split by a flow along it."""

    def __init__(self, lemmas: list[Lemma], delta: float) -> None:
        self.delta = delta
        self.lemmas = [lemma for lemma in lemmas if lemma.rule.worth > TINY]
        known = dict.fromkeys([(1,), *(piece for lemma in lemmas for piece in lemma.needs)])
        self.rows = {piece: row for row, piece in enumerate(known, start=FLOW + MAX_SIZE)}
        self.catalogue = Catalogue(known)
        self.solver = _solver(np.zeros(FLOW + MAX_SIZE + len(known)))
        _add(self.solver, [{WORTH: 1, CAP: 1}], cost=-1, lower=-np.inf)
        # A small toll on each successor breaks ties towards few of them.
        _add(
            self.solver, [{WORTH: 1e-7 - each.rule.worth} | self._on_rows(each.needs) for each in self.lemmas]
        )

    def answer(self, string: String, idle: Amounts, hint: Split, prices: Prices | None = None) -> Answer:
        """The value is the worth, with no cap. With `prices` it is the capped worth less the price of all
        that is needed, and the answer chooses its idle pieces.

        A rule has one split. So if the flow mixes several, each is tried alone, and the hint too.
        """
        augmented = augment(string)
        arcs = tuple(self.catalogue.placed(augmented))
        mixed = self._solve(string, idle, arcs, prices)
        splits = list(_splits(mixed.split, 0, size(augmented)))
        if splits == [mixed.split] or (prices and mixed.value < LEAST_GAIN):
            return mixed
        if hint and hint not in splits and all(canonical(piece) in self.rows for _, piece in hint):
            splits.append(hint)
        answers = [self._solve(string, idle, split, prices)._replace(split=split) for split in splits]
        best = max(answers, key=lambda answer: answer.value)
        return best._replace(obstacles=mixed.obstacles + best.obstacles)

    def _solve(self, string: String, idle: Amounts, arcs: Split, prices: Prices | None) -> Answer:
        solver, first = self.solver, 1 + len(self.lemmas)
        columns: list[Column] = [
            {FLOW + place: 1, FLOW + place + size(piece): -1, self.rows[canonical(piece)]: -1}
            for place, piece in arcs
        ]
        upper = np.zeros(solver.getNumRow())
        upper[[WORTH, CAP, FLOW]] = -self.delta, np.inf, 1
        for row, amount in self._on_rows(idle).items():
            upper[row] = amount
        if prices:
            cost = sum(map(prices.of, pieces(string)))
            upper[[WORTH, CAP]] = -self.delta - cost, 1 - cost
            for piece, row in self.rows.items():
                price = prices.of(piece) * 1.002 + 1e-4  # so that no piece is idle for nothing
                columns.append({WORTH: price, CAP: price, row: -1})
        solver.changeRowsBounds(len(upper), _indices(len(upper)), np.full(len(upper), -np.inf), upper)
        _add(solver, columns)
        solver.run()
        solution = solver.getSolution()
        values, duals = solution.col_value, solution.row_dual
        solver.deleteCols(len(columns), first + _indices(len(columns)))
        obstacles = []
        if duals[WORTH] < -TINY:
            scaled = {piece: duals[row] / duals[WORTH] for piece, row in self.rows.items()}
            obstacles.append({piece: price for piece, price in scaled.items() if price > TINY})
        return Answer(
            value=values[0],
            split=tuple(arc for arc, flow in zip(arcs, values[first:], strict=False) if flow > TINY),
            successors={each: x for each, x in zip(self.lemmas, values[1:], strict=False) if x > TINY},
            idle={
                each: x for each, x in zip(self.rows, values[first + len(arcs) :], strict=False) if x > TINY
            },
            obstacles=obstacles,
        )

    def _on_rows(self, amounts: Amounts) -> Column:
        return {self.rows[piece]: amount for piece, amount in amounts.items()}


def rises(answers: dict[Lemma, Answer], delta: float) -> dict[Lemma, float]:
    """How far the worths can rise together, if each answer is to cover its lemma's new worth."""
    rows = {lemma: row for row, lemma in enumerate(answers)}
    columns: dict[Lemma, Column] = {lemma: defaultdict(float, {row: 1}) for lemma, row in rows.items()}
    for lemma, answer in answers.items():
        for successor, amount in answer.successors.items():
            if successor in rows:
                columns[successor][rows[lemma]] -= amount
    gains = [max(0, answer.worth(delta) - lemma.rule.worth) for lemma, answer in answers.items()]
    solver, room = _solver(np.array(gains)), np.array([1 - lemma.rule.worth for lemma in rows])
    _add(solver, list(columns.values()), cost=-1, upper=room)
    solver.run()
    return {
        lemma: rise for lemma, rise in zip(rows, solver.getSolution().col_value, strict=True) if rise > 1e-7
    }


def _splits(arcs: Split, place: int, end: int) -> Iterator[Split]:
    if place == end:
        yield ()
        return
    for arc in [arc for arc in arcs if arc[0] == place] or [(place, (1,))]:
        for rest in _splits(arcs, place + size(arc[1]), end):
            yield (arc, *rest)


def _indices(count: int) -> np.ndarray:
    return np.arange(count, dtype=np.int32)


def _solver(upper: np.ndarray) -> highspy.Highs:
    """Empty rows with these upper bounds."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.addRows(len(upper), np.full(len(upper), -np.inf), upper, 0, _indices(0), _indices(0), np.zeros(0))
    return solver


def _add(
    solver: highspy.Highs,
    columns: list[Column],
    cost: float = 0,
    lower: float = 0,
    upper: float | np.ndarray = np.inf,
) -> None:
    starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)[:-1]
    rows = np.array([row for column in columns for row in column], np.int32)
    entries = np.array([entry for column in columns for entry in column.values()], float)
    costs, lowers, uppers = (np.full(len(columns), each, float) for each in (cost, lower, upper))
    solver.addCols(len(columns), costs, lowers, uppers, len(rows), starts, rows, entries)
