"""Telling a file's format: by what it holds, and by its name where that leaves a doubt."""

import re
from itertools import islice
from pathlib import Path

from adversary.readers import gdf, gml, matrix_market, metis, numbered
from adversary.readers.source import Source, is_id
from adversary.readers.tables.columns import counts_from
from adversary.readers.times import NUMBER

SUFFIXES = {
    ".seq": "seq",
    ".mtx": "mtx",
    ".mm": "mtx",
    ".dimacs": "dimacs",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".graph": "metis",
    ".metis": "metis",
    ".graphml": "graphml",
    ".gml": "gml",
    ".gdf": "gdf",
    ".jsonl": "trace",
}
LIST_SUFFIXES = {".adjlist": "adjlist", ".sif": "sif"}  # tables, if --columns says so
TABLE_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el")

# These would otherwise be misread as edge lists.
FOREIGN = {
    r"\*(vertices|network)\s": "a Pajek file",
    r"\*(node|tie) data": "a VNA file",
    r"dl$|dl,? n[rm]? ?=": "a UCINET file",
    r"<.* sparse (array|matrix)": "a printed scipy matrix",
    r"(?!.*source).*shared interaction": "Cytoscape's table of edge attributes",
    r"leda\.graph": "a LEDA file",
    r"\(tlp\b": "a Tulip file",
    r"(strict\s+)?(di)?graph\b[^,;]*\{$|(strict\s+)?(di)?graph\s*(\w+\s*)?\{": "a DOT file",
    r"<(\?xml|!doctype|gexf|html)": "XML or HTML, but not GraphML",
    r'\{\s*("|$)|\[\s*([\[{]|$)': "JSON, but not a trace",
    r"[\[{]\s*\(|\{\s*['\d].*:": "a Python list or dictionary",
}
FOREIGN_SUFFIXES = {
    ".hgr": "a hypergraph",
    ".lgl": "an LGL file",
    ".tgf": "a Trivial Graph Format file",
    ".g6": "a graph6 file",
    ".s6": "a sparse6 file",
}
SURELY_SEQ = 8  # rows that all start with 0 or 1 are no coincidence from here on


def detect(source: Source) -> str | None:
    """The format, or None for a table, whose reader tells its kind."""
    suffix = Path(re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower())).suffix
    start = source.text[:100_000]
    if re.search(r'"format"\s*:\s*"recourse-trace"', start) and source.opening(r"\{"):
        return "trace"
    if start.lstrip().startswith("<") and re.search(r"<(\w+:)?graphml\b", start):
        return "graphml"
    if source.opening(matrix_market.MTX_BANNER):
        return "mtx"
    if source.opening(numbered.KONECT_HEADER):
        return "konect"
    if source.opening(numbered.DIMACS_PROBLEM, numbered.DIMACS_COMMENTS):
        return "dimacs"
    if source.opening(gml.GML_OPENING) and re.search(r"\bgraph\s*\[", start):
        return "gml"
    if source.opening(gdf.GDF_OPENING):
        return "gdf"
    options = source.options
    if suffix in SUFFIXES:
        return SUFFIXES[suffix]
    if suffix in LIST_SUFFIXES and not options.columns:
        return LIST_SUFFIXES[suffix]
    if options.columns or options.separator or options.header is not None:
        return None
    _refuse_foreign(source, suffix)
    if _looks_like_seq(source):
        return "seq"
    if suffix in TABLE_SUFFIXES:
        return None
    rows = [words for _, words in islice(source.rows(), 100) if words[0] != "c"]
    if rows and all(len(words) > 2 and words[0] == "e" and is_id(words[1]) for words in rows):
        return "dimacs"
    if metis.looks_like_metis(source):
        source.notes.append("the lines agree as METIS adjacency lists (else: --format edges)")
        return "metis"
    return None


def _refuse_foreign(source: Source, suffix: str) -> None:
    first = next((" ".join(words) for _, words in source.rows() if words[0] != "/*"), "")
    found = [what for pattern, what in FOREIGN.items() if re.match(pattern, first[:500], re.IGNORECASE)]
    if suffix in FOREIGN_SUFFIXES:
        found.append(FOREIGN_SUFFIXES[suffix])
    if _looks_like_lgl(source):
        found.append(FOREIGN_SUFFIXES[".lgl"])
    if found:
        raise source.error(None, f"this is {found[0]}; save the graph as an edge list, GraphML or GML")


def _looks_like_lgl(source: Source) -> bool:
    """Its `# vertex` lines would pass for comments, and the `neighbour weight` lines below for edges."""
    lines = [line.split() for line in source.lines[:1000] if line.strip()]
    if not lines or lines[0][0] != "#" or any(len(words) != 2 for words in lines):
        return False
    heads, neighbors = [], set()
    for first, second in lines:
        if first == "#":
            heads.append(second)
        elif first == heads[-1] or not NUMBER.fullmatch(second):
            return False
        else:
            neighbors.add(first)
    # Comments that count up may be the steps of a stream.
    return len(heads) > 2 and not neighbors.isdisjoint(heads) and not counts_from(heads, 0, 1)


def _looks_like_seq(source: Source) -> bool:
    """`1 u v` is also an edge with a weight, so a file without the header is read as neither in silence."""
    header = source.opening(numbered.SEQ_HEADER)
    rows = [words for _, words in islice(source.rows(header[0] if header else 0), 1000)]
    fitting = sum(len(words) == 3 and words[0] in "01" and all(map(is_id, words)) for words in rows)
    if header:
        return fitting >= 0.9 * len(rows)
    if fitting < len(rows) or not rows or rows[0][0] != "1":
        return False
    thirds = len({words[2] for words in rows})
    inserted, deleted = ({frozenset(words[1:]) for words in rows if words[0] == tag} for tag in "10")
    if (len(rows) >= SURELY_SEQ and thirds > 2) or (deleted and deleted <= inserted and thirds > 1):
        raise source.error(
            None,
            "every row starts with 0 or 1: pass --format seq if these delete and insert edges, "
            "or --columns 1,2 if they are vertices",
        )
    if len(rows) > 1:
        source.notes.append("the 0 or 1 that starts each row is taken as a vertex (else: --format seq)")
    return False
