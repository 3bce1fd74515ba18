"""Matrix Market: a banner, a size line, then a sparse matrix's entries or all the values of a dense one."""

import re
from collections.abc import Iterator
from itertools import chain

from adversary.engine.events import Event
from adversary.readers.records import Records
from adversary.readers.source import Source, is_id, without_leading_zeros

MTX_BANNER = r"%%?\s*MatrixMarket\s+(.*)"
COMMENTED_SIZE = re.compile(r"%+\s*(\d{1,18})\s+(\d{1,18})\s+(\d{1,18})")

Row = tuple[int, list[str]]


def read_mtx(source: Source) -> list[Event]:
    start, banner = source.opening(MTX_BANNER) or (0, None)
    traits = banner[1].lower().split() if banner else ["matrix", "coordinate"]
    if traits[:2] not in (["matrix", "coordinate"], ["matrix", "array"]):
        raise source.unexpected(start, "`%%MatrixMarket matrix coordinate ...` or `... matrix array ...`")
    source.note_title(start or 1)
    dense = traits[1] == "array"
    commented = None if dense else _commented_size(source, start)
    rows = source.rows(start)
    number, size = commented or next(rows, (start or 1, []))
    wanted = "rows columns" if dense else "rows columns entries"
    if len(size) != len(wanted.split()) or not all(map(is_id, size)):
        raise source.unexpected(number, f"the size line `{wanted}`")
    size_line, height, width = number, int(size[0]), int(size[1])
    general = not {"symmetric", "skew-symmetric", "hermitian"} & set(traits)
    if not general and height != width:
        raise source.unexpected(number, "the size line of a symmetric matrix, with as many rows as columns")
    records = Records(bipartite=general and height != width)
    if general and height == width and not source.options.bipartite:
        source.notes.append("the matrix is square, so row i and column i are one vertex (else: --bipartite)")
    if dense:
        _add_array(records, rows, _cells(height, width, general, "skew-symmetric" in traits), source)
        return records.events(source)
    for number, words in rows:
        if len(words) < 2 or not (is_id(words[0]) and is_id(words[1])):
            raise source.unexpected(number, "`row column [value]`")
        records.add(without_leading_zeros(words[0]), without_leading_zeros(words[1]))
    if records.us and (max(map(int, records.us)) > height or max(map(int, records.vs)) > width):
        source.notes.append(f"line {size_line} is taken as the size, though some entries lie outside it")
    if "pattern" not in traits:
        source.notes.append("every listed entry is an edge, whatever its value")
    source.check_count(size[2], len(records.us), "entries")
    return records.events(source)


def _commented_size(source: Source, start: int) -> Row | None:
    """Some collections turn the size line into a comment, so that the file reads as an edge list."""
    first, words = next(source.rows(start), (start + 1, []))
    above = [(n, line.strip()) for n, line in enumerate(source.lines[start : first - 1], start + 1)]
    sizes = [(n, list(match.groups())) for n, line in above if (match := COMMENTED_SIZE.fullmatch(line))]
    if not sizes:
        return None
    number, size = sizes[-1]
    if len(words) == 3 and all(map(is_id, words)):  # a size line, or an entry with a whole value
        rows = sum(1 for _ in source.rows(start))
        if int(size[2]) != rows or (words[:2] == size[:2] and int(words[2]) == rows - 1):
            return None
    source.notes.append(f"the comment in line {number} is taken as the size line")
    return number, size


def _cells(height: int, width: int, general: bool, skew: bool) -> Iterator[tuple[int, int]]:
    """An array lists its columns in turn, and a symmetric one only their lower parts."""
    for column in range(1, width + 1 if height else 0):
        for row in range(1 if general else column + skew, height + 1):
            yield row, column


def _add_array(
    records: Records, rows: Iterator[Row], cells: Iterator[tuple[int, int]], source: Source
) -> None:
    for (number, words), cell in zip(rows, chain(cells, [None]), strict=False):
        if cell is None:
            raise source.error(number, "the array has more values than its size line allows")
        try:
            parts = [float(word) for word in words]  # a complex value has two
        except ValueError:
            parts = []
        if len(parts) not in (1, 2):
            raise source.unexpected(number, "one value of the array")
        if any(parts):
            records.add(str(cell[0]), str(cell[1]))
    if next(cells, None):
        raise source.error(None, "the array has fewer values than its size line demands")
    source.notes.append("every value other than 0 is an edge")
