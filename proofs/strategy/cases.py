"""Symbolic execution: run ordinary code on symbols, once for each way that its comparisons can go.

`explore` splits a region into cases, in each of which the code takes one path.
"""

from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

from proofs.strategy.regions import Region, Unsupported, Vector, combine, unit
from proofs.time_limit import check_time

MAX_PATHS = 3000
MAX_MODULUS = 120

T = TypeVar("T")


class Path:
    """One run. It follows `script` at the first forks, and takes the first branch after that."""

    def __init__(self, region: Region, script: tuple[int, ...]) -> None:
        self.region, self.script = region, script
        self.forks: list[tuple[Region, int]] = []
        self.divisors: list[Any] = []

    def choose(self, question: str, form: Vector) -> Any:
        check_time()
        options = branches(self.region, question, form)
        if not options:
            raise _Impossible
        if len(options) == 1 and question != "assume":
            return options[0][0]
        depth = len(self.forks)
        self.forks.append((self.region, len(options)))
        answer, self.region = options[self.script[depth] if depth < len(self.script) else 0]
        return answer


class _Impossible(Exception):
    """The current case has turned out to have no points."""


_PATH: ContextVar[Path] = ContextVar("path")
current_path = _PATH.get


@lru_cache(maxsize=50_000)
def branches(region: Region, question: str, form: Vector) -> list[tuple[Any, Region]]:
    """Each answer that the question may have, with the part of the region that gives it."""
    vector, scale = region.coordinates(form)
    above, below = combine(unit(0, -1), 1, vector), combine(unit(0, -1), -1, vector)
    options: list[tuple[Any, Region | None]]
    if question == "fraction":
        if scale > MAX_MODULUS:
            raise Unsupported(f"rounding would split into more than {MAX_MODULUS} cases")
        if scale == 1:
            return [(0, region)]
        rests = ((rest, combine(vector, -rest, unit(0))) for rest in range(scale))
        options = [(Fraction(rest, scale) or 0, region.where_divisible(v, scale)) for rest, v in rests]
    elif question == ">=":
        options = [(True, region.where_nonnegative(vector)), (False, region.where_nonnegative(below))]
    else:
        options = [(True, region.where_zero(vector))]
        if question == "=" and options[0][1] is None:
            return [(False, region)]
        if question == "=":
            options += [(False, region.where_nonnegative(side)) for side in (below, above)]
    return [(answer, part) for answer, part in options if part]


def explore(region: Region, run: Callable[[], T]) -> list[tuple[Region, T]]:
    """Cases that cover the region, each with what `run` returns in it. Cases that agree are joined."""
    return _Explorer(region, run, join=True).cases(())


def solutions(region: Region, run: Callable[[], bool]) -> list[Region]:
    """Regions that together hold just the points where `run` returns True."""
    return [part for part, found in _Explorer(region, run, join=False).cases(()) if found]


class _Explorer:
    def __init__(self, region: Region, run: Callable[[], Any], join: bool) -> None:
        self.region, self.run, self.join, self.paths = region, run, join, 0

    def cases(self, script: tuple[int, ...]) -> list[tuple[Region, Any]]:
        """All the cases whose paths start with `script`."""
        self.paths += 1
        check_time()
        if self.paths > MAX_PATHS or len(script) > 200:
            raise Unsupported("there are too many cases")
        path = Path(self.region, script)
        token = _PATH.set(path)
        try:
            result = self.run()
            found = [(path.region, result)]
        except _Impossible:
            found = []
        finally:
            _PATH.reset(token)
        for depth in reversed(range(len(script), len(path.forks))):
            before, count = path.forks[depth]
            for branch in range(1, count):
                found += self.cases((*script, *[0] * (depth - len(script)), branch))
            # Results are compared as text, since comparing symbols would ask about their values.
            if self.join and len({repr(result) for _, result in found}) == 1:
                found = [(before, found[0][1])]
        return found
