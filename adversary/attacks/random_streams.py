"""Random streams with odd cycles, hubs, departures and edges that arrive again."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, combinations, count, islice, pairwise
from random import Random

from adversary.attacks.bench import is_legal
from adversary.engine.events import Event
from adversary.engine.referee import Referee


class Wanderer:
    """Plays random events on the vertices in `names`, and on those of the events `before`.

    Each wanderer has its own taste for the kinds of move, as a uniform mix would make all graphs alike.
    """

    def __init__(
        self,
        referee: Referee,
        rng: Random,
        names: Iterable[int],
        before: Sequence[Event] = (),
        cycles: bool = True,
    ) -> None:
        self.referee, self.rng, self.cycles = referee, rng, cycles
        self.names = iter(names)
        self.edges = [(int(u), int(v)) for _, u, v in before]
        self.vertices = list(dict.fromkeys(end for edge in self.edges for end in edge))
        self.swaps = rng.choice((0, 0.5, 1))

    def play(self, events: int) -> None:
        """About so many events: fewer if the names run out."""
        if not events:
            return
        moves = [self._apart, self._pendant, self._hub, self._wings, self._depart, self._isolate, self._again]
        moves.append(self._string)
        moves += [self._chord, self._triangle] if self.cycles else [self._lengthen]
        weights = list(accumulate(self.rng.random() ** 3 for _ in moves))
        end = self.referee.events + events
        if not self.edges:
            self._apart()
        for move in self.rng.choices(moves, cum_weights=weights, k=3 * events):
            if self.referee.events >= end:
                break
            move()

    def churn(self, events: int) -> None:
        """Edges come and go among all the names, so that much happens while the matching stays small."""
        self.vertices = list(self.names)
        for _ in range(events):
            u, v = self.rng.sample(self.vertices, 2)
            self._send(Event("depart" if self.referee.has_edge(u, v) else "arrive", u, v))

    def _send(self, event: Event) -> None:
        if is_legal(self.referee, event):
            self.referee.play(event)

    def _arrive(self, u: int, v: int) -> None:
        if self.rng.random() < self.swaps:
            u, v = v, u
        if u != v and not self.referee.has_edge(u, v):
            self.edges.append((u, v))
            self.referee.play(Event("arrive", u, v))

    def _fresh(self) -> int:
        """A new vertex, or when there is none the last one again."""
        name = next(self.names, None)
        if name is not None:
            self.vertices.append(name)
        return self.vertices[-1]

    def _any(self) -> int:
        return self.rng.choice(self.vertices)

    def _apart(self) -> None:
        self._arrive(self._fresh(), self._fresh())

    def _pendant(self) -> None:
        self._arrive(self._any(), self._fresh())

    def _lengthen(self) -> None:
        self._arrive(self.vertices[-1], self._fresh())

    def _hub(self) -> None:
        other = self._any() if self.cycles and self.rng.random() < 0.3 else self._fresh()
        self._arrive(self.vertices[0], other)

    def _chord(self) -> None:
        self._arrive(self._any(), self._any())

    def _triangle(self) -> None:
        around = self.referee.neighbors(self._any())
        if len(around) > 1:
            u, v = self.rng.sample(around, 2)
            self._arrive(int(u), int(v))

    def _wings(self) -> None:
        """A new edge at each end of an alternating path, which makes it an augmenting one."""
        mate, first = self.referee.mate, self._any()
        last, seen = mate(first), {first}
        while last is not None and self.rng.random() < 0.7:
            seen.add(int(last))
            onward = [v for v in self.referee.neighbors(last) if v not in seen and mate(v) is not None]
            if not onward:
                break
            entry = int(self.rng.choice(onward))
            seen.add(entry)
            last = mate(entry)
        if last is not None:
            self._arrive(first, self._fresh())
            self._arrive(int(last), self._fresh())

    def _string(self) -> None:
        """A new path: every second edge, and then the others in any order."""
        path = [self._fresh() for _ in range(2 * self.rng.randint(2, 5))]
        edges = list(pairwise(path))
        for u, v in [*edges[1::2], *self.rng.sample(edges[::2], len(edges[::2]))]:
            self._arrive(u, v)

    def _depart(self) -> None:
        self._send(Event("depart", *self.rng.choice(self.edges)))

    def _isolate(self) -> None:
        """The edges next to one edge depart."""
        edge = self.rng.choice(self.edges)
        for end in edge:
            for other in self.referee.neighbors(end):
                if other not in edge:
                    self._send(Event("depart", end, other))

    def _again(self) -> None:
        edge = self.rng.choice(self.edges)
        self._send(Event("depart", *edge))
        self._arrive(*edge)


def sketch(rng: Random) -> list[Event]:
    """A short augmenting path, which is completed only after one or two things have grown large around it."""
    path = list(range(2 * rng.choice((2, 2, 2, 3))))
    edges, fresh = list(pairwise(path)), count(len(path))
    events = _arrivals(edges[1::2])
    for _ in range(rng.choice((1, 1, 2))):
        at, size = rng.choice(path[1:-1]), int(2 ** rng.uniform(1, rng.choice((3, 5, 7))))
        others = list(islice(fresh, size))
        star = [(at, other) for other in others]
        flickering = rng.choice((edges[0], star[0]))
        shapes = (
            _arrivals(star),
            _arrivals(star) + [Event("depart", *edge) for edge in star],
            _arrivals((other, inner) for other in others[:20] for inner in path[1:3]),
            _arrivals(pairwise([at, *others])),
            _arrivals(pairwise([at, *others[:12], at])),
            _arrivals(combinations([at, *others[:5]], 2)),
            [Event("arrive", *flickering), Event("depart", *flickering)] * size,
        )
        events += rng.choices(shapes, weights=(3, 1, 1, 1, 1, 1, 2))[0]
    return events + _arrivals(rng.sample(edges[::2], len(edges[::2])))


def _arrivals(edges: Iterable[tuple[int, int]]) -> list[Event]:
    return [Event("arrive", u, v) for u, v in edges]


def mutated(events: Sequence[Event], rng: Random) -> list[Event]:
    """The stream with up to two small changes. Some of its events may no longer be legal."""
    stream = list(events)
    top = max(int(end) for event in stream for end in event[1:])
    for _ in range(rng.randrange(3)):
        at = rng.randrange(len(stream))
        kind, u, v = stream[at]
        other = rng.choice(stream).u if rng.random() < 0.5 else rng.randrange(top + 3)
        change = rng.randrange(6)
        if change == 0 and len(stream) > 1:
            del stream[at]
        elif change == 1:
            stream.insert(rng.randrange(len(stream)), stream.pop(at))
        elif change == 2:
            stream[at] = Event(kind, v, u)
        elif change == 3:
            stream[at] = Event(kind, u, other)
        elif change == 4:
            stream.insert(rng.randint(0, len(stream)), Event("arrive", v, other))
        else:
            swap = {u: other, other: u}
            stream = [Event(each.kind, swap.get(each.u, each.u), swap.get(each.v, each.v)) for each in stream]
    return stream
