"""From whatever an algorithm returns to plain pairs of vertices, or to an error that says what is wrong."""

from collections.abc import Iterator, Mapping
from itertools import islice
from numbers import Integral
from typing import Any

from adversary.engine.events import Edge, Vertex, show, show_edge
from adversary.errors import AlgorithmError

REPLY = "a reply is None or a list of edges such as [(u, v)]"
VERTEX = "a vertex is a whole number or a string"


def plain_vertex(value: object) -> Vertex | None:
    """A plain int or str. True and 1.0 equal 1 as keys, but they are slips, not vertices."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return None


def items_of(reply: Any) -> Iterator[Any]:
    if not isinstance(reply, str | bytes | bytearray):
        try:
            return iter(reply)
        except TypeError:
            pass
    raise AlgorithmError(f"replied {show(reply)}, but {REPLY}")


def plain_pair(item: Any) -> Edge:
    try:
        ends = [] if isinstance(item, Mapping) else list(islice(items_of(item), 3))
    except AlgorithmError:
        ends = []
    if len(ends) != 2:
        raise AlgorithmError(f"the reply holds {show(item)}, which is not a pair of vertices; {REPLY}")
    u, v = plain_vertex(ends[0]), plain_vertex(ends[1])
    if u is None or v is None:
        wrong = ends[0] if u is None else ends[1]
        raise AlgorithmError(f"flips {show_edge(*ends)}, but {show(wrong)} is not a vertex: {VERTEX}")
    return u, v
