"""What separates a table's cells, and splitting one line by it."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from adversary.errors import InputError
from adversary.readers.tables.column_names import end_headings
from adversary.readers.times import NUMBER

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
QUOTED_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
SPACED_QUOTES = re.compile(r'"[^"]*" +"')
DECIMAL_COMMAS = re.compile(r"[^\s,]+\s+[^\s,]+(\s+-?\d+(,\d+)?)+\s*")  # as in `ann bob 0,5`

Row = tuple[str, ...]


class Merit(NamedTuple):
    """What speaks for a separator, weightiest first. Spaces also occur inside names, so they come late."""

    gives_known_header: bool
    rows_of_numbers: int  # 0 unless most rows start with two numbers
    is_mark_in_most_rows: bool
    rows_split: int
    is_customary: bool
    rows_of_usual_width: int
    uses_without_space: int  # a comma before a space may be part of a name


def best_separator(sample: Sequence[str], file_name: str) -> str:
    marks = [mark for mark in SEPARATORS if mark == " " or any(mark in line for line in sample)]
    return max(marks, key=lambda mark: _merit(mark, sample, file_name))


def _merit(separator: str, sample: Sequence[str], file_name: str) -> Merit:
    rows = [row for line in sample if any(row := split(line, separator))]
    if separator != " ":
        rows = [row for row in rows if not set("".join(row)) <= set(SEPARATORS)]
    pairs = [filled for row in rows if len(filled := [cell for cell in row if cell]) > 1]
    numeric = sum(1 for row in pairs if NUMBER.fullmatch(row[0]) and NUMBER.fullmatch(row[1]))
    decimal = separator == "," and all(DECIMAL_COMMAS.fullmatch(line) for line in sample if "," in line)
    marked = separator != " " and len(pairs) >= len(rows) / 2 and not decimal
    named_csv = separator == "," and ".csv" in file_name.lower() and ";" not in sample[0]
    return Merit(
        gives_known_header=marked and any(end_headings(row) for row in rows[:10]),
        rows_of_numbers=numeric if numeric >= 0.7 * len(rows) else 0,
        is_mark_in_most_rows=marked,
        rows_split=len(pairs),
        is_customary=separator == "\t" or named_csv,
        rows_of_usual_width=max(Counter(map(len, rows)).values(), default=0),
        uses_without_space=sum(line.count(separator) - line.count(f"{separator} ") for line in sample),
    )


def split(line: str, separator: str) -> Row:
    """A lenient split, for samples: with a separator other than a space, only of the line's start."""
    if separator == " ":
        if '"' not in line:
            return tuple(line.split())
        return tuple(bare or inner.replace('""', '"') for inner, bare in QUOTED_WORD.findall(line))
    if SPACED_QUOTES.match(line):
        return (line,)
    cells = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def separator_named(text: str) -> str:
    names = {name: separator for separator, name in SEPARATORS.items()} | {"\\t": "\t"}
    separator = names.get(text, text)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"the separator must be one character, or tab or space, not {text!r:.60}")
    return separator
