"""The words that referee, algorithms and readers share."""

import math
import reprlib
from fractions import Fraction
from typing import Literal, NamedTuple

Vertex = int | str
Edge = tuple[Vertex, Vertex]
Ratio = Fraction | float  # the only float is math.inf

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60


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


def show(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        return _SHORT.repr(value)
    except ValueError:  # Python will not print an int of thousands of digits
        return f"<huge {type(value).__name__}>"


def show_edge(u: object, v: object) -> str:
    return f"({show(u)}, {show(v)})"
