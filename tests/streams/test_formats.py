import bz2
import gzip
import io
import lzma
import random
import re
from contextlib import suppress

import networkx as nx
import pytest

from adversary.errors import InputError
from adversary.readers import FORMATS, ReadOptions, read

GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
<node id="1"/><node id="2"/><node id="3"/><node id="4"/>
<edge source="2" target="3"/><edge source="1" target="2"/><edge source="3" target="4"/>
</graph></graphml>
"""
GML = """Creator "a graph [ with an edge [ in its name"
graph [
  node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]
  edge [ source 2 target 3 ]
  edge
  [ source 1 target 2 ]
  edge [ source 3 target 4 ] edge [ source 4 target 3 ]
]
"""
TIMED_GRAPHML = """<graphml>
<key id="t" for="edge" attr.name="time"><default>2</default></key>
<key id="n" for="node" attr.name="timestamp"><default>0</default></key>
<graph><edge source="1" target="2"><data key="t">3</data></edge><edge source="2" target="3"/>
<edge source="3" target="4"><data key="t">1</data></edge></graph></graphml>
"""
MTX = "%%MatrixMarket matrix"
TRACE = """{"format": "recourse-trace", "version": 1, "k": 4, "model": "limited-departure"}
{"event": "arrive", "u": 1, "v": "a", "flip": [], "opt": 1, "alg": 0}
{"note": "phase"}
{"event": "depart", "u": 1, "v": "a", "flip": [], "opt": 0, "alg": 0}
"""
SAMPLES = {
    "edges": ("1 2\n2 3\n", "1-2 2-3"),
    "csv": ("source,target\nZoë,b\nb,c\n", "Zoë-b b-c"),
    "tsv": ("from\tto\na a\tb\n", "a a-b"),
    "snap": ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1 1-2"),
    "konect": ("% bip dynamic\n% 3 2 2\n1 1 -1 30\n1 2 +1 20\n1 1 1 10\n", "L1-R1 L1-R2 !L1-R1"),
    "seq": ("# 3 99\n1 0 1\n1 1 2\n0 1 0\n", "0-1 1-2 !1-0"),
    "mtx": ("%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 2\n2 1 .5\n3 2 -1\n", "2-1 3-2"),
    "dimacs": ("c x\nc\np edge 3 2 0\nn 1 5\ne 1 2\ne 2 1\ne 2 3\n", "1-2 2-1 2-3"),
    "metis": ("% x\n5 3\n2\n1 4\n\n2 5\n4\n\n", "1-2 2-4 4-5"),
    "graphml": (GRAPHML, "2-3 1-2 3-4"),
    "gml": (GML, "2-3 1-2 3-4 4-3"),
    "gdf": (
        "nodedef>name VARCHAR\na\nedgedef>node1 VARCHAR,node2 VARCHAR\na,'b,c'\n\"b,c\",d\n",
        "a-b,c b,c-d",
    ),
    "trace": (TRACE, "1-a !1-a"),
}
# These are read only under --format, or by their extension.
NAMED_SAMPLES = {
    "tij": ("40 2 3 A B\n20 1 2 A A\n", "1-2 2-3"),
    "matrix": (",a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n", "a-b b-c"),
    "edge-index": ("5 6 7\n6 7 8\n", "5-6 6-7 7-8"),
    "adjlist": ("1 2 3\n2 1 4\n3\n", "1-2 1-3 2-4"),
    "sif": ("1 pp 2 3\n4\n3 pd 5\n", "1-2 1-3 3-5"),
}
ALL_SAMPLES = SAMPLES | NAMED_SAMPLES
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n" + text.replace("\n", " \n") + "\n\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def test_every_format_has_a_sample():
    assert set(ALL_SAMPLES) == set(FORMATS)


@pytest.mark.parametrize("format", NAMED_SAMPLES)
def test_named_formats_are_read_however_they_are_saved(edges, format):
    text, expected = NAMED_SAMPLES[format]
    for name, save in SAVINGS.items():
        assert edges(save(text), format=format) == expected, name
    assert edges("My graph of the week\n\n" + text, format=format) == expected


@pytest.mark.parametrize("format", SAMPLES)
def test_formats_are_told_by_content_however_they_are_saved(stream, edges, format):
    text, expected = SAMPLES[format]
    for name, save in SAVINGS.items():
        assert (stream(save(text), "data").format, edges(save(text), "data")) == (format, expected), name
    assert edges(text, "misleading.gml", format=format) == expected


@pytest.mark.parametrize("format", sorted(set(SAMPLES) - {"graphml"}))
def test_a_title_line_is_passed_over(edges, format):
    text, expected = SAMPLES[format]
    assert edges("My graph of the week\n\n" + text) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.seq", "1 1 2\n0 2 1\n", "1-2 !2-1"),
        ("a.seq", "1 01 2\n# a remark\n0\t2 1 9\n", "1-2 !2-1"),
        ("a", f"```json\n{TRACE}\n```\n", SAMPLES["trace"][1]),
        ("a.txt", "# 3 2\n1 2\n2 3\n", "1-2 2-3"),
        ("out.a", "% sym signed\n1 2 -1\n2 3 1\n", "1-2 2-3"),
        ("out.a", "% asym positive\n1 2 1 9\n2 3 1 8\n", "2-3 1-2"),
        ("out.csv", "1,2\n", "1-2"),
        ("a.mtx", "3 3 2\n1 2\n2 3\n", "1-2 2-3"),
        ("a", "%MatrixMarket matrix coordinate pattern symmetric\n3 3 7\n1 2\n", "1-2"),
        ("a", "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n", "L1-R1 L2-R3"),
        ("a", "%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", "2-1"),
        ("a", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n2\n0\n", "3-1 3-2"),
        ("a", "p sp 3 2\na 1 2 7\na 2 3 1\n", "1-2 2-3"),
        ("a", "p tw 3 2\n1 2\n2 3\n", "1-2 2-3"),
        ("a", "c=====\n" * 9 + "p edge 3 2\ne 1 2\ncomment\ne 2 3\n", "1-2 2-3"),
        ("a", "p ocr 1 2 2 1\n2\n1\n3\n1 2\n1 3\n", "1-2 1-3"),
        ("a", f"{MTX} coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", "2-1 3-2"),
        ("a", f"{MTX} coordinate integer general\n% 3 3 2\n2 1 1\n3 2 7\n", "2-1 3-2"),
        ("a", f"{MTX} coordinate integer general\n% 2024 1 5\n3 3 1\n3 2 7\n", "3-2"),
        ("a", f"{MTX} array real general\n2 2\n0\n-inf\n0\n0\n", "2-1"),
        ("a", "% asym dynamic\n1 2 1 1\n2 1 1 2\n2 1 -1 4\n1 2 -1 3\n", "1-2 2-1 !2-1"),
        (
            "a",
            GML.replace("2 target 3", "2 target 3 time 2E-3").replace("1 target 2", "1 target 2 time 1e-05"),
            "1-2 3-4 4-3 2-3",
        ),
        ("a", GML.replace("source", 'key "k" weight -Inf kind road source'), SAMPLES["gml"][1]),
        (
            "a",
            'graph [ node [ id 1 label "1.0" ] node [ id 2 label "1" ] edge [ source 1 target 2 ] ]',
            "1.0-1",
        ),
        (
            "a",
            'graph [ edge [ source a target "b" ] node [ id a label "&#233;#" ] node [ id b label "&lt;" ] ]',
            "é#-<",
        ),
        ("a", GRAPHML.replace('"4"', '"3.0"'), "2-3 1-2 3-3.0"),
        ("a", GRAPHML.replace('<node id="1"/>', '<y:edge xmlns:y="y"/><data><edge/></data>'), "2-3 1-2 3-4"),
        ("a", TIMED_GRAPHML, "3-4 2-3 1-2"),
        ("a", "edgedef> node1 INT,node2 INT,time DOUBLE\n2,3,1.5\n1,2,0.5\n", "1-2 2-3"),
        ("a.sif", "gene a\tbinds to\tgene b\tgene c\n", "gene a-gene b gene a-gene c"),
        ("a.adjlist", "# by networkx\na b c\nb\nc d # a remark\n", "a-b a-c c-d"),
        ("a", "e 1 2\ne 2 3\n", "1-2 2-3"),
        ("a", "c d\np q\ne f\n", "c-d p-q e-f"),
        ("a.graph", "3 2 1\n2 7\n1 7 3 9\n2 9\n", "1-2 2-3"),
        ("a.graph", "3 2 10\n5 2\n5 1 3\n5 2\n", "1-2 2-3"),
        ("a.graph", "3 2 011 2\n5 6 2 7\n5 6 1 7 3 9\n5 6 2 9\n", "1-2 2-3"),
        ("a.graph", "3 2 111\n4 5 2 7\n4 5 1 7 3 9\n4 5 2 9\n", "1-2 2-3"),
        ("a.graph", "9 9\n2\n1 3\n2\n", "1-2 2-3"),
        ("a.graph", "3 2\n\n2\n\n1 3\n\n2\n", "1-2 2-3"),
        ("a.graph", "3 1\n\n3\n2\n", "2-3"),
        ("a.graph", "3 2\n2\n3\n\n", "1-2 2-3"),
        ("a", "3 3\n2 3\n1 3\n1 2\n", "1-2 1-3 2-3"),
        ("a.edges", "3 3\n2 3\n1 3\n1 2\n", "3-3 2-3 1-3 1-2"),
        ("a", b"% M\xfcller\n1 2\n", "1-2"),
        ("a", b"c M\xfcller\np edge 2 1\ne 1 2\n", "1-2"),
        (
            "a",
            GRAPHML.replace("?>", ' encoding="latin-1"?>').replace('"4"', '"é"').encode("latin-1"),
            "2-3 1-2 3-é",
        ),
    ],
)
def test_variants_of_the_formats(edges, name, text, expected):
    assert edges(text, name) == expected


def test_a_wrong_count_is_reported(stream):
    assert stream(SAMPLES["seq"][0]).notes == ["the header announces 99 updates; the 3 found are used"]
    assert "some entries lie outside it" in stream("3 3 1\n9 2\n", "a.mtx").notes[1]


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_edgelist])
def test_what_networkx_writes_is_read_back(tmp_path, write):
    graph = nx.relabel_nodes(nx.gnm_random_graph(20, 40, seed=1), lambda v: f"é{v}")
    nx.set_edge_attributes(graph, {edge: -i for i, edge in enumerate(graph.edges)}, "time")
    write(graph, tmp_path / "graph")
    expected = list(graph.edges)[:: 1 if write is nx.write_edgelist else -1]
    assert [event[1:] for event in read(tmp_path / "graph").events] == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.seq", "# 3 2\n1 0 1\n2 1 2\n", "line 3: expected `1 u v`"),
        ("a", "".join(f"1 {i} {i + 1}\n" for i in range(9)), "--format seq"),
        ("a", "% sym dynamic\n1 2 5 1\n", "line 2: expected a weight of +1"),
        ("a", "%%MatrixMarket matrix coordinate pattern general\n1 2\n", "line 2: expected the size line"),
        ("a", "%%MatrixMarket matrix array real general\n2 2\n1\n", "fewer values"),
        ("a", "p edge 2 1\ne 1\n", "line 2: expected `e u v`"),
        ("a", "p cnf 2 1\n1 -2 0\n", "formula"),
        ("a", "p hs 4 1\n1 2 3\n", "hypergraph"),
        ("a", "p new 4 1\n1 2 3 4\n", "line 2: expected `e u v`"),
        ("a", GML[:-3], "ends before a closing bracket"),
        ("a", GML.replace("id 2", "id"), "line 3: this is not valid GML: expected a value"),
        ("a", GML.replace("id 2", "id 1"), "node 2 has no id of its own"),
        ("a", "nodedef>name\na\n", "no line `edgedef>`"),
        ("a.adjlist", "1,2,3\n2,3,NaN\n", "'NaN' stands among the numbers"),
        ("a.sif", "a b\n", "line 1: expected a vertex, a relation"),
        ("a.adjlist", "1 2,5 3,7\n", "without weights"),
        ("a", "/* by igraph */\ngraph {\n0 -- 1;\n}\n", "DOT"),
        ("a.graph", "1 2\n2 3\n3 4\n4 5\n", "--format edges"),
        ("a.graph", "2 1 1\n2\n1 5\n", "line 2: expected the weights"),
        ("a.graph", "2 1\n1\n0\n", "line 3: expected the numbers of a vertex's neighbours"),
        ("a", GRAPHML[:-12], "not well-formed XML"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("a", "graph [ edge [ source 1 target 2 ] ]", "not valid GML"),
        ("a", TRACE.replace('depart", ', 'leave", '), "line 4"),
        ("a", TRACE.replace('depart", ', 'depart", "u": 9, '), "line 4: an object has the same key twice"),
        ("a.jsonl", '[\n{"format": "recourse-trace"}\n]', "not a list of them"),
        ("a", "%%MatrixMarket matrix coordinate real symmetric\n2 1 1\n3 2 1\n", "line 2: expected the size"),
        ("a.tgf", "1 Ann\n2 Bob\n#\n1 2\n", "Trivial Graph Format"),
        ("a", "*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "Pajek"),
        ("a", "graph G {\na -- b\n}\n", "DOT"),
        ("a", '{"nodes": [], "links": []}', "JSON"),
        ("a", "<html><body>Not found</body></html>", "HTML"),
        ("a", b"PK\x03\x04abc", "zip archive"),
        ("a", gzip.compress(b"1 2\n" * 100, mtime=0)[:-9], "damaged or cut short"),
        ("a", b"1 2\n\x00\x01\x02", "binary"),
        ("a", b"a b\nZo\xeb b\n", "line 2: this is not UTF-8 text; name its encoding"),
    ],
)
def test_faulty_files_are_refused_with_cause_and_place(stream, name, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        stream(text, name)


def test_encoding_can_be_named(edges):
    assert edges(b"Zo\xeb b\n", encoding="cp1252") == "Zoë-b"


def test_an_option_that_would_do_nothing_is_refused(stream):
    with pytest.raises(InputError, match="--time does not apply to the format seq"):
        stream(SAMPLES["seq"][0], time=3)


def test_limits(stream):
    text = b"1 2\n" * 1000
    assert len(stream(gzip.compress(text), max_bytes=4000, max_events=1000).events) == 1000
    with pytest.raises(InputError, match="once unpacked, is larger than the limit of 3,999 bytes"):
        stream(gzip.compress(text), max_bytes=3999)
    with pytest.raises(InputError, match="--max-bytes"):
        stream(text, max_bytes=3999)
    with pytest.raises(InputError, match="limit of 999 events"):
        stream(text, max_events=999)


@pytest.mark.parametrize("format", ALL_SAMPLES)
def test_damaged_files_are_read_or_refused_but_never_crash(format):
    rng = random.Random(format)
    pieces = [*'\n\n \t,;"#%-[]{}<0199a²', "9" * 5000, "1e999999", "time", ""]
    outcomes = set()
    for _ in range(300):
        chars = list(ALL_SAMPLES[format][0])
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(chars))
            chars[start : start + rng.choice((0, 1, 1, 4))] = [rng.choice(pieces)]
        outcome = "refused"
        with suppress(InputError):
            read(io.StringIO("".join(chars)), ReadOptions(format=rng.choice((None, format))))
            outcome = "read"
        outcomes.add(outcome)
    assert outcomes == {"read", "refused"}
