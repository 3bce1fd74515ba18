"""The arena's table, its replay commands, and its warnings."""

from collections.abc import Sequence
from itertools import groupby

from rich.text import Text

from adversary.arenas.pairings import COPIES
from adversary.arenas.report import EPSILON_NOTE, HEADINGS, ArenaResult, cells
from adversary.views.terminal import console, printable

NAMES = (1, 4)  # the columns that hold names, which are set left and may be cut
SHORTEST_NAME = 9


def print_arena(result: ArenaResult, copies: int | None) -> None:
    out = console()
    out.print("strict: the worst ratio after any reply, in one copy of a game")
    out.print(f"asymptotic: the ratio at the end of {copies or f'up to {COPIES}'} disjoint copies")
    out.print("recourse: the flips for each event of that game")
    out.print("lower, upper: the bounds proved for all deterministic algorithms, and this one")
    if any(row.within_epsilon for row in result.rows):
        out.print(EPSILON_NOTE)
    numbered = list(enumerate(result.rows, start=1))
    lines = [("#", *HEADINGS), *((str(number), *map(printable, cells(row))) for number, row in numbered)]
    widths = _widths(lines, out.width)
    out.print(f"\n{_line(lines[0], widths)}", style="bold", soft_wrap=True)
    for (k, model, measure), section in groupby(
        numbered, lambda item: (item[1].k, item[1].model, item[1].measure)
    ):
        rule = f"--- k = {k}, {model}, {measure} ".ljust(sum(widths) + len(widths) - 1, "-")
        out.print(rule, style="blue", soft_wrap=True)
        for number, row in section:
            text = _line(lines[number], widths)
            if row.excess:
                out.print(
                    f"{text}\n    !!! ABOVE ITS PROVED UPPER BOUND !!!", style="bold red", soft_wrap=True
                )
            else:
                out.print(text, style="yellow" if row.failure else "", soft_wrap=True)
    out.print("\nWorse games may exist: `adversary attack` looks longer. To replay a row's game:")
    for number, row in numbered:
        out.print(Text.assemble((f"{number:>3} ", "dim"), printable(row.command)), soft_wrap=True)


def _widths(lines: Sequence[Sequence[str]], room: int) -> list[int]:
    """Each column as wide as its longest text and a gap, but for names that the terminal has no room for."""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    spare = room - sum(widths) - (len(widths) - 1)
    while spare < 0 and widths[widest := max(NAMES, key=lambda column: widths[column])] > SHORTEST_NAME:
        widths[widest] -= 1
        spare += 1
    return [width + 1 for width in widths] if spare >= len(widths) else widths


def _line(texts: Sequence[str], widths: Sequence[int]) -> str:
    parts = []
    for column, (text, width) in enumerate(zip(texts, widths, strict=True)):
        if column not in NAMES:
            parts.append(text.rjust(width))
        else:
            # The end of a path says more than its start.
            parts.append(text.ljust(width) if len(text) <= width else f"..{text[2 - width :]}")
    return " ".join(parts)


def print_warnings(result: ArenaResult) -> None:
    err = console(stderr=True)
    told = set()
    for row in result.rows:
        name = printable(row.algorithm)
        if row.failure and (name, row.failure) not in told:
            told.add((name, row.failure))
            who = f"{name} failed" if row.failure.status == 3 else "The input is faulty"
            err.print(f"\n{who} in `{printable(row.command)}`:", style="yellow", soft_wrap=True)
            err.print(f"{row.failure.message}\n{row.failure.details}".rstrip(), soft_wrap=True)
        if row.excess and row.upper_bound:
            bout, game = row.excess
            err.print(
                f"\n!!! {name} reaches {game.worst_ratio}, ABOVE ITS PROVED UPPER BOUND {row.upper_bound} "
                f"({row.upper_bound.source}). This is a bug or a finding:\n"
                f"    {printable(result.commands[bout])}",
                style="bold red",
                soft_wrap=True,
            )
