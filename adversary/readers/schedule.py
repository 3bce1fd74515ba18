"""From the events that a file lists to events that are legal in a game."""

from collections import Counter, deque
from collections.abc import Iterable
from typing import TYPE_CHECKING

from adversary.engine.events import Edge, Event
from adversary.readers.source import without_collector

if TYPE_CHECKING:
    from adversary.engine.referee import Referee


@without_collector()
def legal_events(events: Iterable[Event], window: int | None, counts: Counter[str]) -> list[Event]:
    """The events without those that change nothing, and with the departures of edges that expire.

    An edge that arrives as event i expires just before event i + window. Neither skipped rows nor
    expiries count as events here.
    """
    arrived: dict[Edge, int] = {}
    queue: deque[tuple[int, Edge]] = deque()
    legal = []
    clock = 0
    for event in events:
        kind, u, v = event
        edge = (v, u) if (v, u) in arrived else (u, v)
        if u == v:
            counts["self_loops"] += 1
        elif (kind == "arrive") == (edge in arrived):
            counts["repeats" if kind == "arrive" else "absent_deletions"] += 1
        else:
            clock += 1
            if kind == "arrive":
                arrived[edge] = clock
            else:
                del arrived[edge]
            if window and kind == "arrive":
                queue.append((clock, edge))
            if window and queue and queue[0][0] + window == clock:
                since, old = queue.popleft()
                if arrived.get(old) == since:
                    del arrived[old]
                    counts["expired"] += 1
                    legal.append(Event("depart", *old))
            legal.append(event)
    return legal


class Waiting:
    """Plays under limited departures, where a matched edge leaves only once it is unmatched."""

    def __init__(self, referee: "Referee", counts: Counter[str]) -> None:
        self._referee, self._counts = referee, counts
        self.edges: dict[frozenset[object], Event] = {}

    def play(self, event: Event) -> None:
        if event.kind == "arrive" and frozenset(event[1:]) in self.edges:
            # It never left, so it stays as it is.
            del self.edges[frozenset(event[1:])]
            self._counts["repeats"] += 1
        elif event.kind == "depart" and self._is_matched(event):
            self.edges[frozenset(event[1:])] = event
            self._counts["deferred"] += 1
        else:
            flipped = list(self._referee.play(event).flips)
            # Each departure gets a reply of its own, which may free further edges or match one again.
            for edge in flipped:
                departure = self.edges.get(frozenset(edge))
                if departure and not self._is_matched(departure):
                    del self.edges[frozenset(edge)]
                    flipped += self._referee.play(departure).flips

    def _is_matched(self, event: Event) -> bool:
        return self._referee.mate(event.u) == event.v
