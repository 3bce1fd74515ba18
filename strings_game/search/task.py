"""What a search is asked for, and what it reports."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from strings_game.errors import InputError
from strings_game.models import ARRIVAL, LIMITED
from strings_game.strings import String

MAX_K = 100
MAX_MATCHED = 15  # a string is packed into 32 bytes

# In megabytes. What is reserved is for Python, the threads' tables and the certificate.
RESERVED_MEMORY, MIN_MEMORY, DEFAULT_MEMORY = 80, 100, 2000
MAX_MEMORY = 1_000_000

# Up to this k, a census with the default limits takes a moment.
EXACT_UP_TO = 12
DEFAULT_WALKS = 100_000

# Why a search ended: nothing within the limits is better, or a budget ran out, or it was told to stop.
Ending = Literal["optimal", "walks", "memory", "stopped"]


@dataclass(frozen=True)
class Task:
    """With `walks` None, the search goes on until it has the best ratio within the limits.

    `max_jumps` is for the arrival model alone, and `max_runs`, `walks` and `seed` are for the other.
    """

    k: int
    max_matched: int
    max_runs: int | None = None
    walks: int | None = None
    seed: int = 0
    memory: int = DEFAULT_MEMORY
    model: str = LIMITED
    max_jumps: int | None = None

    def __post_init__(self) -> None:
        _check("k", self.k, 1, MAX_K)
        # Above k = 1, a string with fewer than two matched edges cannot be pumped until it is blocked.
        _check("--max-matched", self.max_matched, min(self.k, 2), MAX_MATCHED)
        _check("--max-runs", self.max_runs, 1, 1000)
        _check("--max-jumps", self.max_jumps, 1, MAX_MATCHED)
        _check("--walks", self.walks, 1, 10**12)
        _check("--seed", self.seed, 0, 10**9)
        _check("--memory", self.memory, MIN_MEMORY, MAX_MEMORY)

    def limits(self) -> dict[str, int]:
        """The options that say which strings and rules are searched."""
        limits = {
            "--max-matched": self.max_matched,
            "--max-runs": self.max_runs,
            "--max-jumps": self.max_jumps,
        }
        return {option: value for option, value in limits.items() if value is not None}

    def options(self) -> dict[str, int]:
        """The options that ask for this task, whatever the defaults become."""
        memory = None if self.memory == DEFAULT_MEMORY else self.memory
        effort = {"--walks": self.walks, "--seed": self.seed, "--memory": memory}
        return self.limits() | {option: value for option, value in effort.items() if value}


def task_for(
    k: int,
    model: str,
    *,
    max_matched: int | None,
    max_runs: int | None,
    max_jumps: int | None,
    walks: int | None,
    seed: int | None,
    memory: int | None,
) -> Task:
    """The task for a user's options, with a default for each that is None."""
    _check("k", 0 if k is None else k, 1, MAX_K)
    if model == ARRIVAL:
        for option, value in ("--max-runs", max_runs), ("--walks", walks), ("--seed", seed):
            if value is not None:
                raise InputError(f"{option} does not go with --model arrival")
        max_jumps = 1 if max_jumps is None else max_jumps
    elif max_jumps is not None:
        raise InputError("--max-jumps needs --model arrival")
    elif max_matched is None and walks is None and k > EXACT_UP_TO:
        walks = DEFAULT_WALKS
    if max_matched is None:
        # Up to k = 22, longer strings than these have not been seen to help.
        max_matched = min(12, k // 2 + 2)
    memory = DEFAULT_MEMORY if memory is None else memory
    return Task(k, max_matched, max_runs, walks, seed or 0, memory, model, max_jumps)


def _check(name: str, value: int | None, least: int, most: int) -> None:
    if value is not None and not (type(value) is int and least <= value <= most):
        raise InputError(f"{name} must be from {least} to {most:,} for a search, not {value!r:.40}")


class Progress(NamedTuple):
    ratio: Fraction  # a ratio that is already beaten
    walks: int
    strings: int  # listed so far


class Proof(NamedTuple):
    ratio: Fraction
    certificate: dict[str, Any]
    surplus: dict[String, Fraction]  # the table K after the last step, for canonical unblocked strings


class Found(NamedTuple):
    proof: Proof | None
    ending: Ending
    walks: int = 0
    strings: int = 0
