import argparse

from adversary.api.search import check_options
from adversary.api.search_lower import search_lower
from adversary.commands.free_name import free_name
from adversary.commands.options import row_limit
from adversary.views.terminal import print_json, progress
from strings_game.search import task as tasks

DEFAULT_ROWS = 30
LIMITS = ("max_matched", "max_runs", "max_jumps", "walks", "seed", "memory")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", type=int, required=True, help="the budget of flips for each edge")
    parser.add_argument("--model", help="arrival, or limited departures (default: limited)")
    parser.add_argument("-o", "--output", metavar="FILE", help="save the certificate, price table or game")
    parser.add_argument(
        "--max-matched",
        type=int,
        metavar="M",
        help=f"find the best ratio over strings of at most M <= {tasks.MAX_MATCHED} matched edges",
    )
    parser.add_argument("--max-runs", type=int, metavar="R", help="merge at most R pieces into a string")
    parser.add_argument(
        "--max-jumps",
        type=int,
        metavar="J",
        help="with arrivals alone: at most J steps above 1 on each side of a string's peak (default: 1)",
    )
    parser.add_argument("--kind", help="with --upper: price by vertex, edge or owner (default: by k)")
    other = parser.add_argument_group("other searches").add_mutually_exclusive_group()
    other.add_argument("--upper", action="store_true", help="find a price table, which proves an upper bound")
    other.add_argument(
        "--rules", metavar="FILE", help="use only the rules of a strategy file, or of a theorem"
    )
    other.add_argument(
        "--against",
        metavar="ALGORITHM",
        help="make a bad game for one algorithm: a name, FILE.py:NAME or exec:COMMAND",
    )
    effort = parser.add_argument_group("effort")
    effort.add_argument("--walks", type=int, metavar="N", help="end after N walks, best ratio or not")
    effort.add_argument("--seed", type=int, help="seed of the walks (default: 0)")
    effort.add_argument("--time-limit", type=float, metavar="SECONDS", help="end then, with the best so far")
    effort.add_argument(
        "--memory", type=int, metavar="MB", help=f"keep to this (default: {tasks.DEFAULT_MEMORY})"
    )
    parser.add_argument(
        "--rows", metavar="N", help=f"print N of the rules, or `all` (default: {DEFAULT_ROWS})"
    )


def run(args: argparse.Namespace) -> int:
    limits = {name: getattr(args, name) for name in LIMITS}
    others = {"rules": args.rules, "upper": args.upper or None, "against": args.against}
    check_options(args.model, args.time_limit, kind=args.kind, rows=args.rows, **others, **limits)
    if args.upper:
        from adversary.commands import search_upper

        return search_upper.run(args)
    if args.against is not None:
        from adversary.commands import search_against

        return search_against.run(args)
    rows = row_limit("--rows", args.rows, DEFAULT_ROWS)
    with progress("searching", args.walks) as update:
        result = search_lower(
            args.k,
            model=args.model,
            rules=args.rules,
            time_limit=args.time_limit,
            output=args.output,
            progress=lambda now: update(now.walks, _note(now)),
            **limits,
        )
    if result.certificate and not result.file and not result.command:
        # No command finds this one again, so it is kept even unasked.
        result = result.save(free_name(f"certificate-k{result.k}"))
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.search import print_search

        print_search(result, rows)
    return 130 if result.interrupted else 0 if result.certificate else 1


def _note(now: tasks.Progress) -> str:
    counts = [
        f"{count:,} {what}" for count, what in ((now.walks, "walks"), (now.strings, "strings")) if count
    ]
    return ", ".join([f"{float(now.ratio):.4f}", *counts])
