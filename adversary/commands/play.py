import argparse
import sys
from contextlib import nullcontext

from adversary.commands.figure_options import add_figure_options, check_rules, requested_figures, save_figures
from adversary.commands.options import (
    add_algorithm_options,
    add_game_length_options,
    add_model_option,
    add_view_options,
    quiet_if_json,
    view_options,
)
from adversary.constructions import CONSTRUCTIONS, input_files, prepare
from adversary.engine.dealer import Dealer
from adversary.errors import AlgorithmError
from adversary.files import check_outputs
from adversary.games.prepared import header_for, play_prepared
from adversary.views.terminal import print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "construction",
        metavar="CONSTRUCTION",
        help=f"{', '.join(CONSTRUCTIONS)}, a strategy file, a certificate, a trace to play again, "
        "or FILE.py:NAME for an adversary in Python",
    )
    parser.add_argument("-k", type=int, help="the budget of each edge (default: one that fits)")
    add_algorithm_options(parser)
    add_model_option(parser, "the construction's own; limited for FILE.py:NAME")
    add_game_length_options(parser)
    parser.add_argument("--copies", type=int, default=1, metavar="N", help="play N disjoint copies together")
    parser.add_argument("--size", type=int, metavar="N", help="greedy-trap's n, in place of --epsilon")
    parser.add_argument("--trace", metavar="FILE", help="save the game, for `adversary show`")
    add_figure_options(parser)
    add_view_options(parser)


def run(args: argparse.Namespace) -> int:
    requested = requested_figures(args)
    outputs = [args.trace, *(path for _, path in requested)]
    check_outputs(outputs, input_files(args.construction, args.algorithm))
    game = prepare(
        args.construction,
        args.algorithm,
        k=args.k,
        model=args.model,
        epsilon=args.epsilon,
        copies=args.copies,
        size=args.size,
        max_events=args.max_events,
    )
    header = header_for(game, args.construction, args.algorithm, args.copies)
    check_rules(requested, game.rules)
    started: list[Dealer] = []
    view = None
    if not args.json:
        from adversary.views.game import GameView

        view = GameView(*view_options(args, every_row=args.algorithm == "human"))

    def watch(dealer: Dealer) -> None:
        started.append(dealer)
        if view:
            view.watch(dealer, header)

    try:
        with view.showing() if view else nullcontext(), quiet_if_json(args):
            result = play_prepared(
                game, header, args.algorithm, args.seed, args.timeout, args.trace, watch, keep=bool(requested)
            )
    except (AlgorithmError, KeyboardInterrupt):
        if args.trace and started:
            print(f"The game so far is saved in {args.trace}.", file=sys.stderr)
        raise
    save_figures(result, requested)
    if view:
        view.conclude(result, result.reason)
    else:
        print_json(result.json())
    return int(header.is_refuted_by(result.ratio))
