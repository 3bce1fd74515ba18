"""The networkx graph that the board hands out: built on first use, then kept up edge by edge."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from adversary.engine.events import Edge, Event
from adversary.engine.graph import TypedGraph

if TYPE_CHECKING:
    import networkx as nx


class Mirror:
    """If an algorithm writes to the graph, the next event rebuilds it, in the same Graph object."""

    def __init__(self, truth: TypedGraph) -> None:
        self.in_use = False
        self._truth = truth
        self._spoilt = False

    def graph(self) -> "nx.Graph":
        if not self.in_use:
            from adversary.engine.watched import WatchedGraph

            self._graph = WatchedGraph()
            self._rebuild()
            self.in_use = True
        return self._graph

    def show_event(self, event: Event) -> None:
        if self._spoilt:
            self._rebuild()
        elif event.kind == "arrive":
            self._graph.add_edge(event.u, event.v, type=0)
        else:
            self._graph.remove_edge(event.u, event.v)
        self._spoilt = False  # our own writes are reported too

    def show_flips(self, flips: Iterable[Edge]) -> None:
        if not self._spoilt:
            for u, v in flips:
                self._graph.add_edge(u, v, type=self._truth.type(u, v))
            self._spoilt = False

    def _spoil(self) -> None:
        self._spoilt = True

    def _rebuild(self) -> None:
        self._graph.start_afresh(self._spoil)
        self._graph.add_nodes_from(self._truth.vertices())
        self._graph.add_weighted_edges_from(self._truth.edges(), weight="type")
        self._spoilt = False
