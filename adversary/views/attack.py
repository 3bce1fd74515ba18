"""The reports of `attack` and `search --against`."""

import shlex
import textwrap

from rich.text import Text

from adversary.algorithms import parse_builtin
from adversary.api.search_against import AgainstResult
from adversary.attacks.result import AttackResult
from adversary.values import exact_and_decimal
from adversary.views.terminal import console, printable
from proofs.bounds import upper_bound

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
    if proved := _proved(result.algorithm, result.k, result.model):
        out.print(f"\n{proved}")


def print_against(result: AgainstResult) -> None:
    out, name = console(), printable(result.against)
    out.print(f"A bad game for {name} at k = {result.k}: {exact_and_decimal(result.ratio)}", style="bold")
    figures = f"OPT {result.opt:,}, ALG {result.alg:,}, {result.events:,} events"
    out.print(f"Played and refereed: {figures}, {result.model} model.")
    extent = "all" if result.complete else "the first"
    limits = f"--max-matched {result.max_matched} --max-runs {result.max_runs}"
    ending = ", stopped early." if result.stopped else "."
    out.print(f"Searched {extent} {result.strings:,} strings with {limits}{ending}")
    if result.construction == result.trap:
        out.print(
            f"The search reached {exact_and_decimal(result.search_ratio)}, so this game is {result.trap}."
        )
    elif result.trap_ratio:
        out.print(f"{result.trap} reaches {exact_and_decimal(result.trap_ratio)}.")
    if result.theorem2:
        verb = "passes" if result.above_theorem2 else "does not pass"
        out.print(f"This {verb} Theorem 2 as stated, {exact_and_decimal(result.theorem2)}.")
    if line := _proved(result.against, result.k, result.model):
        out.print(line)
    out.print("It is one game against one algorithm: no bound on others, and a worse one may exist.")
    saved = f"Saved: adversary show {printable(shlex.quote(result.trace))}" if result.trace else None
    out.print(saved or "Add -o FILE to save the game.", soft_wrap=True)


def _proved(algorithm: str, k: int, model: str) -> str | None:
    name, parameters = parse_builtin(algorithm) or ("", {})
    bound = None if "table" in parameters else upper_bound(name, k, model, **parameters)
    if bound is None:
        return None
    return f"The ratio proved for {printable(algorithm)} is {float(bound):.4f} ({bound.source})."
