"""The report of an attack."""

import textwrap

from rich.text import Text

from adversary.attacks.result import AttackResult
from adversary.views.terminal import console, printable

LEGEND = "(v) is a vertex, -t- an edge of type t, =t= a matched edge, * a blocked one."


def print_attack(result: AttackResult) -> None:
    out = console()
    out.print(Text(printable(result.headline), "bold red" if result.fault else "bold"), soft_wrap=True)
    for name, lines in result.sections():
        out.print()
        out.print(Text(name, "bold cyan"))
        for line in [*lines, LEGEND] if name == "Paths left" else lines:
            text = f"  {printable(line)}"
            if name != "Replay":
                text = textwrap.fill(text, out.width, subsequent_indent="    ", break_on_hyphens=False)
            styled = Text(text, "dim" if line == LEGEND else "")
            styled.highlight_regex(r"^  blocked|\d+\*", "red")
            styled.highlight_regex("^  ignored", "yellow")
            out.print(styled, soft_wrap=True)
