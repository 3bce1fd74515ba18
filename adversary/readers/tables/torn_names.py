"""Whether the separator has cut through the names of vertices, or left punctuation on them."""

import re

from adversary.readers.source import is_id
from adversary.readers.tables.columns import MANY, Ends, Table, are_names
from adversary.readers.times import NUMBER

PUNCTUATION = "()[]{}:;,"


def refuse_split_names(table: Table, separator: str, ends: Ends) -> None:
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
    """In `Ann Lee Bob Ray`, columns 3 and 4 repeat columns 1 and 2, or are as varied. Labels are neither."""
    if table.width < 4 or not table.rows[0][0][:1].isalpha() or not are_names(table.column(2)):
        return False
    first, second, third, fourth = (set(table.column(i)) for i in range(4))
    if not are_names(second | fourth):  # as in `Node 1 Node 2`
        return first == third and all(map(is_id, second | fourth))
    repeated = len(first & third) + len(second & fourth) > 3 * len(first & second)
    varied = len(third) > len(first) / 2 and len(fourth) > len(second) / 2 and len(third | fourth) >= MANY
    return repeated or (varied and first.isdisjoint(second))


def refuse_punctuation(table: Table, us: set[str], vs: set[str]) -> None:
    if "{}" in vs or any(v.startswith("{'") for v in vs):
        problem = "attributes stand where vertices should; save the graph as an edge list"
        raise table.source.error(None, problem)
    torn = all(re.fullmatch(r"[(\[][^)\]]*", u) for u in us)
    bare_us, bare_vs = ({word.strip(PUNCTUATION) for word in words} for words in (us, vs))
    if torn or (us.isdisjoint(vs) and not bare_us.isdisjoint(bare_vs)):
        wanted = "two vertices without brackets or punctuation (or quote the names and pass --columns 1,2)"
        raise table.source.unexpected(table.numbers[0], wanted)
