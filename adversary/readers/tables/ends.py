"""Tables that would pass for edge lists, but as another graph than their author meant."""

import re

from adversary.readers.records import Records
from adversary.readers.source import is_id, quoted
from adversary.readers.tables.column_names import end_headings, key_of
from adversary.readers.tables.columns import Table
from adversary.readers.times import MISSING, NUMBER, NUMERIC_DATE, is_unix_time

PUNCTUATION = "()[]{}:;,"


def refuse_missing_ends(table: Table, records: Records, ends: tuple[int, int]) -> None:
    """NaN or n/a among numbers is a gap. Among names, NA may be Namibia."""
    names = {word for word in {*records.us, *records.vs} if not NUMBER.fullmatch(word)}
    gaps = names if all(name.lower() in MISSING for name in names) else names & {""}
    for number, u, v in zip(table.numbers, records.us, records.vs, strict=True) if gaps else ():
        if u in gaps or v in gaps:
            raise table.source.unexpected(number, f"two vertices, in {' and '.join(map(table.title, ends))}")


def refuse_other_shapes(table: Table, separator: str, ends: tuple[int, int]) -> None:
    """Matrices, adjacency lists and names with spaces would all pass for edges with further columns."""
    source, rows, width = table.source, table.rows, table.width
    labelled = width > 2 and [row[0] for row in rows[:width]] == table.headings[1:]
    if labelled or (len(rows) == width > 3 and all(set(row) <= {"0", "1"} for row in rows)):
        raise source.error(None, "this looks like an adjacency matrix; list its edges, one on each line")
    for heading in (table.headings[i] for i in ends if i < len(table.headings)):
        if key_of(heading) in ("weight", "rating", "time", "timestamp", "date"):
            raise source.error(
                None, f"column {quoted(heading)} holds no vertices; name two with --columns U,V"
            )
    widths = set(map(len, rows))
    if table.headings and width > len(table.headings) and len(widths) > 1:
        for number, row in zip(table.numbers, rows, strict=True):
            surplus = row[len(table.headings) :]
            if any(surplus) and max(ends) == len(table.headings) - 1 and not NUMBER.fullmatch(row[max(ends)]):
                raise source.unexpected(
                    number, f"{len(table.headings)} fields (quote a name with a separator)"
                )
    if separator != " " or len(widths) == 1 or table.headings:
        return
    for number, row in zip(table.numbers, rows, strict=True):
        extra = row[max(ends) + 1 :]
        if extra and not is_id(row[0]) and extra[0][:1].isalpha() and min(widths) == 2:
            raise source.unexpected(number, "two names (quote one with spaces, or pass --columns 1,2)")
        if len(widths) > 2 and len(row) > 4 and all(map(is_id, row)):
            advice = "for adjacency lists pass --format metis; to ignore the rest, --columns 1,2"
            raise source.unexpected(number, f"an edge ({advice})")


def refuse_false_ends(table: Table, records: Records, ends: tuple[int, int]) -> None:
    """Two columns without a vertex in common are a bipartite graph, unless something else explains that."""
    source = table.source
    if end_headings(table.headings) or source.options.bipartite:
        return
    us, vs = set(records.us), set(records.vs)
    if not us.isdisjoint(vs):
        return
    torn = all(re.fullmatch(r"[(\[][^)\]]*", u) for u in us)
    if torn or {u.strip(PUNCTUATION) for u in us} & {v.strip(PUNCTUATION) for v in vs}:
        advice = "if those belong to the names, quote these or pass --columns 1,2"
        raise source.unexpected(table.numbers[0], f"two vertices without brackets or punctuation ({advice})")
    third = ends[1] + 1
    others = set(table.column(third))
    for index, kept, dropped in (ends[1], vs, us), (ends[0], us, vs):
        shared = kept & others
        # Weights and counts meet numbered vertices by chance.
        if shared and (not all(map(NUMBER.fullmatch, shared)) or _are_tags_or_times(dropped)):
            raise source.error(
                None,
                f"{table.title(ends[0])} and {table.title(ends[1])} have no vertex in common, but "
                f"{table.title(index)} and {table.title(third)} have; name an edge's ends, "
                f"as in --columns {index + 1},{third + 1} or --columns {ends[0] + 1},{ends[1] + 1}",
            )


def _are_tags_or_times(words: set[str]) -> bool:
    if len(words) <= 3 and all(re.fullmatch("[A-Za-z]", word) for word in words):
        return True
    return all(NUMERIC_DATE.fullmatch(word) or is_unix_time(word) for word in words)


def note_shared_numbers(table: Table, records: Records, ends: tuple[int, int]) -> None:
    """Under the headings user and movie, 1 is likely to be two vertices."""
    if not table.headings or end_headings(table.headings) or table.source.options.bipartite:
        return
    if shared := [word for word in set(records.us).intersection(records.vs) if is_id(word)]:
        columns = " and in ".join(map(table.title, ends))
        table.source.notes.append(f"{min(shared, key=int)} in {columns} is one vertex (else: --bipartite)")


def has_row_names(table: Table) -> bool:
    """R and pandas number the rows in a column without a heading. A weighted path would look the same."""
    source, rows = table.source, table.rows
    if (
        len(rows) < 2
        or not table.headings
        or len(table.headings) + 1 != min(map(len, rows))
        or rows[0][0] not in ("0", "1")
    ):
        return False
    if not all(row[0] == str(i) and row[-1] for i, row in enumerate(rows, int(rows[0][0]))):
        return False
    above, first = source.lines[table.numbers[0] - 2 : table.numbers[0]]
    if first.startswith('"') or (above[:1].isspace() and not first[:1].isspace()):
        source.notes.append("column 1 has no heading and numbers the rows")
        return True
    if source.options.columns:
        return False
    raise source.error(
        table.numbers[0],
        "the rows have one field more than the header; pass --columns 2,3 if the first numbers the rows, "
        "or --columns 1,2 if it is a vertex",
    )
