"""The table of bounds, as data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from adversary.errors import InputError
from adversary.files import FileName
from adversary.values import whole_number
from proofs import overview
from proofs.bounds import Bound

DEFAULT_LAST = 22
MAX_LISTED = 1000  # beyond it the rows thin out


@dataclass(frozen=True)
class BoundsTable:
    rows: tuple[overview.Row, ...]

    def json(self) -> dict[str, Any]:
        return {"rows": [row.json() for row in self.rows], "amp_takes_over": overview.takeovers()}

    def _repr_html_(self) -> str:
        from adversary.figures.html import html_table

        headings = [
            "k",
            "lower, arrivals alone",
            "paper",
            "lower, limited departures",
            "paper",
            "upper",
            "paper",
        ]
        lines = [[row.k, *(decimal(bound, row.k) for bound in headline(row))] for row in self.rows]
        return html_table(lines, headings)


def table(
    k: int | Iterable[int] | None = None,
    *,
    max_k: int | None = None,
    all: bool = False,
    figure: FileName | None = None,
) -> BoundsTable:
    """Does what `adversary table` does, and prints nothing. `k` is one budget or several.

    >>> row = table(4).rows[0]
    >>> str(row.best_limited), str(row.best_upper.bound)
    ('13/9', '3/2')
    """
    budgets = _budgets(k, max_k, all)
    if figure is not None:
        from adversary.figures.bounds import save_bounds_figure

        save_bounds_figure(figure, budgets)
    return BoundsTable(tuple(map(overview.row, budgets)))


def headline(row: overview.Row) -> list[Bound]:
    """The two lower bounds and the upper bound, each followed by the paper's."""
    lower = [row.best_arrival, row.paper_arrival, row.best_limited, row.paper_limited]
    return [*lower, row.best_upper.bound, row.paper_upper.bound]


def decimal(value: Any, k: int, least_digits: int = 4) -> str:
    """With enough digits to tell bounds apart, which lie about 1/k from each other."""
    return f"{float(value):.{max(least_digits, len(str(k)) + 2)}f}"


def _budgets(k: int | Iterable[int] | None, max_k: int | None, odd_too: bool) -> list[int]:
    if k is not None:
        if odd_too or max_k is not None:
            raise InputError("-k names the budgets itself, so it cannot go with --all or --max-k")
        named = k if isinstance(k, Iterable) and not isinstance(k, str) else [k]
        return sorted({whole_number("k", each, 1, overview.MAX_K) for each in named})
    first, step = (1, 1) if odd_too else (4, 2)
    last = DEFAULT_LAST if max_k is None else whole_number("--max-k", max_k, first, overview.MAX_K)
    if last <= MAX_LISTED:
        return list(range(first, last + 1, step))
    return sorted({*range(first, DEFAULT_LAST + 1, step), *overview.spread(last)})
