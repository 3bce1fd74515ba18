"""The figure options of the commands that referee a game."""

import argparse
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path

from adversary.engine.dealer import Rules
from adversary.errors import InputError
from adversary.figures.output import check_figure_path, is_dot
from adversary.games.result import NO_RULES, Result

KINDS = ("graph", "ratio", "rules")


def add_figure_options(parser: argparse.ArgumentParser, default: str = "graph") -> None:
    parser.add_argument(
        "--figure",
        action="append",
        metavar="[KIND:]FILE",
        help="draw to a .svg, .png, .pdf, .dot or .tex (TikZ) file; repeat for more, "
        "as in --figure graph:a.svg --figure ratio:b.pdf",
    )
    parser.add_argument(
        "--draw",
        action="append",
        choices=KINDS,
        help=f"the KIND of a figure that names none: the final graph, the ratio over time, "
        f"or the adversary's rules (default: {default})",
    )
    parser.set_defaults(default_drawing=default)


def requested_figures(args: argparse.Namespace) -> list[tuple[str, str]]:
    """The kind and path of each figure, or InputError if one could not be written."""
    draw = set(args.draw or ())
    if draw and not args.figure:
        raise InputError("--draw needs a file to draw to: add --figure FILE")
    if len(draw) > 1:
        raise InputError("give --draw once; for several kinds write --figure graph:FILE --figure ratio:FILE")
    requests: list[tuple[str, str]] = []
    for text in args.figure or ():
        kind, _, path = text.partition(":")
        if kind not in KINDS or not path:
            kind, path = next(iter(draw), "graph" if is_dot(text) else args.default_drawing), text
        check_figure_path(path, plot=kind == "ratio")
        if any(Path(path).resolve() == Path(other).resolve() for _, other in requests):
            raise InputError(f"two figures would be written to {path}")
        requests.append((kind, path))
    return requests


def check_rules(requested: Sequence[tuple[str, str]], rules: Callable[[], Rules] | None = None) -> None:
    """Refuse, before the game, a figure of rules that it does not have."""
    if "rules" in dict(requested) and not (rules and any(rules().values())):
        raise InputError(NO_RULES)


def save_figures(
    result: Result, requested: Sequence[tuple[str, str]], target: Fraction | None = None
) -> None:
    """What a size limit left out is said in the figure and on standard error."""
    figures = {kind: result.figure(kind, target) for kind in dict(requested)}
    for kind, path in requested:
        figures[kind].save(path)
        if figures[kind].left_out:
            print(f"{path}: {figures[kind].left_out}", file=sys.stderr)
