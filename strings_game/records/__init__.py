"""The best certificates that the search has found, one for each budget k.

Each file is a plain certificate. Its further key "command" holds the command that finds it again.
"""

import json
from fractions import Fraction
from pathlib import Path

__all__ = ["record_path", "record_ratio"]


def record_path(k: int) -> Path | None:
    """The file of the record for budget k, if there is one."""
    path = Path(__file__).with_name(f"k{k:02d}.json")
    return path if path.is_file() else None


def record_ratio(k: int) -> Fraction | None:
    """The ratio that the record for budget k states. Reading it does not check it."""
    path = record_path(k)
    return Fraction(json.loads(path.read_bytes())["ratio"]) if path else None
