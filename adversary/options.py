"""Options that several commands share, and the checks of their values."""

import argparse
import re
import sys
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from fractions import Fraction

from adversary.algorithms import DEFAULT_TIMEOUT
from adversary.errors import InputError

MAX_EVENTS = 5_000_000
DEFAULT_ROWS = 40
ALGORITHM_HELP = "a name from `adversary list`, FILE.py:NAME, MODULE:NAME or exec:COMMAND"


def add_algorithm_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-a", "--algorithm", default="greedy", help=f"{ALGORITHM_HELP} (default: greedy)")
    add_seed_and_timeout(parser)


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
        default=MAX_EVENTS,
        metavar="N",
        help=f"refuse a game that could be longer (default: {MAX_EVENTS:,})",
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


def quiet_if_json(args: argparse.Namespace) -> AbstractContextManager[object]:
    """Under --json, what an algorithm prints goes to standard error."""
    return redirect_stdout(sys.stderr) if args.json else nullcontext()


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}")
    return value


def fraction(name: str, value: str | float | Fraction) -> Fraction:
    """The exact value of 0.01, 1e-2 or 1/100. A float counts as the decimal that it prints as."""
    text = str(value).strip()
    # Fraction itself would spend minutes on 1e-999999999.
    if len(text) > 100 or not re.fullmatch(r"[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?)", text):
        raise InputError(f"{name} must be a number such as 0.01 or 1/100, not {text[:100]!r}")
    return Fraction(text)
