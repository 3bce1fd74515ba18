"""`search --against`."""

import argparse

from adversary.api.search_against import search_against
from adversary.views.terminal import print_json, progress


def run(args: argparse.Namespace) -> int:
    with progress("searching") as update:
        result = search_against(
            args.k,
            args.against,
            model=args.model,
            max_matched=args.max_matched,
            max_runs=args.max_runs,
            time_limit=args.time_limit,
            output=args.output,
            progress=lambda done, note: update(0, note),
        )
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.attack import print_against

        print_against(result)
    return 130 if result.interrupted else 0
