"""The words that referee, algorithms and readers share."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

Vertex = int | str
Edge = tuple[Vertex, Vertex]
Ratio = Fraction | float  # the only float is math.inf


class Event(NamedTuple):
    kind: Literal["arrive", "depart"]
    u: Vertex
    v: Vertex


class Step(NamedTuple):
    """An event, the algorithm's reply, and both sizes after it."""

    event: Event
    flips: tuple[Edge, ...]
    opt: int
    alg: int


def ratio(opt: int, alg: int) -> Ratio:
    """OPT/ALG, where an empty graph counts as 1. `str` of it is the exact text: 10/7, 2 or inf."""
    if alg:
        return Fraction(opt, alg)
    return math.inf if opt else Fraction(1)
