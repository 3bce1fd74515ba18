"""The formats with numbered vertices and a header line: .seq, KONECT and DIMACS."""

import re

from adversary.engine.events import Edge, Event
from adversary.readers.records import Kind, Records
from adversary.readers.source import COMMENTS, Source, is_id, without_leading_zeros
from adversary.readers.times import NUMBER

SEQ_HEADER = r"#\s*(\d{1,18})\s+(\d{1,18})$"
SEQ_ROW = r"[01]\s+\d+\s+\d+(\s|$)"
CLEAN_SEQ = re.compile(r"(?:[01](?: (?:[1-9][0-9]{0,99}+|0)){2}\n)*+")
KONECT_HEADER = r"%\s*(sym|asym|bip)(?:\s+(\w+))?$"
DIMACS_PROBLEM = r"p\s+([a-z][\w-]*)((?:\s+\d{1,18}\b){2,4})"
DIMACS_COMMENTS = (*COMMENTS, "c")
NO_GRAPHS = {
    **dict.fromkeys(("cnf", "wcnf", "sat"), "a formula"),
    **dict.fromkeys(("hs", "htd", "hg", "hgr", "hypergraph"), "a hypergraph"),
}

SEQ_KINDS: dict[str, Kind] = {"1": "arrive", "0": "depart"}


def read_seq(source: Source) -> list[Event]:
    header = source.opening(SEQ_HEADER)
    start = header or source.opening(SEQ_ROW)
    source.note_title(start[0] if start else 1)
    records = _seq_records(source, start[0] - 1 if start else 0)
    if header:
        source.check_count(header[1][2], len(records.us), "updates")
    return records.events(source)


def _seq_records(source: Source, after: int) -> Records:
    first, _ = next(source.rows(after), (after + 1, []))
    body = "\n".join(source.lines[first - 1 :]).rstrip() + "\n"
    if CLEAN_SEQ.fullmatch(body):  # as programs write it, and much faster than line by line
        words = body.split()
        return Records(words[1::3], words[2::3], [SEQ_KINDS[word] for word in words[::3]])
    records = Records()
    for number, words in source.rows(after):
        if len(words) < 3 or words[0] not in SEQ_KINDS or not (is_id(words[1]) and is_id(words[2])):
            raise source.unexpected(number, "`1 u v` to insert an edge or `0 u v` to delete it")
        records.kinds.append(SEQ_KINDS[words[0]])
        records.add(without_leading_zeros(words[1]), without_leading_zeros(words[2]))
    return records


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
        records.add(without_leading_zeros(words[0]), without_leading_zeros(words[1]))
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
    events = records.events(source)
    return _undirected(events, source) if (structure, weights) == ("asym", "dynamic") else events


def _undirected(events: list[Event], source: Source) -> list[Event]:
    """An edge stays for as long as one of its two arcs does."""
    arcs: set[Edge] = set()
    kept = []
    for event in events:
        kind, u, v = event
        if kind == "arrive":
            arcs.add((u, v))
        else:
            arcs.discard((u, v))
        if kind == "arrive" or (v, u) not in arcs:
            kept.append(event)
    if outlived := len(events) - len(kept):
        source.notes.append(f"deletions of an arc whose reverse stays ({outlived:,}) are passed over")
    return kept


def read_dimacs(source: Source) -> list[Event]:
    start, problem = source.opening(DIMACS_PROBLEM, DIMACS_COMMENTS) or (0, None)
    name, sizes = (problem[1].lower(), problem[2].split()) if problem else ("", [])
    if name in NO_GRAPHS:
        raise source.error(start, f"this DIMACS file holds {NO_GRAPHS[name]}, not a graph")
    source.note_title(start or 1, DIMACS_COMMENTS)
    # PACE's `p ocr` counts the vertices of each side, and may list them in some order before the edges.
    two_sided = name == "ocr" and len(sizes) > 2
    records = Records()
    for number, words in source.rows(start):
        tag = words[0].lower()
        about_a_vertex = tag in ("n", "v", "d", "x") or (two_sided and len(words) == 1)
        if tag.startswith("c") or about_a_vertex:
            continue
        ends = words[1:3] if tag in ("e", "a") else words[:2]
        hyperedge = len(words) > 3 and all(map(is_id, words))
        if len(ends) < 2 or not all(map(is_id, ends)) or hyperedge:
            raise source.unexpected(number, "`e u v` or a `c` comment")
        records.add(*map(without_leading_zeros, ends))
    if sizes:
        edges = sizes[2] if two_sided else sizes[1]
        if 2 * int(edges) != len(records.us):  # many files list both directions
            source.check_count(edges, len(records.us), "edges")
    return records.events(source)
