"""The figure options of the commands that referee a game."""

import argparse
import sys
from array import array
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from adversary.engine.events import Step
from adversary.errors import InputError
from adversary.figures.output import Figure, check_figure_path, is_dot, save
from strings_game.moves import Move

if TYPE_CHECKING:
    from adversary.engine.referee import Referee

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


class GameFigures:
    """Made before the game, so that a bad request costs nothing. Call `save` after it.

    With `names`, a small graph shows its vertices' names even if they are only numbers.
    """

    def __init__(
        self,
        args: argparse.Namespace,
        referee: "Referee",
        target: Fraction | None = None,
        rules: Mapping[str, Sequence[Move]] | None = None,
        names: bool = False,
    ) -> None:
        self._requests = requested_figures(args)
        self._referee, self._target, self._rules, self._names = referee, target, rules or {}, names
        self._opt, self._alg = array("q"), array("q")
        kinds = {kind for kind, _ in self._requests}
        if "rules" in kinds and not any(self._rules.values()):
            raise InputError("there are no rules to draw: only `play` of a strategy or certificate has them")
        if "ratio" in kinds:
            referee.observers.append(self._observe)

    def _observe(self, step: Step) -> None:
        self._opt.append(step.opt)
        self._alg.append(step.alg)

    def save(self) -> None:
        """Write the figures. What a size limit left out is said in the figure and on standard error."""
        figures = {kind: self._figure(kind) for kind in dict(self._requests)}
        for kind, path in self._requests:
            save(figures[kind], path)
            if figures[kind].left_out:
                print(f"{path}: {figures[kind].left_out}", file=sys.stderr)

    def _figure(self, kind: str) -> Figure:
        if kind == "ratio":
            from adversary.figures.ratio import ratio_figure

            return ratio_figure(self._opt, self._alg, self._target)
        if kind == "rules":
            from adversary.figures.rules import rules_figure

            return rules_figure(self._rules, self._referee.k)
        from adversary.figures.graph import graph_figure

        referee = self._referee
        return graph_figure(list(referee.edges()), referee.k, referee.opt, referee.alg, self._names)
