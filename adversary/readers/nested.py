"""The formats that other parsers read: GraphML, GML and traces. Edges arrive in the file's order."""

import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from adversary.engine.events import Event
from adversary.engine.trace import event_of, parse_trace
from adversary.errors import InputError
from adversary.readers.records import Records
from adversary.readers.source import Source, quoted
from adversary.readers.tables.column_names import time_heading

GML_OPENING = r"graph\s*(\[|$)"


def edge_times(attributes: Sequence[Mapping[Any, Any]], source: Source) -> tuple[list[str], str]:
    """Each edge's time, if the edges have an attribute for it, and what to call it."""
    names = list(dict.fromkeys(name for each in attributes for name in each if isinstance(name, str)))
    name = source.options.time
    if name is None and (found := time_heading(names)) is not None:
        name = names[found]
    if name in (None, "none"):
        return [], ""
    if name not in names:
        raise source.error(None, f"no edge has the attribute {quoted(str(name))} that --time names")
    return [str(each.get(name, "")).strip() for each in attributes], f"the attribute {quoted(str(name))}"


def _events(records: Records, attributes: Sequence[Mapping[str, Any]], source: Source) -> list[Event]:
    source.unit, records.numbers = "edge", range(1, len(attributes) + 1)
    records.times, records.time_name = edge_times(attributes, source)
    return records.events(source)


def read_graphml(source: Source) -> list[Event]:
    # networkx's reader would lose the order of the edges, which is the input of an online algorithm.
    from xml.etree import ElementTree

    if "<!ENTITY" in source.text:
        raise source.error(None, "XML with entity declarations is not read")
    text = source.text.lstrip()
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        line = error.position[0] + source.text.count("\n", 0, len(source.text) - len(text))
        raise source.error(line, f"this is not well-formed XML: {str(error).partition(':')[0]}") from None
    graphs = root.findall("{*}graph")
    if root.tag.rpartition("}")[2] != "graphml" or not graphs:
        raise source.error(None, "expected a <graphml> element that holds a <graph>")
    if len(graphs) > 1:
        source.notes.append(f"only the first of the {len(graphs)} graphs is read")
    if graphs[0].find(".//{*}hyperedge") is not None:
        raise source.error(None, "the graph has hyperedges, which cannot be matched")
    if graphs[0].get("edgedefault") == "directed":
        source.notes.append("directions are ignored")
    names = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in root.findall("{*}key")}
    records, attributes = Records(), []
    for number, edge in enumerate(graphs[0].iterfind(".//{*}edge"), 1):
        u, v = (edge.get(end, "").strip() for end in ("source", "target"))
        if not u or not v:
            raise source.error(None, f"edge {number} lacks its source or its target")
        records.add(u, v)
        attributes.append(
            {names.get(data.get("key"), ""): data.text or "" for data in edge.findall("{*}data")}
        )
    return _events(records, attributes, source)


def read_gml(source: Source) -> list[Event]:
    import networkx as nx

    # networkx refuses repeated edges outside a multigraph, and forgets their order unless they carry it.
    positions = count()

    def mark(match: re.Match[str]) -> str:
        added = {"graph": "multigraph 1", "edge": f"filePosition {next(positions)}"}
        return f"{match[0]} {added[match[1]]} " if match[1] else match[0].replace("\n", " ")

    start = (source.opening(GML_OPENING, ("#", "Creator", "Version")) or (1,))[0]
    source.note_title(start, ("#", "Creator", "Version"))
    text = "\n" * (start - 1) + "\n".join(source.lines[start - 1 :])
    try:
        graph = nx.parse_gml(re.sub(r'"[^"]*"|#.*|\b(graph|edge)\s*\[', mark, text), label=None)
    except (nx.NetworkXError, ValueError, TypeError, AttributeError, LookupError, RecursionError) as error:
        raise source.error(None, f"this is not valid GML: {ascii(str(error))[1:-1][:200]}") from None
    labels = {v: str(label) for v, label in graph.nodes(data="label") if label is not None}
    if len(set(labels.values())) < len(graph):
        labels = {v: str(v) for v in graph}
    if graph.is_directed():
        source.notes.append("directions are ignored")
    edges = sorted(graph.edges(data=True), key=lambda edge: edge[2].get("filePosition", 0))
    records = Records([labels[u] for u, _, _ in edges], [labels[v] for _, v, _ in edges])
    return _events(records, [data for _, _, data in edges], source)


def read_trace(source: Source) -> list[Event]:
    header, lines = parse_trace(source.text, source.name)
    events, unnamed = [], 0
    for number, line in lines:
        if "event" in line:
            try:
                events.append(event_of(line))
            except InputError as error:
                raise source.error(number, str(error)) from None
        elif "u" in line and "v" in line and not unnamed:
            unnamed = number
            source.notes.append(f'lines with no "event", such as line {number}, are passed over')
    source.check_size(len(events))
    source.notes.append(
        f"only the trace's events are used, not its flips, k = {header['k']} or {header['model']}"
    )
    return events
