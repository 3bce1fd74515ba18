"""The best certificates that the search has found, one for each budget k and each of two models.

Each file is a plain certificate. Its further key "command" holds the command that finds it again.
Where pooling forces more, there is a pool certificate as well.
"""

import json
from fractions import Fraction
from pathlib import Path

from strings_game.models import ARRIVAL, LIMITED

__all__ = ["pooled_paths", "pooled_ratio", "record_path", "record_ratio"]


def record_path(k: int, model: str = LIMITED) -> Path | None:
    """The file of the record for budget k, if there is one. Full departures have those of limited ones."""
    path = Path(__file__).with_name(f"arrival-k{k:02d}.json" if model == ARRIVAL else f"k{k:02d}.json")
    return path if path.is_file() else None


def record_ratio(k: int, model: str = LIMITED) -> Fraction | None:
    """The ratio that the record for budget k states. Reading it does not check it."""
    path = record_path(k, model)
    return Fraction(json.loads(path.read_bytes())["ratio"]) if path else None


def pooled_paths() -> dict[int, Path]:
    """The files of the pool certificates, by rising k."""
    paths = sorted(Path(__file__).parent.glob("pool-k[0-9][0-9].json"))
    return {int(path.stem.removeprefix("pool-k")): path for path in paths}


def pooled_ratio(k: int) -> Fraction | None:
    """The ratio that the pool certificate for budget k states. Reading it does not check it."""
    path = pooled_paths().get(k)
    return Fraction(json.loads(path.read_bytes())["ratio"]) if path else None
