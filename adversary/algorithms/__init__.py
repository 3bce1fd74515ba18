"""The registry of algorithms: from what follows `-a` to a fresh player for one game."""

import difflib
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

from adversary.engine.board import Algorithm
from adversary.errors import InputError
from adversary.values import fraction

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
    "maximal": Builtin("maximal.Maximal", "matches an edge whose ends are free"),
    "hybrid": Builtin("hybrid.Hybrid", "AMP with short augmentations between its phases", ("r", "L")),
    "random": Builtin("awkward.Random", "augments, unmatches and shuffles at random", seeded=True),
    "spiteful": Builtin("awkward.Spiteful", "grabs the edges that are about to depart", seeded=True),
    "human": Builtin("human.Human", "you pick the string to augment at a prompt"),
}


def parse_builtin(spec: AlgorithmSpec) -> tuple[str, dict[str, int | Fraction]] | None:
    """The name and parameters in a spec such as "l-greedy:L=3", or None for a user's own algorithm."""
    if not isinstance(spec, str):
        return None
    name, colon, listed = spec.partition(":")
    # greedy:mine is the user's module greedy.py.
    if name not in BUILTINS or (listed.isidentifier() and listed not in BUILTINS[name].parameters):
        return None
    parameters: dict[str, int | Fraction] = {}
    for item in listed.split(",") if colon else ():
        key, _, text = (part.strip() for part in item.partition("="))
        if key not in BUILTINS[name].parameters or key in parameters:
            takes = " and ".join(BUILTINS[name].parameters)
            raise InputError(f"{spec}: {name} takes {f'only {takes}, once' if takes else 'no parameter'}")
        value = fraction(f"{spec}: {key}", text)
        if key == "L" and value.denominator != 1:
            raise InputError(f"{spec}: L must be a whole number")
        parameters[key] = int(value) if key == "L" else value
    return name, parameters


def label(spec: AlgorithmSpec) -> str:
    return spec if isinstance(spec, str) else getattr(spec, "__name__", type(spec).__name__)


def source_files(spec: AlgorithmSpec) -> list[str]:
    """The words of a spec that may name the files of a user's algorithm."""
    if not isinstance(spec, str):
        return []
    return spec.removeprefix("exec:").split() if spec.startswith("exec:") else [spec.rpartition(":")[0]]


@contextmanager
def open_algorithm(
    spec: AlgorithmSpec, seed: int = 0, timeout: float = DEFAULT_TIMEOUT
) -> Iterator[Algorithm]:
    """A fresh algorithm for one game. `timeout` limits each reply of a user's own, and 0 lifts the limit."""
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

        with open_python(spec, seed, timeout) as function:
            yield function


def _unknown(spec: str) -> str:
    if spec.endswith(".py"):
        return f"name the function or class too, as in {spec}:NAME"
    close = difflib.get_close_matches(spec.lower(), BUILTINS, n=1)
    choices = f"Use {', '.join(BUILTINS)}, FILE.py:NAME, MODULE:NAME or exec:COMMAND"
    return f"unknown algorithm {spec!r}. " + (f"Did you mean {close[0]}?" if close else choices)
