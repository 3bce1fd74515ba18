"""GDF, as Gephi writes it: a table of nodes below `nodedef>`, then one of edges below `edgedef>`."""

import re

from adversary.engine.events import Event
from adversary.readers.attributes import attributed_events
from adversary.readers.source import Source

GDF_OPENING = r"(node|edge)def>"
FIELD = re.compile(r"""(?:^|,)\s*+(?:"([^"]*)"\s*(?=,|$)|'([^']*)'\s*(?=,|$)|([^,]*))""")


def read_gdf(source: Source) -> list[Event]:
    lines = [line.strip() for line in source.lines]
    start = next((n for n, line in enumerate(lines, 1) if line.lower().startswith("edgedef>")), None)
    if start is None:
        raise source.error(None, "there is no line `edgedef>`, and so there are no edges")
    # A column is declared by its name and its type.
    names = [column.partition(" ")[0] for column in _fields(lines[start - 1].partition(">")[2])]
    first, second = map(names.index, ("node1", "node2")) if {"node1", "node2"} <= set(names) else (0, 1)
    edges = []
    for number, _ in source.rows(start):
        fields = _fields(lines[number - 1])
        if len(fields) <= max(first, second) or not (fields[first] and fields[second]):
            raise source.unexpected(number, "the two nodes of an edge")
        edges.append((fields[first], fields[second], dict(zip(names, fields, strict=False))))
    return attributed_events(edges, source)


def _fields(line: str) -> list[str]:
    return [double or single or bare.strip() for double, single, bare in FIELD.findall(line)]
