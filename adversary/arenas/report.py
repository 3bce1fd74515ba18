"""What an arena found, as rows, JSON, CSV and a notebook's table."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from adversary.arenas.bouts import Bout
from adversary.arenas.standings import Played, Row
from adversary.errors import InputError
from adversary.figures.html import html_table
from adversary.files import FileName, write_text
from proofs.bounds import Bound

HEADINGS = ("algorithm", "ratio", "exactly", "forced by", "recourse", "lower", "upper")
EPSILON_NOTE = "~ is below the lower bound only by the epsilon at which a game ends"


@dataclass(frozen=True, repr=False)
class ArenaResult:
    """`rows` has the worst game for each k, model, measure and algorithm."""

    rows: Sequence[Row]
    games: Sequence[Played]
    commands: Mapping[Bout, str | None]

    @property
    def status(self) -> int:
        """The exit status of `adversary arena`."""
        return max(row.failure.status if row.failure else int(row.above_upper_bound) for row in self.rows)

    def json(self) -> dict[str, Any]:
        games = [
            result.json() | {"copies": bout.all_copies, "command": self.commands[bout]}
            for bout, result in self.games
        ]
        return {"rows": [row.json() for row in self.rows], "games": games}

    def save(self, path: FileName) -> None:
        """Writes a .csv file of the rows, or a .json file of the rows and games."""
        is_csv = check_table_path(path) == ".csv"
        write_text(path, _csv(self.rows) if is_csv else json.dumps(self.json(), indent=1) + "\n")

    def _table(self) -> list[tuple[str, ...]]:
        return [(str(row.k), row.model, row.measure, *cells(row)) for row in self.rows]

    def __repr__(self) -> str:
        lines = [("k", "model", "measure", *HEADINGS), *self._table()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        notes = {row.algorithm: row.error for row in self.rows if row.error}
        notes |= {row.algorithm: "ABOVE ITS PROVED UPPER BOUND" for row in self.rows if row.excess}
        table = html_table(self._table(), ("k", "model", "measure", *HEADINGS))
        legend = f"<p>{EPSILON_NOTE}.</p>" if any(row.within_epsilon for row in self.rows) else ""
        return table + legend + (html_table(notes.items()) if notes else "")


def cells(row: Row) -> tuple[str, ...]:
    """The texts under HEADINGS."""
    decimal, exact, recourse = "failed", "", ""
    if row.ratio is not None:
        decimal, exact = f"{'~' if row.within_epsilon else ''}{float(row.ratio):.4f}", str(row.ratio)
        recourse = f"{(row.flips or 0) / (row.events or 1):.2f}"
    bounds = _decimal(row.lower_bound), _decimal(row.upper_bound)
    return row.algorithm, decimal, exact, row.construction, recourse, *bounds


def _decimal(bound: Bound | None) -> str:
    return f"{float(bound):.4f}" if bound else "-"


def check_table_path(path: FileName) -> str:
    """The file's extension."""
    if (suffix := Path(path).suffix.lower()) not in (".csv", ".json"):
        raise InputError(f"cannot tell the format of {path}: end its name in .csv or .json")
    return suffix


def _csv(rows: Sequence[Row]) -> str:
    """The rows, and each ratio as a decimal too, since a spreadsheet takes 10/7 for a date."""
    records = []
    for row in rows:
        record = row.json() | {"decimal": None if row.ratio is None else f"{float(row.ratio):.6f}"}
        # A column keeps its place when a later one is added.
        record["within_epsilon"] = record.pop("within_epsilon")
        records.append(record)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(records[0])
    writer.writerows([_inert(value) for value in record.values()] for record in records)
    return text.getvalue()


def _inert(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a user's text as a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
