"""The ways to make a game shorter. Each function lists cuts to try, the most hopeful first."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

from adversary.engine.events import Event, Vertex


class Cut(NamedTuple):
    """Leaves out the events at `places`, and gives the first vertex of `merged` the name of the second."""

    places: Collection[int]
    merged: tuple[Vertex, Vertex] | None = None

    def apply(self, events: Sequence[Event]) -> list[Event]:
        kept = [event for place, event in enumerate(events) if place not in self.places]
        if self.merged is None:
            return kept
        old, new = self.merged
        return [Event(kind, new if u == old else u, new if v == old else v) for kind, u, v in kept]


def all_departures(events: Sequence[Event]) -> list[Cut]:
    departures = {place for place, event in enumerate(events) if event.kind == "depart"}
    return [Cut(departures)] if departures else []


def components(events: Sequence[Event]) -> list[Cut]:
    """All but one component, for the last one and the largest few. Then each of those alone."""
    places = _places(events)
    found: list[set[int]] = []
    while places:
        component: set[int] = set()
        stack = [next(reversed(places))]
        while stack:
            for place in places.pop(stack.pop(), ()):
                component.add(place)
                stack += events[place][1:]
        found.append(component)
    found.sort(key=lambda component: (len(events) - 1 not in component, -len(component)))
    chosen = found[:8] if len(found) > 1 else []
    return [*(Cut(set(range(len(events))) - component) for component in chosen), *map(Cut, chosen)]


def stretches(events: Sequence[Event], size: int) -> list[Cut]:
    return [Cut(range(start, start + size)) for start in range(0, len(events), size)]


def single_events(events: Sequence[Event]) -> list[Cut]:
    return stretches(events, 1)


def corners(events: Sequence[Event]) -> list[Cut]:
    """All the events at one vertex, or at the two ends of an edge."""
    places = _places(events)
    groups = [*places.values(), *(places[u] | places[v] for kind, u, v in events if kind == "arrive")]
    return [Cut(group) for group in groups if len(group) > 1]


def shortcuts(events: Sequence[Event]) -> list[Cut]:
    """A vertex with two neighbours goes, and they become one. A path through it still alternates."""
    cuts = []
    for vertex, places in _places(events).items():
        neighbours = sorted({end for place in places for end in events[place][1:]} - {vertex})
        if len(neighbours) == 2:
            cuts.append(Cut(places, (neighbours[1], neighbours[0])))
    return cuts


def pairs(events: Sequence[Event]) -> list[Cut]:
    return [Cut(pair) for pair in combinations(range(len(events)), 2)]


def _places(events: Sequence[Event]) -> dict[Vertex, set[int]]:
    places = defaultdict(set)
    for place, (_, u, v) in enumerate(events):
        places[u].add(place)
        places[v].add(place)
    return dict(places)
