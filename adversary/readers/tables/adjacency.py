"""Lines that start with a vertex and go on with its neighbours: adjacency lists, and Cytoscape's SIF."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from adversary.engine.events import Event
from adversary.readers.records import Records
from adversary.readers.source import Source, is_id, quoted
from adversary.readers.tables.cells import SAMPLE, cells_of
from adversary.readers.tables.columns import MANY
from adversary.readers.tables.separators import Row
from adversary.readers.times import MISSING, NUMBER

AFTER_VERTEX = re.compile(r":(?:\s+|$)|(?:^|\s+)[-=]>\s*")
NUMBERED = re.compile(r"(?:[\d\s,;:|()\[\]{}]|[-=]>)*+")
WEIGHTED = re.compile(r"\s\d+[,:]\d+\s+\d+[,:]\d|\(\d+, ?\d+\)\W+\(\d")


def read_adjlist(source: Source) -> list[Event]:
    sample = "".join(source.lines[number - 1] for number, _ in islice(source.rows(), SAMPLE))
    separator = next((mark for mark in "\t;,|" if mark in sample), " ")
    cells = cells_of(source, separator)
    lines = [source.lines[number - 1].partition(" #")[0] for number in cells.numbers]
    lists = []
    for number, line, row in zip(cells.numbers, lines, cells.rows, strict=True):
        if not row[0] and separator != "\t":
            raise source.unexpected(number, "a vertex before its neighbours")
        if not NUMBERED.fullmatch(line):
            lists.append(_named_vertices(row))
        elif WEIGHTED.search(line):
            raise source.unexpected(number, "neighbours without weights")
        else:
            lists.append(re.findall(r"\d+", line))
    lists = lists[_first_list(lists, cells.numbers, source) :]
    if len(lists) >= MANY and all(row[1:2] == [str(len(row) - 2)] for row in lists):
        source.notes.append("the number after each vertex counts its neighbours")
        lists = [row[:1] + row[2:] for row in lists]
    return _events(lists, source)


def _first_list(lists: list[list[str]], numbers: list[int], source: Source) -> int:
    """1 if the first line is a header, as words above numbers are, and else 0."""
    header = source.options.header
    if header is None and len(lists) > 1:
        header = not any(map(is_id, lists[0])) and all(map(is_id, chain(*lists[1:SAMPLE])))
    if not (header and lists):
        return 0
    line = quoted(source.lines[numbers[0] - 1].strip())
    source.notes.append(f"line {numbers[0]} is taken as a header: {line} (else: --no-header)")
    return 1


def _named_vertices(row: Row) -> list[str]:
    """The row without the colon or arrow after its vertex, and without brackets around the rest."""
    words = [word for cell in row[:2] for word in AFTER_VERTEX.split(cell, maxsplit=1)]
    marked = len(words) > len(row[:2])
    words += row[2:]
    if "#" in words:
        del words[words.index("#") :]
    if marked:
        words = [word.strip("[]{}'") for word in words]
    return [word for word in words if word]


def read_sif(source: Source) -> list[Event]:
    """Tabs separate if the file has any, and else spaces."""
    cells = cells_of(source, "\t" if "\t" in source.text else " ")
    rows = [[cell for cell in row if cell] for row in cells.rows]
    lists = [row[:1] + row[2:] for row in rows]
    start = _first_list(lists, cells.numbers, source)
    for number, row in zip(cells.numbers[start:], rows[start:], strict=True):
        if len(row) == 2:
            raise source.unexpected(number, "a vertex, a relation and the vertex's neighbours")
    return _events(lists[start:], source)


def _events(lists: Iterable[Sequence[str]], source: Source) -> list[Event]:
    records = Records()
    seen = set()
    for vertex, *neighbors in filter(None, lists):
        for neighbor in neighbors:
            if source.options.bipartite or (neighbor, vertex) not in seen:
                seen.add((vertex, neighbor))
                records.add(vertex, neighbor)
        source.check_size(len(records.us))
    names = {word for word in {*records.us, *records.vs} if not NUMBER.fullmatch(word)}
    if names and all(name.lower() in MISSING for name in names):
        raise source.error(None, f"{quoted(min(names))} stands among the numbers, and is no vertex")
    source.notes.append("each edge arrives where it is first listed")
    return records.events(source)
