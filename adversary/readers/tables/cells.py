"""From the lines of a table to rows of cells."""

import csv
import re
from itertools import islice
from typing import NamedTuple

from adversary.readers.source import COMMENTS, Source, quoted
from adversary.readers.tables.column_names import end_headings
from adversary.readers.tables.separators import Row, best_separator, separator_named, split
from adversary.readers.times import NUMBER

SAMPLE = 200

TAG = re.compile(r"[#%]\w")
REMARK = re.compile(r"(\s*\d+[\s,;|]+\d[\d\s,;|.+-]*+)(?:[#%]\s|(?<=\s)(?:[#%]|//))")
ATTRIBUTES = re.compile(r" \{(?:'.*)?\}\s*$")  # as networkx's write_edgelist adds them
TUPLES = re.compile(r'\s*(\([^"]*?\))([ ,;])(\([^"]*\))((?:\2[^()]*)?)')  # the nodes of a grid, say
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
    rows: list[Row]
    remarks: list[Row]


def cells_of(source: Source, separator: str | None = None) -> Cells:
    """`separator` is the format's own. The user's comes before it, and without either it is found."""
    if source.options.separator:
        separator = separator_named(source.options.separator)
    lines = {number: line for number, line in enumerate(source.lines, 1) if line and not line.isspace()}
    first = next(iter(lines), 0)
    if first and (stated := re.fullmatch(r'"?sep=(.)"?', lines[first].strip(" "))):
        separator = separator or stated[1]
        del lines[first]
    comments = _take_comments(lines) if any(mark in source.text for mark in COMMENTS) else {}
    if "{" in source.text and separator in (None, " "):
        _drop_attributes(lines, source)
    lines = _unwrapped(lines, source)
    sample = list(islice((lines or comments).values(), SAMPLE))
    separator = separator or best_separator(sample, source.name)
    if named := _rows_among(comments, sample, separator, next(iter(lines), 0)):
        source.notes.append(
            f"lines that start with a name such as line {min(named)}'s are edges, not comments"
        )
        lines = dict(sorted((lines | named).items()))
    numbers, rows = _split_all(lines, separator, source)
    start = numbers[0] if numbers else 0
    if inner := [n for n in comments if n > start and n not in named]:
        source.notes.append(f"comments among the rows are passed over ({len(inner):,}, from line {inner[0]})")
    remarks = [_remark_cells(line, separator) for n, line in comments.items() if n < start]
    return Cells(separator, numbers, rows, remarks)


def _take_comments(lines: dict[int, str]) -> dict[int, str]:
    """Move the comment lines out of `lines`, and cut off the remarks that follow numbers."""
    comments = {}
    for number in [n for n, line in lines.items() if "#" in line or "%" in line or "//" in line]:
        line = lines[number].lstrip()
        if line.startswith(COMMENTS) and not re.match(r"#(N/A|VALUE!|REF!|DIV/0!)", line):
            comments[number] = line
            del lines[number]
        elif remark := REMARK.match(lines[number]):
            lines[number] = remark[1]
    return comments


def _remark_cells(comment: str, separator: str) -> Row:
    text = comment.lstrip("#%/ \t")
    if separator == " ":
        return tuple(word.strip(",;") for word in split(text, " "))
    return split(text, separator if separator in text else " ")


def _drop_attributes(lines: dict[int, str], source: Source) -> None:
    """networkx does not quote names, so more than two words before the attributes cannot be divided."""
    for number, line in lines.items():
        if not (attributes := ATTRIBUTES.search(line)):
            continue
        ends = line[: attributes.start()]
        words = split(ends, " ")
        if len(words) == 2 or TUPLES.fullmatch(ends):
            lines[number] = ends
        elif not (source.options.columns or re.search("[\t,;|]", ends) or all(map(NUMBER.fullmatch, words))):
            advice = "quote names with spaces, or write the file with delimiter=';'"
            raise source.unexpected(number, f"two names before the attributes ({advice})")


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
    if lines and all(map(TUPLES.fullmatch, lines.values())):
        return {number: TUPLES.sub(r'"\1"\2"\3"\4', line) for number, line in lines.items()}
    return lines


def _split_all(lines: dict[int, str], separator: str, source: Source) -> tuple[list[int], list[Row]]:
    numbers = list(lines)
    source.check_size(len(numbers) - 10)
    if separator == " ":
        if '"' not in source.text and "(" not in source.text:
            return numbers, list(map(tuple, map(str.split, lines.values())))
        return numbers, [split(line, " ") for line in lines.values()]
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)')
    texts = ((padding.sub('"', line) if '"' in line else line) + "\n" for line in lines.values())
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    starts, rows, done = [], [], 0
    try:
        for fields in reader:
            row = tuple(map(str.strip, fields))
            if any(row):
                starts.append(numbers[done])
                rows.append(row)
            done = reader.line_num
    except csv.Error as error:
        raise source.error(numbers[done], f"a quoted field does not end as it should ({error})") from None
    return starts, rows


def _rows_among(comments: dict[int, str], sample: list[str], separator: str, start: int) -> dict[int, str]:
    """The lines that start with a name such as #python, not with a comment.

    They are shaped like rows, in a table of names that has such a name in its second column or is CSV.
    """
    tagged = {n: split(line, separator) for n, line in comments.items() if TAG.match(line)}
    if not tagged:
        return {}
    rows = [split(line, separator) for line in sample]
    numbered = all(NUMBER.fullmatch(row[0]) for row in rows[len(rows) // 2 :] if row)
    if numbered and not any(row[1].startswith("#") for row in rows if len(row) > 1):
        return {}
    widths = {len(row) for row in rows} - {1}
    shaped = {n: row for n, row in tagged.items() if len(row) in widths and not end_headings(row)}
    if any(TAG.match(row[1]) for row in (*rows, *shaped.values()) if len(row) > 1):
        return {n: comments[n] for n in shaped}
    return {n: comments[n] for n in shaped if separator != " " and n > start}
