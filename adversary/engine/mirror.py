"""The networkx graph that the board hands out: built on first use, then kept up edge by edge."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from adversary.engine.events import Edge, Event, Vertex

if TYPE_CHECKING:
    import networkx as nx

    from adversary.engine.referee import Referee

_put = dict.__setitem__
_WRITERS = ("__setitem__", "__delitem__", "__ior__", "clear", "pop", "popitem", "setdefault", "update")


def _watched_dict(report: Callable[[], None]) -> type[dict]:
    """A dict class that reports each write. It reads at a dict's speed, and its copies are plain."""

    def watch(name: str) -> Callable[..., Any]:
        def write(self: dict, /, *args: Any, **kwargs: Any) -> Any:
            report()
            return getattr(dict, name)(self, *args, **kwargs)

        return write

    members: dict[str, Any] = {name: watch(name) for name in _WRITERS}
    members.update(__slots__=(), __reduce__=lambda self: (dict, (), None, None, iter(self.items())))
    return type("dict", (dict,), members)


class Mirror:
    """If an algorithm writes to the graph, the next event rebuilds it, in the same Graph object."""

    def __init__(self, referee: "Referee") -> None:
        self.in_use = False
        self._referee = referee
        self._spoilt = False

    def graph(self) -> "nx.Graph":
        if not self.in_use:
            import networkx as nx

            self._graph = nx.Graph()
            self._dict = _watched_dict(self._spoil)
            self._rebuild()
            self.in_use = True
        return self._graph

    def show_event(self, event: Event) -> None:
        kind, u, v = event
        if self._spoilt:
            self._rebuild()
        elif kind == "arrive":
            self._add_edge(u, v, 0)
        else:
            dict.__delitem__(self._adjacent[u], v)
            dict.__delitem__(self._adjacent[v], u)
        # Also drops what was set on the object itself, and what networkx has cached about the graph.
        state = vars(self._graph)
        state.clear()
        state.update(graph={}, _node=self._nodes, _adj=self._adjacent, __networkx_cache__={})

    def show_flips(self, flips: Iterable[Edge]) -> None:
        if not self._spoilt:
            for u, v in flips:
                _put(self._adjacent[u][v], "type", self._referee.type(u, v))

    def _spoil(self) -> None:
        self._spoilt = True

    def _rebuild(self) -> None:
        self._nodes = self._graph._node = self._dict()
        self._adjacent = self._graph._adj = self._dict()
        for v in self._referee.vertices():
            self._add_vertex(v)
        for u, v, flipped in self._referee.edges():
            self._add_edge(u, v, flipped)
        self._spoilt = False

    def _add_vertex(self, v: Vertex) -> None:
        if v not in self._nodes:
            _put(self._nodes, v, self._dict())
            _put(self._adjacent, v, self._dict())

    def _add_edge(self, u: Vertex, v: Vertex, flipped: int) -> None:
        self._add_vertex(u)
        self._add_vertex(v)
        attributes = self._dict(type=flipped)
        _put(self._adjacent[u], v, attributes)
        _put(self._adjacent[v], u, attributes)
