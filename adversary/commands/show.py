import argparse
import sys
from contextlib import nullcontext

from adversary.figures import GameFigures, add_figure_options, requested_figures
from adversary.files import check_outputs
from adversary.game import Dealer
from adversary.notes import Billing
from adversary.options import add_view_options
from adversary.replaying import referee_again
from adversary.result import jsonable
from adversary.terminal import print_json, printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a file saved with --trace")
    add_figure_options(parser)
    add_view_options(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs((path for _, path in requested_figures(args)), [args.trace])
    seen: list[tuple[Billing, GameFigures]] = []
    view = None
    if not args.json:
        from adversary.views.game import GameView

        view = GameView(args)

    def watch(dealer: Dealer, bill: Billing) -> None:
        seen.append((bill, GameFigures(args, dealer.referee, bill.target)))
        if view:
            view.watch(dealer, bill)

    with view.showing() if view else nullcontext():
        result = referee_again(args.trace, watch)
    [(bill, figures)] = seen
    figures.save()
    if result.mismatch:
        print(f"adversary: {printable(result.mismatch)}", file=sys.stderr)
    if view:
        view.conclude(result, result.reason, result.finished)
    else:
        print_json(result.json() | {key: jsonable(value) for key, value in bill._asdict().items()})
    return int(bool(result.mismatch) or (result.finished and bill.is_refuted_by(result.ratio)))
