"""The last lines of a game, which keep apart what it showed, what is proved and what is only claimed."""

import shlex

from rich.text import Text

from adversary.engine.notes import GameHeader
from adversary.games.result import Result
from adversary.views.terminal import console, exact_and_decimal, printable


def print_verdict(
    result: Result, header: GameHeader, reason: str, dip: int | None, finished: bool, saved: bool
) -> None:
    """`dip` is a move whose stop ratio is below the target. Of a `saved` game, only the events are facts."""
    out = console()
    out.print()
    out.print(_shown(result, header, finished, saved))
    if bound := _bound(header, saved):
        out.print(printable(bound))
    if header.bound_status == "claimed" and not saved and not header.tuned_to:
        check = shlex.join(["adversary", "prove", header.construction])
        out.print(f"One game cannot prove that. This checks it: {printable(check)}", soft_wrap=True)
    if dip is not None:
        lead = "By the trace's notes, the" if saved else "The"
        out.print(f"{lead} strategy is faulty: stopping after move {dip:,} beats its target.", style="red")
    if saved:
        out.print(f"Why it ended, by the trace: {printable(reason)}.")
    else:
        out.print(f"The game ended because {printable(reason)}.")
    out.print(f"Worst ratio after a reply: {exact_and_decimal(result.worst_ratio)}.", style="dim")
    out.print(
        f"Events: {result.events:,}. Flips: {result.flips:,}. Blocked edges: {result.blocked:,}.", style="dim"
    )


def _shown(result: Result, header: GameHeader, finished: bool, saved: bool) -> Text:
    name, value = printable(header.algorithm), exact_and_decimal(result.ratio)
    sizes = f"(OPT {result.opt:,}, ALG {result.alg:,})"
    if not finished:
        return Text(f"The game was cut short at a ratio of {value} {sizes}.", "bold yellow")
    if header.is_refuted_by(result.ratio):
        lead = "The trace's claim fails: the algorithm" if saved else f"The construction fails: {name}"
        return Text(f"{lead} escapes at {value} {sizes}.", "bold red")
    if saved:
        return Text(f"Refereed again, the events end at a ratio of {value} {sizes}.", "bold")
    if header.promised:
        return Text(f"The adversary wins: it forces {value} on {name} {sizes}.", "bold green")
    return Text(f"{name} ends this game at a ratio of {value} {sizes}.", "bold")


def _bound(header: GameHeader, saved: bool) -> str:
    if header.bound is None:
        return ""
    whom = f"against {header.tuned_to}" if header.tuned_to else "for all deterministic algorithms"
    bound = f"the bound {exact_and_decimal(header.bound)} {whom}"
    if saved:
        return f"Not proved here: the trace claims {bound}."
    if not header.promised:
        return f"No bound is promised here: this trap is tuned to {header.tuned_to}."
    if header.proof:
        return f"Proved: {bound} ({header.proof})."
    return f"Not proved here: the {'trap' if header.tuned_to else 'file'} claims {bound}."
