"""A price table that a search found, and its ratio beside the other bounds."""

import shlex

from rich.console import Console

from adversary.api.search_upper import UpperResult
from adversary.views.terminal import console, exact_and_decimal, printable
from proofs import bounds
from proofs.prices.checker import Table
from proofs.prices.table_files import shipped_table
from strings_game.models import LIMITED
from strings_game.records import pooled_ratio, record_ratio

LEGENDS = {
    "vertex": "its matched edge's type; the highest even type at the vertex",
    "edge": "a matched edge's type; the highest even type at each end",
    "owner": "a matched edge's type; for each end, the highest even type at it and the highest that it owns",
}


def print_prices(result: UpperResult, rows: int | None) -> None:
    out, k = console(), result.k
    _print_table(out, result.table, rows)
    finding = f"At k = {k}, priced keeps the ratio {exact_and_decimal(result.ratio)} with these prices."
    out.print(finding, style="bold green")
    ending = "was stopped" if result.ending == "stopped" else "ended"
    walks = f"{result.walks:,} walk{'' if result.walks == 1 else 's'}"
    out.print("The table has been checked, for arrivals and limited departures.")
    out.print(f"The search {ending} after {walks}, so there may be a better one.\n")
    shipped = shipped_table(k)
    others = {
        "the paper's upper bound": bounds.paper_upper_bound(k, LIMITED).bound,
        "prices by age": bounds.priced_by_age(bounds.even_budget(k)),
        "the shipped table": shipped and shipped.ratio,
        "the record lower bound": pooled_ratio(k) or record_ratio(k),
    }
    for name, ratio in others.items():
        if ratio:
            out.print(f"  {name:<23}  {float(ratio):.4f}")
    if result.file:
        spec = printable(shlex.quote(f"priced:table={result.file}"))
        out.print(f"\nSaved. To play it, give: -a {spec}", soft_wrap=True)
    else:
        out.print(f"\nTo save it: {result.command} -o FILE", soft_wrap=True)


def _print_table(out: Console, table: Table, rows: int | None) -> None:
    shown = sorted(table.prices.items())[:rows]
    if not shown:
        return
    out.print(f"{'state':<20}  price", style="bold")
    for state, price in shown:
        out.print(f"{list(state)!s:<20}  {price / table.unit:.4f}  {price}/{table.unit}")
    if len(shown) < len(table.prices):
        out.print(f"... and {len(table.prices) - len(shown):,} more states; `--rows all` prints them.")
    out.print(f"A state is: {LEGENDS[table.kind]}.\n", style="dim")
