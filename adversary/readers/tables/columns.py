"""A table's rows below its header, column by column."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from adversary.readers.source import Column, Source, quoted
from adversary.readers.tables.separators import Row

ARROWS = {"--", "->", "<->", "-", "=>"}  # fill a column between the ends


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
