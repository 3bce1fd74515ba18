"""The referee: the real graph, its types, the rules, and the exact OPT."""

import reprlib
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from numbers import Integral
from typing import Any

from adversary.engine.board import Algorithm, Board
from adversary.engine.events import Edge, Event, Ratio, Step, Vertex, ratio
from adversary.engine.matching import MaximumMatching
from adversary.engine.matching.forest import NONE
from adversary.engine.mirror import Mirror
from adversary.errors import AlgorithmError, InputError
from strings_game.models import ARRIVAL, LIMITED, MODELS

_SHIFT = 32
_REPLY = "a reply is None or a list of edges such as [(u, v)]"
_REPR = reprlib.Repr()
_REPR.maxstring = _REPR.maxother = 60


class Referee:
    """Plays events against an algorithm, and lets only legal replies through."""

    def __init__(self, k: int, model: str, algorithm: Algorithm) -> None:
        if isinstance(k, bool) or not isinstance(k, Integral) or k < 1:
            raise InputError(f"the budget k must be a whole number of at least 1, not {_short(k)}")
        if model not in MODELS:
            raise InputError(f"unknown model {_short(model)}; choose from {', '.join(MODELS)}")
        self.k: int = int(k)
        self.model: str = model
        self.observers: list[Callable[[Step], None]] = []
        self.events: int = 0
        self.opt: int = 0
        self.alg: int = 0
        self.flips: int = 0
        self.blocked: int = 0  # edges of type k now in the graph
        self._worst: tuple[int, int] = (1, 1)
        self._algorithm: Algorithm = algorithm
        self._optimum: MaximumMatching = MaximumMatching()
        self._numbers: dict[Vertex, int] = self._optimum.numbers
        self._names: list[Vertex] = self._optimum.names
        self._mate: list[int] = []
        self._types: dict[int, int] = {}  # by `_key`, in order of arrival
        self._mirror: Mirror = Mirror(self)
        self._board: Board = Board(self, self._mirror)
        self._assigned: dict[str, Any] = vars(self._board)

    @property
    def worst_ratio(self) -> Ratio:
        return ratio(*self._worst)

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        return _key(self._numbers.get(u, NONE), self._numbers.get(v, NONE)) in self._types

    def type(self, u: Vertex, v: Vertex) -> int:
        """How often the edge has been flipped. KeyError if it is not in the graph."""
        try:
            return self._types[_key(self._numbers[u], self._numbers[v])]
        except KeyError:
            raise KeyError(f"there is no edge {_edge(u, v)}") from None

    def mate(self, v: Vertex) -> Vertex | None:
        number = self._numbers.get(v)
        if number is None or (mate := self._mate[number]) < 0:
            return None
        return self._names[mate]

    def neighbors(self, v: Vertex) -> list[Vertex]:
        number = self._numbers.get(v)
        return [] if number is None else [self._names[w] for w in self._optimum.adjacent[number]]

    def vertices(self) -> Iterator[Vertex]:
        """Every vertex seen so far, in order of appearance."""
        return iter(self._names)

    def edges(self) -> Iterator[tuple[Vertex, Vertex, int]]:
        """The edges now in the graph with their types, in order of arrival."""
        names, low = self._names, (1 << _SHIFT) - 1
        return ((names[key >> _SHIFT], names[key & low], t) for key, t in self._types.items())

    def matching(self) -> Iterator[Edge]:
        names = self._names
        return ((names[u], names[v]) for u, v in enumerate(self._mate) if u < v)

    def play(self, event: Event) -> Step:
        """Changes the graph, asks the algorithm, then checks and applies its flips."""
        kind, u, v = event
        if not (type(u) is type(v) is int and type(event) is Event):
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
        if self._assigned:
            self._assigned.clear()
        mirror = self._mirror
        if mirror.in_use:
            mirror.show_event(event)
        try:
            reply = self._algorithm(self._board, event)
            flips = () if reply is None else self._flip(self._read(reply))
        except AlgorithmError as error:
            error.args = (f"{_describe(self.events, event)}: {error}",)
            raise
        if mirror.in_use:
            mirror.show_flips(flips)
        opt, alg = self.opt, self.alg
        if opt * self._worst[1] > self._worst[0] * alg:
            self._worst = opt, alg
        step = Step(event, flips, opt, alg)
        for observer in self.observers:
            observer(step)
        return step

    def _plain(self, event: Event) -> Event:
        u, v = _vertex(event.u), _vertex(event.v)
        if u is None or v is None:
            raise self._illegal(event, "a vertex is a whole number or a string")
        return Event(event.kind, u, v)

    def _illegal(self, event: Event, rule: str) -> InputError:
        return InputError(f"{_describe(self.events + 1, event)}: {rule}")

    def _arrive(self, event: Event, u: Vertex, v: Vertex) -> None:
        if u == v:
            raise self._illegal(event, "an edge needs two different vertices")
        optimum, mate = self._optimum, self._mate
        a, b = optimum.number(u), optimum.number(v)
        key = _key(a, b)
        if key in self._types:
            raise self._illegal(event, "the edge is already in the graph")
        while len(mate) < len(self._names):
            mate.append(NONE)
        self._types[key] = 0
        optimum.insert(a, b)

    def _depart(self, event: Event, u: Vertex, v: Vertex) -> None:
        if self.model == ARRIVAL:
            raise self._illegal(event, "no edge departs in the arrival model")
        a, b = self._numbers.get(u, NONE), self._numbers.get(v, NONE)
        key = _key(a, b)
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

    def _read(self, reply: Any) -> dict[int, tuple[int, int]]:
        """The edges of a reply, by key. An endless reply must repeat an edge, so this ends."""
        numbers, types = self._numbers, self._types
        edges = {}
        for item in reply if type(reply) is list else _items(reply):
            if type(item) is tuple and len(item) == 2 and type(item[0]) is type(item[1]) is int:
                u, v = item
            else:
                u, v = _pair(item)
            a, b = numbers.get(u, NONE), numbers.get(v, NONE)
            key = _key(a, b)
            if key not in types:
                unknown = "" if min(a, b) >= 0 else f" (there is no vertex {_short(u if a < 0 else v)})"
                raise AlgorithmError(f"flips {_edge(u, v)}, which is not in the graph{unknown}")
            if key in edges:
                raise AlgorithmError(f"flips {_edge(u, v)} twice in one reply")
            if types[key] >= self.k:
                raise AlgorithmError(
                    f"flips {_edge(u, v)}, which is blocked: its type has reached the budget k = {self.k}"
                )
            edges[key] = a, b
        return edges

    def _flip(self, edges: dict[int, tuple[int, int]]) -> tuple[Edge, ...]:
        mate, types, names = self._mate, self._types, self._names
        after: dict[int, int] = {}
        entering = []
        for edge in edges.values():
            a, b = edge
            if mate[a] == b:
                after[a] = after[b] = NONE
            else:
                entering.append(edge)
        for a, b in entering:
            if after.get(a, mate[a]) >= 0 or after.get(b, mate[b]) >= 0:
                if after.get(a, mate[a]) < 0:
                    a, b = b, a
                raise AlgorithmError(
                    f"the result is not a matching: vertex {_short(names[a])} would be matched "
                    f"to both {_short(names[after.get(a, mate[a])])} and {_short(names[b])}"
                )
            after[a] = b
            after[b] = a
        for a, b in after.items():
            mate[a] = b
        for key in edges:
            types[key] = flipped = types[key] + 1
            if flipped == self.k:
                self.blocked += 1
        self.alg += 2 * len(entering) - len(edges)
        self.flips += len(edges)
        return tuple([(names[a], names[b]) for a, b in edges.values()])


def _key(a: int, b: int) -> int:
    """One int for an edge. It is negative, and so no edge's, if an end is NONE."""
    return a << _SHIFT | b if a < b else b << _SHIFT | a


def _short(value: object) -> str:
    try:
        return _REPR.repr(value)
    except ValueError:  # Python will not print an int of thousands of digits
        return f"<huge {type(value).__name__}>"


def _edge(u: object, v: object) -> str:
    return f"({_short(u)}, {_short(v)})"


def _describe(number: int, event: Event) -> str:
    return f"event {number} ({event.kind} {_short(event.u)} {_short(event.v)})"


def _vertex(value: object) -> Vertex | None:
    """A plain int or str. True and 1.0 equal 1 as keys, but they are slips, not vertices."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return None


def _items(reply: Any) -> Iterator[Any]:
    if not isinstance(reply, str | bytes | bytearray):
        try:
            return iter(reply)
        except TypeError:
            pass
    raise AlgorithmError(f"replied {_short(reply)}, but {_REPLY}")


def _pair(item: Any) -> Edge:
    try:
        ends = [] if isinstance(item, Mapping) else list(islice(_items(item), 3))
    except AlgorithmError:
        ends = []
    if len(ends) != 2:
        raise AlgorithmError(f"the reply holds {_short(item)}, which is not a pair of vertices; {_REPLY}")
    u, v = _vertex(ends[0]), _vertex(ends[1])
    if u is None or v is None:
        raise AlgorithmError(
            f"flips {_edge(*ends)}, but {_short(ends[u is not None])} is not a vertex: "
            "a vertex is a whole number or a string"
        )
    return u, v
