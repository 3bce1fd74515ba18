"""The figures of one game: its graph, its ratio over time, and the adversary's rules."""

import sys
from array import array
from collections.abc import Mapping, Sequence
from fractions import Fraction

from adversary.engine.events import Step
from adversary.engine.referee import Referee
from adversary.errors import InputError
from adversary.figures.output import Figure, save
from strings_game.moves import Move

KINDS = ("graph", "ratio", "rules")

FigureRequests = Sequence[tuple[str, str]]  # the kind and path of each


class GameFigures:
    """Made before the game, so that a bad request costs nothing. Call `save` after it.

    With `names`, a small graph shows its vertices' names even if they are only numbers.
    """

    def __init__(
        self,
        requests: FigureRequests,
        referee: Referee,
        target: Fraction | None = None,
        rules: Mapping[str, Sequence[Move]] | None = None,
        names: bool = False,
    ) -> None:
        self._requests = requests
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

            return ratio_figure(zip(self._opt, self._alg, strict=True), self._target)
        if kind == "rules":
            from adversary.figures.rules import rules_figure

            return rules_figure(self._rules, self._referee.k)
        from adversary.figures.graph import graph_figure

        referee = self._referee
        return graph_figure(list(referee.edges()), referee.k, referee.opt, referee.alg, self._names)
