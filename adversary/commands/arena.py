import argparse
import json
import os
from contextlib import closing
from pathlib import Path

from adversary.algorithms import BUILTINS, open_algorithm, parse_builtin
from adversary.arenas.bouts import COPIES, Bout, Failure, Outcome, Settings, hold_all, schedule
from adversary.arenas.standings import standings, to_csv
from adversary.commands.options import ALGORITHM_HELP, add_game_length_options, add_seed_and_timeout
from adversary.constructions import MAX_K
from adversary.errors import InputError
from adversary.files import check_outputs, write_text
from adversary.games.result import GameResult
from adversary.values import whole_number
from adversary.views.terminal import print_json, progress

DEFAULT_K = 10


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
        "--also",
        action="append",
        default=[],
        metavar="FILE",
        help="a strategy file or certificate to play as well",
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
        default=os.cpu_count() or 1,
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
    from adversary.views.arena import print_arena, print_warnings

    bouts = _bouts(args)
    outcomes: dict[Bout, Outcome] = {}
    with (
        progress("arena", len(bouts)) as update,
        closing(hold_all(bouts, whole_number("--jobs", args.jobs, 1))) as games,
    ):
        for bout, outcome in games:
            outcomes[bout] = outcome
            update(len(outcomes), f"{len(outcomes)} of {len(bouts)} games")
    rows = standings(bouts, outcomes)
    results = [(bout, outcomes[bout]) for bout in bouts]
    report = {
        "rows": [row.json() for row in rows],
        "games": [
            result.json() | {"copies": bout.copies, "command": bout.command}
            for bout, result in results
            if isinstance(result, GameResult)
        ],
    }
    for path in args.output:
        write_text(
            path, to_csv(rows) if path.lower().endswith(".csv") else json.dumps(report, indent=1) + "\n"
        )
    if args.json:
        print_json(report)
    else:
        print_arena(rows, args.copies)
    print_warnings(rows)
    return max(
        row.outcome.status if isinstance(row.outcome, Failure) else int(bool(row.excess)) for row in rows
    )


def _bouts(args: argparse.Namespace) -> list[Bout]:
    """The games to play, once all that can be refused without running a user's code has been."""
    algorithms = list(dict.fromkeys(args.algorithm or (name for name in BUILTINS if name != "human")))
    if "human" in algorithms:
        raise InputError("the arena has no prompt: play `human` with `adversary play`")
    for spec in algorithms:
        if ":" not in spec or parse_builtin(spec):
            with open_algorithm(spec, timeout=args.timeout):
                pass
    for path in args.output:
        if Path(path).suffix.lower() not in (".csv", ".json"):
            raise InputError(f"cannot tell the format of {path}: end its name in .csv or .json")
    check_outputs(args.output, args.also)
    ks = [whole_number("k", k, 1, MAX_K) for k in dict.fromkeys(args.k or [DEFAULT_K])]
    settings = Settings(args.epsilon, args.seed, args.timeout, args.max_events)
    copies = None if args.copies is None else whole_number("--copies", args.copies, 2)
    return schedule(algorithms, ks, list(dict.fromkeys(args.also)), copies, settings)
