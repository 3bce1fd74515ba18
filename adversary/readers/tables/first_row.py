"""Where a table's edges start: after its title and its header, if it has them."""

import re
from collections import Counter
from collections.abc import Sequence

from adversary.readers.source import MAX_TITLE_LINES, Source, is_id, quoted
from adversary.readers.tables.cells import Cells
from adversary.readers.tables.column_names import end_headings, is_heading, is_side_column
from adversary.readers.tables.columns import counts_from
from adversary.readers.tables.separators import Row
from adversary.readers.times import NUMBER, NUMERIC_DATE

SAMPLE = 1000

Rows = Sequence[Sequence[str]]


def find_header(cells: Cells, source: Source) -> tuple[Row, int]:
    """The columns' names, or none, and the index of the first row of data. Every guess is noted."""
    rows, wanted = cells.rows, source.options.header
    named = None if wanted is False else _named_header(rows, source)
    start = named if named is not None else _title_rows(rows, cells.separator == " ")
    for index in range(start):
        line = source.lines[cells.numbers[index] - 1].strip()
        source.notes.append(f"line {cells.numbers[index]} is taken as a title: {quoted(line)}")
    if start == len(rows) or wanted is False:
        return (), start
    first, number = rows[start], cells.numbers[start]
    if named is not None or wanted:
        return first, start + 1
    shown = quoted(source.lines[number - 1].strip())
    if _is_header(first, rows[start + 1 :]):
        source.notes.append(f"line {number} is taken as a header: {shown} (else: --no-header)")
        return first, start + 1
    if _is_size_line(first, rows[start + 1 :]):
        # As an edge, `n m` with m > n would end at a vertex beyond all others.
        if len(first) != len(rows[-1]) or (len(first) == 2 and int(first[1]) > int(first[0])):
            source.notes.append(f"line {number} is taken as the numbers of vertices and edges: {shown}")
            return (), start + 1
        source.notes.append(f"line {number} is taken as an edge; if it counts vertices and edges: --header")
    for remark in reversed(cells.remarks):
        if len(remark) == len(first) and end_headings(remark):
            return remark, start
    if cells.separator != " " and counts_from(first, 0):
        source.notes.append(f"line {number} is taken as an edge; if it numbers the columns: --header")
    elif not any(map(_is_value, first[:2])):
        source.notes.append(f"line {number} is taken as an edge: {shown} (else: --header)")
    return (), start


def _is_value(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")) or NUMERIC_DATE.fullmatch(cell))


def _recurs(names: Sequence[str], row: Sequence[str], rest: Rows) -> bool:
    """Whether these names, or the same with other numbers, are in the data. Repeated headers do not count."""
    shapes = {re.sub(r"\d+", "0", name) for name in names if name}
    others = [other for other in rest if other != row]
    if any(re.sub(r"\d+", "0", cell) in shapes for other in others[:50] for cell in other):
        return True
    return any(name in other for name in names if name for other in others)


def _named_header(rows: Rows, source: Source) -> int | None:
    """The row that names the columns of the two ends, in usual words or in those of the options."""
    chosen = (*(source.options.columns or ()), source.options.time)
    asked = {column.casefold() for column in chosen if isinstance(column, str)} - {"none"}
    for index, row in enumerate(rows[: MAX_TITLE_LINES + 1]):
        if asked and asked <= {cell.casefold() for cell in row}:
            return index
        ends = end_headings(row)
        if ends and not any(map(_is_value, row)) and not _is_title(row, rows[index + 1 :]):
            names = [row[i] for i in ends]
            # source and target also name vertices of flow networks, but then not in the first row together.
            sure = min(map(len, names)) > 1 and not re.search(r"\d", names[0]) and index == 0
            above_is_data = index and len(rows[0]) == len(row) and all(rows[0]) and len(names[0]) == 1
            if sure or not (above_is_data or _recurs(names, row, [*rows[:index], *rows[index + 1 :]])):
                return index
        if len(row) > 1 and all(map(_is_value, row[:2])):
            break
    return None


def _is_title(row: Sequence[str], rest: Rows) -> bool:
    """A sentence such as `Edges from A to B` is longer than the rows below it."""
    return bool(rest) and len(row) > max(map(len, rest[:SAMPLE])) + 1 and not end_headings(row[:2])


def _title_rows(rows: Rows, spaced: bool) -> int:
    """How many rows at the top are no edges, going by their shape."""
    widths = Counter(map(len, rows[:SAMPLE][::-1]))
    usual = max(widths, key=widths.__getitem__, default=0)
    for index, row in enumerate(rows[: min(MAX_TITLE_LINES, len(rows) - 1)]):
        rest = rows[index + 1 :]
        if sum(map(bool, row)) < 2 <= usual and len(rest) > 1:
            continue
        if usual < 2 or _is_value(row[0]) or _recurs(row[:2], row, rest):
            return index
        if not spaced and len(row) > 1 and all(map(is_heading, row[:2])):  # a header of another length
            return index
        prose = spaced and len(row) > usual and not all(map(_is_value, filter(None, row[usual:])))
        if not prose and (len(row) == usual or not _over_numbers(row[:1], rest)):
            return index
    return max(0, min(MAX_TITLE_LINES, len(rows) - 1))


def _over_numbers(row: Sequence[str], rest: Rows) -> bool:
    """Whether some word of `row` stands above a column that holds only numbers or dates."""
    columns = ([other[i] for other in rest[:SAMPLE] if other[i:] and other[i]] for i in range(len(row)))
    return any(
        name and column and all(map(_is_value, column)) for name, column in zip(row, columns, strict=True)
    )


def _is_header(row: Sequence[str], rest: Rows) -> bool:
    # pandas numbers the columns that have no names.
    if len(row) > 2 and not row[0] and counts_from(row[1:], 0):
        return True
    if counts_from(row, 0) and len(rest) > 1:
        return not any(_is_value(cell) for other in rest for cell in other[:2])
    if any(map(_is_value, row)):
        return False
    if _over_numbers(row, rest) and not _recurs(row, row, rest):
        return True
    known = sum(map(is_heading, row))
    likely = known >= 2 or (len(row) > 2 and any(is_heading(cell) and is_side_column(cell) for cell in row))
    return likely and not _recurs(row, row, rest)


def _is_size_line(row: Sequence[str], rest: Rows) -> bool:
    if not (len(row) in (2, 3) and all(map(is_id, row)) and int(row[-1]) == len(rest) > 2):
        return False
    limit = max(map(int, row[:-1]))
    return all(is_id(cell) and int(cell) <= limit for other in rest for cell in other[:2])
