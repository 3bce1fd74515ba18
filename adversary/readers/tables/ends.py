"""Whether two columns can be the ends of edges: they must hold vertices, and have no likelier rivals."""

import re

from adversary.readers.records import Records
from adversary.readers.source import is_id, quoted
from adversary.readers.tables.cells import SAMPLE
from adversary.readers.tables.column_names import end_headings, key_of, name_two_sides
from adversary.readers.tables.columns import Ends, Table, are_of_one_kind, option_for
from adversary.readers.tables.rivals import refuse_rivals, times_first
from adversary.readers.tables.torn_names import refuse_punctuation
from adversary.readers.times import MISSING, NUMBER, NUMERIC_DATE, is_unix_time

TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?")
THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")  # 1,200 and 1.200 may be whole numbers


def refuse_missing_ends(table: Table, records: Records, ends: Ends) -> None:
    """NaN or n/a among numbers is a gap. Among names, NA may be Namibia."""
    if records.are_numbered:
        return
    names = {word for word in {*records.us, *records.vs} if not NUMBER.fullmatch(word)}
    gaps = names if all(name.lower() in MISSING for name in names) else names & {""}
    if not gaps:
        return
    for number, row, u, v in zip(table.numbers, table.rows, records.us, records.vs, strict=True):
        if u in gaps or v in gaps:
            lone = len(row) == 1 and table.width > 1 and not table.headings
            hint = " (for adjacency lists: --format adjlist)" if lone else ""
            raise table.source.unexpected(number, f"two vertices, in {table.titles(ends)}{hint}")


def check_ends(table: Table, records: Records, ends: Ends, taken: set[int | None]) -> None:
    """Refuse or note what speaks against ends that neither the header nor the user has named."""
    options = table.source.options
    if end_headings(table.headings):
        return
    if table.headings and not options.bipartite:
        _check_sides(table, records, ends)
    if options.columns:
        return
    for heading in map(table.heading, ends):
        if key_of(heading) in ("weight", "rating", "time", "timestamp", "date"):
            problem = f"column {quoted(heading)} holds no vertices; name two with --columns U,V"
            raise table.source.error(None, problem)
    if not options.bipartite and not records.are_numbered:
        refuse_punctuation(table, set(records.us), set(records.vs))
    third = ends[1] + 1
    if third >= table.width or third in taken or options.format == "tij":
        return
    us, vs, ws = records.us, records.vs, table.column(third)
    if any(ws):
        _refuse_times_and_fractions(table, ends, us, vs, ws)
        if not options.bipartite:
            refuse_rivals(table, ends, us, vs, ws)


def _check_sides(table: Table, records: Records, ends: Ends) -> None:
    """Under the headings user and movie, 1 is likely to be two vertices, and surely so in a row `1,1`."""
    source = table.source
    shared = [word for word in set(records.us).intersection(records.vs) if is_id(word)]
    if not shared:
        return
    loop = any(u == v for u, v in zip(records.us, records.vs, strict=True))
    if loop and not source.options.columns and name_two_sides(*map(table.heading, ends)):
        raise source.error(
            None,
            f"{table.titles(ends)} seem to number two sides apart; pass --bipartite, "
            f"or {option_for(ends)} if a number is one vertex in both",
        )
    columns = " and in ".join(map(table.title, ends))
    source.notes.append(f"{min(shared, key=int)} in {columns} is one vertex (else: --bipartite)")


def _refuse_times_and_fractions(
    table: Table, ends: Ends, us: list[str], vs: list[str], ws: list[str]
) -> None:
    """Such values are vertices only if they occur at both ends."""
    third = ends[1] + 1
    if _are_times(us) and all(map(TIME_OF_DAY.fullmatch, vs)) and third + 1 < table.width:
        raise times_first(table, ends, (third, third + 1))
    starts_with_time = (_are_times(us) or _are_fractions(us)) and not (_are_times(vs) or _are_fractions(vs))
    if starts_with_time and are_of_one_kind(vs + ws) and set(us).isdisjoint(vs):
        raise times_first(table, ends, (ends[1], third))
    for index, cells in zip(ends, (us, vs), strict=True):
        if _are_fractions(cells) and set(us).isdisjoint(vs):
            advice = "name an edge's ends with --columns U,V, or pass --format matrix"
            raise table.source.error(None, f"{table.title(index)} holds fractions, not vertices; {advice}")


def _are_times(cells: list[str]) -> bool:
    return all(
        NUMERIC_DATE.fullmatch(cell) or TIME_OF_DAY.fullmatch(cell) or is_unix_time(cell) for cell in cells
    )


def _are_fractions(cells: list[str]) -> bool:
    """All are numbers, and a good part of the first ones are not whole."""
    start = [cell.replace(",", ".") for cell in cells[:SAMPLE]]
    if not all(map(NUMBER.fullmatch, start)):
        return False
    fractions = [cell for cell in start if not float(cell).is_integer() and not THOUSANDS.fullmatch(cell)]
    return len(fractions) > len(start) / 3
