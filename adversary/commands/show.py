import argparse
import sys
from contextlib import nullcontext

from adversary.api.replay import referee_again
from adversary.commands.figure_options import add_figure_options, check_rules, requested_figures, save_figures
from adversary.commands.options import add_view_options, view_options
from adversary.engine.dealer import Dealer
from adversary.engine.notes import GameHeader
from adversary.files import check_outputs
from adversary.values import jsonable
from adversary.views.terminal import print_json, printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a file saved with --trace")
    add_figure_options(parser)
    add_view_options(parser)


def run(args: argparse.Namespace) -> int:
    requested = requested_figures(args)
    check_outputs((path for _, path in requested), [args.trace])
    check_rules(requested)
    seen: list[GameHeader] = []
    view = None
    if not args.json:
        from adversary.views.game import GameView

        view = GameView(*view_options(args), saved=True)

    def watch(dealer: Dealer, header: GameHeader) -> None:
        seen.append(header)
        if view:
            view.watch(dealer, header)

    with view.showing() if view else nullcontext():
        result = referee_again(args.trace, watch, keep=bool(requested))
    [header] = seen
    save_figures(result, requested, header.target)
    if result.mismatch:
        print(f"adversary: {printable(result.mismatch)}", file=sys.stderr)
    if view:
        view.conclude(result, result.reason, result.finished)
    else:
        claims = header._asdict() | {"bound_status": header.bound_status}
        print_json(result.json() | {key: jsonable(value) for key, value in claims.items()})
    return int(bool(result.mismatch) or (result.finished and header.is_refuted_by(result.ratio)))
