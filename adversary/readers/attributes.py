"""Edges that carry named attributes, one of which may be their time."""

from collections.abc import Mapping, Sequence
from typing import Any

from adversary.engine.events import Event
from adversary.readers.records import Records
from adversary.readers.source import Source, quoted
from adversary.readers.tables.column_names import time_heading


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


def attributed_events(edges: Sequence[tuple[str, str, Mapping[str, str]]], source: Source) -> list[Event]:
    """For the formats that declare their nodes, so that two spellings are two vertices."""
    source.unit = "edge"
    records = Records(numbers=range(1, len(edges) + 1), exact_names=True)
    for u, v, _ in edges:
        records.add(u, v)
    records.times, records.time_name = edge_times([attributes for _, _, attributes in edges], source)
    return records.events(source)
