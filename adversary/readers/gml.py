"""GML: nested lists of keys and values.

networkx's parser would lose the order of the edges, and refuses much that igraph and Gephi write.
"""

import html
import re
from typing import TypeAlias

from adversary.engine.events import Event
from adversary.errors import InputError
from adversary.readers.attributes import attributed_events
from adversary.readers.source import Source, quoted

GML_OPENING = r"graph\s*(\[|$)"
PREAMBLE = ("#", "Creator", "Version")
TOKEN = re.compile(r'#.*|"[^"]*"?|[][]|[^][\s"]+')
ENTITY = re.compile(r"&#?\w{1,30};")

Entries: TypeAlias = list[tuple[str, "str | Entries"]]


def read_gml(source: Source) -> list[Event]:
    opening = source.opening(GML_OPENING, PREAMBLE)
    start = opening[0] if opening else 1
    source.note_title(start, PREAMBLE)
    graphs = _lists(_parse(source, start), "graph")
    if not graphs:
        raise _invalid(source, None, "there is no `graph [`")
    if len(graphs) > 1:
        source.notes.append(f"only the first of the {len(graphs)} graphs is read")
    if _values(graphs[0]).get("directed") == "1":
        source.notes.append("directions are ignored")
    names = _node_names(graphs[0], source)
    edges = []
    for number, entries in enumerate(_lists(graphs[0], "edge"), 1):
        values = _values(entries)
        u, v = (names.get(_node_id(values.pop(end, ""))) for end in ("source", "target"))
        if u is None or v is None:
            raise _invalid(source, None, f"the source or the target of edge {number} is no node's id")
        edges.append((u, v, values))
    return attributed_events(edges, source)


def _node_names(graph: Entries, source: Source) -> dict[str, str]:
    """Nodes go by their labels if each has one of its own, and else by their ids."""
    labels: dict[str, str | None] = {}
    for number, entries in enumerate(_lists(graph, "node"), 1):
        values = _values(entries)
        node = _node_id(values.get("id", ""))
        if not node or node in labels:
            raise _invalid(source, None, f"node {number} has no id of its own")
        labels[node] = values.get("label")
    names = {node: label for node, label in labels.items() if label}
    return names if len(set(names.values())) == len(labels) else {node: node for node in labels}


def _node_id(word: str) -> str:
    """+7, 007 and 7.0 are the number 7."""
    number = re.fullmatch(r"\+?(\d+)(?:\.0*)?", word)
    return (number[1].lstrip("0") or "0") if number else word


def _lists(entries: Entries, wanted: str) -> list[Entries]:
    return [value for key, value in entries if key == wanted and isinstance(value, list)]


def _values(entries: Entries) -> dict[str, str]:
    return {key: value for key, value in entries if isinstance(value, str)}


def _parse(source: Source, start: int) -> Entries:
    """The entries from line `start` on."""
    text = "\n".join(source.lines[start - 1 :])
    open_lists: list[Entries] = [[]]
    key = None
    for match in TOKEN.finditer(text):
        token = match[0]
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            line = start + text.count("\n", 0, match.start())
            raise _invalid(source, line, f"expected a {'value' if key else 'key'}, but found {quoted(token)}")
        elif token == "[":
            inner: Entries = []
            open_lists[-1].append((key, inner))
            open_lists.append(inner)
            key = None
        else:
            value = ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
            open_lists[-1].append((key, value.replace("\n", " ")))
            key = None
    if key or len(open_lists) > 1:
        raise _invalid(source, None, "it ends before a closing bracket or quote")
    return open_lists[0]


def _invalid(source: Source, line: int | None, problem: str) -> InputError:
    return source.error(line, f"this is not valid GML: {problem}")
