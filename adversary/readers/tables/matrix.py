"""Rectangles of numbers: an adjacency matrix, or an edge index with a column for each edge."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from adversary.engine.events import Event
from adversary.readers.records import Records
from adversary.readers.source import MAX_TITLE_LINES, Source, is_id, quoted
from adversary.readers.tables.cells import Cells, cells_of
from adversary.readers.tables.column_names import is_heading
from adversary.readers.tables.columns import counts_from
from adversary.readers.tables.separators import Row
from adversary.readers.times import MISSING, NUMBER

TOTALS = {"total", "grand total", "sum", "all"}
WORDS = {"true": True, "false": False, "inf": False, ".": False} | dict.fromkeys(MISSING, False)


class Matrix(NamedTuple):
    """`top` and `left` label the columns and the rows, or are empty. `numbers` has each row's line."""

    top: Row
    left: Row
    rows: list[Row]
    numbers: list[int]

    @property
    def width(self) -> int:
        return len(self.rows[-1])

    def is_rectangle(self) -> bool:
        return all(len(row) == self.width for row in self.rows)

    def is_square(self) -> bool:
        return all(len(row) == len(self.rows) for row in self.rows)

    def is_symmetric(self) -> bool:
        return self.rows == list(zip(*self.rows, strict=False))

    def has_empty_diagonal(self) -> bool:
        return not any(is_edge(row[i]) for i, row in enumerate(self.rows))


def is_edge(cell: str) -> bool | None:
    """What an entry says, or None if it is no entry."""
    number = cell.replace(",", ".")
    return float(number) != 0 if NUMBER.fullmatch(number) else WORDS.get(cell.lower())


def _are_entries(cells: Sequence[str]) -> bool:
    return all(is_edge(cell) is not None for cell in set(cells))


def _are_distinct(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def matrix_of(cells: Cells, header: bool | None) -> Matrix:
    """Take the titles and labels off the rows, of which there must be one."""
    rows = cells.rows
    start = 0
    while start < min(MAX_TITLE_LINES, len(rows) - 1) and _is_title(rows[start], len(rows[-1])):
        start += 1
    rows, numbers = rows[start:], cells.numbers[start:]
    if len(rows[-1]) > len(rows) - 1 and not any(row[-1] for row in rows):  # each row ends in a separator
        rows = [row[:-1] for row in rows]
    top: Row = ()
    if len(rows) > 1 and (_has_top(rows, cells.separator) if header is None else header):
        top, rows, numbers = rows[0], rows[1:], numbers[1:]
    left = tuple(row[0] if row else "" for row in rows)
    if not _is_left(left, top, len(rows[-1])):
        return Matrix(top, (), rows, numbers)
    if len(top) == len(rows[-1]):
        top = top[1:]
    return Matrix(top, left, [row[1:] for row in rows], numbers)


def _is_title(row: Row, width: int) -> bool:
    lone_word = not any(row[1:]) and not _are_entries(row[:1])
    return lone_word or len(row) not in (width - 1, width)


def _has_top(rows: list[Row], separator: str) -> bool:
    first, width = rows[0], len(rows[-1])
    if not first or len(first) == width - 1 or not _are_entries(first[1:]):
        return True
    if not _are_entries(first[:1]):  # a corner, unless it is a row's label like those below it
        below = [row[0] for row in rows[1:] if row]
        return _are_distinct(first) and (len(rows) == width or _are_entries(below))
    if not first[0]:
        return _are_distinct(first[1:]) and all(row and row[0] for row in rows[1:])
    numbered = counts_from(first, 0, 1) and len(rows) > 2 and separator != " "
    if len(rows) == width:  # numbers along both sides, with 0 in the corner and on the diagonal
        diagonal = {row[i] for i, row in enumerate(rows) if i < len(row)}
        side = tuple(row[0] for row in rows if row)
        return width > 4 and diagonal == {"0"} and first == side and counts_from(first, 0)
    return numbered or (len(rows) == width + 1 and _are_distinct(first))


def _is_left(column: Row, top: Row, width: int) -> bool:
    if not _are_entries(column):
        return True
    if top and (len(top) == width - 1 or not top[0]):
        return True
    if len(column) == width or not _are_distinct(column):
        return False
    if len(column) > 2 and (len(column) == width - 1 or counts_from(column, 0, 1)):
        return True
    if not top:
        return False
    word_before_numbers = not _are_entries(top[:1]) and _are_entries(top[1:])
    return word_before_numbers or is_heading(top[0]) or column == top[1:]


def _rectangle(source: Source) -> Matrix:
    cells = cells_of(source)
    if not cells.rows:
        raise source.error(None, "there are no edges, only comments or blank lines")
    matrix = matrix_of(cells, source.options.header)
    for number, row in zip(matrix.numbers, matrix.rows, strict=True):
        if len(row) != matrix.width:
            raise source.unexpected(number, f"{matrix.width:,} entries, as in the last row")
    above = cells.numbers[: len(cells.rows) - len(matrix.rows)]
    if matrix.top:
        if len(matrix.top) != matrix.width:
            raise source.unexpected(above[-1], f"{matrix.width:,} labels")
        source.notes.append(f"line {above.pop()} labels the columns (else: --no-header)")
    if above:
        source.note_title(above[-1] + 1)
    if matrix.left:
        source.notes.append("column 1 labels the rows")
    return matrix


def read_matrix(source: Source) -> list[Event]:
    """Edges arrive row by row, each where it first appears. The cost is linear in the entries."""
    matrix = _rectangle(source)
    row_names, column_names, two_sides = _vertices(matrix, source)
    records = Records(bipartite=two_sides)
    seen = set()
    for number, u, row in zip(matrix.numbers, row_names, matrix.rows, strict=True):
        meanings = {cell: is_edge(cell) for cell in dict.fromkeys(row)}
        if wrong := [cell for cell, meaning in meanings.items() if meaning is None]:
            raise source.error(number, f"the entry {quoted(wrong[0])} is no number")
        for v, cell in zip(column_names, row, strict=True):
            if meanings[cell] and (two_sides or (v, u) not in seen):
                seen.add((u, v))
                records.add(u, v)
        source.check_size(len(seen))
    source.notes.append("every finite entry other than 0 is an edge")
    if not two_sides:
        source.notes.append("the rows and the columns are the same vertices (else: --bipartite)")
    return records.events(source)


def _is_one_order(matrix: Matrix) -> bool:
    """Whether row i and column i are one vertex, though their labels may differ."""
    if not matrix.is_square() or (matrix.top and set(matrix.top) == set(matrix.left)):
        return False
    if not matrix.top or not matrix.left:
        return True
    # pandas and R number the side that has no names, and R respells the names of columns.
    numbered = any(counts_from(side, 0, 1) for side in (matrix.top, matrix.left))
    named = not all(map(is_id, matrix.top + matrix.left))
    return (numbered and named) or (matrix.is_symmetric() and matrix.has_empty_diagonal())


def _vertices(matrix: Matrix, source: Source) -> tuple[Row, Row, bool]:
    """The vertices of the rows and of the columns, and whether they are two sides."""
    rows = matrix.left or tuple(map(str, range(len(matrix.rows))))
    columns = matrix.top or tuple(map(str, range(matrix.width)))
    if not (_are_distinct(rows) and _are_distinct(columns)):
        raise source.error(None, "each row and each column needs a label of its own")
    for label in rows[-1:] + columns[-1:]:
        if label.lower() in TOTALS:
            raise source.error(
                None, f"{quoted(label)} labels totals, not a vertex; save the matrix without them"
            )
    if source.options.bipartite:
        return rows, columns, True
    if _is_one_order(matrix):
        names = matrix.top if matrix.top and counts_from(rows, 0, 1) else rows
        return names, names, False
    # A table of sources against targets lacks some vertices on each side.
    positions = not (matrix.top and matrix.left) or any(
        counts_from(rows, n) and counts_from(columns, n) for n in (0, 1)
    )
    return rows, columns, set(rows).isdisjoint(columns) or (positions and not matrix.is_square())


def read_edge_index(source: Source) -> list[Event]:
    matrix = _rectangle(source)
    if len(matrix.rows) < 2 or any(cell.lower() in MISSING for cell in chain(*matrix.rows[:2])):
        raise source.error(None, "expected a row of sources above a row of as many targets")
    if len(matrix.rows) > 2:
        source.notes.append(f"the rows from line {matrix.numbers[2]} on are ignored")
    return Records(list(matrix.rows[0]), list(matrix.rows[1])).events(source)
