"""adversary table: the paper's Table 1, computed, with its correction and the records."""

import argparse

from adversary.errors import InputError
from adversary.values import whole_number
from adversary.views.terminal import print_json
from proofs.overview import row, takeovers

DEFAULT_LAST = 22
MAX_K = 1000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", type=int, action="append", help="only this budget; may be repeated")
    parser.add_argument("--max-k", type=int, metavar="K", help=f"the last budget (default: {DEFAULT_LAST})")
    parser.add_argument("--all", action="store_true", help="every k from 1, not only even k from 4")
    parser.add_argument("--exact", action="store_true", help="show fractions and roots, not decimals")
    parser.add_argument("--figure", metavar="FILE", help="plot the bounds: .svg, .png, .pdf or .tex")


def run(args: argparse.Namespace) -> int:
    ks = _budgets(args)
    if args.figure is not None:
        from adversary.figures.bounds import save_bounds_figure

        save_bounds_figure(args.figure, ks)
    rows = [row(k) for k in ks]
    if args.json:
        print_json({"rows": [each.json() for each in rows], "amp_takes_over": takeovers()})
    else:
        from adversary.views.table import show_table

        show_table(rows, takeovers(), args.exact)
    return 0


def _budgets(args: argparse.Namespace) -> list[int]:
    if args.k:
        if args.all or args.max_k is not None:
            raise InputError("-k names the budgets itself, so it cannot go with --all or --max-k")
        return sorted({whole_number("k", k, 1, MAX_K) for k in args.k})
    first, step = (1, 1) if args.all else (4, 2)
    last = DEFAULT_LAST if args.max_k is None else whole_number("--max-k", args.max_k, first, MAX_K)
    return list(range(first, last + 1, step))
