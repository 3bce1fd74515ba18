import math
import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import adversary
from adversary.errors import InputError
from adversary.figures.bounds import save_bounds_figure
from adversary.figures.components import MAX_EDGES, choose, edge_count, edges_of
from adversary.figures.diagram import MAX_RULES, diagram
from adversary.figures.graph import graph_figure
from adversary.figures.layers import layered
from adversary.figures.layout import stress_layout, tree_layout
from adversary.figures.ratio import COLUMNS, ratio_figure, staircase
from adversary.figures.rules import rules_figure
from adversary.figures.scene import Label, Line
from strings_game.moves import extension, grouping
from strings_game.strategy import builtin_strategies, rule_table

NAMES = ["$x^2$", r"\input{f}", 'q"%#&amp;', "<b>a_b~</b>", "Zoë", "中文", "back\\", r"\N"]


def path(types, first=0):
    return [(first + i, first + i + 1, t) for i, t in enumerate(types)]


def texts(figure):
    return [shape.text for shape in figure.scene if isinstance(shape, Label)]


def as_networkx(edges):
    return nx.Graph((u, v, {"type": t}) for u, v, t in edges)


@pytest.fixture
def named(tmp_path):
    """A stream whose vertices' names mean something in LaTeX, DOT, XML or mathtext."""
    file = tmp_path / "names.csv"
    cells = ['"{}"'.format(name.replace('"', '""')) for name in NAMES]
    rows = [f"{u},{v}" for u, v in zip(cells, cells[1:], strict=False)]
    file.write_text("\n".join(["source,target", *rows]), encoding="utf-8")
    return file


def test_a_path_reads_as_its_string_and_is_told_without_colour():
    figure = graph_figure(path([0, 3, 4, 1, 0]), k=4, opt=3, alg=2)
    labels = sorted(
        (s for s in figure.scene if isinstance(s, Label) and s.text.isdigit()), key=lambda s: s.at
    )
    assert "".join(label.text for label in labels) == "01430"
    lines = sorted(figure.scene[:5], key=lambda line: min(line.points))
    assert [line.pen.width > 2 for line in lines] == [False, True, False, True, False]
    assert [bool(line.pen.dashes) for line in lines] == [False, False, True, False, False]


def test_equal_components_are_drawn_once_with_a_count():
    edges = [e for i in range(1200) for e in path([0, 1, 2, 3, 0][:: (-1) ** i], 10 * i)] + path([1], -5)
    figure = graph_figure(edges, 4, 3601, 2401)
    assert "1,200 ×" in texts(figure) and not figure.left_out
    assert figure.dot.count(" -- ") == 6


def test_components_are_merged_exactly_when_networkx_finds_them_isomorphic():
    rng = random.Random(0)
    shapes = [*nx.nonisomorphic_trees(5), nx.path_graph(4), nx.cycle_graph(4)]
    graphs = [
        as_networkx(((i, u), (i, v), rng.randrange(2)) for u, v in rng.choice(shapes).edges)
        for i in range(150)
    ]
    edges = [edge for graph in graphs for edge in graph.edges(data="type")]
    rng.shuffle(edges)
    parts = choose(edges)
    assert sum(part.copies for part in parts) == len(graphs)
    for part in parts:
        drawn = as_networkx(edges_of(part.graph))
        assert part.copies == sum(nx.is_isomorphic(drawn, graph, edge_match=dict.__eq__) for graph in graphs)


def test_a_large_graph_says_how_much_is_left_out():
    figure = graph_figure(path([0] * 5000), 4, 2500, 0)
    drawn = figure.dot.count(" -- ")
    assert 0 < drawn <= MAX_EDGES
    assert figure.left_out.startswith(f"{5000 - drawn:,} of 5,000 edges are left out")
    assert figure.left_out in texts(figure) and figure.left_out in figure.dot


@pytest.mark.parametrize("seed", range(20))
def test_trees_are_laid_out_without_overlap(seed):
    rng = random.Random(seed)
    (part,) = choose([(max(0, v - rng.choice((1, 1, 1, 2, 3))), v, 0) for v in range(1, 90)])
    places = tree_layout(part.graph, width=12)
    assert set(places) == set(part.graph)
    assert min(math.dist(a, b) for a, b in combinations(places.values(), 2)) >= 1


def test_a_grid_is_laid_out_as_a_grid():
    (part,) = choose([(u, v, 0) for u, v in nx.grid_2d_graph(4, 5).edges])
    places = stress_layout(part.graph)
    close = [pair for pair in combinations(places, 2) if math.dist(*map(places.get, pair)) < 1.4]
    assert len(close) == edge_count(part.graph) and all(v in part.graph[u] for u, v in close)


def test_a_planar_graph_that_distances_would_tangle_is_drawn_without_crossings():
    strands = [[0, *range(10 * i, 10 * i + 2 + i % 3), 1] for i in range(1, 10)]
    (part,) = choose([(u, v, 0) for strand in strands for u, v in pairwise(strand)])
    places = {v: complex(*at) for v, at in stress_layout(part.graph).items()}

    def parts(a, b, c, d):
        sides = [((places[v] - places[a]) / (places[b] - places[a])).imag for v in (c, d)]
        return sides[0] * sides[1] < 0

    for (a, b, _), (c, d, _) in combinations(edges_of(part.graph), 2):
        assert len({a, b, c, d}) < 4 or not (parts(a, b, c, d) and parts(c, d, a, b))
    assert min(abs(a - b) for a, b in combinations(places.values(), 2)) > 0.2


def test_the_rules_of_theorem_4():
    (strategy,) = builtin_strategies("theorem4")
    _, nodes, arrows, _ = diagram("2", list(rule_table(strategy, 4).values())[1], 4)
    assert {(nodes[a.source].text, nodes[a.target].text, a.copies, a.splits) for a in arrows} == {
        ("0", "010", 1, False),
        ("010", "01210", 1, False),
        ("01210", "01010", 1, True),
        ("01210", "030", 1, True),
        ("030", "01410", 1, False),
        ("01010", "0121210", 1, False),
        ("0121210", "01010", 1, True),
        ("0121210", "030", 2, True),
    }
    assert [node.text for node in nodes if node.kind == "blocked"] == ["01410"]


def test_several_rules_for_a_string_retired_edges_and_loops():
    moves = [
        extension((0, 1, 0)),
        grouping((0, 1, 0), [[0]]),
        grouping((0, 1, 0, 1, 0), [[0, 2]], [(0, 1, 0, 1, 0)]),
    ]
    assert {"rule 1", "rule 2 −1", "01010 −1"} <= set(texts(rules_figure({"all": moves}, 4)))


def test_too_many_rules_are_counted():
    moves = [extension((0, 2 * i + 1, 0)) for i in range(MAX_RULES + 7)]
    assert rules_figure({"all": moves}, 999).left_out.startswith("7 rules are left out")


@pytest.mark.parametrize("seed", range(10))
def test_layers_keep_boxes_apart_and_routes_whole(seed):
    arcs = list(nx.gnm_random_graph(12, 22, seed=seed, directed=True).edges)
    spots, routes = layered([30.0] * 12, arcs)
    assert [(route[0], route[-1]) for route in routes] == arcs
    assert all(abs(spots[u][1] - spots[v][1]) == 1 for r in routes for u, v in zip(r, r[1:], strict=False))
    assert all(a[1] != b[1] or abs(a[0] - b[0]) > 30 for a, b in combinations(spots[:12], 2))


def test_a_million_ratios_are_thinned_but_keep_their_extremes():
    values = np.random.default_rng(0).uniform(1.1, 1.2, 10**6)
    values[[123_456, 654_321]] = 3, 1
    points = staircase(values)
    assert len(points) <= 4 * COLUMNS + 4
    assert {(123_456, 3), (654_321, 1), (10**6 - 1, values[-1])} <= set(points)


def test_an_infinite_ratio_is_drawn_above_the_target():
    figure = ratio_figure([(1, 1), (1, 0), (2, 2)], Fraction(3, 2))
    assert {"∞", "ratio after each reply, final 1", "target 3/2", "worst after a reply ∞ (event 2)"} <= set(
        texts(figure)
    )
    lines = [shape for shape in figure.scene if isinstance(shape, Line)]
    curve, target = (next(s for s in lines if s.pen.name == name) for name in ("ratio", "target"))
    assert target.points[0][1] < max(y for _, y in curve.points) < math.inf


def test_the_stop_ratio_is_plotted_beside_the_ratio_after_each_reply():
    figure = adversary.play("theorem4").figure("ratio")
    curves = {shape.pen.name: shape.points for shape in figure.scene[::-1] if isinstance(shape, Line)}
    replies, stops = curves["ratio"], curves["stop ratio"]
    assert stops[0][1] > stops[-1][1] > replies[0][1] and stops[-1] == pytest.approx(replies[-1])
    assert min(y for _, y in stops) >= curves["target"][0][1]
    assert "stop ratio after each move" in texts(figure)


def test_every_kind_in_every_format_and_the_same_bytes_twice(cli, tmp_path):
    starts = {
        "svg": b"<?xml",
        "png": b"\x89PNG",
        "pdf": b"%PDF",
        "tex": b"% Compile",
        "dot": (b"graph", b"digraph"),
    }
    names = [f"{kind}.{ext}" for kind in ("graph", "ratio", "rules") for ext in starts]
    names.remove("ratio.dot")
    options = [f"--figure={name.split('.')[0]}:{tmp_path / name}" for name in names]
    contents = []
    for _ in range(2):
        assert cli("play", "theorem4", *options, "--json").status == 0
        contents.append({name: (tmp_path / name).read_bytes() for name in names})
    assert contents[0] == contents[1] and len(set(contents[0].values())) == len(names)
    assert all(data.startswith(starts[name[-3:]]) for name, data in contents[0].items())


def test_a_stream_without_events_can_be_drawn(cli, tmp_path):
    (tmp_path / "a.csv").write_text("source,target\n")
    figures = ["--figure", tmp_path / "r.svg", "--figure", tmp_path / "g.dot"]
    assert cli("run", tmp_path / "a.csv", "-k", 2, *figures).status == 0
    assert "final 1" in (tmp_path / "r.svg").read_text()
    assert "no edges" in (tmp_path / "g.dot").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--figure", "a.jpg"], "cannot tell the format"),
        (["--figure", "ratio:a.dot"], "DOT describes only graphs"),
        (["--figure", "a.svg", "--draw", "rules"], "no rules to draw"),
        (["--figure", "missing/a.svg"], "no folder"),
        (["--figure", "graph:a.svg", "--figure", "ratio:a.svg"], "two figures"),
        (["--figure", "a.svg", "--draw", "graph", "--draw", "ratio"], "--draw once"),
        (["--draw", "graph"], "needs a file"),
    ],
)
def test_bad_requests_are_refused_before_the_game(cli, named, monkeypatch, options, message):
    monkeypatch.chdir(named.parent)
    status, _, err = cli("run", named, "-k", 2, "--trace", "trace.jsonl", *options)
    assert status == 2 and message in err
    assert list(named.parent.iterdir()) == [named]


def test_bounds_have_no_dot_form(tmp_path):
    with pytest.raises(InputError, match="DOT"):
        save_bounds_figure(tmp_path / "a.dot", [4])


def svg_texts(svg):
    return {element.text for element in ElementTree.fromstring(svg).iterfind(".//{*}text")}


def test_names_stay_text_in_images(cli, named, tmp_path):
    figures = ["--figure", tmp_path / "a.svg", "--figure", tmp_path / "a.png"]
    status, _, err = cli("run", named, "-k", 2, "--draw", "graph", *figures)
    assert (status, err) == (0, "")
    assert set(NAMES) <= svg_texts((tmp_path / "a.svg").read_bytes())


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_the_dot_files_and_names_stay_text(cli, named, tmp_path):
    cli("run", named, "-k", 2, "--figure", tmp_path / "a.dot")
    cli("play", "theorem4", "--figure", f"rules:{tmp_path / 'b.dot'}")
    for name, expected in (("a.dot", NAMES), ("b.dot", ["01234343210"])):
        done = subprocess.run(["dot", "-Tsvg", tmp_path / name], capture_output=True, check=True)
        assert set(expected) <= svg_texts(done.stdout)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tikz_compiles_alone_and_inside_a_paper(cli, named, tmp_path):
    cli("run", named, "-k", 2, "--figure", f"graph:{tmp_path / 'a.tex'}", "--figure", tmp_path / "b.tex")
    cli("play", "theorem4", "--figure", f"rules:{tmp_path / 'c.tex'}")
    save_bounds_figure(tmp_path / "d.tex", range(4, 23))
    pages = r"\newpage".join(rf"\noindent\resizebox{{5cm}}{{!}}{{\input{{{name}}}}}" for name in "abcd")
    paper = (
        r"\documentclass{article}\usepackage{tikz}\begin{document}" + pages + r"\newpage End\end{document}"
    )
    (tmp_path / "paper.tex").write_text(paper)
    for name, count in (("a", 1), ("paper", 5)):
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
        assert re.search(rf"\({count} pages?,", log.replace("\n", ""))


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, adversary.figures; print({'matplotlib', 'numpy', 'networkx'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
