"""Tables that are no plain edge lists: each is refused, and the message's first advice reads it."""

import io
import random
import re
from itertools import product

import networkx as nx
import numpy as np
import pytest

from adversary.errors import InputError

GRAPHS = {
    "karate": nx.Graph(nx.karate_club_graph().edges),
    "cubic": nx.random_regular_graph(3, 40, seed=1),
    "cycle": nx.cycle_graph(20),
    "complete": nx.complete_graph(9),
    "sparse": nx.gnm_random_graph(150, 500, seed=2),
}


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def entries(graph):
    return nx.to_numpy_array(graph, sorted(graph), dtype=int)


def saved(array):
    file = io.StringIO()
    np.savetxt(file, array)
    return file.getvalue()


def labelled(graph, corner, separator):
    rows = [(v, *row) for v, row in zip(sorted(graph), entries(graph), strict=True)]
    return lines([(*corner, *sorted(graph)), *rows], separator)


def contacts(graph, start, *classes):
    met = list(graph.edges) * 3
    random.Random(0).shuffle(met)
    return lines(((start + 20 * (i // 2), u, v, *classes) for i, (u, v) in enumerate(met)), "\t")


WRITERS = {
    "seconds from the start": lambda graph: contacts(graph, 20),
    "seconds from midnight, and classes": lambda graph: contacts(graph, 31220, "3B", "Teachers"),
    "Unix times": lambda graph: contacts(graph, 1385982020),
    "dates and times of day": lambda graph: lines(("2024-05-01", "9:30", *edge) for edge in graph.edges),
    "relations": lambda graph: lines((u, "pp", v) for u, v in graph.edges),
    "savetxt": lambda graph: saved(entries(graph)),
    "weighted upper half": lambda graph: lines(np.triu(entries(graph)) * 2.5, ","),
    "pandas": lambda graph: labelled(graph, [""], ","),
    "pandas without an index": lambda graph: lines([sorted(graph), *entries(graph)], ","),
    "a named corner": lambda graph: labelled(graph, ["id"], "\t"),
    "no corner": lambda graph: labelled(graph, [], " "),
    "edge index": lambda graph: saved(np.array(graph.edges).T),
    "lists": lambda graph: lines((v, *graph[v]) for v in graph),
    "lists with colons": lambda graph: lines((f"{v}:", ", ".join(map(str, graph[v]))) for v in graph),
    "lists with arrows": lambda graph: lines((v, "->", *graph[v]) for v in graph),
    "networkx's lists": lambda graph: lines([line] for line in nx.generate_adjlist(graph)),
}


def edge_set(events):
    return {frozenset(event[-2:]) for event in events}


@pytest.mark.parametrize(("writer", "name"), list(product(WRITERS, GRAPHS)))
def test_the_advice_gives_the_graph(stream, writer, name):
    text = WRITERS[writer](GRAPHS[name])
    with pytest.raises(InputError) as refusal:
        stream(text)
    format, u, v = re.search(r"--format ([\w-]+)|--columns (\d),(\d)", str(refusal.value)).groups()
    options = {"format": format} if format else {"columns": (int(u), int(v))}
    assert edge_set(stream(text, **options).events) == edge_set(GRAPHS[name].edges)
    assert len(str(refusal.value).partition("data.txt")[2]) < 170


FURTHER_COLUMNS = {
    "ones": lambda rng, row: [1],
    "small weights": lambda rng, row: [rng.randint(1, 9)],
    "weights like vertices": lambda rng, row: [rng.randint(1, 40)],
    "steps": lambda rng, row: [row],
    "seconds": lambda rng, row: [20 * row],
    "weights and times": lambda rng, row: [rng.random(), row],
    "some weights": lambda rng, row: [7] * rng.randint(0, 1),
    "classes": lambda rng, row: [rng.choice("AB"), rng.choice("AB")],
}


@pytest.mark.parametrize("further", FURTHER_COLUMNS)
def test_sorted_edge_lists_with_further_columns_are_not_refused(stream, further):
    rng = random.Random(further)
    shapes = [nx.path_graph, nx.star_graph, nx.complete_graph, lambda n: nx.complete_bipartite_graph(n, 3)]
    graphs = [*GRAPHS.values(), *(shape(n) for shape in shapes for n in (4, 5, 12, 40))]
    for graph, step in product(graphs, (1, -1)):
        pairs = sorted(edge[::step] for edge in graph.edges)
        text = lines((*pair, *FURTHER_COLUMNS[further](rng, row)) for row, pair in enumerate(pairs))
        assert [event[1:] for event in stream(text).events] == pairs


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0 1 1\n1 0 0\n", {}, "L0-R1 L0-R2 L1-R0"),
        ("0 1\n1 0\n", {"bipartite": True}, "L0-R1 L1-R0"),
        (",x,y\nann,1,0\nbob,1,1\n", {}, "Lann-Rx Lbob-Rx Lbob-Ry"),
        (",c,a,b\na,1,0,0\nb,0,0,0\nc,0,0,1\n", {}, "a-c c-b"),
        ('"","V1","V2"\n"1",0,1\n"2",0,0\n', {}, "V1-V2"),
        (";a;b;c\na;;0,5;\nb;NA;;inf\nc;;True;\n", {}, "a-b c-b"),
        ("from,b,c,d\na,1,0,0\nb,0,1,1\n", {}, "a-b b-c b-d"),
        ("from,1,2\n0,1,0\n1,0,1\n", {}, "0-1 1-2"),
        (",0,1,2\n0,1,0,0\n1,0,0,1\n", {}, "L0-R0 L1-R2"),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", {}, "0-1 1-2"),
        ("0 1 2\n1 0 1\n2 1 0\n", {}, "0-1 0-2 1-2"),
        ("a 0 1\nb 1 0\n", {}, "a-b"),
        ("0,1,\n1,1,\n", {}, "0-1 1-1"),
    ],
)
def test_matrices(edges, text, options, expected):
    assert edges(text, format="matrix", **options) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 0\n1 0\n0 1 0\n", "line 2: expected 3 entries"),
        ("0 1 0\n1 0 x\n0 1 0\n", "line 2: the entry 'x' is no number"),
        (",a,b\na,0,1\nb,1,0\nTotal,1,1\n", "'Total' labels totals"),
        ("a,b\nx,0\nx,1\n", "a label of its own"),
    ],
)
def test_faulty_matrices(stream, text, message):
    with pytest.raises(InputError, match=message):
        stream(text, format="matrix")


@pytest.mark.parametrize(
    "text",
    [
        "30100 61 88\n30140 47 52\n30600 30 85\n31080 12 30\n",
        "31500 1551 1562 3B 3B\n31500 1553 1579 3B 3B\n31500 1640 1822 4B 4B\n",
        "20 1213 1214\n40 1213 1214\n60 1213 1214\n",
        lines((2020 + i // 200, u + 1, v + 1) for i, (u, v) in enumerate(GRAPHS["sparse"].edges)),
        lines((1 + i % 2, u, v, 1) for i, (u, v) in enumerate(GRAPHS["sparse"].edges)),
        lines((i, u, v, 0.25) for i, (u, v) in enumerate(GRAPHS["karate"].edges)),
    ],
    ids=["a short day", "one moment", "one pair", "years", "layers", "edge numbers"],
)
def test_a_column_before_the_ends_is_not_taken_for_one(stream, text):
    with pytest.raises(InputError, match="--format tij"):
        stream(text)
    expected = [tuple(map(int, line.split()[1:3])) for line in text.splitlines()]
    assert edge_set(stream(text, format="tij").events) == edge_set(expected)


def test_a_matrix_with_a_short_row_is_no_edge_list(stream):
    rows = entries(GRAPHS["cycle"]).tolist()
    rows[5].pop()
    with pytest.raises(InputError, match="--format matrix"):
        stream(lines(rows))
    with pytest.raises(InputError, match="line 6: expected 20 entries"):
        stream(lines(rows), format="matrix")


def test_lists_may_state_each_degree(stream):
    graph = GRAPHS["karate"]
    text = lines((v, len(graph[v]), *graph[v]) for v in graph)
    assert edge_set(stream(text, format="adjlist").events) == edge_set(graph.edges)


def test_a_first_line_may_count_vertices_and_edges(stream):
    graph = GRAPHS["karate"]
    assert edge_set(stream(lines([(34, 78), *graph.edges])).events) == edge_set(graph.edges)


def test_comments_that_number_the_steps_are_no_lgl(edges):
    assert edges("# 1\n2 3\n# 2\n1 4\n# 3\n1 2\n") == "2-3 1-4 1-2"


def test_self_loops_do_not_hide_a_column_of_times(stream):
    rng = random.Random(3)
    rows = [(7 * i + rng.randrange(7), rng.randrange(30), rng.randrange(30)) for i in range(500)]
    assert any(u == v for _, u, v in rows)
    with pytest.raises(InputError, match="--format tij"):
        stream(lines(rows))


def test_users_and_items_under_a_header_that_is_shorter_than_its_rows(stream, edges):
    text = "user_id,item_id,timestamp,features\n1,0,9.0,0.5,0.1\n0,0,2.0,0.5,0.3\n"
    with pytest.raises(InputError, match="pass --bipartite"):
        stream(text)
    assert edges(text, bipartite=True) == "L0-R0 L1-R0"


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("0,1\n5,6\n5,7\n", "--header"),
        ("0,5,6\n1,6,7\n2,5,7\n", "--columns 2,3"),
        ("0 1 2\n1 2 3\n", "--format edge-index"),
        ("1 2 3\n2 4\n3 4\n", "--format adjlist"),
    ],
)
def test_what_cannot_be_told_is_noted(stream, text, option):
    assert any(option in note for note in stream(text).notes)


def test_names_with_spaces_are_read_when_written_as_advised(stream, tmp_path):
    graph = nx.Graph([("Old Town", "New Town", {"a": 1, "b": 2}), ("New Town", "Far East End")])
    nx.write_edgelist(graph, tmp_path / "graph")
    with pytest.raises(InputError, match="delimiter=';'"):
        stream((tmp_path / "graph").read_text())
    nx.write_edgelist(graph, tmp_path / "graph", delimiter=";")
    assert edge_set(stream((tmp_path / "graph").read_text()).events) == edge_set(graph.edges)
