"""The graph at the end of a game, with its types, its matching and its blocked edges."""

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from adversary.engine.events import Vertex, ratio
from adversary.figures import dot
from adversary.figures.components import (
    MAX_COMPONENTS,
    MAX_EDGES,
    Part,
    TypedEdge,
    choose,
    edge_count,
    edges_of,
    is_tree,
)
from adversary.figures.layout import Places, label_places, span, stress_layout, tree_layout
from adversary.figures.output import Figure
from adversary.figures.scene import (
    PAGE_WIDTH,
    Dot,
    Label,
    Line,
    Pen,
    Point,
    Scene,
    box,
    extent,
    flow,
    joined,
    text_width,
    with_key,
)

MAX_NAMED = 80  # vertices
MAX_NAME = 16  # characters
MAX_ROWS = 14  # up to here, each component has a row of its own
MAX_BRANCHING = 4  # a bushier tree reads better as a general graph
MAX_UNCROWDED = 120  # edges
EDGE_LENGTH = 22.0
SMALL = 8.0
DOT_SCALE = 1.4

UNMATCHED = Pen("unmatched", "slate", 0.6)
MATCHED = Pen("matched", "black", 2.4)
BLOCKED = (Pen("blocked unmatched", "rust", 0.9, (2.2, 1.4)), Pen("blocked matched", "rust", 2.4, (2.2, 1.4)))
FRAME = Pen("blocked frame", "rust", 0.6)
BLANK = Pen("blank", "white", 0.1)
NAME_FRAME = Pen("name frame", "slate", 0.4)


class _Placed(NamedTuple):
    """A part with its vertices' places in points. On a `tidy` one the types fit beside the edges."""

    part: Part
    places: Places
    tidy: bool


def graph_figure(edges: Sequence[TypedEdge], k: int, opt: int, alg: int, names: bool = False) -> Figure:
    vertices = {v for edge in edges for v in edge[:2]}
    named = len(vertices) <= MAX_NAMED and (names or any(isinstance(v, str) for v in vertices))
    labels = {v: _shown(v) for v in vertices} if named else {}
    placed = [_place(part, labels) for part in choose(edges, merge=not named)]
    scenes = [_draw(each, k, labels) for each in placed]
    if len(scenes) <= MAX_ROWS and not named:
        shifts = [(0.0, dy) for _, dy in flow(scenes, 0, (0, 9))]
    else:
        shifts = flow(scenes, max([PAGE_WIDTH] + [extent(scene).width for scene in scenes]), (20, 12))

    missing = len(edges) - sum(each.part.copies * edge_count(each.part.graph) for each in placed)
    left_out = ""
    if missing:
        limit = f"a figure holds at most {MAX_EDGES} edges in {MAX_COMPONENTS} components"
        left_out = f"{missing:,} of {len(edges):,} edges are left out: {limit}."
    all_told = all(_is_told(each, 0, k) for each in placed)
    remarks = [
        f"k = {k}, OPT = {opt:,}, ALG = {alg:,}, ratio {str(ratio(opt, alg)).replace('inf', '∞')}. "
        + ("The numbers on the edges are their types." if edges else "The graph has no edges."),
        ""
        if all_told
        else "An edge without a number has type 0 if unmatched, 1 if matched, and k if blocked.",
        left_out,
    ]
    scene = with_key(joined(scenes, shifts), _key(placed, k), remarks)
    return Figure(scene, _dot(placed, shifts, k, labels, remarks), left_out)


def _shown(vertex: Vertex) -> str:
    name = "".join(char if char.isprintable() else " " for char in unicodedata.normalize("NFC", str(vertex)))
    return name if len(name) <= MAX_NAME else name[: MAX_NAME - 1] + "…"


def _pen(edge_type: int, k: int) -> Pen:
    return (BLOCKED if edge_type >= k else (UNMATCHED, MATCHED))[edge_type % 2]


def _place(part: Part, labels: dict[Vertex, str]) -> _Placed:
    widest = max(text_width(labels.get(v, ""), SMALL) for v in part.graph)
    tidy = is_tree(part.graph) and max(map(len, part.graph.values())) <= MAX_BRANCHING
    if tidy:
        across, down = (EDGE_LENGTH + widest + 4, EDGE_LENGTH + 12) if labels else (EDGE_LENGTH, EDGE_LENGTH)
        # A path that is a little too long is squeezed, since a turn would hide its symmetry.
        length = len(part.graph) - 1
        if not labels and length * across > PAGE_WIDTH >= length * 15:
            across = PAGE_WIDTH / (length + 0.01)
        places = tree_layout(part.graph, PAGE_WIDTH / across)
    else:
        places = stress_layout(part.graph)
        roomy = min(PAGE_WIDTH / max(span(places)), 9 * len(places) ** 0.5 + 16)
        down = max(roomy, 44 if labels else EDGE_LENGTH)
        across = max(down, 1.9 * widest + 16)
    return _Placed(part, {v: (x * across, y * down) for v, (x, y) in places.items()}, tidy)


def _is_told(placed: _Placed, edge_type: int, k: int) -> bool:
    """Whether the type is written out. In a crowded graph, those that the line itself shows are not."""
    graph = placed.part.graph
    return placed.tidy or 1 < edge_type < k or edge_count(graph) <= min(1.5 * len(graph), MAX_UNCROWDED)


def _type_label(at: Point, edge_type: int, k: int, backed: bool) -> Scene:
    text, blocked = str(edge_type), edge_type >= k
    frame = box(
        at,
        text_width(text, SMALL) + (3 if blocked else 5),
        SMALL + (0.5 if blocked else 2),
        FRAME if blocked else BLANK,
    )
    label = Label(at, text, size=SMALL, color="rust" if blocked else "black")
    return [frame, label] if blocked or backed else [label]


def _count_place(placed: _Placed) -> Point:
    left, top = min(placed.places.values(), key=lambda point: (point[0], -point[1]))
    return left - 9, top


def _draw(placed: _Placed, k: int, labels: dict[Vertex, str]) -> Scene:
    part, places, tidy = placed
    edges = sorted(edges_of(part.graph), key=lambda edge: (edge[2] % 2, edge[2]))
    scene: Scene = [Line((places[u], places[v]), _pen(t, k)) for u, v, t in edges]
    # Labels of level edges go first, so that those of a path all stand above it.
    told = [edge for edge in edges if _is_told(placed, edge[2], k)]
    told.sort(key=lambda edge: places[edge[0]][1] != places[edge[1]][1])
    spots = label_places([(places[u], places[v]) for u, v, _ in told], places.values(), 7 if tidy else 0)
    for (_, _, t), spot in zip(told, spots, strict=True):
        scene += _type_label(spot, t, k, backed=not tidy)
    for v, at in places.items():
        if labels:
            scene.append(box(at, text_width(labels[v], SMALL) + 4, SMALL + 3, NAME_FRAME, "mist"))
            scene.append(Label(at, labels[v], size=SMALL))
        else:
            scene.append(Dot(at, 2.1, fill="white" if v in part.cut else "black"))
    if part.copies > 1:
        scene.append(Label(_count_place(placed), f"{part.copies:,} ×", "right"))
    return scene


def _key(placed: Sequence[_Placed], k: int) -> list[Scene]:
    def sample(pen: Pen, text: str) -> Scene:
        return [Line(((0, 0), (20, 0)), pen), Label((25, 0), text, "left")]

    key = [sample(UNMATCHED, "unmatched"), sample(MATCHED, "matched")]
    key.append(sample(_pen(k, k), f"blocked and {'matched' if k % 2 else 'unmatched'}"))
    if any(each.part.cut for each in placed):
        key.append([Dot((0, 0), 2.1, fill="white"), Label((7, 0), "has edges that are left out", "left")])
    return key


def _dot_label(placed: _Placed, u: Vertex, v: Vertex) -> dict[str, object]:
    """Graphviz sets a plain label on top of a falling edge, so off the grid it is placed from the head."""
    edge_type = placed.part.graph[u][v]
    if placed.tidy:
        return {"label": f" {edge_type} "}
    half = DOT_SCALE * math.dist(placed.places[u], placed.places[v]) / 2
    return {
        "headlabel": edge_type,
        "headclip": "false",
        "labeldistance": round(math.hypot(half, 7) / 10, 2),  # in units of 10 points
        "labelangle": round(math.degrees(math.atan2(7, half)), 1),
    }


def _dot(
    placed: Sequence[_Placed], shifts: Sequence[Point], k: int, labels: dict[Vertex, str], remarks: list[str]
) -> str:
    """The same places, pinned, with more room because Graphviz sets its labels less tightly."""

    def position(at: Point, shift: Point) -> str:
        return ",".join(f"{DOT_SCALE * (a + b) / 72:.3f}" for a, b in zip(at, shift, strict=True)) + "!"

    caption = "\n".join(filter(None, [" ", "Thick edges are matched, dashed ones blocked.", *remarks]))
    look = (
        {"shape": "box", "height": 0, "width": 0, "margin": 0.03}
        if labels
        else {"shape": "point", "width": 0.07}
    )
    lines = [
        dot.statement("graph", layout="neato", label=caption, outputorder="edgesfirst", **dot.FONT),
        dot.statement("node", style="filled", fillcolor="white" if labels else "black", **look, **dot.FONT),
        dot.statement("edge", **dot.FONT),
    ]
    for number, (each, shift) in enumerate(zip(placed, shifts, strict=True)):
        ids = {v: f"c{number}v{i}" for i, v in enumerate(each.places)}
        for v, at in each.places.items():
            hollow = {"fillcolor": "white"} if v in each.part.cut else {}
            lines.append(
                dot.statement(ids[v], label=labels.get(v) or _shown(v), pos=position(at, shift), **hollow)
            )
        for u, v, t in edges_of(each.part.graph):
            label = _dot_label(each, u, v) if _is_told(each, t, k) else {}
            lines.append(dot.statement(f"{ids[u]} -- {ids[v]}", type=t, **label, **dot.stroke(_pen(t, k))))
        if each.part.copies > 1:
            count, (x, y) = f"{each.part.copies:,} ×", _count_place(each)
            place = position((x - text_width(count) / 2, y), shift)
            lines.append(dot.statement(f"c{number}", shape="plain", style="", label=count, pos=place))
    return "graph game {\n" + "\n".join(lines) + "\n}\n"
