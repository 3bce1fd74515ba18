"""A name for a file that the user did not ask for, and that must replace none."""

from itertools import count
from pathlib import Path


def free_name(stem: str) -> str:
    """STEM.json, or the first of STEM-2.json, STEM-3.json and so on that does not exist."""
    names = (f"{stem}.json" if number == 1 else f"{stem}-{number}.json" for number in count(1))
    return next(name for name in names if not Path(name).exists())
