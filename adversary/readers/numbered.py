"""The formats with numbered vertices and a header line: .seq, KONECT, Matrix Market and DIMACS."""

from collections.abc import Iterator
from itertools import chain

from adversary.engine.events import Event
from adversary.readers.records import Kind, Records
from adversary.readers.source import COMMENTS, Source, is_id
from adversary.readers.times import NUMBER

SEQ_HEADER = r"#\s*(\d{1,18})\s+(\d{1,18})$"
SEQ_ROW = r"[01]\s+\d+\s+\d+(\s|$)"
KONECT_HEADER = r"%\s*(sym|asym|bip)(?:\s+(\w+))?$"
MTX_BANNER = r"%%?\s*MatrixMarket\s+(.*)"
DIMACS_PROBLEM = r"p\s+([a-z]+)\s+(\d{1,18})\s+(\d{1,18})\b"
DIMACS_COMMENTS = (*COMMENTS, "c ", "c\t")

SEQ_KINDS: dict[str, Kind] = {"1": "arrive", "0": "depart"}


def _plain(word: str) -> str:
    """In these formats 007 is the number 7."""
    return word.lstrip("0") or "0"


def read_seq(source: Source) -> list[Event]:
    header = source.opening(SEQ_HEADER)
    start = header or source.opening(SEQ_ROW)
    source.note_title(start[0] if start else 1)
    records = Records()
    for number, words in source.rows(start[0] - 1 if start else 0):
        if len(words) < 3 or words[0] not in SEQ_KINDS or not (is_id(words[1]) and is_id(words[2])):
            raise source.unexpected(number, "`1 u v` to insert an edge or `0 u v` to delete it")
        records.kinds.append(SEQ_KINDS[words[0]])
        records.add(_plain(words[1]), _plain(words[2]))
    if header:
        source.check_count(header[1][2], len(records.us), "updates")
    return records.events(source)


def read_konect(source: Source) -> list[Event]:
    start, structure, weights = 0, "sym", ""
    if header := source.opening(KONECT_HEADER):
        start, structure, weights = header[0], header[1][1].lower(), (header[1][2] or "").lower()
        source.note_title(start)
    else:
        source.notes.append("there is no `% FORMAT WEIGHTS` line: one set of vertices, and no deletions")
    numbers: list[int] = []
    records = Records(bipartite=structure == "bip", numbers=numbers, time_name="the time in column 4")
    weighted = False
    for number, words in source.rows(start):
        if len(words) < 2 or not (is_id(words[0]) and is_id(words[1])):
            raise source.unexpected(number, "`u v [weight [time]]`")
        records.add(_plain(words[0]), _plain(words[1]))
        weight, time = (*words[2:4], "", "")[:2]
        weighted |= bool(weight)
        if weights == "dynamic":
            if weight and not (NUMBER.fullmatch(weight) and abs(float(weight)) == 1):
                raise source.unexpected(number, "a weight of +1 to add the edge or -1 to remove it")
            records.kinds.append("depart" if weight.startswith("-") else "arrive")
        records.times.append("" if time.startswith(COMMENTS) else time)
        numbers.append(number)
    if weights == "dynamic":
        source.notes.append("the header says dynamic, so a weight of -1 deletes its edge")
    elif weighted:
        source.notes.append("weights are ignored")
    if structure == "asym":
        source.notes.append("directions are ignored")
    if counts := source.opening(r"%\s*(\d{1,18})(\s+\d+){2}$"):
        source.check_count(counts[1][1], len(records.us), "edges")
    return records.events(source)


def read_mtx(source: Source) -> list[Event]:
    start, banner = source.opening(MTX_BANNER) or (0, None)
    traits = banner[1].lower().split() if banner else ["matrix", "coordinate"]
    if traits[:2] not in (["matrix", "coordinate"], ["matrix", "array"]):
        raise source.unexpected(start, "`%%MatrixMarket matrix coordinate ...` or `... matrix array ...`")
    source.note_title(start or 1)
    dense = traits[1] == "array"
    rows = source.rows(start)
    number, size = next(rows, (start or 1, []))
    if len(size) != (2 if dense else 3) or not all(map(is_id, size)):
        raise source.unexpected(number, "the size line `rows columns" + ("`" if dense else " entries`"))
    size_line, height, width = number, int(size[0]), int(size[1])
    general = not {"symmetric", "skew-symmetric", "hermitian"} & set(traits)
    if not general and height != width:
        raise source.unexpected(number, "the size line of a symmetric matrix, with as many rows as columns")
    records = Records(bipartite=general and height != width)
    if general and height == width and not source.options.bipartite:
        source.notes.append("the matrix is square, so row i and column i are one vertex (else: --bipartite)")
    if dense:
        _add_array(records, rows, _cells(height, width, general, "skew-symmetric" in traits), source)
        return records.events(source)
    for number, words in rows:
        if len(words) < 2 or not (is_id(words[0]) and is_id(words[1])):
            raise source.unexpected(number, "`row column [value]`")
        records.add(_plain(words[0]), _plain(words[1]))
    if any(
        max(map(int, ends), default=0) > most for ends, most in ((records.us, height), (records.vs, width))
    ):
        source.notes.append(f"line {size_line} is taken as the size, though some entries lie outside it")
    if "pattern" not in traits:
        source.notes.append("every listed entry is an edge, whatever its value")
    source.check_count(size[2], len(records.us), "entries")
    return records.events(source)


def _cells(height: int, width: int, general: bool, skew: bool) -> Iterator[tuple[int, int]]:
    """An array lists its columns in turn, and a symmetric one only their lower parts."""
    for column in range(1, width + 1 if height else 0):
        for row in range(1 if general else column + skew, height + 1):
            yield row, column


def _add_array(
    records: Records, rows: Iterator[tuple[int, list[str]]], cells: Iterator[tuple[int, int]], source: Source
) -> None:
    for (number, words), cell in zip(rows, chain(cells, [None]), strict=False):
        if cell is None:
            raise source.error(number, "the array has more values than its size line allows")
        if len(words) > 2 or not all(map(NUMBER.fullmatch, words)):
            raise source.unexpected(number, "one value of the array")
        if any(map(float, words)):
            records.add(str(cell[0]), str(cell[1]))
    if next(cells, None):
        raise source.error(None, "the array has fewer values than its size line demands")
    source.notes.append("every value other than 0 is an edge")


def read_dimacs(source: Source) -> list[Event]:
    start, problem = source.opening(DIMACS_PROBLEM, DIMACS_COMMENTS) or (0, None)
    if problem and problem[1].lower() in ("cnf", "wcnf", "sat"):
        raise source.error(start, "this DIMACS file holds a formula, not a graph")
    source.note_title(start or 1, DIMACS_COMMENTS)
    records = Records()
    for number, words in source.rows(start):
        tag = words[0].lower()
        if tag in ("c", "n", "v", "d", "x"):  # comments, and facts about vertices
            continue
        ends = words[1:3] if tag in ("e", "a") else words[:2]
        if len(ends) < 2 or not all(map(is_id, ends)):
            raise source.unexpected(number, "`e u v` or a `c` comment")
        records.add(*map(_plain, ends))
    if problem and 2 * int(problem[3]) != len(records.us):
        source.check_count(problem[3], len(records.us), "edges")
    return records.events(source)
