"""What a search found: its rules as a table, and its ratio beside the other bounds."""

import shlex
from collections import defaultdict
from fractions import Fraction
from typing import Any, NamedTuple

from rich.console import Console
from rich.text import Text

from adversary.views.strings import flow, listed, result, short
from adversary.views.terminal import console, exact_and_decimal, printable
from proofs.bounds import best_upper_bound, lower_bound
from strings_game.models import LIMITED
from strings_game.moves import Move
from strings_game.records import record_ratio
from strings_game.search.task import Found, Proof, Task
from strings_game.strings import START, canonical
from strings_game.unrolling import certificate_moves

STRING_WIDTH = 26


class Report(NamedTuple):
    """`task` is None for a search of given rules. `command` is None if no command finds the same again."""

    k: int
    task: Task | None
    found: Found
    command: str | None
    file: str | None

    def json(self) -> dict[str, Any]:
        proof, record = self.found.proof, record_ratio(self.k)
        return {
            "k": self.k,
            "ratio": str(proof.ratio if proof else 1),
            "model": LIMITED,
            "valid": proof is not None,
            "ending": self.found.ending,
            "max_matched": self.task and self.task.max_matched,
            "max_runs": self.task and self.task.max_runs,
            "walks": self.found.walks,
            "strings": self.found.strings,
            "steps": len(proof.certificate["steps"]) if proof else 0,
            "paper": str(lower_bound(self.k, LIMITED)),
            "record": record and str(record),
            "command": self.command,
            "file": self.file,
        }


def print_search(report: Report, rows: int | None) -> None:
    out, k, proof = console(), report.k, report.found.proof
    if proof is None:
        out.print(f"At k = {k} these rules prove no ratio above 1: none leads from 0 to a blocked string.")
        return
    _print_rules(out, proof, k, rows)
    finding = f"At k = {k}, with limited departures, no algorithm is below {exact_and_decimal(proof.ratio)}."
    out.print(finding, style="bold green")
    out.print(f"Its certificate has been checked. {_extent(report)}\n")
    paper, record, upper = lower_bound(k, LIMITED), record_ratio(k), best_upper_bound(k, LIMITED)
    out.print(f"  the paper's lower bound  {float(paper):.4f}  {_compared(proof.ratio, paper)}")
    if record:
        out.print(f"  the shipped record       {float(record):.4f}  {_compared(proof.ratio, record)}")
    out.print(f"  the least upper bound    {float(upper.bound):.4f}  proved for {upper.algorithm}\n")
    if upper.bound < proof.ratio:
        out.print("THIS IS ABOVE A PROVED UPPER BOUND, so one of the two is wrong.", style="bold red")
    if report.file:
        out.print(f"Saved. To play it: adversary play {printable(shlex.quote(report.file))}", soft_wrap=True)
    else:
        out.print(f"To save it: {printable(report.command)} -o FILE", soft_wrap=True)


def _compared(ratio: Fraction, other: Any) -> str:
    return f"this is {'higher' if other < ratio else 'lower' if other > ratio else 'the same'}"


def _extent(report: Report) -> str:
    task, found = report.task, report.found
    if task is None:
        return "These rules prove no more."
    limits = f"--max-matched {task.max_matched}" + (f" --max-runs {task.max_runs}" if task.max_runs else "")
    if found.ending == "optimal":
        return f"Nothing within {limits} is better."
    cause = {
        "walks": f"ended after {found.walks:,} walks",
        "memory": f"reached its memory budget of {task.memory:,} MB",
        "stopped": f"was stopped after {found.walks:,} walks",
    }
    return f"The search {cause[found.ending]}, so there may be a better one within {limits}."


def _in_order_of_play(proof: Proof) -> list[Move]:
    """Each string's rules, as a game from the string 0 first meets them. A later step is played earlier."""
    by_string = defaultdict(list)
    for move in reversed(certificate_moves(proof.certificate)):
        by_string[canonical(move.string)].append(move)
    strings, moves = [START], []
    for string in strings:
        for move in by_string.pop(string, []):
            moves.append(move)
            strings += map(canonical, move.results)
    return moves


def _print_rules(out: Console, proof: Proof, k: int, rows: int | None) -> None:
    moves = _in_order_of_play(proof)
    shown = moves[:rows]
    if not shown:
        return
    width = min(STRING_WIDTH, max(len("string"), *(len(short(move.string)) for move in shown)))
    out.print(f"{'string':<{width}}  surplus  answer to its augmentation", style="bold")
    previous = None
    for move in shown:
        string = canonical(move.string)
        words = [result(canonical(each), k) for each in move.results]
        words += [Text(f"retire {len(move.retired)}", "dim")] if move.retired else []
        name, surplus = (
            (short(string), f"{float(proof.surplus[string]):.3f}") if string != previous else ("", "then")
        )
        if len(name) > width:
            out.print(name, style="cyan", soft_wrap=True)
            name = ""
        lines = flow([[word] for word in listed(words)], max(20, out.width - width - 11))
        out.print(Text.assemble((name.ljust(width), "cyan"), f"  {surplus:>7}  ", lines[0]), soft_wrap=True)
        for line in lines[1:]:
            out.print(Text(" " * (width + 11)) + line, soft_wrap=True)
        previous = string
    if len(shown) < len(moves):
        out.print(f"... and {len(moves) - len(shown):,} more rules; `--rows all` prints them.")
    out.print(
        "* is blocked. The surplus is the OPT - ratio * ALG that a string guarantees.\n"
        "Of a string's several answers, `then` marks those for later in the game.\n",
        style="dim",
    )
