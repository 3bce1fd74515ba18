"""Options that several commands share."""

import argparse
import sys
from contextlib import AbstractContextManager, nullcontext, redirect_stdout

from adversary.algorithms import DEFAULT_TIMEOUT
from adversary.engine.dealer import MAX_GAME_EVENTS
from adversary.errors import InputError

DEFAULT_ROWS = 40
ALGORITHM_HELP = "a name from `adversary list`, FILE.py:NAME, MODULE:NAME or exec:COMMAND"


def add_algorithm_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-a", "--algorithm", default="greedy", help=f"{ALGORITHM_HELP} (default: greedy)")
    add_seed_and_timeout(parser)


def add_model_option(parser: argparse.ArgumentParser, default: str) -> None:
    """`default` is only described: the option's value is None unless it is given."""
    parser.add_argument(
        "--model",
        metavar="M",
        help=f"arrival, limited or full: no edge, an unmatched one or any may depart (default: {default})",
    )


def add_seed_and_timeout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="seed of the random algorithms (default: 0)")
    parser.add_argument(
        "--timeout",
        type=float,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help=f"time for each reply of your own algorithm, 0 for no limit (default: {DEFAULT_TIMEOUT:g})",
    )


def add_game_length_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--epsilon",
        metavar="E",
        help="end at a ratio of at least the bound minus E, as in 0.01 or 1/100 "
        "(default: about a tenth of what the bound has above 1)",
    )
    parser.add_argument(
        "--max-events",
        type=int,
        default=MAX_GAME_EVENTS,
        metavar="N",
        help=f"refuse a game that could be longer (default: {MAX_GAME_EVENTS:,})",
    )


def add_view_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what to print")
    group.add_argument("--events", action="store_true", help="every edge event, with the algorithm's reply")
    group.add_argument("--paths", action="store_true", help="the new paths, drawn with their matched edges")
    group.add_argument("-v", "--verbose", action="store_true", help="both of these, for all moves")
    group.add_argument(
        "--moves",
        metavar="N",
        help=f"print the first N moves, or `all` (default: {DEFAULT_ROWS}, or all with the options above)",
    )


def view_options(args: argparse.Namespace, every_row: bool = False) -> tuple[int | None, bool, bool]:
    """How many rows to print, and whether with events and with paths."""
    events, paths = args.events or args.verbose, args.paths or args.verbose
    default = None if events or paths or every_row else DEFAULT_ROWS
    return row_limit("--moves", args.moves, default), events, paths


def row_limit(option: str, text: str | None, default: int | None) -> int | None:
    """The value of an option such as --rows: a number, or None for `all`."""
    if text is None:
        return default
    if text == "all":
        return None
    if not text.isdecimal() or len(text) > 9:
        raise InputError(f"{option} must be a whole number or `all`, not {text[:40]!r}")
    return int(text)


def quiet_if_json(args: argparse.Namespace) -> AbstractContextManager[object]:
    """Under --json, what an algorithm prints goes to standard error."""
    return redirect_stdout(sys.stderr) if args.json else nullcontext()
