"""Reading graph files and edge streams into events."""

import os
from collections.abc import Callable, Iterable
from typing import IO, Any, NamedTuple

from adversary.engine.events import Event
from adversary.errors import InputError
from adversary.files import FileName
from adversary.readers import gdf, gml, matrix_market, metis, nested, numbered, objects
from adversary.readers.detect import detect
from adversary.readers.source import ReadOptions, Source, without_collector
from adversary.readers.tables import adjacency, matrix
from adversary.readers.tables.edge_list import read_table
from adversary.readers.times import ORDERS
from adversary.readers.unpack import load
from adversary.values import whole_number

__all__ = ["FORMATS", "ReadOptions", "Stream", "StreamSource", "read"]

# A networkx graph is an iterable too.
StreamSource = FileName | IO[Any] | Iterable[Any]


class Format(NamedTuple):
    """Tables have no `reader` of their own. `takes` lists the options that apply."""

    summary: str
    reader: Callable[[Source], list[Event]] | None = None
    takes: tuple[str, ...] = ("separator", "header", "columns", "time", "dates", "bipartite")


LAYOUT = ("separator", "header", "bipartite")
FORMATS = {
    "edges": Format("an edge list: two names or numbers on each line"),
    "csv": Format("comma-separated values, with or without a header"),
    "tsv": Format("tab-separated values, with or without a header"),
    "snap": Format("SNAP: u v [time], or source,target,rating,time"),
    "tij": Format("contacts, as from SocioPatterns: time u v"),
    "matrix": Format("an adjacency matrix, with or without labels", matrix.read_matrix, LAYOUT),
    "edge-index": Format("a row of sources above a row of targets", matrix.read_edge_index, LAYOUT),
    "adjlist": Format("a vertex and its neighbours on each line", adjacency.read_adjlist, LAYOUT),
    "sif": Format("Cytoscape: u relation v [v ...]", adjacency.read_sif, LAYOUT),
    "konect": Format("KONECT: u v [weight [time]]", numbered.read_konect, ("time", "dates", "bipartite")),
    "seq": Format("1 u v inserts an edge, 0 u v deletes it", numbered.read_seq, ("bipartite",)),
    "mtx": Format("Matrix Market", matrix_market.read_mtx, ("bipartite",)),
    "dimacs": Format("DIMACS: p edge n m, then e u v", numbered.read_dimacs, ("bipartite",)),
    "metis": Format("METIS adjacency lists", metis.read_metis, ()),
    "graphml": Format("GraphML", nested.read_graphml, ("time", "dates")),
    "gml": Format("GML", gml.read_gml, ("time", "dates")),
    "gdf": Format("GDF, as Gephi writes it", gdf.read_gdf, ("time", "dates")),
    "trace": Format("the events of a trace that play or run wrote", nested.read_trace, ()),
}


class Stream(NamedTuple):
    """The events as the source has them, loops and repeats included, and what was assumed on the way."""

    name: str
    format: str
    events: list[Event]
    notes: list[str]


def read(origin: StreamSource, options: ReadOptions | None = None) -> Stream:
    """Read a path, "-" for standard input, an open file, a networkx graph or an iterable of events."""
    options = options or ReadOptions()
    _check(options)
    if isinstance(origin, str | os.PathLike) or hasattr(origin, "read"):
        source = load(origin, options)  # type: ignore[arg-type]
        with without_collector():
            return _read_file(source)
    if not isinstance(origin, Iterable) or isinstance(origin, bytes):
        raise InputError(f"expected a path, a networkx graph or an iterable of events, not {origin!r:.60}")
    if hasattr(origin, "is_directed"):
        source = Source("the graph", options=options, unit="edge")
        _refuse_idle_options(source, "a networkx graph", ("time", "dates"))
        return Stream(source.name, "networkx", objects.read_graph(origin, source), source.notes)
    source = Source("the events", options=options, unit="item")
    _refuse_idle_options(source, "an iterable", ())
    return Stream(source.name, "events", objects.read_items(origin, source), source.notes)


def _check(options: ReadOptions) -> None:
    if options.format not in (None, *FORMATS):
        raise InputError(f"unknown format {options.format!r}; use one of {', '.join(FORMATS)}")
    if options.dates not in (None, *ORDERS):
        raise InputError(f"dates must be one of {', '.join(ORDERS)}, not {options.dates!r}")
    if options.columns is not None and (isinstance(options.columns, str) or len(options.columns) != 2):
        raise InputError("columns must be two names or numbers, as in --columns source,target")
    whole_number("--max-bytes", options.max_bytes, 1)
    whole_number("--max-events", options.max_events, 1)


def _read_file(source: Source) -> Stream:
    if not source.text or source.text.isspace():
        raise source.error(None, "it is empty")
    name = source.options.format or detect(source)
    if name is None or (reader := FORMATS[name].reader) is None:
        return Stream(source.name, *read_table(source), source.notes)
    _refuse_idle_options(source, f"the format {name}", FORMATS[name].takes)
    try:
        return Stream(source.name, name, reader(source), source.notes)
    except InputError as error:
        if source.options.format or "--" in str(error):
            raise
        raise InputError(f"{error} (read as {name}; --format names another)") from None


def _refuse_idle_options(source: Source, what: str, takes: tuple[str, ...]) -> None:
    for option in FORMATS["csv"].takes:
        value = getattr(source.options, option)
        if option not in takes and value not in (getattr(ReadOptions, option), "none"):
            raise source.error(None, f"--{option} does not apply to {what}")
