"""The referee: plays events on the real graph, holds the algorithm to the rules, and knows the exact OPT."""

from collections.abc import Callable
from numbers import Integral
from typing import Any

from adversary.engine.board import Algorithm, Board
from adversary.engine.events import Edge, Event, Ratio, Step, Vertex, ratio, show, show_edge
from adversary.engine.graph import TypedGraph, edge_key
from adversary.engine.matching.storage import NONE, extended
from adversary.engine.mirror import Mirror
from adversary.engine.replies import VERTEX, items_of, plain_pair, plain_vertex
from adversary.errors import AlgorithmError, InputError
from strings_game.models import ARRIVAL, LIMITED, MODELS


class Referee(TypedGraph):
    """Plays events against an algorithm, and lets only legal replies through."""

    def __init__(self, k: int, model: str, algorithm: Algorithm) -> None:
        if isinstance(k, bool) or not isinstance(k, Integral) or k < 1:
            raise InputError(f"the budget k must be a whole number of at least 1, not {show(k)}")
        if model not in MODELS:
            raise InputError(f"unknown model {show(model)}; choose from {', '.join(MODELS)}")
        TypedGraph.__init__(self, int(k), str(model))
        self.observers: list[Callable[[Step], None]] = []
        self.events: int = 0
        self.opt: int = 0
        self.flips: int = 0
        self.blocked: int = 0  # edges of type k now in the graph
        self._worst_opt: int = 1
        self._worst_alg: int = 1
        self.worst_ratio: Ratio = ratio(1, 1)
        self._algorithm: Algorithm = algorithm
        self._mirror: Mirror = Mirror(self)
        self.board: Board = Board(self, self._mirror)
        self._assigned: dict[str, Any] = vars(self.board)

    def play(self, event: Event) -> Step:
        """Changes the graph, asks the algorithm, then checks and applies its flips."""
        kind, u, v = event
        if not (type(event) is Event and is_plain(u) and is_plain(v)):
            event = self._plain(Event(kind, u, v))
            kind, u, v = event
        if kind == "arrive":
            self._arrive(event, u, v)
        elif kind == "depart":
            self._depart(event, u, v)
        else:
            raise self._illegal(event, 'an event is "arrive" or "depart"')
        self.events += 1
        self.opt = self._optimum.size
        flips = self._ask(event)
        if self.opt * self._worst_alg > self._worst_opt * self.alg:
            self._worst_opt, self._worst_alg = self.opt, self.alg
            self.worst_ratio = ratio(self.opt, self.alg)
        step = tuple.__new__(Step, (event, flips, self.opt, self.alg))  # twice as fast as Step(...)
        for observer in self.observers:
            observer(step)
        return step

    def _plain(self, event: Event) -> Event:
        u, v = plain_vertex(event.u), plain_vertex(event.v)
        if u is None or v is None:
            raise self._illegal(event, VERTEX)
        return Event(event.kind, u, v)

    def _illegal(self, event: Event, rule: str) -> InputError:
        return InputError(f"{describe(self.events + 1, event)}: {rule}")

    def _arrive(self, event: Event, u: Vertex, v: Vertex) -> None:
        if u == v:
            raise self._illegal(event, "an edge needs two different vertices")
        a, b = self._optimum.number(u), self._optimum.number(v)
        key = edge_key(a, b)
        if key in self._types:
            raise self._illegal(event, "the edge is already in the graph")
        if len(self._mate) < len(self._optimum.mate):
            self._mate = extended(self._mate, len(self._optimum.mate) - len(self._mate), NONE)
        self._types[key] = 0
        self._optimum.insert(a, b)

    def _depart(self, event: Event, u: Vertex, v: Vertex) -> None:
        if self.model == ARRIVAL:
            raise self._illegal(event, "no edge departs in the arrival model")
        a, b = self._optimum.find(u), self._optimum.find(v)
        key = edge_key(a, b)
        if key not in self._types:
            raise self._illegal(event, "the edge is not in the graph")
        if self._mate[a] == b:
            if self.model == LIMITED:
                raise self._illegal(event, "a matched edge may not depart in the limited-departure model")
            self._mate[a] = self._mate[b] = NONE
            self.alg -= 1
        if self._types.pop(key) == self.k:
            self.blocked -= 1
        self._optimum.delete(a, b)

    def _ask(self, event: Event) -> tuple[Edge, ...]:
        """Shows the algorithm the event, and applies its reply."""
        if self._assigned:
            self._assigned.clear()
        if self._mirror.in_use:
            self._mirror.show_event(event)
        try:
            reply = self._algorithm(self.board, event)
            if reply is None:
                return ()
            flips = self._flip(self._read(reply))
        except AlgorithmError as error:
            error.args = (f"{describe(self.events, event)}: {error}",)
            raise
        if self._mirror.in_use:
            self._mirror.show_flips(flips)
        return flips

    def _read(self, reply: Any) -> dict[int, tuple[int, int]]:
        """The edges of a reply, by key. An endless reply must repeat an edge, so this ends."""
        edges = {}
        for item in reply if type(reply) is list else items_of(reply):
            if type(item) is tuple and len(item) == 2 and is_plain(item[0]) and is_plain(item[1]):
                u, v = item
            else:
                u, v = plain_pair(item)
            a, b = self._optimum.find(u), self._optimum.find(v)
            key = edge_key(a, b)
            flipped = self._types.get(key)
            if flipped is None:
                unknown = f" (there is no vertex {show(u if a == NONE else v)})" if key == NONE else ""
                raise AlgorithmError(f"flips {show_edge(u, v)}, which is not in the graph{unknown}")
            if key in edges:
                raise AlgorithmError(f"flips {show_edge(u, v)} twice in one reply")
            if flipped >= self.k:
                raise AlgorithmError(
                    f"flips {show_edge(u, v)}, which is blocked: its type has reached the budget k = {self.k}"
                )
            edges[key] = a, b
        return edges

    def _flip(self, edges: dict[int, tuple[int, int]]) -> tuple[Edge, ...]:
        mate, names = self._mate, self._optimum.names
        after = {}  # the new mates, which count only if they form a matching
        entering = []
        for a, b in edges.values():
            if mate[a] == b:
                after[a] = after[b] = NONE
            else:
                entering.append((a, b))
        for a, b in entering:
            for end, other in (a, b), (b, a):
                rival = after.get(end, mate[end])
                if rival != NONE:
                    raise AlgorithmError(
                        f"the result is not a matching: vertex {show(names[end])} would be matched "
                        f"to both {show(names[rival])} and {show(names[other])}"
                    )
                after[end] = other
        for a, b in after.items():
            mate[a] = b
        for key in edges:
            self._types[key] = flipped = self._types[key] + 1
            if flipped == self.k:
                self.blocked += 1
        self.alg += 2 * len(entering) - len(edges)
        self.flips += len(edges)
        return tuple([(names[a], names[b]) for a, b in edges.values()])


def is_plain(vertex: object) -> bool:
    return type(vertex) is int or type(vertex) is str


def describe(number: int, event: Event) -> str:
    return f"event {number} ({event.kind} {show(event.u)} {show(event.v)})"
