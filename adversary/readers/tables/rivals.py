"""Whether the column after an edge's ends, with one of them, makes a likelier pair of ends.

Two columns with little in common may be the sides of a bipartite graph, so that alone refuses nothing.
Throughout, `us` and `vs` are the chosen columns, and `ws` is the next. All tests take linear time.
"""

import math
import operator
from collections import Counter
from itertools import pairwise

from adversary.errors import InputError
from adversary.readers.records import are_plain_numbers
from adversary.readers.tables.columns import (
    MANY,
    Ends,
    Table,
    are_names,
    are_of_one_kind,
    counts_from,
    option_for,
)

MUCH = 1 / 2  # of the values of two columns, to have in common
LONG = 100  # rows, among which a vertex would hardly always differ from a weight of its size


def refuse_rivals(table: Table, ends: Ends, us: list[str], vs: list[str], ws: list[str]) -> None:
    later, outer = (ends[1], ends[1] + 1), (ends[0], ends[1] + 1)
    numbers_rows = counts_from(us, 0, 1)
    shared = 0 if numbers_rows else _shared(us, vs)  # row numbers meet vertices without being any
    if shared >= MUCH:
        return

    alike = shared < MUCH / 2 and _are_alike(us, vs, ws)
    clock = _is_clock(us) or (numbers_rows and len(us) > MANY and not are_names(vs))
    if alike and clock:
        raise times_first(table, ends, later)
    if alike and len(us) >= LONG and not _equal_rows(vs, ws):
        raise times_first(table, ends, later)
    if are_plain_numbers(us) and _avoid_each_other(vs, ws, shared):
        raise times_first(table, ends, later)
    if _avoid_each_other(us, ws, shared):
        raise _apart(table, ends, outer)

    if set(us).isdisjoint(vs):
        if _share_a_name(vs, ws) or (_are_tags(us) and _shared(vs, ws)):
            raise _apart(table, ends, later)
        if _share_a_name(us, ws) or _is_relation(us, vs, ws):
            raise _apart(table, ends, outer)

    if len(us) > 2 and (alike or clock or numbers_rows or _shared(vs, ws) >= MUCH):
        title = table.title(ends[0])
        table.source.notes.append(f"{title} is taken to hold vertices (else: {option_for(later)})")


def _equal_rows(first: list[str], second: list[str]) -> int:
    return sum(map(operator.eq, first, second))


def _shared(first: list[str], second: list[str]) -> float:
    """The share of the two columns' values that are in both."""
    values, others = set(first), set(second)
    both = len(values & others)
    return both / (len(values) + len(others) - both)


def _is_clock(cells: list[str]) -> bool:
    """It never falls, and on average rises in steps too long for sorted vertices."""
    if len(cells) < 3 or not are_plain_numbers(cells) or any(a > b for a, b in pairwise(map(int, cells))):
        return False
    first, last, steps = int(cells[0]), int(cells[-1]), len(set(cells)) - 1
    return last >= 20 and last - first >= 4 * steps


def _are_alike(us: list[str], vs: list[str], ws: list[str]) -> bool:
    """Whether `vs` and `ws` look like each other and unlike `us`. A short file need not repeat a vertex."""
    too_many_loops = _equal_rows(vs, ws) > len(vs) / 20
    if too_many_loops or not are_plain_numbers(us) or counts_from(ws, 0, 1):
        return False
    if are_names(vs + ws):
        return len(set(ws)) > len(set(vs)) / 2  # a label has few values
    if not are_plain_numbers(vs + ws):
        return False
    firsts, seconds, thirds = ({int(cell) for cell in cells} for cells in (us, vs, ws))
    if math.gcd(*firsts, *seconds) >= 10:  # vertices that are numbered in tens
        return False
    if len(firsts) >= MANY and len(seconds) > 2 and math.gcd(*firsts) >= 10:  # ticks, such as of 20 seconds
        return True
    same_size = max(seconds) / 2 < max(thirds) < 3 * max(seconds)
    return same_size and 2 * _gap(seconds, thirds) < _gap(firsts, seconds)


def _gap(numbers: set[int], others: set[int]) -> int:
    """How far the ends of two ranges are apart."""
    return max(abs(min(numbers) - min(others)), abs(max(numbers) - max(others)))


def _avoid_each_other(first: list[str], second: list[str], shared_by_ends: float) -> bool:
    """Ends hold the same values, yet differ in each row. A vertex and a weight are equal now and then."""
    if len(first) < MANY or _shared(first, second) < max(MUCH, 2 * shared_by_ends):
        return False
    counts = Counter(second)
    equal_by_chance = sum(counts[cell] for cell in first) / len(first)
    # From 3 on, chance leaves no row equal in at most one file of twenty.
    return equal_by_chance > 3 and _equal_rows(first, second) < equal_by_chance / 5


def _share_a_name(first: list[str], second: list[str]) -> bool:
    """Unlike numbers, names do not meet in two columns by chance."""
    return any(are_names([cell]) for cell in set(first).intersection(second))


def _are_tags(cells: list[str]) -> bool:
    """Such as the `v` and `e` that start the lines of some formats."""
    words = set(cells)
    return len(words) <= 3 and all(len(word) == 1 and word.isalpha() for word in words)


def _is_relation(us: list[str], vs: list[str], ws: list[str]) -> bool:
    """As in `u likes v`: a few words between two columns of one kind, the last with many values."""
    words, targets = set(vs), set(ws)
    if not are_names(words) or not are_of_one_kind(us + ws):
        return False
    if len(words) == 1:  # but the centre of a star may stand before labels
        return len(targets) > 2 and (len(targets) >= len(set(us)) or not are_names(targets))
    # Numbers that are unlike the first column's may be amounts.
    return len(targets) > MANY * len(words) and (are_names(targets) or _shared(us, ws) >= MUCH)


def _apart(table: Table, ends: Ends, better: Ends) -> InputError:
    advice = f"name an edge's ends, as in {option_for(better)} or {option_for(ends)}"
    return table.source.error(None, f"{table.titles(ends)} have next to no vertex in common; {advice}")


def times_first(table: Table, ends: Ends, better: Ends) -> InputError:
    timed = "--format tij" if ends[0] == 0 else f"--time {ends[0] + 1} {option_for(better)}"
    advice = f"pass {timed}, or name an edge's ends, as in {option_for(better)} or {option_for(ends)}"
    return table.source.error(None, f"{table.title(ends[0])} looks like times or row numbers; {advice}")
