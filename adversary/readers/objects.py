"""Events from Python objects: a networkx graph, or an iterable of events and pairs."""

import operator
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from adversary.engine.events import Event, Vertex
from adversary.readers.attributes import edge_times
from adversary.readers.records import in_time_order
from adversary.readers.source import Source


def read_graph(graph: Any, source: Source) -> list[Event]:
    source.check_size(graph.number_of_edges())
    edges = list(graph.edges(data=True))
    if graph.is_directed():
        source.notes.append("directions are ignored")
    times, name = edge_times([data for _, _, data in edges], source)
    return in_time_order(read_items(edges, source), times, range(1, len(edges) + 1), name, source)


def read_items(items: Iterable[Any], source: Source) -> list[Event]:
    vertices: dict[Hashable, Vertex] = {}
    taken: set[Vertex] = set()

    def vertex(node: Any) -> Vertex:
        """Integers and text stay. Any other node, such as a grid's (0, 1), goes by its text."""
        if node not in vertices:
            if node is None or node != node:
                raise source.error(len(events) + 1, f"{node} is no vertex")
            whole = hasattr(node, "__index__") or (isinstance(node, float) and node.is_integer())
            name = (int(node) if isinstance(node, float) else operator.index(node)) if whole else str(node)
            if name in taken:
                raise source.error(len(events) + 1, f"two different vertices are both written {name!r}")
            vertices[node] = name
            taken.add(name)
        return vertices[node]

    events: list[Event] = []
    for number, item in enumerate(items, 1):
        source.check_size(number)
        try:
            kind, u, v = _triple(item)
            events.append(Event(kind, vertex(u), vertex(v)))
        except TypeError:
            wanted = '(u, v), ("arrive", u, v) or ("depart", u, v)'
            raise source.error(number, f"expected {wanted}, but found {item!r:.60}") from None
    return events


def _triple(item: Any) -> tuple[Any, ...]:
    if isinstance(item, str | bytes | Mapping):
        raise TypeError
    parts = tuple(item)
    if len(parts) == 2 or (len(parts) == 3 and isinstance(parts[2], Mapping)):
        return ("arrive", *parts[:2])
    if len(parts) == 3 and parts[0] in ("arrive", "depart"):
        return parts
    raise TypeError
