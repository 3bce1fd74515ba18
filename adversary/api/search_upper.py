"""Searches for a price table: a certificate of an upper bound."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from adversary.errors import InputError
from adversary.files import FileName, check_outputs, write_text
from adversary.stopping import stopping
from adversary.values import whole_number
from proofs import bounds
from proofs.prices.checker import MAX_K, Table
from proofs.prices.table_files import shipped_table, table_text
from strings_game.models import LIMITED

# For each kind of table: the largest k to search, as beyond it the checker's limits are near.
LARGEST_K = {"owner": 9, "edge": 15, "vertex": 23}


@dataclass(frozen=True, kw_only=True)
class UpperResult:
    """`table` has been checked, and proves `ratio`. `command` finds it again, or is None if stopped."""

    k: int
    ratio: Fraction
    walks: int
    ending: str
    command: str | None
    file: str | None = None
    interrupted: bool = field(default=False, repr=False)
    table: Table = field(repr=False)

    def save(self, path: FileName) -> "UpperResult":
        """Writes the table, and returns this result with its `file`."""
        write_text(path, table_text(self.table, self.command))
        return replace(self, file=os.fspath(path))

    def json(self) -> dict[str, Any]:
        shipped = shipped_table(self.k)
        return {
            "k": self.k,
            "ratio": str(self.ratio),
            "model": LIMITED,
            "bound": "upper",
            "valid": True,
            "ending": self.ending,
            "kind": self.table.kind,
            "states": len(self.table.prices),
            "walks": self.walks,
            "paper": str(bounds.paper_upper_bound(self.k, LIMITED).bound),
            "record": shipped and str(shipped.ratio),
            "command": self.command,
            "file": self.file,
        }


def search_upper(
    k: int,
    *,
    kind: str | None = None,
    walks: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    output: FileName | None = None,
    progress: Callable[[int, Fraction], None] = lambda walks, ratio: None,
) -> UpperResult:
    """Does what `adversary search --upper` does, and prints nothing. It writes no file but `output`.

    `progress` gets the walks done and the best ratio. Ctrl-C and `time_limit` keep the best so far.

    >>> search_upper(6, kind="vertex").ratio
    Fraction(13, 9)
    """
    from proofs.prices.finder import tables

    budget = bounds.even_budget(whole_number("k", k, 1, MAX_K))
    kind = _default_kind(budget) if kind is None else kind
    if kind not in LARGEST_K:
        raise InputError(f"--kind must be vertex, edge or owner, not {str(kind)[:40]!r}")
    walks = _default_walks(budget, kind) if walks is None else whole_number("--walks", walks, 0)
    seed = whole_number("--seed", seed or 0, 0)
    if walks and k > LARGEST_K[kind]:
        raise InputError(f"the search for {kind} prices goes up to k = {LARGEST_K[kind]}")
    check_outputs([output], [])
    with stopping(time_limit) as stop:
        for done, table in enumerate(tables(budget, kind, walks, seed, stop)):
            progress(done, table.ratio)
        stopped = stop()
    command = f"adversary search -k {k} --upper --kind {kind} --walks {walks} --seed {seed}"
    result = UpperResult(
        k=k,
        ratio=table.ratio,
        walks=done,
        ending="stopped" if stopped else "walks",
        command=None if stopped else command,
        interrupted=stop.interrupted,
        table=table._replace(k=k),
    )
    return result if output is None else result.save(output)


def _default_kind(k: int) -> str:
    return "owner" if k <= 6 else "edge" if k <= 12 else "vertex"


def _default_walks(k: int, kind: str) -> int:
    """Enough for a good table in seconds. For large k a walk takes long and gains next to nothing."""
    if k > 16:
        return 0
    return 1 if k > 12 or (kind == "owner" and k > 6) else 30
