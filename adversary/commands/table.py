"""`adversary table`: the best lower and upper bounds for each k, beside the paper's."""

import argparse

from adversary.api.table import DEFAULT_LAST, MAX_LISTED, table
from adversary.views.terminal import print_json
from proofs.overview import MAX_K


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-k", type=int, action="append", help="only this budget; may be repeated")
    add(
        "--max-k",
        type=int,
        metavar="K",
        help=f"the last budget, at most {MAX_K:,}; above {MAX_LISTED:,} the rows thin out "
        f"(default: {DEFAULT_LAST})",
    )
    add("--all", action="store_true", help="every k from 1, not only even k from 4")
    add("--details", action="store_true", help="the bound of each construction and algorithm")
    add("--exact", action="store_true", help="show fractions and roots, not decimals")
    add("--figure", metavar="FILE", help="plot the bounds: .svg, .png, .pdf or .tex")


def run(args: argparse.Namespace) -> int:
    result = table(args.k, max_k=args.max_k, all=args.all, figure=args.figure)
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.table import show_details, show_table

        (show_details if args.details else show_table)(result.rows, args.exact)
    return 0
