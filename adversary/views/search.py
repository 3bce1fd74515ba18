"""What a search found: its rules as a table, and its ratio beside the other bounds."""

import shlex
from collections import defaultdict
from typing import Any

from rich.console import Console
from rich.text import Text

from adversary.api.search_lower import SearchResult
from adversary.views.strings import flow, listed, result, short
from adversary.views.terminal import console, exact_and_decimal, printable
from proofs.bounds import best_upper_bound, lower_bound
from strings_game.models import ARRIVAL
from strings_game.moves import Move
from strings_game.records import record_ratio
from strings_game.search.task import Proof
from strings_game.strings import START, canonical, walls
from strings_game.unrolling import certificate_moves

STRING_WIDTH = 26


def print_search(report: SearchResult, rows: int | None) -> None:
    out, k, proof = console(), report.k, report.found.proof
    if proof is None:
        out.print(f"At k = {k} these rules prove no ratio above 1: none leads from 0 to a blocked string.")
        return
    _print_rules(out, proof, k, rows)
    model = "arrivals alone" if report.model == ARRIVAL else "limited departures"
    out.print(
        f"At k = {k}, with {model}, no deterministic algorithm is below {exact_and_decimal(proof.ratio)}.",
        style="bold green",
    )
    out.print(f"Its certificate has been checked. {_extent(report)}\n")
    _print_bounds(out, report)
    if report.file:
        out.print(f"Saved. To play it: adversary play {printable(shlex.quote(report.file))}", soft_wrap=True)
    else:
        out.print(f"To save it: {printable(report.command)} -o FILE", soft_wrap=True)


def _print_bounds(out: Console, report: SearchResult) -> None:
    """The other bounds for this k and model in rising order, with the one just found among them."""
    k, model = report.k, report.model
    record, upper = record_ratio(k, model), best_upper_bound(k, model)
    lower: list[tuple[Any, str]] = [(lower_bound(k, model), "the paper's lower bound")]
    if record:
        lower.append((record, "the shipped record"))
    lower.append((report.ratio, "this search"))
    for ratio, name in sorted(lower, key=lambda row: float(row[0])):
        out.print(f"  {float(ratio):.4f}  {name}", style="bold" if name == "this search" else None)
    out.print(f"  {float(upper.bound):.4f}  the least upper bound, proved for {upper.algorithm}\n")
    if upper.bound < report.ratio:
        out.print("THIS IS ABOVE A PROVED UPPER BOUND, so one of the two is wrong.", style="bold red")


def _extent(report: SearchResult) -> str:
    task, found = report.task, report.found
    if task is None:
        return "These rules prove no more."
    limits = " ".join(f"{option} {value}" for option, value in task.limits().items())
    if task.model == ARRIVAL:
        limits += ", without merges,"
    if found.ending == "optimal":
        return f"Nothing within {limits} is better."
    cause = {
        "walks": f"ended after {found.walks:,} walks",
        "memory": f"reached its memory budget of {task.memory:,} MB",
        "stopped": f"was stopped after {found.walks:,} walks" if found.walks else "was stopped",
    }
    return f"The search {cause[found.ending]}, so there may be a better one within {limits.rstrip(',')}."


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
    if any(any(walls(string)) for move in shown for string in move.results):
        out.print("| is a wall: the next answer retires the edge at that end.", style="dim")
    out.print(
        "* is blocked. The surplus is the OPT - ratio * ALG that a string guarantees.\n"
        "Of a string's several answers, `then` marks those for later in the game.\n",
        style="dim",
    )
