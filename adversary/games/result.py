"""How a game or a stream ended, and what happened on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from adversary.engine.events import Event, Ratio, Step, ratio
from adversary.engine.notes import Played
from adversary.engine.referee import Referee
from adversary.errors import InputError
from adversary.figures.html import html_table
from adversary.figures.output import Figure
from adversary.games.history import History
from adversary.values import exact_and_decimal, jsonable

if TYPE_CHECKING:
    import networkx as nx

NO_RULES = "there are no rules to draw: only `play` of a strategy or certificate has them"
MAX_DRAWN_EVENTS = 5000  # a notebook draws a longer game only on request


@dataclass(frozen=True, kw_only=True)
class Result:
    """The figures at the end, and the worst ratio after any reply. A ratio is a Fraction or math.inf."""

    k: int
    model: str
    events: int
    opt: int
    alg: int
    ratio: Ratio
    worst_ratio: Ratio
    flips: int
    blocked: int

    # No field, so that ==, repr and dataclasses.asdict see the figures alone.
    _history: ClassVar[History | None] = None

    @classmethod
    def of(cls, referee: Referee, history: History | None = None, **more: Any) -> Self:
        """`more` fills the fields that a subclass adds."""
        shared = {field.name for field in fields(Result)} - {"ratio"}
        figures = {name: getattr(referee, name) for name in shared}
        result = cls(**figures, ratio=ratio(referee.opt, referee.alg), **more)
        object.__setattr__(result, "_history", history)
        return result

    def json(self) -> dict[str, Any]:
        """The fields, with ratios as exact text."""
        return {field.name: jsonable(getattr(self, field.name)) for field in fields(self)}

    def _kept(self) -> History:
        if self._history is None:
            raise InputError("this result has only its figures: play the game again with adversary.play")
        return self._history

    @property
    def steps(self) -> Sequence[Step]:
        """Each event, with the algorithm's flips and the OPT and ALG after them."""
        return self._kept().steps

    @property
    def event_list(self) -> list[Event]:
        return [step.event for step in self.steps]

    @property
    def moves(self) -> Sequence[Played]:
        """The adversary's moves on strings. Other games have none."""
        return self._kept().moves

    @property
    def graph(self) -> "nx.Graph":
        """The final graph, made anew each time. Its edges carry "type" and "matched"."""
        import networkx as nx

        vertices, edges = self._kept().final_graph()
        graph = nx.Graph()
        graph.add_nodes_from(vertices)
        graph.add_edges_from((u, v, {"type": t, "matched": t % 2 == 1}) for u, v, t in edges)
        return graph

    def figure(self, kind: str = "graph", target: Fraction | None = None) -> Figure:
        """The "graph", "ratio" or "rules". It shows itself in a notebook, and has `save(path)`.

        `target` is a ratio to mark in the plot, in place of the game's own.
        """
        history = self._kept()
        if kind == "graph":
            from adversary.figures.graph import graph_figure

            return graph_figure(history.final_graph()[1], self.k, self.opt, self.alg, self._names_matter())
        if kind == "ratio":
            from adversary.figures.ratio import ratio_figure

            return ratio_figure(history.sizes(), target or getattr(self, "target", None), history.stops())
        if kind == "rules":
            from adversary.figures.rules import rules_figure

            if not any(history.rules().values()):
                raise InputError(NO_RULES)
            return rules_figure(history.rules(), self.k)
        raise InputError(f"a figure is of the graph, ratio or rules, not {kind!r:.40}")

    def _names_matter(self) -> bool:
        """Whether a small graph is drawn with its vertices' names, even if they are only numbers."""
        return True

    def _summary(self) -> list[tuple[str, str]]:
        """The rows that a notebook shows."""
        return [
            ("game", f"k = {self.k}, {self.model}"),
            ("ratio at the end", f"{exact_and_decimal(self.ratio)} (OPT {self.opt:,}, ALG {self.alg:,})"),
            ("worst after a reply", exact_and_decimal(self.worst_ratio)),
            ("events", f"{self.events:,}, with {self.flips:,} flips; blocked edges: {self.blocked:,}"),
        ]

    def _repr_html_(self) -> str:
        drawn = self._history is not None and self.events <= MAX_DRAWN_EVENTS
        return html_table(self._summary()) + (self.figure().html() if drawn else "")


@dataclass(frozen=True, kw_only=True)
class GameResult(Result):
    """If `promised`, the construction claims a final ratio of at least `target` against this algorithm.

    `bound` rests on `proof` if `bound_status` is "proved", and on the construction's word if it is "claimed".
    All four are None for an adversary that claims nothing.
    """

    construction: str
    algorithm: str
    bound: Fraction | None
    target: Fraction | None
    promised: bool
    reason: str
    bound_status: Literal["proved", "claimed"] | None = None
    proof: str | None = None

    def _names_matter(self) -> bool:
        return self.bound is None

    def _summary(self) -> list[tuple[str, str]]:
        rows = [("played", f"{self.construction} against {self.algorithm}"), *super()._summary()]
        rows.append(("ended because", self.reason))
        if self.bound is not None and self.promised:
            basis = f" ({self.proof})" if self.proof else ""
            rows.append((f"{self.bound_status} bound", exact_and_decimal(self.bound) + basis))
        return rows
