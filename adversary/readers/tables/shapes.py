"""Whether a table's rows are edges at all. Any rectangle would pass for edges with further columns."""

from itertools import chain

from adversary.readers.source import Source, is_id
from adversary.readers.tables.cells import SAMPLE, Cells
from adversary.readers.tables.column_names import end_headings
from adversary.readers.tables.columns import ARROWS, MANY, Table, are_names, are_of_one_kind
from adversary.readers.tables.matrix import Matrix, is_edge, matrix_of
from adversary.readers.tables.separators import Row
from adversary.readers.times import NUMBER

USUAL_WIDTH = 4  # u v weight time
OTHERWISE = "or --columns 1,2 if each row is an edge"


def refuse_matrix(cells: Cells, source: Source) -> None:
    width = max(map(len, cells.rows[:SAMPLE]), default=0)
    if len(cells.rows) < 2 or width < 3 or _have_colons(cells.rows[:SAMPLE]):
        return
    height = width + SAMPLE  # the start of a tall table tells as much as all of it
    start = cells._replace(rows=cells.rows[:height], numbers=cells.numbers[:height])
    matrix = matrix_of(start, source.options.header)
    if _is_large_square(start.rows, width) or _is_matrix(matrix, has_corner=bool(cells.rows[0][0])):
        raise source.error(None, f"this looks like an adjacency matrix; pass --format matrix, {OTHERWISE}")
    if _could_be_edge_index(matrix):
        arcs = list(zip(*matrix.rows[:2], strict=True))
        both_ways = sorted(arcs) == sorted((v, u) for u, v in arcs)
        if matrix.width > USUAL_WIDTH or (matrix.width == USUAL_WIDTH and both_ways):
            problem = "this looks like a row of sources above a row of targets"
            raise source.error(None, f"{problem}; pass --format edge-index, {OTHERWISE}")
        source.notes.append("each row is taken as one edge (else: --format edge-index)")


def _is_large_square(rows: list[Row], width: int) -> bool:
    """This holds in spite of labels, a short row or an odd entry, which the matrix reader then names."""
    if width < MANY or abs(len(rows) - width) > 2 or end_headings(rows[0]):
        return False
    middle = [cell for cell in rows[len(rows) // 2] if cell]
    repeats_a_cell = len(set(middle)) < len(middle)  # as no adjacency list does
    return repeats_a_cell and sum(map(_is_entry, set(middle))) >= len(set(middle)) / 2


def _is_entry(cell: str) -> bool:
    return is_edge(cell) is not None


def _is_matrix(matrix: Matrix, has_corner: bool) -> bool:
    entries = set(chain.from_iterable(matrix.rows[:SAMPLE]))
    if len(matrix.rows) < 2 or not matrix.is_rectangle() or not all(map(_is_entry, entries)):
        return False
    if matrix.is_square() and _is_no_accident(matrix):
        return True
    if matrix.width < 3 or end_headings(matrix.top[:USUAL_WIDTH]):
        return False
    labelled = bool(matrix.top and matrix.left) and are_names(matrix.left) and not has_corner
    yes_or_no = len(matrix.rows) > 2 and len(entries) <= 2 and not all(map(is_edge, entries))
    starting_with_zeros = sum(not is_edge(row[0]) and not is_edge(row[1]) for row in matrix.rows)
    return labelled or yes_or_no or starting_with_zeros >= max(2, len(matrix.rows) / 4)


def _is_no_accident(square: Matrix) -> bool:
    """Three or four weighted edges form a square too, so a small one must show more."""
    size = square.width
    if square.top and set(square.top) == set(square.left):
        return size > 2 or are_names(square.top)
    if size <= 3:
        return size == 3 and square.has_empty_diagonal() and square.is_symmetric()
    return square.has_empty_diagonal() or (square.is_symmetric() and (size > USUAL_WIDTH or not square.left))


def _could_be_edge_index(matrix: Matrix) -> bool:
    """Two rows of whole numbers. A third may hold the weights, if the rows are long."""
    most_rows = 3 if matrix.width >= MANY else 2
    if not 2 <= len(matrix.rows) <= most_rows or not matrix.is_rectangle() or not all(map(is_id, matrix.top)):
        return False
    return all(NUMBER.fullmatch(cell) and float(cell).is_integer() for cell in chain(*matrix.rows[:2]))


def refuse_lists(table: Table) -> None:
    if end_headings(table.headings):
        return
    sample = table.rows[:SAMPLE]
    widths = set(map(len, sample))
    numbered = not table.headings and all(is_id(cell) for row in sample for cell in row if cell)
    long_and_ragged = numbered and len(widths) > 2 and max(widths) > USUAL_WIDTH
    if long_and_ragged or _have_colons(sample) or (table.width > 2 and _are_lists(table.rows)):
        advice = f"pass --format adjlist if each starts with its vertex, {OTHERWISE}"
        raise table.source.error(None, f"the rows look like adjacency lists; {advice}")
    if numbered and len(widths) > 1 and _start_apart(sample):
        table.source.notes.append("each row is taken as one edge (else: --format adjlist)")


def _start_apart(rows: list[Row]) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _have_colons(rows: list[Row]) -> bool:
    """As in `1: 2, 3`, but not in `Author: Ann, Book: Poems`."""
    starts = [row[0].partition(" ")[0] for row in rows]
    if not all(start.endswith(":") for start in starts) or len(set(starts)) < len(rows):
        return False
    return not any(":" in cell for row in rows for cell in row[1:])


def _are_lists(rows: list[Row]) -> bool:
    """No vertex starts two lists or is twice in one, and the cells after the second are vertices too."""
    if not _start_apart(rows[:SAMPLE]) or not _start_apart(rows) or not rows[0][0]:
        return False
    lists = [tuple(cell for cell in row if cell and cell not in ARROWS) for row in rows]
    if not all(row and len(set(row)) == len(row) for row in lists) or not are_of_one_kind(set(chain(*lists))):
        return False
    widths = set(map(len, lists))
    ends = {cell for row in lists for cell in row[:2]}
    further = [cell for row in lists for cell in row[2:]]
    known = [cell for cell in further if cell in ends]
    if are_names(ends):  # they do not recur by chance
        # A column of relations, or names cut in two, leave the first two columns apart.
        joined = not {row[0] for row in lists}.isdisjoint(row[1] for row in lists if row[1:])
        return joined and bool(known) and len(known) >= len(further) / 2
    if max(widths) >= MANY or len(widths) > 2:
        return True
    if len(known) < len(further):
        return False
    arcs = {(row[0], neighbor) for row in lists for neighbor in row[1:]}
    if all((v, u) in arcs for u, v in arcs):
        # Three weighted edges may be the lists of their own triangle.
        return len(lists) > 3 or len(widths) > 1
    varied = len(set(further)) >= 0.7 * len(lists)
    return len(lists) >= MANY and max(widths) >= USUAL_WIDTH and varied
