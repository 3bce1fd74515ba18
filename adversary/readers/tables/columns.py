"""A table's rows below its header, column by column."""

from typing import NamedTuple

from adversary.readers.source import Column, Source, quoted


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
