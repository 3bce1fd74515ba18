"""Edge lists, CSV, TSV and SNAP: which columns hold the two ends, the time and the kind of event."""

import re
from itertools import chain

from adversary.engine.events import Event
from adversary.readers.records import Kind, Records
from adversary.readers.source import Source, is_id, quoted
from adversary.readers.tables.cells import Cells, cells_of
from adversary.readers.tables.column_names import (
    OPERATIONS,
    end_headings,
    is_side_column,
    key_of,
    time_heading,
)
from adversary.readers.tables.columns import ARROWS, Ends, Table, counts_from
from adversary.readers.tables.ends import check_ends, refuse_missing_ends
from adversary.readers.tables.first_row import SAMPLE, find_header
from adversary.readers.tables.separators import SEPARATORS
from adversary.readers.tables.shapes import refuse_lists, refuse_matrix
from adversary.readers.tables.torn_names import refuse_split_names
from adversary.readers.times import MISSING, is_unix_time

MAX_COLUMNS = 50  # that are searched for a meaning
ARRIVALS = "+ add added insert inserted ins arrive arrival create connect link"
DEPARTURES = "- remove removed delete deleted del depart departure erase disconnect unlink"
KINDS: dict[str, Kind] = {
    **dict.fromkeys(ARRIVALS.split(), "arrive"),
    **dict.fromkeys(DEPARTURES.split(), "depart"),
}
# These mean a kind only in a column that is named as one: a rating of -1 is no deletion.
CODES: dict[str, Kind] = {
    **dict.fromkeys(("1", "+1", "a", "i"), "arrive"),
    **dict.fromkeys(("0", "-1", "d", "r"), "depart"),
}


def read_table(source: Source) -> tuple[str, list[Event]]:
    """The name of the format, which shows only once the table is read, and the events."""
    options = source.options
    cells = cells_of(source, "\t" if options.format == "tsv" else None)
    columns_named = options.columns or options.time not in (None, "none")
    shape_is_open = not columns_named and options.format not in ("edges", "tij")
    if shape_is_open:
        refuse_matrix(cells, source)
    table = _table(cells, source)
    format = options.format or {" ": "edges", "\t": "tsv"}.get(cells.separator, "csv")
    if cells.separator not in " \t,":
        source.notes.append(f"the separator is {SEPARATORS.get(cells.separator) or repr(cells.separator)}")
    if not table.rows:
        return format, []

    times = _stated_time_columns(table)
    kind, kinds = _kinds(table)
    ends = _ends(table, {kind, *times})
    if shape_is_open and ends[0] == 0 and kind is None:
        refuse_lists(table)
    records = Records(table.column(ends[0]), table.column(ends[1]), kinds, numbers=table.numbers)
    refuse_missing_ends(table, records, ends)
    if not options.columns:
        refuse_split_names(table, cells.separator, ends)
    check_ends(table, records, ends, {kind, *times})
    if options.time == "none":
        times = []
    elif not times:
        times = _likely_time_columns(table, {*ends, kind})
    if times:
        records.times = [" ".join(parts).strip() for parts in zip(*map(table.column, times), strict=True)]
        records.time_name = " and ".join(map(table.title, times))
    if table.headings or ends != (0, 1):
        source.notes.append(f"edges join {table.title(ends[0])} and {table.title(ends[1])}")
    _note_unused(table, {*ends, kind, *times}, bool(times))
    unix_times = times and not table.headings and options.time is None
    if not options.format and (unix_times or re.search(r"(?m)^# Nodes: \d", source.text[:2000])):
        format = "snap"
    return format, records.events(source)


def _table(cells: Cells, source: Source) -> Table:
    """The rows below the header, without its repeats and without empty columns at the right."""
    headings, start = find_header(cells, source)
    if not headings and start == len(cells.rows):
        raise source.error(None, "there are no edges, only comments or blank lines")
    numbers, rows = cells.numbers[start:], cells.rows[start:]
    if headings in rows:
        numbers = [number for number, row in zip(numbers, rows, strict=True) if row != headings]
        rows = [row for row in rows if row != headings]
    width = max(len(headings), max(map(len, rows), default=0))
    while 2 < width < MAX_COLUMNS and not any(any(row[width - 1 :]) for row in chain([headings], rows)):
        width -= 1
    table = Table(source, headings, numbers, rows, width)
    return table._replace(headings=("", *headings)) if _has_row_names(table) else table


def _has_row_names(table: Table) -> bool:
    """R and pandas number the rows in a column without a heading. A weighted path would look the same."""
    source, rows = table.source, table.rows
    if len(rows) < 2 or not table.headings or len(table.headings) + 1 != min(map(len, rows)):
        return False
    if not counts_from(table.column(0), 0, 1) or not all(row[-1] for row in rows):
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


def _note_unused(table: Table, used: set[int | None], timed: bool) -> None:
    others = (i for i in range(min(table.width, MAX_COLUMNS)) if i not in used)
    titles = [table.title(i) for i in others if any(i < len(row) and row[i] for row in table.rows)]
    if len(titles) > 6:
        titles[6:] = ["..."]
    if titles:
        hint = "" if timed else " (to sort by one: --time COLUMN)"
        table.source.notes.append(f"ignored: {', '.join(titles)}{hint}")


def _kinds(table: Table) -> tuple[int | None, list[Kind]]:
    """The column that tells arrivals from departures, if there is one, and its meaning."""
    if table.width < 3:
        return None, []
    named_ends = end_headings(table.headings) or ()
    for index in range(min(table.width, MAX_COLUMNS)):
        heading = key_of(table.heading(index))
        if index in named_ends:
            continue
        named = heading in OPERATIONS
        meaning = KINDS | CODES if heading in ("op", "operation", "action", "update") else KINDS
        if not index and _is_tagged(table):
            meaning = CODES
        if not named and "".join(table.rows[0][index : index + 1]).lower() not in meaning:
            continue
        words = [word.lower() for word in table.column(index)]
        known = set(words) & set(meaning)
        # Signed networks put + and - after the ends.
        signs = index > 0 and known <= {"+", "-"} and (not named or heading in ("type", "kind"))
        if not known or signs:
            continue
        if known == set(words):
            gone = " or ".join(sorted(quoted(word) for word in known if meaning[word] == "depart"))
            if gone:
                table.source.notes.append(f"{gone} in {table.title(index)} deletes an edge")
            return index, [meaning[word] for word in words]
        deletes = any(KINDS.get(word) == "depart" for word in known)
        decisive = heading in ("op", "operation") and not table.source.options.columns
        if decisive or (deletes and (named or len(known) > 1)):
            number = next(n for n, word in zip(table.numbers, words, strict=True) if word not in meaning)
            raise table.source.unexpected(number, f"a word such as add or remove in {table.title(index)}")
    return None, []


def _is_tagged(table: Table) -> bool:
    """Rows such as `a 1 2` and `d 1 2`, which add and delete."""
    tags = {row[0].lower() for row in table.rows[:SAMPLE]}
    numbered = (len(row) > 2 and is_id(row[1]) and is_id(row[2]) for row in table.rows[:SAMPLE])
    return tags in ({"a", "d"}, {"a", "r"}, {"i", "d"}) and all(numbered)


def _ends(table: Table, taken: set[int | None]) -> Ends:
    options = table.source.options
    if options.columns:
        u, v = map(table.find, options.columns)
        if u == v:
            raise table.source.error(None, "--columns must name two different columns")
        return u, v
    if named := end_headings(table.headings):
        return named
    free = [i for i in range(min(table.width, MAX_COLUMNS)) if i not in taken]
    if options.format == "tij" and len(free) < 2:
        raise table.source.unexpected(table.numbers[0], "a time and two vertices")
    if len(free) > 2:
        free = [i for i in free if not _is_filler(table, i)]
        plausible = [i for i in free if i >= len(table.headings) or not is_side_column(table.headings[i])]
        free = plausible if len(plausible) > 1 else free
    return (free[0], free[1]) if len(free) > 1 else (0, 1)


def _is_filler(table: Table, index: int) -> bool:
    return all(index >= len(row) or not row[index] or row[index] in ARROWS for row in table.rows)


def _stated_time_columns(table: Table) -> list[int]:
    """The column of the time, or those of the date and of the time of day, as the options give them."""
    options = table.source.options
    if options.time is not None and options.time != "none":
        return _with_clock(table, table.find(options.time))
    if options.format == "tij" and not end_headings(table.headings):
        return _with_clock(table, 0)
    return []


def _likely_time_columns(table: Table, taken: set[int | None]) -> list[int]:
    options = table.source.options
    if table.headings:
        names = ["" if i in taken else heading for i, heading in enumerate(table.headings)]
        index = time_heading(names)
        return [] if index is None else _with_clock(table, index)
    last = table.width - 1
    if table.width not in (3, 4) or last in taken:
        return []
    if options.format == "snap":
        return [last]
    cells = [cell for cell in table.column(last)[:SAMPLE] if cell.lower() not in MISSING]
    if options.format is None and sum(map(is_unix_time, cells)) > len(cells) / 2:
        table.source.notes.append(f"{table.title(last)} looks like Unix times (else: --time none)")
        return [last]
    return []


def _with_clock(table: Table, index: int) -> list[int]:
    """A date goes with a column named time, or with a nameless time of day that a space split from it."""
    keys = [key_of(heading) for heading in table.headings]
    clock = keys.index("time") if "time" in keys and keys[index : index + 1] != ["time"] else index + 1
    named = clock < len(keys) and keys[clock] != "time"
    cells = [cell for cell in table.column(clock) if cell]
    if named or not cells or not all(re.match(r"\d\d?:\d\d", cell) for cell in cells):
        return [index]
    if {cell.upper() for cell in table.column(clock + 1)} <= {"AM", "PM"}:
        return [index, clock, clock + 1]
    return [index, clock]
