"""The table of bounds."""

from collections.abc import Mapping, Sequence
from typing import SupportsFloat

from rich.text import Text

from adversary.views.terminal import console
from proofs.overview import Row
from proofs.results import Status

MARKS: dict[Status | None, tuple[str, str]] = {
    Status.REFUTED: ("!", "red"),
    Status.UNDECIDED: ("?", "yellow"),
}
LEGEND = {
    "*": "least proved upper bound",
    "!": "false (`adversary prove theorem2`)",
    "?": "unproved",
}


def show_table(rows: Sequence[Row], takeovers: Mapping[str, int], exact: bool) -> None:
    out = console()
    cells = [_cells(row, exact) for row in rows]
    headings = ["k", "arrivals", "limited", "halving", "record", "L", "printed", "corrected", "AMP"]
    grid = [[Text(heading, "bold") for heading in headings], *cells]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lower, l_greedy = sum(widths[1:5]) + 6, sum(widths[5:8]) + 4
    groups = f"{' lower bounds ':-^{lower}}  {' L-Greedy ':-^{l_greedy}}"
    out.print(Text(" " * (widths[0] + 2) + groups, "bold"), soft_wrap=True)
    for line in grid:
        for place, (cell, width) in enumerate(zip(line, widths, strict=True)):
            cell.align("right" if headings[place] in ("k", "L") else "left", width)
        joined = Text("  ").join(line)
        joined.rstrip()
        # A figure that is wrapped or cut on a narrow screen would read as another one.
        out.print(joined, soft_wrap=True)
    used = {cell.plain.rstrip()[-1:] for line in cells for cell in line}
    out.print()
    out.print("   ".join(f"{mark} {text}" for mark, text in LEGEND.items() if mark in used))
    out.print(
        f"AMP's bound is below L-Greedy's from k = {takeovers['corrected']} on "
        f"(by the printed column: k = {takeovers['printed']})."
    )
    out.print("The paper's lower bounds are for arrivals only and for limited departures.")
    if any(row.halving or row.record for row in rows):
        out.print("The other two are for limited departures: `adversary play halving` or `record`.")
    if any(row.k % 2 and row.k > 1 for row in rows):
        out.print("For odd k, L-Greedy and AMP run with budget k - 1.")


def _cells(row: Row, exact: bool) -> list[Text]:
    def figure(value: SupportsFloat | None, mark: str = "", style: str = "") -> Text:
        if value is None:
            return Text("-")
        return Text(f"{value}{mark}" if exact else f"{float(value):.6f}{mark}", style)

    lower = map(figure, (row.arrival, row.limited, row.halving, row.record))
    printed = figure(row.printed, *MARKS.get(row.printed_status, ()))
    upper = [
        figure(bound, "*", "green") if bound == row.best.bound else figure(bound)
        for bound in (row.l_greedy, row.amp)
    ]
    return [Text(str(row.k)), *lower, Text(str(row.L)), printed, *upper]
