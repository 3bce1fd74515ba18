"""The table of bounds: the best ones beside the paper's, or each construction's and algorithm's."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from rich.text import Text

from adversary.api.table import MAX_LISTED, decimal, headline
from adversary.views.terminal import console
from proofs.bounds import Bound, even_budget
from proofs.overview import Row, takeovers
from proofs.prices.growth import default_q
from proofs.results import Status

GAP = "  "
LONGEST_FRACTION = 40
MARKS: dict[Status | None, tuple[str, str]] = {
    Status.REFUTED: ("!", "red"),
    Status.UNDECIDED: ("?", "yellow"),
}
LEGEND = {"!": "false (`adversary prove theorem2`)", "?": "unproved"}


class Group(NamedTuple):
    """Columns under one title. `lines` has a line for each k."""

    title: str
    headings: list[str]
    lines: list[list[Text]]


def show_table(rows: Sequence[Row], exact: bool) -> None:
    titles = "lower, arrivals", "lower, departures", "upper, both"
    groups = [Group(title, ["here", "paper"], []) for title in titles]
    scaled = rows[-1].k > MAX_LISTED and not exact

    def cell(value: Bound, k: int, style: str = "") -> Text:
        return Text(f"{k * (float(value) - 1):6.3f}", style) if scaled else _cell(value, k, exact, style)

    for row in rows:
        values = headline(row)
        for group, best, paper in zip(groups, values[::2], values[1::2], strict=True):
            style = "" if best == paper else "bold green"
            group.lines.append([cell(best, row.k, style), cell(paper, row.k)])
    out = console()
    out.print(f"Bounds on {'k (ratio - 1) for ' if scaled else ''}the best deterministic ratio\n")
    _show_groups(rows, groups)
    out.print(f"With arrivals alone: {_sources(rows, [row.best_arrival.source for row in rows])}.")
    out.print(f"With limited departures: {_sources(rows, [row.best_limited.source for row in rows])}.")
    out.print(f"Algorithms: {_sources(rows, [row.best_upper.algorithm for row in rows])}.")
    if any(row.k % 2 and row.best_arrival.source == "walls" for row in rows):
        out.print("An odd k takes the bound that walls or halving proves for k + 1.")
    out.print("The paper's upper bound has Theorem 2 corrected. --details shows every bound.")


def show_details(rows: Sequence[Row], exact: bool) -> None:
    arrival = Group("lower, arrivals alone", ["record", "walls", "comb", "paper"], [])
    limited = Group("lower, limited departures", ["record", "halving", "paper"], [])
    upper = Group("upper", ["priced", "AMP"], [])
    l_greedy = Group("upper, L-Greedy", ["L", "corrected", "printed"], [])
    for row in rows:
        for group, values in (
            (arrival, (row.record_arrival, row.walls, row.comb, row.paper_arrival)),
            (limited, (row.record, row.halving, row.paper_limited)),
            (upper, (row.priced, row.amp)),
            (l_greedy, (row.l_greedy, row.printed)),
        ):
            group.lines.append([_cell(value, row.k, exact, digits=6) for value in values])
        mark, style = MARKS.get(row.printed_status, ("", ""))
        corrected, printed = l_greedy.lines[-1]
        l_greedy.lines[-1] = [Text(str(row.L)), corrected, Text(printed.plain + mark, style)]
    _show_groups(rows, [arrival, limited, upper, l_greedy])
    out, first = console(), takeovers()
    used = {printed.plain[-1] for _, _, printed in l_greedy.lines}
    for mark in filter(used.__contains__, LEGEND):
        out.print(f"{mark} {LEGEND[mark]}")
    out.print(
        f"AMP's bound is below L-Greedy's from k = {first['corrected']} on "
        f"(by the printed column: k = {first['printed']})."
    )
    if any(row.k % 2 and row.k > 1 for row in rows):
        out.print("For odd k, L-Greedy and AMP run with budget k - 1.")


def _cell(value: Bound | Fraction | None, k: int, exact: bool, style: str = "", digits: int = 4) -> Text:
    if value is None:
        return Text("-")
    if not exact:
        return Text(decimal(value, k, digits), style)
    if isinstance(value, Bound) and value.source == "prices by age" and len(str(value)) > LONGEST_FRACTION:
        q = default_q(even_budget(k))
        return Text(f"{q}+1/(({q})^{even_budget(k) - 1}+1)", style)
    return Text(str(value), style)


def _sources(rows: Sequence[Row], names: list[str]) -> str:
    """Such as 'theorem4 (k = 4), record (6 to 22)'."""
    parts: list[str] = []
    for name, run in groupby(zip(names, rows, strict=True), key=lambda pair: pair[0]):
        budgets = [row.k for _, row in run]
        span = f"{budgets[0]:,}" if len(budgets) == 1 else f"{budgets[0]:,} to {budgets[-1]:,}"
        parts.append(f"{name} ({span if parts else f'k = {span}'})")
    return ", ".join(parts)


def _show_groups(rows: Sequence[Row], groups: list[Group]) -> None:
    """Side by side as far as they fit. A figure that is wrapped or cut would read as another one."""
    out = console()
    width = len(str(rows[-1].k))
    margin = [Text(label.rjust(width), "bold") for label in ("", "k", *(str(row.k) for row in rows))]
    tables = [margin]
    room = out.width - width - 2 * len(GAP)
    for block in (block for group in groups for block in _blocks(group, room)):
        if tables[-1] is not margin and len(tables[-1][0]) + 2 * len(GAP) + len(block[0]) > out.width:
            tables.append(margin)
        tables[-1] = [Text(2 * GAP).join(pair) for pair in zip(tables[-1], block, strict=True)]
    for lines in tables:
        for line in lines:
            line.rstrip()
            out.print(line, soft_wrap=True)
        out.print()


def _blocks(group: Group, room: int) -> list[list[Text]]:
    """The group whole, or column by column if it is too wide for that."""
    if len((whole := _block(group))[0]) <= room:
        return [whole]
    columns = zip(group.headings, zip(*group.lines, strict=True), strict=True)
    return [_block(Group(group.title, [heading], [[cell] for cell in cells])) for heading, cells in columns]


def _block(group: Group) -> list[Text]:
    """The title, the headings and the figures, as lines of one length."""
    grid = [[Text(heading, "bold") for heading in group.headings], *group.lines]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    for cells in grid:
        for cell, width in zip(cells, widths, strict=True):
            cell.align("left", width)
    lines = [Text(group.title, "bold"), *(Text(GAP).join(cells) for cells in grid)]
    longest = max(map(len, lines))
    for line in lines:
        line.align("left", longest)
    return lines
