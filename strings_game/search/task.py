"""What a search is asked for, and what it reports."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from strings_game.errors import InputError
from strings_game.models import LIMITED
from strings_game.strings import String

MAX_K = 100
MAX_MATCHED = 15  # a string is packed into 32 bytes

# In megabytes. What is reserved is for Python, the threads' tables and the certificate.
RESERVED_MEMORY, MIN_MEMORY, DEFAULT_MEMORY = 80, 100, 2000
MAX_MEMORY = 1_000_000

# Up to this k, a census with the default limits takes a moment.
EXACT_UP_TO = 12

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
    memory: int = DEFAULT_MEMORY
    model: str = LIMITED
    max_jumps: int = 1  # on each side of a string's peak, with arrivals alone

    def __post_init__(self) -> None:
        ranges = {
            "k": (self.k, 1, MAX_K),
            # Above k = 1, a string with fewer than two matched edges cannot be pumped until it is blocked.
            "--max-matched": (self.max_matched, min(self.k, 2), MAX_MATCHED),
            "--max-runs": (self.max_runs, 1, 1000),
            "--max-jumps": (self.max_jumps, 1, MAX_K),
            "--walks": (self.walks, 1, 10**12),
            "--seed": (self.seed, 0, 10**9),
            "--memory": (self.memory, MIN_MEMORY, MAX_MEMORY),
        }
        for name, (value, least, most) in ranges.items():
            if value is not None and not least <= value <= most:
                raise InputError(f"{name} must be from {least} to {most:,} for a search, not {value}")


def default_matched(k: int) -> int:
    """Up to k = 22, longer strings than these have not been seen to help."""
    return min(12, k // 2 + 2)


def default_walks(k: int) -> int | None:
    return None if k <= EXACT_UP_TO else 100_000


class Progress(NamedTuple):
    ratio: Fraction  # a ratio that is already beaten
    walks: int
    strings: int  # listed by the census


class Proof(NamedTuple):
    ratio: Fraction
    certificate: dict[str, Any]
    surplus: dict[String, Fraction]  # the table K after the last step, for canonical unblocked strings


class Found(NamedTuple):
    proof: Proof | None
    ending: Ending
    walks: int = 0
    strings: int = 0
