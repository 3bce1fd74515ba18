"""`search --upper`."""

import argparse

from adversary.api.search_upper import search_upper
from adversary.commands.free_name import free_name
from adversary.commands.options import row_limit
from adversary.views.terminal import print_json, progress

DEFAULT_ROWS = 40


def run(args: argparse.Namespace) -> int:
    rows = row_limit("--rows", args.rows, DEFAULT_ROWS)
    with progress("searching", args.walks) as update:
        result = search_upper(
            args.k,
            kind=args.kind,
            walks=args.walks,
            seed=args.seed,
            time_limit=args.time_limit,
            output=args.output,
            progress=lambda walks, ratio: update(walks, f"{float(ratio):.4f}, {walks:,} walks"),
        )
    if not result.file and not result.command:
        # No command finds this one again, so it is kept even unasked.
        result = result.save(free_name(f"prices-k{result.k}"))
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.prices import print_prices

        print_prices(result, rows)
    return 130 if result.interrupted else 0
