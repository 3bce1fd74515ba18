"""The registry of algorithms: from what follows `-a` to a fresh player for one game."""

import difflib
import math
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from adversary.engine.board import Algorithm
from adversary.errors import InputError
from adversary.values import fraction, settings_in

DEFAULT_TIMEOUT = 10.0

AlgorithmSpec = str | Algorithm | Callable[[], Algorithm]


class Builtin(NamedTuple):
    place: str
    summary: str
    parameters: tuple[str, ...] = ()
    seeded: bool = False


BUILTINS = {
    "greedy": Builtin("greedy.Greedy", "applies every unblocked augmenting path"),
    "l-greedy": Builtin("l_greedy.LGreedy", "applies augmenting paths of at most 2L+1 edges", ("L",)),
    "amp": Builtin("amp.Amp", "copies OPT each time OPT grows by a factor r", ("r",)),
    "priced": Builtin("priced.Priced", "applies the augmenting paths that cost less than 1", ("q", "table")),
    "maximal": Builtin("maximal.Maximal", "matches an edge whose ends are free"),
    "hybrid": Builtin("hybrid.Hybrid", "AMP with short augmentations between its phases", ("r", "L")),
    "random": Builtin("awkward.Random", "augments, unmatches and shuffles at random", seeded=True),
    "spiteful": Builtin("awkward.Spiteful", "grabs the edges that are about to depart", seeded=True),
    "human": Builtin("human.Human", "you pick the string to augment at a prompt"),
}


def parse_builtin(spec: AlgorithmSpec) -> tuple[str, dict[str, Any]] | None:
    """The name and parameters in a spec such as "l-greedy:L=3", or None for a user's own algorithm."""
    if not isinstance(spec, str):
        return None
    name, colon, listed = spec.partition(":")
    if name not in BUILTINS:
        return None
    takes, word = BUILTINS[name].parameters, listed.partition(":")[0]
    # greedy:mine is the user's module greedy.py.
    if word.isidentifier() and word not in takes:
        return None
    parameters: dict[str, Any] = {}
    for key, text in settings_in(spec, listed).items() if colon else ():
        if key not in takes:
            raise InputError(
                f"{spec}: {name} takes {'only ' + ' and '.join(takes) if takes else 'no parameter'}"
            )
        parameters[key] = _parameter(f"{spec}: {key}", key, text)
    return name, parameters


def _parameter(place: str, key: str, text: str) -> str | int | Fraction:
    if key == "table":
        return text
    value = fraction(place, text)
    if key == "L" and value.denominator != 1:
        raise InputError(f"{place} must be a whole number")
    return int(value) if key == "L" else value


def label(spec: object) -> str:
    """What to call an algorithm or an adversary."""
    if isinstance(spec, str | os.PathLike):
        return str(spec)
    if isinstance(spec, partial):
        settings = ",".join(f"{key}={value}" for key, value in spec.keywords.items())
        return f"{label(spec.func)}:{settings}".removesuffix(":")
    return str(getattr(spec, "__name__", type(spec).__name__))


def source_files(spec: object) -> list[str]:
    """The words of a spec that may name files, which no output may replace."""
    if not isinstance(spec, str):
        return []
    if spec.startswith("exec:"):
        return spec.removeprefix("exec:").split()
    before_colons = [spec[: colon.start()] for colon in re.finditer(":", spec)]
    return before_colons + re.findall("=([^,]+)", spec)


@contextmanager
def open_algorithm(
    spec: AlgorithmSpec, seed: int = 0, timeout: float = DEFAULT_TIMEOUT, interleaved: bool = False
) -> Iterator[Algorithm]:
    """A fresh algorithm for one game. `timeout` limits each reply of a user's own, and 0 lifts the limit.

    With `interleaved`, other code of the user's may run between the replies, which makes them slower.
    """
    if not 0 <= timeout < math.inf:
        raise InputError(f"the timeout must be a number of seconds, or 0 for no limit, not {timeout}")
    if builtin := parse_builtin(spec):
        entry = BUILTINS[builtin[0]]
        module, _, name = entry.place.partition(".")
        parameters: dict[str, Any] = {"seed": seed} if entry.seeded else builtin[1]
        yield getattr(import_module(f"{__name__}.{module}"), name)(**parameters)
    elif isinstance(spec, str) and spec.startswith("exec:"):
        from adversary.algorithms.program import open_program

        with open_program(spec.removeprefix("exec:"), timeout) as program:
            yield program
    elif isinstance(spec, str) and ":" not in spec:
        raise InputError(_unknown(spec))
    else:
        from adversary.algorithms.python import open_python

        with open_python(spec, seed, timeout, interleaved) as function:
            yield function


def _unknown(spec: str) -> str:
    if spec.endswith(".py"):
        return f"name the function or class too, as in {spec}:NAME"
    close = difflib.get_close_matches(spec.lower(), BUILTINS, n=1)
    choices = f"Use {', '.join(BUILTINS)}, FILE.py:NAME, MODULE:NAME or exec:COMMAND"
    return f"unknown algorithm {spec!r:.100}. " + (f"Did you mean {close[0]}?" if close else choices)
