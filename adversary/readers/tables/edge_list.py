"""Edge lists, CSV, TSV and SNAP: which columns hold the two ends, the time and the kind of event."""

import re

from adversary.engine.events import Event
from adversary.readers.records import Kind, Records
from adversary.readers.source import Source, is_id, quoted
from adversary.readers.tables import ends as checks
from adversary.readers.tables.cells import SEPARATORS, cells_of, separator_named
from adversary.readers.tables.column_names import (
    OPERATIONS,
    end_headings,
    is_side_column,
    key_of,
    time_heading,
)
from adversary.readers.tables.first_row import SAMPLE, find_header
from adversary.readers.tables.columns import Table
from adversary.readers.times import MISSING, is_unix_time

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
ARROWS = {"--", "->", "<->", "-", "=>"}


def read_table(source: Source) -> tuple[str, list[Event]]:
    """The events, and the name of the format, which shows only once the table is read."""
    options = source.options
    separator = separator_named(options.separator) if options.separator else None
    cells = cells_of(source, separator or {"tsv": "\t"}.get(options.format or ""))
    headings, start = find_header(cells, source)
    if not headings and start == len(cells.rows):
        raise source.error(None, "there are no edges, only comments or blank lines")
    kept = [i for i in range(start, len(cells.rows)) if cells.rows[i] != headings]
    rows = [cells.rows[i] for i in kept]
    width = max(len(headings), max(map(len, rows), default=0))
    while (
        2 < width < 50 and not any(headings[width - 1 :]) and not any(any(row[width - 1 :]) for row in rows)
    ):
        width -= 1
    table = Table(source, headings, [cells.numbers[i] for i in kept], rows, width)
    if checks.has_row_names(table):
        table = table._replace(headings=["", *headings])
    format = options.format or {" ": "edges", "\t": "tsv"}.get(cells.separator, "csv")
    if cells.separator not in " \t,":
        source.notes.append(f"the separator is {SEPARATORS.get(cells.separator) or repr(cells.separator)}")
    if not rows:
        return format, []

    kind, kinds = _kinds(table)
    ends = _ends(table, kind)
    records = Records(table.column(ends[0]), table.column(ends[1]), kinds, numbers=table.numbers)
    checks.refuse_missing_ends(table, records, ends)
    if not options.columns:
        checks.refuse_other_shapes(table, cells.separator, ends)
        checks.refuse_false_ends(table, records, ends)
    checks.note_shared_numbers(table, records, ends)
    times = _time_columns(table, {*ends, kind})
    if times:
        records.times = [" ".join(parts).strip() for parts in zip(*map(table.column, times), strict=True)]
        records.time_name = " and ".join(map(table.title, times))
    if headings or ends != (0, 1):
        source.notes.append(f"edges join {table.title(ends[0])} and {table.title(ends[1])}")
    unused = [i for i in range(min(width, 50)) if i not in (*ends, kind, *times) and any(table.column(i))]
    if unused:
        hint = " (to sort by one: --time COLUMN)" * (not times)
        source.notes.append(
            f"ignored: {', '.join(map(table.title, unused[:6]))}{', ...' * bool(unused[6:])}{hint}"
        )
    snap = (times and not headings and options.time is None) or re.search(
        r"(?m)^# Nodes: \d", source.text[:2000]
    )
    return "snap" if snap and not options.format else format, records.events(source)


def _kinds(table: Table) -> tuple[int | None, list[Kind]]:
    """The column that tells arrivals from departures, if there is one, and its meaning."""
    for index in range(min(table.width, 50) if table.width > 2 else 0):
        heading = key_of("".join(table.headings[index : index + 1]))
        if index in (end_headings(table.headings) or ()):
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
        if not known or (index and (not named or heading in ("type", "kind")) and known <= {"+", "-"}):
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


def _ends(table: Table, kind: int | None) -> tuple[int, int]:
    options = table.source.options
    if options.columns:
        u, v = map(table.find, options.columns)
        if u == v:
            raise table.source.error(None, "--columns must name two different columns")
        return u, v
    if named := end_headings(table.headings):
        return named
    time = None if options.time in (None, "none") else table.find(options.time or 0)
    free = [i for i in range(min(table.width, 50)) if i not in (kind, time)]
    if len(free) > 2:
        free = [i for i in free if not _is_filler(table, i)]
        plausible = [i for i in free if i >= len(table.headings) or not is_side_column(table.headings[i])]
        free = plausible if len(plausible) > 1 else free
    return (free[0], free[1]) if len(free) > 1 else (0, 1)


def _is_filler(table: Table, index: int) -> bool:
    return all(index >= len(row) or not row[index] or row[index] in ARROWS for row in table.rows)


def _time_columns(table: Table, taken: set[int | None]) -> list[int]:
    """The column of the time, or those of the date and of the time of day."""
    options = table.source.options
    if options.time is not None:
        return [] if options.time == "none" else _with_clock(table, table.find(options.time))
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
    half_day = {cell.upper() for cell in table.column(clock + 1)} <= {"AM", "PM"}
    return [index, clock] + [clock + 1] * half_day
