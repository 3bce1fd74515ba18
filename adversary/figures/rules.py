"""A strategy's rules, as one diagram for each phase."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from adversary.figures import dot
from adversary.figures.diagram import MAX_RULES, Arrow, Diagram, Node, diagram
from adversary.figures.layers import layered
from adversary.figures.output import Figure
from adversary.figures.scene import (
    PAGE_WIDTH,
    THIN,
    Label,
    Line,
    Pen,
    Point,
    Scene,
    arrowhead,
    box,
    extent,
    flow,
    joined,
    text_width,
    with_key,
)
from strings_game.moves import Move
from strings_game.strings import bare

BOX_HEIGHT = 14.0
LAYER_HEIGHT = 36.0

EXTEND = Pen("extend", "black", 0.6)
SPLIT = Pen("split", "ocean", 0.9, (3, 1.6))
FRAMES = {
    "string": THIN,
    "blocked": Pen("blocked string", "rust", 1.6),
    "open": Pen("open string", "slate", 0.6, (1, 1.4)),
    "rule": Pen("rule", "slate", 0.3),
    "again": Pen("repeated string", "mist", 0.6),
}


def rules_figure(rules: Mapping[str, Sequence[Move]], k: int) -> Figure:
    diagrams = [diagram(phase, moves, k) for phase, moves in rules.items() if moves]
    omitted = sum(each.omitted for each in diagrams)
    limit = f"a figure holds at most {MAX_RULES} in each phase"
    left_out = f"{omitted:,} rules are left out: {limit}." if omitted else ""
    scenes = [_draw(each) for each in diagrams]
    width = max(1.25 * PAGE_WIDTH, *(extent(scene).width for scene in scenes))
    remarks = [f"k = {k}. Arrows lead from a string to the strings that answer its augmentation.", left_out]
    if any(move.retired for moves in rules.values() for move in moves):
        remarks.insert(1, "A rule marked \N{MINUS SIGN}n retires n matched edges.")
    if any(bare(move.string) != move.string for moves in rules.values() for move in moves):
        remarks.insert(1, "A | is a wall: no augmenting path gets past that end.")
    scene = with_key(joined(scenes, flow(scenes, width, (28, 20))), _key(diagrams), remarks)
    return Figure(scene, _dot(diagrams, remarks), left_out)


def _width(node: Node) -> float:
    return text_width(node.text) + 9


def _fill(kind: str) -> str:
    return "mist" if kind == "again" else "white"


def _boxed(node: Node, at: Point) -> Scene:
    return [box(at, _width(node), BOX_HEIGHT, FRAMES[node.kind], _fill(node.kind)), Label(at, node.text)]


def _draw(diagram: Diagram) -> Scene:
    nodes = diagram.nodes
    loops = {arrow.source: arrow for arrow in diagram.arrows if arrow.source == arrow.target}
    arrows = [arrow for arrow in diagram.arrows if arrow.source != arrow.target]
    widths = [_width(node) + 36 * (v in loops) for v, node in enumerate(nodes)]
    spots, routes = layered(widths, [(arrow.source, arrow.target) for arrow in arrows])
    # Arrows that travel far sideways need more height to stay apart.
    reach: dict[int, float] = defaultdict(float)
    for u, v in (pair for route in routes for pair in zip(route, route[1:], strict=False)):
        lower = max(spots[u][1], spots[v][1])
        reach[lower] = max(reach[lower], abs(spots[u][0] - spots[v][0]))
    at = [(x, -sum(LAYER_HEIGHT + 0.1 * reach[i] for i in range(1, layer + 1))) for x, layer in spots]

    scene: Scene = []
    for arrow, points in zip(arrows, _attached(routes, at, nodes), strict=True):
        scene += _arrow(_smooth(points), arrow)
    for v, arrow in loops.items():
        x, y = at[v][0] + _width(nodes[v]) / 2, at[v][1]
        scene += _arrow([(x, y + 3), (x + 18, y + 12), (x + 18, y - 12), (x, y - 3)], arrow)
    for node, place in zip(nodes, at, strict=False):
        scene += _boxed(node, place)
    whole = extent(scene)
    rule = Line(((whole.left, whole.top + 7), (whole.right, whole.top + 7)), Pen("heading", "slate", 0.4))
    return [*scene, rule, Label(((whole.left + whole.right) / 2, whole.top + 15), diagram.title, size=10)]


def _attached(
    routes: Sequence[Sequence[int]], at: Sequence[Point], nodes: Sequence[Node]
) -> list[list[Point]]:
    """Each route's points, with its ends spread along the top or bottom of their boxes."""
    points = [[at[v] for v in route] for route in routes]
    sides = defaultdict(list)
    for number, route in enumerate(routes):
        for end, inner in ((0, 1), (-1, -2)):
            x, y = at[route[inner]]
            sides[route[end], 1 if y > at[route[end]][1] else -1].append((x, number, end))
    for (v, side), ends in sides.items():
        step = min(9.0, _width(nodes[v]) / len(ends))
        for rank, (_, number, end) in enumerate(sorted(ends)):
            points[number][end] = (
                at[v][0] + step * (rank - (len(ends) - 1) / 2),
                at[v][1] + side * BOX_HEIGHT / 2,
            )
    return points


def _smooth(points: Sequence[Point]) -> list[Point]:
    """A Bezier curve that passes each layer upright, where the boxes leave it room."""
    curve = [points[0]]
    for number, ((x0, y0), (x1, y1)) in enumerate(zip(points, points[1:], strict=False)):
        # At a box the curve leans towards where it goes, so that the arrowhead lies along it.
        lean = (x1 - x0) / 4
        first, last = number == 0, number == len(points) - 2
        curve.append((x0 + lean * first, y0 + (y1 - y0) * (0.4 if first else 0.7)))
        curve.append((x1 - lean * last, y1 - (y1 - y0) * (0.4 if last else 0.7)))
        curve.append((x1, y1))
    return curve


def _pen(arrow: Arrow) -> Pen:
    return SPLIT if arrow.splits else EXTEND


def _arrow(curve: Sequence[Point], arrow: Arrow) -> Scene:
    pen = _pen(arrow)
    scene: Scene = [Line(curve, pen, curved=True), arrowhead(curve[-1], curve[-2], pen.color)]
    if arrow.copies > 1:
        a, b, c, d = curve[-4:]
        x, y = ((a[i] + 3 * b[i] + 3 * c[i] + d[i]) / 8 for i in (0, 1))
        side = -1 if d[0] < a[0] - 1 else 1
        scene.append(Label((x + 9 * side, y + 2), f"×{arrow.copies}", size=8, color=pen.color))
    return scene


def _key(diagrams: Sequence[Diagram]) -> list[Scene]:
    key: list[Scene] = [
        [Line(((0, 0), (22, 0)), pen), arrowhead((22, 0), (0, 0), pen.color), Label((27, 0), text, "left")]
        for pen, text in ((EXTEND, "append"), (SPLIT, "split, merge and append"))
    ]
    for kind, text in (("blocked", "blocked"), ("again", "continued elsewhere"), ("open", "no rule shown")):
        if any(node.kind == kind for each in diagrams for node in each.nodes):
            key.append([box((0, 0), 16, 9, FRAMES[kind], _fill(kind)), Label((13, 0), text, "left")])
    return key


def _dot(diagrams: Sequence[Diagram], remarks: list[str]) -> str:
    key = "Dashed arrows split and merge, solid ones only append. Thick boxes are blocked."
    key += " Pale ones continue elsewhere." * any(n.kind == "again" for each in diagrams for n in each.nodes)
    lines = [
        dot.statement("graph", label="\n".join(filter(None, [*remarks, key])), ranksep=0.3, **dot.FONT),
        dot.statement("node", shape="box", height=0.22, width=0.25, margin="0.06,0.02", **dot.FONT),
        dot.statement("edge", arrowsize=0.6, **dot.FONT),
    ]
    for number, each in enumerate(diagrams):
        lines += [
            f"  subgraph cluster_{number} {{",
            "  " + dot.statement("graph", label=each.title, color="gray"),
        ]
        for v, node in enumerate(each.nodes):
            lines.append(
                "  " + dot.statement(f"p{number}s{v}", label=node.text, **dot.stroke(FRAMES[node.kind]))
            )
        for arrow in each.arrows:
            ends = f"p{number}s{arrow.source} -> p{number}s{arrow.target}"
            label = f" ×{arrow.copies}" if arrow.copies > 1 else ""
            lines.append("  " + dot.statement(ends, label=label, **dot.stroke(_pen(arrow))))
        lines.append("  }")
    return "digraph rules {\n" + "\n".join(lines) + "\n}\n"
