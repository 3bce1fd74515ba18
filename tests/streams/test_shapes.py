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
