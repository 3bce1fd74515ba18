"""What a search is asked for, and what it reports."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from strings_game.errors import InputError

# A packed string has two words of twelve digits, and a digit of five bits holds half a type.
MAX_K = 62
MAX_MATCHED = 12

MIN_MEMORY = 300
DEFAULT_MEMORY = 2000

# Why a search ended: nothing within the limits is better, or a budget ran out, or it was told to stop.
Ending = Literal["optimal", "walks", "memory", "stopped"]


@dataclass(frozen=True)
class Task:
    """With `walks` None, the search goes on until it has the best ratio within the two limits."""

    k: int
    max_matched: int
    max_runs: int | None = None
    walks: int | None = None
    seed: int = 0
    memory: int = DEFAULT_MEMORY  # megabytes

    def __post_init__(self) -> None:
        if not 1 <= self.k <= MAX_K:
            raise InputError(f"the search takes k from 1 to {MAX_K}, not {self.k}")
        least = min(self.k, 2)
        if not least <= self.max_matched <= MAX_MATCHED:
            reason = ": shorter strings are never blocked" if 0 < self.max_matched < least else ""
            raise InputError(
                f"--max-matched must be from {least} to {MAX_MATCHED}, not {self.max_matched}{reason}"
            )
        for name, value in ("--max-runs", self.max_runs), ("--walks", self.walks):
            if value is not None and value < 1:
                raise InputError(f"{name} must be at least 1, not {value}")
        if not 0 <= self.seed < 1 << 32:
            raise InputError(f"--seed must be from 0 to {(1 << 32) - 1}, not {self.seed}")
        if self.memory < MIN_MEMORY:
            raise InputError(f"--memory must be at least {MIN_MEMORY} MB, not {self.memory}")


def default_matched(k: int) -> int:
    """Longer strings than these have not been seen to help."""
    return max(2, min(MAX_MATCHED, k // 2 + 2))


def default_walks(k: int) -> int:
    return 500 * min(max(k, 10), 20) ** 2


class Progress(NamedTuple):
    ratio: Fraction  # a ratio that is already beaten
    walks: int
    strings: int  # listed for the proof that nothing is better


class Found(NamedTuple):
    ratio: Fraction
    certificate: dict[str, Any] | None  # None if no ratio above 1 was reached
    ending: Ending
    walks: int = 0
    strings: int = 0
