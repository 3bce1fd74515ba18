"""`adversary attack`: find the worst game of one algorithm."""

import argparse
import os
from itertools import count

from adversary.algorithms import source_files
from adversary.api.attack import DEFAULT_SECONDS, attack
from adversary.commands.figure_options import add_figure_options, check_rules, requested_figures, save_figures
from adversary.commands.options import add_algorithm_options, add_model_option
from adversary.files import check_outputs
from adversary.views.terminal import print_json, progress


def configure(parser: argparse.ArgumentParser) -> None:
    add_algorithm_options(parser)
    parser.add_argument("-k", type=int, required=True, help="how often each edge may be flipped")
    add_model_option(parser, "limited")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"end by then, with the best so far, as Ctrl-C does (default: {DEFAULT_SECONDS:g})",
    )
    parser.add_argument(
        "--work",
        type=int,
        metavar="EVENTS",
        help="end after so many events, with the same result on any machine",
    )
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help="use N cores (default: all)")
    parser.add_argument(
        "-o",
        "--output",
        "--trace",
        metavar="TRACE",
        help="save the game here (default: attack.jsonl, or the next free name)",
    )
    parser.add_argument("--asymptotic-trace", metavar="TRACE", help="save the game of many copies too")
    add_figure_options(parser)


def run(args: argparse.Namespace) -> int:
    requested = requested_figures(args)
    check_rules(requested)
    trace = args.output or _free_name()
    outputs = [trace, args.asymptotic_trace, *(path for _, path in requested)]
    check_outputs(outputs, source_files(args.algorithm))
    with progress("attacking", 100) as update:
        result = attack(
            args.algorithm,
            args.k,
            model=args.model or "limited",
            time_limit=args.time_limit,
            work=args.work,
            seed=args.seed,
            timeout=args.timeout,
            trace=trace,
            asymptotic_trace=args.asymptotic_trace,
            jobs=args.jobs,
            progress=lambda done, note: update(round(100 * done), note),
        )
    save_figures(result, requested)
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.attack import print_attack

        print_attack(result)
    return 3 if result.fault else 130 if result.interrupted else 0


def _free_name() -> str | None:
    """A game that took a while to find is kept even unasked, where that can be done."""
    names = (f"attack-{number}.jsonl" if number > 1 else "attack.jsonl" for number in count(1))
    return next(name for name in names if not os.path.lexists(name)) if os.access(".", os.W_OK) else None
