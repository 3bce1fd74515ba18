"""From the lines of an edge list or CSV file to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from adversary.errors import InputError
from adversary.readers.source import COMMENTS, Source, quoted
from adversary.readers.tables.column_names import end_headings
from adversary.readers.times import NUMBER

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
SAMPLE = 200

QUOTED_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
SPACED_QUOTES = re.compile(r'"[^"]*" +"')
# A remark after numbers, and the attributes that networkx's write_edgelist adds.
TAIL = re.compile(
    r"^(\s*\d+[\s,;|]+\d[\d\s,;|.+-]*+)(?:[#%]\s|(?<=\s)(?:[#%]|//)).*|^(\S+ \S+) \{(?:'.*)?\}\s*$"
)
# What frames a table that was copied from Markdown or from a database's console.
RULE = re.compile(r"```\w*|(?=.*(?:--|==))[-=+|:\s]++|\(\d+ rows?\)")
# Edges as a program prints them or as its source lists them: (1, 2), or [1, 2] or 1 -> 2;
WRAPPINGS = (
    re.compile(r"\s*\(([^()]*,[^()]*)\),?\s*"),
    re.compile(r"\s*\[([^][]*,[^][]*)\],?\s*"),
    re.compile(r"([^;]*);\s*"),
)


class Cells(NamedTuple):
    """`numbers` has each row's line, and `remarks` the comments above the first row, split like rows."""

    separator: str
    numbers: list[int]
    rows: list[list[str]]
    remarks: list[list[str]]


def cells_of(source: Source, separator: str | None) -> Cells:
    lines = {number: line for number, line in enumerate(source.lines, 1) if line and not line.isspace()}
    first = next(iter(lines), 0)
    if first and (stated := re.fullmatch(r'"?sep=(.)"?', lines[first].strip(" "))):
        separator = separator or stated[1]
        del lines[first]
    comments = {n: line.lstrip() for n, line in lines.items() if _is_comment(line.lstrip())}
    plain = {n: line for n, line in lines.items() if n not in comments} if comments else lines
    if any(mark in source.text for mark in (*COMMENTS, "{")):
        plain = {n: TAIL.sub(r"\1\2", line) if _has_tail(line) else line for n, line in plain.items()}
    plain = _unwrapped(plain, source)
    sample = list((plain or comments).values())[:SAMPLE]
    separator = separator or _best_separator(sample, source.name)
    if named := _rows_among(comments, sample, separator, next(iter(plain), 0)):
        source.notes.append(
            f"lines that start with a name such as line {min(named)}'s are edges, not comments"
        )
        plain = dict(sorted((plain | named).items()))
    numbers, rows = _split_all(plain, separator, source)
    start = numbers[0] if numbers else 0
    if inner := [n for n in comments if n > start and n not in named]:
        source.notes.append(f"comments among the rows are passed over ({len(inner):,}, from line {inner[0]})")
    above = [line.lstrip("#%/ \t") for n, line in comments.items() if n < start]
    remarks = [_split(line, separator if separator in line else " ") for line in above]
    if separator == " ":
        remarks = [[word.strip(",;") for word in remark] for remark in remarks]
    return Cells(separator, numbers, rows, remarks)


def _unwrapped(lines: dict[int, str], source: Source) -> dict[int, str]:
    """The lines without the rules at the table's top and bottom, and without what encloses every row."""
    numbers = list(lines)
    for number in sorted({*numbers[:10], *numbers[-3:]}):
        if RULE.fullmatch(line := lines[number].strip()):
            source.notes.append(f"line {number} is taken as part of the table's frame: {quoted(line)}")
            del lines[number]
    for wrapping in WRAPPINGS:
        if lines and all(map(wrapping.fullmatch, lines.values())):
            return {number: wrapping.sub(r"\1", line) for number, line in lines.items()}
    return lines


def _is_comment(line: str) -> bool:
    return line.startswith(COMMENTS) and not re.match(r"#(N/A|VALUE!|REF!|DIV/0!)", line)


def _has_tail(line: str) -> bool:
    return "#" in line or "%" in line or "//" in line or "{" in line


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        if '"' not in line:
            return line.split()
        return [bare or inner.replace('""', '"') for inner, bare in QUOTED_WORD.findall(line)]
    if SPACED_QUOTES.match(line):
        return [line]
    cells = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _split_all(lines: dict[int, str], separator: str, source: Source) -> tuple[list[int], list[list[str]]]:
    numbers = list(lines)
    source.check_size(len(numbers) - 10)
    if separator == " ":
        # A copy drops the room for twelve words that `split` leaves in each list.
        return numbers, [_split(line, " ")[:] for line in lines.values()]
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)')
    texts = (f"{padding.sub(chr(34), line) if chr(34) in line else line}\n" for line in lines.values())
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    starts, rows, done = [], [], 0
    try:
        for row in reader:
            row = [cell.strip() for cell in row]
            if any(row):
                starts.append(numbers[done])
                rows.append(row)
            done = reader.line_num
    except csv.Error as error:
        raise source.error(numbers[done], f"a quoted field does not end as it should ({error})") from None
    return starts, rows


def _best_separator(sample: Sequence[str], name: str) -> str:
    def merit(separator: str) -> tuple[object, ...]:
        rows = [row for line in sample if any(row := _split(line, separator))]
        if separator != " ":
            rows = [row for row in rows if not set("".join(row)) <= set(SEPARATORS)]
        pairs = [filled for row in rows if len(filled := [cell for cell in row if cell]) > 1]
        numeric = sum(bool(NUMBER.fullmatch(row[0]) and NUMBER.fullmatch(row[1])) for row in pairs)
        widths = Counter(map(len, rows))
        width = max(widths, key=widths.__getitem__, default=0)
        # Spaces occur inside names, so they separate only if nothing else does or the cells are numbers.
        marked = separator != " " and len(pairs) >= len(rows) / 2 and not _decimal_commas(separator, sample)
        return (
            marked and any(end_headings(row) for row in rows[:10]),
            bool(pairs) and numeric >= 0.7 * len(rows) and numeric,
            marked,
            len(pairs),
            separator == "\t" or (separator == "," and ".csv" in name.lower() and ";" not in sample[0]),
            widths[width],
            sum(line.count(separator) - line.count(f"{separator} ") for line in sample),
        )

    present = [separator for separator in SEPARATORS if any(separator in line for line in sample)]
    return max(dict.fromkeys([*present, " "]), key=merit)


def _decimal_commas(separator: str, sample: Sequence[str]) -> bool:
    """As in `ann bob 0,5`."""
    numbers = re.compile(r"[^\s,]+\s+[^\s,]+(\s+-?\d+(,\d+)?)+\s*")
    return separator == "," and all(numbers.fullmatch(line) for line in sample if "," in line)


def _rows_among(
    comments: dict[int, str], sample: Sequence[str], separator: str, start: int
) -> dict[int, str]:
    """The lines that start with a name such as #python, not with a comment.

    They are shaped like rows, in a table of names that has such a name in its second column or is CSV.
    """
    split = {n: _split(line, separator) for n, line in comments.items() if re.match(r"[#%]\w", line)}
    rows = [_split(line, separator) for line in sample]
    if (
        not split
        or all(NUMBER.fullmatch(row[0]) for row in rows[len(rows) // 2 :] if row)
        and not any(cell.startswith("#") for row in rows for cell in row[1:2])
    ):
        return {}
    widths = {len(row) for row in rows} - {1}
    shaped = {n: row for n, row in split.items() if len(row) in widths and not end_headings(row)}
    if any(re.match(r"[#%]\w", row[1]) for row in (*rows, *shaped.values()) if len(row) > 1):
        return {n: comments[n] for n in shaped}
    return {n: comments[n] for n in shaped if separator != " " and n > start}


def separator_named(text: str) -> str:
    names = {name: separator for separator, name in SEPARATORS.items()} | {"\\t": "\t"}
    separator = names.get(text, text)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"the separator must be one character, or tab or space, not {text!r}")
    return separator
