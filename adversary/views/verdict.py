"""The last lines of a game: the ratio forced, the bound, and why the game ended."""

from rich.text import Text

from adversary.engine.notes import GameHeader
from adversary.games.result import Result
from adversary.views.terminal import console, exact_and_decimal, printable


def print_verdict(
    result: Result, header: GameHeader, reason: str, dip: int | None, finished: bool = True
) -> None:
    out = console()
    name, value = printable(header.algorithm), exact_and_decimal(result.ratio)
    sizes = f"(OPT {result.opt:,}, ALG {result.alg:,})"
    out.print()
    if not finished:
        out.print(Text(f"The game was cut short at a ratio of {value} {sizes}.", "bold yellow"))
    elif header.is_refuted_by(result.ratio):
        out.print(Text(f"The construction fails: {name} escapes at {value} {sizes}.", "bold red"))
    elif header.promised:
        out.print(Text(f"The adversary wins: it forces {value} on {name} {sizes}.", "bold green"))
    else:
        out.print(Text(f"{name} ends at a ratio of {value} {sizes}.", "bold"))
    if claim := _claim(header):
        out.print(claim)
    if dip is not None:
        out.print(f"The strategy is faulty: stopping after move {dip:,} beats its target.", style="red")
    out.print(f"{'The game ended because' if finished else 'The cause:'} {printable(reason)}.")
    out.print(
        f"Events: {result.events:,}. Flips: {result.flips:,}. Blocked edges: {result.blocked:,}. "
        f"Worst ratio on the way: {result.worst_ratio}.",
        style="dim",
    )


def _claim(header: GameHeader) -> str:
    if header.bound is None or header.target is None:
        return ""
    if not header.promised:
        return f"No bound is promised here: this trap is tuned to {printable(header.tuned_to)}."
    whom = f"against {printable(header.tuned_to)}" if header.tuned_to else "for every algorithm"
    less = f"; the target was {header.bound - header.target} less" if header.target < header.bound else ""
    return f"The bound {whom} is {exact_and_decimal(header.bound)}{less}."
