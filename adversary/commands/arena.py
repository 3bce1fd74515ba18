import argparse

from adversary.algorithms import source_files
from adversary.api.arena import DEFAULT_K, arena
from adversary.arenas.pairings import COPIES
from adversary.arenas.report import check_table_path
from adversary.arenas.short_attacks import DEFAULT_SECONDS
from adversary.commands.options import ALGORITHM_HELP, add_game_length_options, add_seed_and_timeout
from adversary.files import check_outputs
from adversary.views.terminal import print_json, progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-a",
        "--algorithm",
        action="append",
        help=f"{ALGORITHM_HELP}; repeat for more (default: the built-in ones)",
    )
    parser.add_argument(
        "-k", action="append", type=int, help=f"a budget; repeat for more (default: {DEFAULT_K})"
    )
    parser.add_argument(
        "--model",
        action="append",
        metavar="M",
        help="arrival, limited or full; repeat for more (default: all)",
    )
    parser.add_argument(
        "--also",
        action="append",
        default=[],
        metavar="FILE",
        help="play this too: a strategy file, certificate, trace, graph file or FILE.py:NAME",
    )
    parser.add_argument(
        "--attack",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help=f"attack each algorithm so long in each model, 0 for not at all (default: {DEFAULT_SECONDS:g})",
    )
    parser.add_argument(
        "--traces", metavar="FOLDER", help="save the attacks' games here (default: a temporary folder)"
    )
    parser.add_argument(
        "--copies",
        type=int,
        metavar="N",
        help=f"copies for the asymptotic rows (default: {COPIES}, or fewer of a long game)",
    )
    add_game_length_options(parser)
    add_seed_and_timeout(parser)
    parser.add_argument(
        "-j",
        "--jobs",
        type=int,
        metavar="N",
        help="games at a time (default: one for each core)",
    )
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="write a .csv or .json file; repeat for both",
    )


def run(args: argparse.Namespace) -> int:
    for path in args.output:
        check_table_path(path)
    specs = [*args.also, *(args.algorithm or ())]
    check_outputs(args.output, [*args.also, *(path for spec in specs for path in source_files(spec))])
    with progress("arena", 100) as update:
        result = arena(
            args.algorithm,
            args.k or DEFAULT_K,
            model=args.model,
            also=list(dict.fromkeys(args.also)),
            attack=args.attack,
            traces=args.traces,
            copies=args.copies,
            epsilon=args.epsilon,
            seed=args.seed,
            timeout=args.timeout,
            max_events=args.max_events,
            jobs=args.jobs,
            progress=lambda what, done, total: update(100 * done // total, f"{done} of {total} {what}"),
        )
    for path in args.output:
        result.save(path)
    from adversary.views.arena import print_arena, print_warnings

    if args.json:
        print_json(result.json())
    else:
        print_arena(result, args.copies)
    print_warnings(result)
    return result.status
