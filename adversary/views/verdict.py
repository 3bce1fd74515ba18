"""The last lines of a game: the ratio forced, the bound, and why the game ended."""

from rich.text import Text

from adversary.notes import Billing
from adversary.result import Result
from adversary.terminal import console, exact_and_decimal, printable


def print_verdict(result: Result, bill: Billing, reason: str, dip: int | None, finished: bool = True) -> None:
    out = console()
    name, value = printable(bill.algorithm), exact_and_decimal(result.ratio)
    sizes = f"(OPT {result.opt:,}, ALG {result.alg:,})"
    out.print()
    if not finished:
        out.print(Text(f"The game was cut short at a ratio of {value} {sizes}.", "bold yellow"))
    elif bill.is_refuted_by(result.ratio):
        out.print(Text(f"The construction fails: {name} escapes at {value} {sizes}.", "bold red"))
    elif bill.promised:
        out.print(Text(f"The adversary wins: it forces {value} on {name} {sizes}.", "bold green"))
    else:
        out.print(Text(f"{name} ends at a ratio of {value} {sizes}.", "bold"))
    if claim := _claim(bill):
        out.print(claim)
    if dip is not None:
        out.print(f"The strategy is faulty: stopping after move {dip:,} beats its target.", style="red")
    out.print(f"{'The game ended because' if finished else 'The cause:'} {printable(reason)}.")
    out.print(
        f"Events: {result.events:,}. Flips: {result.flips:,}. Blocked edges: {result.blocked:,}. "
        f"Worst ratio on the way: {result.worst_ratio}.",
        style="dim",
    )


def _claim(bill: Billing) -> str:
    if bill.bound is None or bill.target is None:
        return ""
    if not bill.promised:
        return f"No bound is promised here: this trap is tuned to {printable(bill.tuned_to)}."
    whom = f"against {printable(bill.tuned_to)}" if bill.tuned_to else "for every algorithm"
    less = f"; the target was {bill.bound - bill.target} less" if bill.target < bill.bound else ""
    return f"The bound {whom} is {exact_and_decimal(bill.bound)}{less}."
