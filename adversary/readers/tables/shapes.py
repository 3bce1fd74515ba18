"""Whether a table's rows are edges at all. Any rectangle would pass for edges with further columns."""

from itertools import chain

from adversary.readers.source import Source, is_id
from adversary.readers.tables.cells import SAMPLE, Cells
from adversary.readers.tables.column_names import end_headings
from adversary.readers.tables.columns import ARROWS, Table
from adversary.readers.tables.matrix import Matrix, is_edge, matrix_of
from adversary.readers.tables.separators import Row
from adversary.readers.times import NUMBER

USUAL_WIDTH = 4  # u v weight time
MANY_ROWS = 8  # from here on a pattern in all rows is no coincidence
OTHERWISE = "or --columns 1,2 if each row is an edge"


def refuse_matrix(cells: Cells, source: Source) -> None:
    if len(cells.rows) < 2 or len(cells.rows[-1]) < 3 or _have_colons(cells.rows[:SAMPLE]):
        return
    height = len(cells.rows[-1]) + SAMPLE  # the start of a tall table tells as much as all of it
    start = cells._replace(rows=cells.rows[:height], numbers=cells.numbers[:height])
    matrix = matrix_of(start, source.options.header)
    entries = set(chain.from_iterable(matrix.rows[:SAMPLE]))
    if any(len(row) != matrix.width for row in matrix.rows) or None in map(is_edge, entries):
        return
    if _is_adjacency_matrix(matrix) or _is_other_matrix(matrix, entries, cells):
        raise source.error(None, f"this looks like an adjacency matrix; pass --format matrix, {OTHERWISE}")
    if _could_be_edge_index(matrix):
        # Up to four columns, two rows are more likely two edges.
        sources, targets = map(set, matrix.rows[:2])
        if matrix.width > USUAL_WIDTH or (matrix.width == USUAL_WIDTH and sources == targets):
            problem = "this looks like a row of sources above a row of targets"
            raise source.error(None, f"{problem}; pass --format edge-index, {OTHERWISE}")
        source.notes.append("each row is taken as one edge (else: --format edge-index)")


def _is_adjacency_matrix(matrix: Matrix) -> bool:
    """It is square, and its labels, its diagonal or its symmetry show that this is no accident."""
    size = len(matrix.rows)
    if size < 2 or not matrix.is_square():
        return False
    if matrix.top and set(matrix.top) == set(matrix.left) and (size > 2 or not is_id(matrix.top[0])):
        return True
    if size <= 3:
        return size == 3 and matrix.has_empty_diagonal() and matrix.is_symmetric()
    if size <= USUAL_WIDTH:
        return matrix.has_empty_diagonal() or (matrix.is_symmetric() and not matrix.left)
    complete_lists = all(sorted(row) == sorted(set(matrix.rows[0])) for row in matrix.rows)
    large = size >= MANY_ROWS and not end_headings(matrix.top) and not complete_lists
    return large or matrix.has_empty_diagonal() or matrix.is_symmetric()


def _is_other_matrix(matrix: Matrix, entries: set[str], cells: Cells) -> bool:
    """Its first two columns would give next to no edges, or it has names along both sides."""
    if matrix.width < 3 or len(matrix.rows) < 2 or end_headings(matrix.top[:USUAL_WIDTH]):
        return False
    if len(matrix.rows) > 2 and len(entries) <= 2 and not all(map(is_edge, entries)):
        return True
    empty = sum(not is_edge(row[0]) and not is_edge(row[1]) for row in matrix.rows)
    if empty >= max(2, len(matrix.rows) / 4):
        return True
    named_rows = matrix.left and not any(map(NUMBER.fullmatch, matrix.left))
    return bool(matrix.top and named_rows and not cells.rows[0][0])


def _could_be_edge_index(matrix: Matrix) -> bool:
    """Two rows of whole numbers. A third may hold the weights, if the rows are long."""
    height = len(matrix.rows)
    if not (height == 2 or (height == 3 and matrix.width >= MANY_ROWS)) or not all(map(is_id, matrix.top)):
        return False
    return all(NUMBER.fullmatch(cell) and float(cell).is_integer() for cell in chain(*matrix.rows[:2]))


def refuse_lists(table: Table) -> None:
    """In adjacency lists no vertex starts two rows, and the cells after the second are vertices too."""
    if end_headings(table.headings):
        return
    sample = table.rows[:SAMPLE]
    widths = set(map(len, sample))
    ragged_numbers = not table.headings and len(widths) > 1 and _all_ids(sample)
    long_and_ragged = ragged_numbers and len(widths) > 2 and max(widths) > USUAL_WIDTH
    if long_and_ragged or _have_colons(sample) or (table.width > 2 and _are_lists(table.rows)):
        advice = f"pass --format adjlist if each starts with its vertex, {OTHERWISE}"
        raise table.source.error(None, f"the rows look like adjacency lists; {advice}")
    if ragged_numbers and _start_apart(sample):
        table.source.notes.append("each row is taken as one edge (else: --format adjlist)")


def _start_apart(rows: list[Row]) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _have_colons(rows: list[Row]) -> bool:
    """As in `1: 2, 3`, but not in `Author: Ann, Book: Poems`."""
    starts = [row[0].partition(" ")[0] for row in rows]
    if not all(start.endswith(":") for start in starts) or len(set(starts)) < len(rows):
        return False
    return not any(":" in cell for row in rows for cell in row[1:])


def _all_ids(rows: list[Row]) -> bool:
    return all(is_id(cell) for row in rows for cell in row if cell)


def _are_lists(rows: list[Row]) -> bool:
    if not _start_apart(rows[:SAMPLE]) or not _start_apart(rows) or not rows[0][0]:
        return False
    lists = [tuple(cell for cell in row if cell and cell not in ARROWS) for row in rows]
    if not all(lists):
        return False
    if any(len(set(row)) < len(row) for row in lists):
        return False
    ends = {cell for row in lists for cell in row[:2]}
    further = [cell for row in lists for cell in row[2:]]
    known = [cell for cell in further if cell in ends]
    if known and not any(map(NUMBER.fullmatch, further)):  # names do not recur by chance
        # A column of relations or of tags, or names cut in two, leave the first two columns apart.
        joined = not {row[0] for row in lists}.isdisjoint(row[1] for row in lists if row[1:])
        return joined and len(known) >= len(further) / 2
    if not _all_ids(lists):
        return False
    widths = set(map(len, lists))
    if max(widths) >= MANY_ROWS or (len(widths) > 2 and 1 in widths):
        return True
    if len(known) < len(further):
        return False
    arcs = {(row[0], neighbor) for row in lists for neighbor in row[1:]}
    if all((v, u) in arcs for u, v in arcs):
        # Three weighted edges may be the lists of their own triangle.
        return len(lists) > 3 or len(widths) > 1
    return len(lists) >= MANY_ROWS and max(widths) >= USUAL_WIDTH and len(set(further)) >= 0.7 * len(lists)


def refuse_split_names(table: Table, separator: str, ends: tuple[int, int]) -> None:
    """A name that holds the separator makes its row longer than the others, unless all names do."""
    source, last = table.source, max(ends)
    if table.width <= last + 1:
        return
    if len(widths := set(map(len, table.rows))) == 1:
        if separator == " " and not table.headings and _have_two_words(table):
            wanted = "two names (quote those with spaces; if none has any, pass --columns U,V)"
            raise source.unexpected(table.numbers[0], wanted)
        return
    for number, row in zip(table.numbers, table.rows, strict=True):
        surplus = row[last + 1 :]
        if len(table.headings) == last + 1 and any(surplus) and not NUMBER.fullmatch(row[last]):
            raise source.unexpected(number, f"{last + 1} fields (quote a name with a separator)")
        bare_names = separator == " " and not table.headings and min(widths) == 2 and not is_id(row[0])
        if bare_names and surplus and surplus[0][:1].isalpha():
            advice = "quote one with spaces, or pass --format adjlist or --columns 1,2"
            raise source.unexpected(number, f"two names ({advice})")


def _have_two_words(table: Table) -> bool:
    """In `Ann Lee Bob Ray`, a column has more in common with the next but one than with the next."""
    if table.width < 4 or any(map(NUMBER.fullmatch, table.rows[0][:4])):
        return False
    first, second, third, fourth = (set(table.column(i)) for i in range(4))
    return len(first & third) + len(second & fourth) > 3 * len(first & second)
