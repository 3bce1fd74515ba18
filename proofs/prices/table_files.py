"""Price tables as files: the shipped ones, a user's own, and their text."""

import json
from functools import cache, lru_cache
from pathlib import Path

from proofs import certificate
from proofs.prices import checker
from proofs.prices.checker import Table
from strings_game.errors import InputError

SHIPPED = Path(__file__).with_name("tables")


def shipped_paths() -> list[Path]:
    return sorted(SHIPPED.glob("prices-k*.json"))


@cache
def shipped_table(k: int) -> Table | None:
    """The best table for budget k, which for an odd k may be that of k - 1. Reading it does not check it."""
    for budget in k, k - k % 2:
        path = SHIPPED / f"prices-k{budget:02d}.json"
        if path in shipped_paths():
            return checker.read(json.loads(path.read_bytes()))
    return None


def checked_table(path: str) -> Table:
    """The table in a user's file, which the checker must accept."""
    try:
        return _checked(json.dumps(certificate.load(path)))
    except (certificate.Invalid, checker.Invalid) as error:
        raise InputError(f"{path} is no valid price table: {error}") from None


@lru_cache(maxsize=8)
def _checked(text: str) -> Table:
    """Cached, since an arena opens the same file for each game."""
    table = checker.read(json.loads(text))
    checker.verify(table)
    return table


def table_text(table: Table, command: str | None = None) -> str:
    """JSON with the header on the first line, then a line for each state."""
    header = {"format": checker.FORMAT, "version": 1, "k": table.k, "ratio": str(table.ratio)}
    header |= {"kind": table.kind, "unit": table.unit} | ({"command": command} if command else {})
    rows = ",\n".join(json.dumps([*state, price]) for state, price in sorted(table.prices.items()))
    return f'{json.dumps(header).removesuffix("}")}, "prices": [\n{rows}\n]}}\n'
