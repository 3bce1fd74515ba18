"""Edge lists, CSV, TSV and SNAP: which columns hold the two ends, the time and the kind of event."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from adversary.events import Event
from adversary.readers.cells import SEPARATORS, cells_of, separator_named
from adversary.readers.header import SAMPLE, find_header
from adversary.readers.headings import OPERATIONS, end_headings, is_side_column, key_of, time_heading
from adversary.readers.records import Kind, Records
from adversary.readers.source import Column, Source, is_id, quoted
from adversary.readers.times import MISSING, NUMBER, is_unix_time

ARRIVALS = "+ add added insert inserted ins arrive arrival create"
DEPARTURES = "- remove removed delete deleted del depart departure"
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


class Table(NamedTuple):
    source: Source
    headings: list[str]
    numbers: list[int]
    rows: list[list[str]]
    width: int

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def title(self, index: int) -> str:
        heading = self.headings[index] if index < len(self.headings) else ""
        return f"column {quoted(heading) if heading else index + 1}"

    def find(self, column: Column) -> int:
        names = [heading.casefold() for heading in self.headings]
        if isinstance(column, str) and column.casefold() in names:
            return names.index(column.casefold())
        if isinstance(column, int) and 1 <= column <= self.width:
            return column - 1
        known = ", ".join(map(quoted, self.headings[:20])) or f"numbered 1 to {self.width}"
        raise self.source.error(None, f"there is no column {column!r}; the columns are {known}")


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
    if cells.separator != " " and len(headings) + 1 == min(map(len, rows), default=0) and _is_indexed(rows):
        headings = ["", *headings]  # R leaves the column of row names without a heading
    width = max(len(headings), max(map(len, rows), default=0))
    while (
        2 < width < 50 and not any(headings[width - 1 :]) and not any(any(row[width - 1 :]) for row in rows)
    ):
        width -= 1
    table = Table(source, headings, [cells.numbers[i] for i in kept], rows, width)
    format = options.format or {" ": "edges", "\t": "tsv"}.get(cells.separator, "csv")
    if cells.separator not in " \t,":
        source.notes.append(f"the separator is {SEPARATORS.get(cells.separator) or repr(cells.separator)}")
    if not rows:
        return format, []

    kind, kinds = _kinds(table)
    ends = _ends(table, kind)
    records = Records(table.column(ends[0]), table.column(ends[1]), kinds, numbers=table.numbers)
    _refuse_missing_ends(table, records, ends)
    if not options.columns:
        _refuse_other_shapes(table, cells.separator, ends)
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


def _is_indexed(rows: Sequence[Sequence[str]]) -> bool:
    return len(rows) > 1 and all(row[0] == str(i) and row[-1] for i, row in enumerate(rows, 1))


def _kinds(table: Table) -> tuple[int | None, list[Kind]]:
    """The column that tells arrivals from departures, if there is one, and its meaning."""
    for index in range(min(table.width, 50) if table.width > 2 else 0):
        heading = key_of("".join(table.headings[index : index + 1]))
        if table.headings and heading not in OPERATIONS:
            continue
        meaning = KINDS | CODES if heading in ("op", "operation", "action", "update") else KINDS
        if not heading and "".join(table.rows[0][index : index + 1]).lower() not in meaning:
            continue
        words = [word.lower() for word in table.column(index)]
        known = set(words) & set(meaning)
        # Signed networks put + and - after the ends.
        if not known or (index and heading in ("", "type", "kind") and known <= {"+", "-"}):
            continue
        if known == set(words):
            gone = " or ".join(sorted(quoted(word) for word in known if meaning[word] == "depart"))
            if gone:
                table.source.notes.append(f"{gone} in {table.title(index)} deletes an edge")
            return index, [meaning[word] for word in words]
        if any(KINDS.get(word) == "depart" for word in known) and (heading or len(known) > 1):
            number = next(n for n, word in zip(table.numbers, words, strict=True) if word not in meaning)
            raise table.source.unexpected(number, f"a word such as add or remove in {table.title(index)}")
    return None, []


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


def _refuse_missing_ends(table: Table, records: Records, ends: tuple[int, int]) -> None:
    """NaN or n/a among numbers is a gap. Among names, NA may be Namibia."""
    names = {word for word in {*records.us, *records.vs} if not NUMBER.fullmatch(word)}
    gaps = names if all(name.lower() in MISSING for name in names) else names & {""}
    for number, u, v in zip(table.numbers, records.us, records.vs, strict=True) if gaps else ():
        if u in gaps or v in gaps:
            raise table.source.unexpected(number, f"two vertices, in {' and '.join(map(table.title, ends))}")


def _refuse_other_shapes(table: Table, separator: str, ends: tuple[int, int]) -> None:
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
