"""A table's rows below its header, column by column."""

from collections.abc import Collection, Sequence
from operator import itemgetter
from typing import NamedTuple

from adversary.readers.source import Column, Source, is_id, quoted
from adversary.readers.tables.separators import Row
from adversary.readers.times import NUMBER

ARROWS = {"--", "->", "<->", "-", "=>"}  # fill a column between the ends
MANY = 8  # rows or cells, from which a pattern in all of them is no coincidence

Ends = tuple[int, int]


class Table(NamedTuple):
    source: Source
    headings: Row
    numbers: list[int]
    rows: list[Row]
    width: int

    def column(self, index: int) -> list[str]:
        try:
            return list(map(itemgetter(index), self.rows))
        except IndexError:
            return [row[index] if index < len(row) else "" for row in self.rows]

    def heading(self, index: int) -> str:
        return self.headings[index] if index < len(self.headings) else ""

    def title(self, index: int) -> str:
        heading = self.heading(index)
        return f"column {quoted(heading) if heading else index + 1}"

    def titles(self, ends: Ends) -> str:
        return " and ".join(map(self.title, ends))

    def find(self, column: Column) -> int:
        names = [heading.casefold() for heading in self.headings]
        if isinstance(column, str) and column.casefold() in names:
            return names.index(column.casefold())
        if isinstance(column, int) and 1 <= column <= self.width:
            return column - 1
        known = ", ".join(map(quoted, self.headings[:20])) or f"numbered 1 to {self.width}"
        raise self.source.error(None, f"there is no column {column!r}; the columns are {known}")


def counts_from(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells are consecutive numbers, from one of `starts`."""
    return any(all(cell == str(number) for number, cell in enumerate(cells, start)) for start in starts)


def are_names(cells: Collection[str]) -> bool:
    return not any(map(NUMBER.fullmatch, cells))


def are_of_one_kind(cells: Collection[str]) -> bool:
    """All whole numbers or all names, as a graph's vertices are."""
    return all(map(is_id, cells)) or are_names(cells)


def option_for(ends: Ends) -> str:
    return f"--columns {ends[0] + 1},{ends[1] + 1}"
