"""The arena's table, its replay commands, and its warnings."""

from collections.abc import Sequence
from itertools import groupby

from rich.text import Text

from adversary.arenas.bouts import COPIES, Failure
from adversary.arenas.standings import Row, forced
from adversary.views.terminal import console, printable
from proofs.bounds import Bound

NAME = 15
LINE = f"{{:>3}} {{:<{NAME}}} {{:>7}} {{:>11}}  {{:<{NAME}}} {{:>9}} {{:>6}} {{:>6}}"


def print_arena(rows: Sequence[Row], copies: int | None) -> None:
    out = console()
    out.print("strict: the worst ratio after any event, in one copy of a construction")
    many = copies or f"up to {COPIES}"
    out.print(f"asymptotic: the ratio at the end of {many} copies played together")
    out.print("recourse: the flips for each event of that game")
    out.print("lower, upper: the bounds proved for all algorithms, and for this one")
    out.print("A game may end its epsilon below the lower bound; --epsilon narrows that.\n")
    out.print(
        LINE.format("#", "algorithm", "ratio", "exactly", "forced by", "recourse", "lower", "upper"),
        style="bold",
        soft_wrap=True,
    )
    numbered = list(enumerate(rows, start=1))
    for (k, model, measure), section in groupby(
        numbered, lambda item: (item[1].bout.k, item[1].bout.model, item[1].measure)
    ):
        out.print(
            f"--- k = {k}, {model}, {measure} ".ljust(len(LINE.format(*[""] * 8)), "-"),
            style="blue",
            soft_wrap=True,
        )
        for number, row in section:
            out.print(_line(number, row), soft_wrap=True)
    out.print("\nTo replay a row's game:")
    for number, row in numbered:
        out.print(Text.assemble((f"{number:>3} ", "dim"), printable(row.bout.command)), soft_wrap=True)


def _line(number: int, row: Row) -> Text:
    if isinstance(row.outcome, Failure):
        cells = "failed", "", _fit(row.bout.construction), ""
    else:
        value, result = forced(row.bout, row.outcome), row.outcome
        cells = (
            f"{float(value):.4f}",
            str(value),
            _fit(row.bout.construction),
            f"{result.flips / result.events:.2f}",
        )
    text = LINE.format(number, _fit(row.bout.algorithm), *cells, _decimal(row.lower), _decimal(row.upper))
    if row.excess:
        return Text(f"{text}\n    !!! ABOVE ITS PROVED UPPER BOUND !!!", "bold red")
    return Text(text, "yellow" if isinstance(row.outcome, Failure) else "")


def _fit(name: str) -> str:
    name = printable(name)
    return name if len(name) <= NAME else f"..{name[2 - NAME :]}"


def _decimal(bound: Bound | None) -> str:
    return f"{float(bound):.4f}" if bound else "-"


def print_warnings(rows: Sequence[Row]) -> None:
    err = console(stderr=True)
    told = set()
    for row in rows:
        name = printable(row.bout.algorithm)
        if isinstance(row.outcome, Failure) and (name, row.outcome) not in told:
            told.add((name, row.outcome))
            err.print(f"\n{name} failed in `{printable(row.bout.command)}`:", style="yellow", soft_wrap=True)
            err.print(f"{row.outcome.message}\n{row.outcome.details}".rstrip(), soft_wrap=True)
        if row.excess and row.upper:
            bout, result = row.excess
            err.print(
                f"\n!!! {name} reaches {result.worst_ratio}, ABOVE ITS PROVED UPPER BOUND {row.upper} "
                f"({row.upper.source}). This is a bug or a finding:\n    {printable(bout.command)}",
                style="bold red",
                soft_wrap=True,
            )
