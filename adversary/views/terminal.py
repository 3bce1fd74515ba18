"""Consoles and number formats for every command. Output is ASCII, so any code page can show it."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from adversary.values import exact_and_decimal

if TYPE_CHECKING:
    from rich.console import Console

__all__ = ["console", "exact_and_decimal", "print_json", "printable", "progress"]


def console(stderr: bool = False) -> "Console":
    """A console on which a plain str is never markup. Style with rich.text.Text."""
    from rich.console import Console

    class PipeAware(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    return PipeAware(stderr=stderr, markup=False, highlight=False, emoji=False)


def printable(text: object) -> str:
    """A user's text with control characters spelled out, so that it cannot steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def print_json(report: dict[str, Any]) -> None:
    print(json.dumps(report))


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Callable[[int, str], None]]:
    """Yields `update(done, note)`. Shown on standard error, if that is a terminal, and erased at the end."""
    if not sys.stderr.isatty():
        yield lambda done, note: None
        return
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=16),
        TimeElapsedColumn(),
        TextColumn("{task.fields[note]}", markup=False),
        console=console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(label, total=total, note="")
        yield lambda done, note: bar.update(task, completed=done, note=note)
