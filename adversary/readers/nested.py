"""The formats that other parsers read: GraphML and traces."""

from adversary.engine.events import Event
from adversary.engine.trace import event_of, parse_trace
from adversary.errors import InputError
from adversary.readers.attributes import attributed_events
from adversary.readers.source import Source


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
    graph = graphs[0]
    namespace = graph.tag.removesuffix("graph")
    for data in graph.findall(".//{*}data"):
        del data[:]  # an application's own elements, whatever they are called
    if graph.find(f".//{namespace}hyperedge") is not None:
        raise source.error(None, "the graph has hyperedges, which cannot be matched")
    if graph.get("edgedefault") == "directed":
        source.notes.append("directions are ignored")
    names: dict[str | None, str] = {}
    defaults = {}
    for key in root.findall("{*}key"):
        name = key.get("attr.name", key.get("id", ""))
        if key.get("for", "all") not in ("edge", "all"):
            names.setdefault(key.get("id"), name)
            continue
        names[key.get("id")] = name
        if default := key.findtext("{*}default"):
            defaults[name] = default
    edges = []
    for number, edge in enumerate(graph.iter(f"{namespace}edge"), 1):
        u, v = (edge.get(end, "").strip() for end in ("source", "target"))
        if not u or not v:
            raise source.error(None, f"edge {number} lacks its source or its target")
        stated = {names.get(data.get("key"), ""): data.text or "" for data in edge.findall("{*}data")}
        edges.append((u, v, defaults | stated))
    return attributed_events(edges, source)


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
