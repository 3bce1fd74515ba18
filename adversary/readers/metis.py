"""METIS: a line `n m [fmt [ncon]]`, then line i lists the neighbours of vertex i."""

from typing import NamedTuple

from adversary.engine.events import Event
from adversary.errors import InputError
from adversary.readers.source import COMMENTS, Source, is_id

HEADER = r"(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,6}))?)?\s*(?:[%#].*)?$"


class _Lists(NamedTuple):
    start: int
    vertices: str
    edges: str
    weighted: bool
    neighbors: list[list[int]]
    numbers: list[int]

    def arcs(self) -> dict[tuple[int, int], None]:
        return {(u, v): None for u, row in enumerate(self.neighbors, 1) for v in row}

    def one_sided(self) -> tuple[int, int] | None:
        arcs = self.arcs()
        return next(((u, v) for u, v in arcs if (v, u) not in arcs), None)


def _lists(source: Source, keep_blank: bool = True) -> _Lists:
    if not (header := source.opening(HEADER)):
        raise source.unexpected(next(source.rows(), (1, []))[0], "the METIS header `n m [fmt [ncon]]`")
    start, match = header
    sizes, vertex_weights, edge_weights = (digit == "1" for digit in (match[3] or "").zfill(3))
    skipped = int(sizes)
    if vertex_weights:
        skipped += int(match[4] or 0) or 1
    lists = _Lists(start, match[1], match[2], bool(skipped or edge_weights), [], [])
    for number, line in enumerate(source.lines[start:], start + 1):
        if line.lstrip().startswith(COMMENTS) or not (keep_blank or line.strip()):
            continue
        words = line.partition("%")[0].split()
        neighbors = words[skipped :: 1 + edge_weights]
        if words and (len(words) < skipped or (edge_weights and (len(words) - skipped) % 2)):
            raise source.unexpected(number, f"the weights that the header's fmt {match[3]} announces")
        if not all(is_id(word) and int(word) for word in neighbors):
            raise source.unexpected(number, "the numbers of a vertex's neighbours, counted from 1")
        lists.neighbors.append(list(map(int, neighbors)))
        lists.numbers.append(number)
    while lists.neighbors and not lists.neighbors[-1]:
        lists.neighbors.pop()
    return lists


def looks_like_metis(source: Source) -> bool:
    """The lists agree with each other. If the rows could be an edge list too, so must the header."""
    header = source.opening(HEADER)
    if not header:
        return False
    widths = {len(line.split()) for line in source.lines[header[0] : header[0] + 200]} - {0}
    if len(widths) == 1 and not 0 <= len(source.lines) - header[0] - int(header[1][1]) < 100:
        return False
    try:
        lists = _lists(source)
    except InputError:
        return False
    arcs = lists.arcs()
    counted = len(arcs) == 2 * int(lists.edges) and len(lists.neighbors) <= int(lists.vertices)
    return any(u != v for u, v in arcs) and not lists.one_sided() and (counted or widths != {2})


def read_metis(source: Source) -> list[Event]:
    lists = _lists(source)
    lone = lists.one_sided()
    if lone and not (packed := _lists(source, keep_blank=False)).one_sided():
        lists, lone = packed, None
        source.notes.append("blank lines are passed over: as vertices without edges they would not fit")
    arcs = lists.arcs()
    events = [Event("arrive", u, v) for u, v in arcs if u <= v or (v, u) not in arcs]
    source.check_size(len(events))
    if lone:
        u, v = lone
        fault = f"vertex {u} lists {v}, but {v} does not list {u}"
        last_vertex = max(len(lists.neighbors), *map(max, arcs))
        if len(events) != int(lists.edges) or last_vertex > int(lists.vertices):
            advice = "is a line missing, or is this an edge list (--format edges)?"
            raise source.error(lists.numbers[u - 1], f"{fault}; {advice}")
        source.notes.append(f"{fault}; an edge that is listed once counts")
    source.note_title(lists.start)
    if lists.weighted:
        source.notes.append("weights are ignored")
    if len(lists.neighbors) > int(lists.vertices):
        source.check_count(lists.vertices, len(lists.neighbors), "vertices")
    source.check_count(lists.edges, len(events), "edges")
    source.notes.append("each edge arrives where it is first listed")
    return events
