"""Whether two columns can be the ends of edges.

The ends come from one set of vertices, or from the two sides of a bipartite graph. So two columns with
little in common are refused only if the next column explains that better. All tests take linear time.
"""

import math
import operator
import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain, pairwise

from adversary.errors import InputError
from adversary.readers.records import Records, are_plain_numbers
from adversary.readers.source import is_id, quoted
from adversary.readers.tables.column_names import end_headings, key_of, name_two_sides
from adversary.readers.tables.columns import Table, counts_from
from adversary.readers.times import MISSING, NUMBER, NUMERIC_DATE, is_unix_time

PUNCTUATION = "()[]{}:;,"
FRACTION = re.compile(r"[-+]?\d*[.,]\d+(?:[eE][-+]?\d{1,3})?")
TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?")
MANY_ROWS = 10
ALIKE = 0.6  # the overlap from which two columns could hold the same vertices

Ends = tuple[int, int]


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
            raise table.source.unexpected(number, f"two vertices, in {_titles(table, ends)}{hint}")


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
        _refuse_punctuation(table, set(records.us), set(records.vs))
    if ends[1] + 1 < table.width and ends[1] + 1 not in taken and options.format != "tij":
        _compare_with_next_column(table, records, ends)


def _titles(table: Table, columns: Ends) -> str:
    return " and ".join(map(table.title, columns))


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
            f"{_titles(table, ends)} seem to number two sides apart; pass --bipartite, "
            f"or {_option(ends)} if a number is one vertex in both",
        )
    columns = " and in ".join(map(table.title, ends))
    source.notes.append(f"{min(shared, key=int)} in {columns} is one vertex (else: --bipartite)")


def _refuse_punctuation(table: Table, us: set[str], vs: set[str]) -> None:
    if "{}" in vs or any(v.startswith("{'") for v in vs):
        raise table.source.error(
            None, "attributes stand where vertices should; save the graph as an edge list"
        )
    torn = all(re.fullmatch(r"[(\[][^)\]]*", u) for u in us)
    bare_us, bare_vs = ({word.strip(PUNCTUATION) for word in words} for words in (us, vs))
    if torn or (us.isdisjoint(vs) and not bare_us.isdisjoint(bare_vs)):
        wanted = "two vertices without brackets or punctuation (or quote the names and pass --columns 1,2)"
        raise table.source.unexpected(table.numbers[0], wanted)


def _compare_with_next_column(table: Table, records: Records, ends: Ends) -> None:
    source, third = table.source, ends[1] + 1
    us, vs, ws = records.us, records.vs, table.column(third)
    later = (ends[1], third)
    if not any(ws):
        return
    if _are_dates(us) and all(map(TIME_OF_DAY.fullmatch, vs)) and third + 1 < table.width:
        raise _times_first(table, ends, (third, third + 1))
    fit = _overlap(us, vs)
    if _are_times(us, vs, ws, fit):
        raise _times_first(table, ends, later)
    if not fit and (_are_fractions(us) or _are_fractions(vs)):
        column = table.title(ends[0] if _are_fractions(us) else ends[1])
        advice = "name an edge's ends with --columns U,V, or pass --format matrix"
        raise source.error(None, f"{column} holds fractions, not vertices; {advice}")
    if source.options.bipartite:
        return
    better = None if fit else _ends_by_names(ends, set(us), set(vs), set(ws))
    rival_fit = _overlap(vs, ws) if fit < 1 / 2 and len(set(us)) > 2 else 0
    rivalled = rival_fit >= 1 / 2 and rival_fit > 2 * fit
    if rivalled and _differ_as_ends_do(us, vs, ws):
        if _are_ids(us):
            raise _times_first(table, ends, later)
        better = later
    if better:
        raise source.error(
            None,
            f"{_titles(table, ends)} have next to no vertex in common; "
            f"name an edge's ends, as in {_option(better)} or {_option(ends)}",
        )
    rising = counts_from(us, 0, 1) or (fit < 1 / 4 and _rise_like_a_clock(us))
    if rivalled or (rising and len(us) > 2 and (_are_ids(ws) or not _are_ids(vs))):
        source.notes.append(f"{table.title(ends[0])} is taken to hold vertices (else: {_option(later)})")


def _overlap(first: list[str], second: list[str]) -> float:
    """The share of the two columns' values that are in both."""
    values, others = set(first), set(second)
    both = len(values & others)
    return both / (len(values) + len(others) - both)


def _range_overlap(first: list[str], second: list[str]) -> float:
    """The same for the ranges of two columns of whole numbers."""
    low, other_low = sorted(min(map(int, column)) for column in (first, second))
    other_high, high = sorted(max(map(int, column)) for column in (first, second))
    return (other_high - other_low + 1) / (high - low + 1)


def _are_ids(words: Iterable[str]) -> bool:
    return all(map(is_id, words))


def _are_names(words: Iterable[str]) -> bool:
    return not any(map(NUMBER.fullmatch, words))


def _are_dates(words: list[str]) -> bool:
    return all(
        NUMERIC_DATE.fullmatch(word) or TIME_OF_DAY.fullmatch(word) or is_unix_time(word) for word in words
    )


def _are_fractions(words: list[str]) -> bool:
    if not all(FRACTION.fullmatch(word) or is_id(word) for word in words):
        return False
    # 1,200 and 1.200 may be whole numbers, with their thousands marked.
    unmarked = (word for word in words if not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", word))
    return sum(not float(word.replace(",", ".")).is_integer() for word in unmarked) > len(words) / 3


def _are_times(us: list[str], vs: list[str], ws: list[str], fit: float) -> bool:
    """Whether the first column tells when, and the other two could be ends."""
    if not fit and (_are_dates(us) or _are_fractions(us)) and not _are_dates(vs):
        return _are_ids(chain(vs, ws)) or _are_names(chain(vs, ws))
    numbered_rows = counts_from(us, 0, 1)
    if (fit >= 1 / 4 and not numbered_rows) or not _rise_like_a_clock(us):
        return False
    # Among few values, equal ones are a weight's. Among many, they may be self-loops.
    equal = sum(map(operator.eq, vs, ws))
    if equal and (equal > len(vs) / 10 or len(set(vs)) < 2 * MANY_ROWS or _overlap(vs, ws) < ALIKE):
        return False
    if _are_names(chain(vs, ws)):  # but a label has few values, and a list of people has row numbers
        return len(set(ws)) > len(set(vs)) / 2 and not numbered_rows
    if not _are_ids(chain(vs, ws)) or _range_overlap(us, vs) >= ALIKE or _step(us + vs) >= 5:
        return False
    if len(set(us)) >= MANY_ROWS and _step(us) >= 10 and len(set(vs)) > 2:
        return True
    # Numbers such as 1157 and 1232 are alike even where their ranges do not meet.
    numbers = [*map(int, vs), *map(int, ws)]
    return max(_range_overlap(vs, ws), _overlap(vs, ws)) >= ALIKE or 2 * min(numbers) > max(numbers)


def _step(words: list[str]) -> int:
    """The greatest number that divides all differences, or 1. SocioPatterns' clocks step by 20 s."""
    first = int(words[0])
    return math.gcd(*(int(word) - first for word in set(words))) or 1


def _rise_like_a_clock(words: list[str]) -> bool:
    """They never fall, and either number the rows or rise in steps too long for sorted vertices."""
    if not are_plain_numbers(words) or any(a > b for a, b in pairwise(map(int, words))):
        return False
    steps = len(set(words)) - 1
    if counts_from(words, 0, 1):
        return steps >= MANY_ROWS
    return len(words) > 2 and int(words[-1]) - int(words[0]) >= max(4 * steps, 20)


def _ends_by_names(ends: Ends, us: set[str], vs: set[str], ws: set[str]) -> Ends | None:
    """The likelier ends, going by names. Unlike numbers, those do not meet in two columns by chance."""
    third = ends[1] + 1
    tagged = len(us) <= 3 and all(re.fullmatch("[A-Za-z]", u) for u in us)
    if not all(map(NUMBER.fullmatch, vs & ws)) or (tagged and vs & ws):
        return ends[1], third
    if not all(map(NUMBER.fullmatch, us & ws)):
        return ends[0], third
    # `u relation v`, where a few words stand between two columns of one kind.
    numbered = _are_ids(us | ws)
    one_word = len(vs) == 1 and len(ws) > 2 and (numbered or len(ws) >= 0.8 * len(us))
    few_words = len(us & ws) >= max(MANY_ROWS, len(vs), len(us | ws) / 2)
    return (
        (ends[0], third)
        if _are_names(vs) and (numbered or _are_names(us | ws)) and (one_word or few_words)
        else None
    )


def _differ_as_ends_do(us: list[str], vs: list[str], ws: list[str]) -> bool:
    """Ends hold the same values, yet differ in each row. A vertex and a weight are equal now and then.

    That tells them apart if chance would have made many rows equal, or if the first column has more values
    than the other two, as times and row numbers do.
    """
    w_counts = Counter(ws)
    equal = sum(map(operator.eq, vs, ws))
    equal_by_chance = sum(w_counts[v] for v in vs) / len(vs)
    if equal_by_chance > 7:  # chance then leaves none equal in one file of a thousand
        return equal < equal_by_chance / 5
    return not equal and len(vs) >= MANY_ROWS and len(set(us)) > len({*vs, *ws})


def _option(columns: Ends) -> str:
    return f"--columns {columns[0] + 1},{columns[1] + 1}"


def _times_first(table: Table, ends: Ends, better: Ends) -> InputError:
    timed = "--format tij" if ends[0] == 0 else f"--time {ends[0] + 1} {_option(better)}"
    return table.source.error(
        None,
        f"{table.title(ends[0])} looks like times or row numbers; pass {timed}, "
        f"or name an edge's ends, as in {_option(better)} or {_option(ends)}",
    )
