"""The best bounds against k, beside the paper's: as ratios, and up to large k as k(ratio - 1)."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, SupportsFloat

from adversary.errors import InputError
from adversary.figures.axes import HEIGHT, Axes, Ticks, key_entry, marker, ticks
from adversary.figures.output import Figure, check_figure_path, save
from adversary.figures.scene import Dot, Label, Line, Pen, Point, Scene, extent, moved
from adversary.files import FileName
from proofs import overview

MAX_POINTS = 100  # on one curve
MARK_SPACING = 12.0
DASHED = (4, 2)


class Curve(NamedTuple):
    title: str
    bound: Callable[[overview.Row], SupportsFloat]
    pen: Pen
    corners: int
    hollow: bool = False
    turn: float = 0.0

    def mark(self, at: Point) -> Dot | Line:
        return marker(at, self.corners, self.pen.color, self.hollow, self.turn)


UPPER, LIMITED, ARRIVAL = (
    "upper bound, both models",
    "lower bound, limited departures",
    "lower bound, arrivals alone",
)
CURVES = {
    "Proved here": [
        Curve(UPPER, lambda row: row.best_upper.bound, Pen("upper", "rust", 1.4), 3, turn=0.5),
        Curve(LIMITED, lambda row: row.best_limited, Pen("limited", "ocean", 1.4), 0),
        Curve(ARRIVAL, lambda row: row.best_arrival, Pen("arrival", "leaf", 1.4), 4),
    ],
    "The paper, with Theorem 2 corrected": [
        Curve(
            UPPER, lambda row: row.paper_upper.bound, Pen("paper upper", "rust", 0.7, DASHED), 3, True, 0.5
        ),
        Curve(LIMITED, lambda row: row.paper_limited, Pen("paper limited", "ocean", 0.7, DASHED), 0, True),
        Curve(ARRIVAL, lambda row: row.paper_arrival, Pen("paper arrival", "leaf", 0.7, DASHED), 4, True),
    ],
}


def bounds_figure(ks: Sequence[int]) -> Figure:
    """`ks` rise. They are those of the upper plot; the lower one always reaches the table's largest k."""
    if not ks or ks[0] < 1:
        raise InputError("a plot of the bounds needs at least one k, and each must be 1 or more")
    near = ks if ks[-1] <= 1000 else [k for k in ks if k < 50] or ks
    if len(near) > MAX_POINTS:
        # Even budgets alone, since the odd ones would only add steps to the curves.
        even = [k for k in near if k % 2 == 0] or near
        near = sorted({*even[:: len(even) // MAX_POINTS + 1], even[-1]})
    scene = _ratios([overview.row(k) for k in near])
    far = _excesses([overview.row(k) for k in overview.spread(overview.MAX_K)])
    scene += moved(far, 0, extent(scene).bottom - HEIGHT - 20)
    bottom = extent(scene).bottom - 12
    for column, (title, curves) in enumerate(CURVES.items()):
        scene += moved(_key(title, curves), 25 + 190 * column, bottom)
    return Figure(scene)


def _ratios(rows: list[overview.Row]) -> Scene:
    first, last = rows[0].k, rows[-1].k
    top = 1 + 1.05 * (max(float(row.paper_upper.bound) for row in rows) - 1)
    margin = max(0.5, (last - first) / 50)
    axes = Axes((first - margin, last + margin), (1, top))
    if last - first <= 24:
        x_ticks: Ticks = [(row.k, f"{row.k:,}") for row in rows if len(rows) <= 12 or row.k % 2 == 0]
    else:
        x_ticks = ticks(first, last, whole=True)
    frame = axes.frame(x_ticks, ticks(1, top), "recourse budget $k$", "competitive ratio")
    return frame + _curves(rows, axes.place)


def _excesses(rows: list[overview.Row]) -> Scene:
    """On these axes 1 + (ln k + c)/k is a straight line, and 1 + c/k a level one."""
    last = rows[-1]
    top = 1.05 * last.k * (float(last.paper_upper.bound) - 1)
    axes = Axes((math.log10(rows[0].k) - 0.1, math.log10(last.k) + 0.1), (0, top))
    x_ticks = [(power, f"{10**power:,}") for power in range(1, len(str(last.k)))]
    frame = axes.frame(x_ticks, ticks(0, top), "recourse budget $k$", "$k$ (ratio $-$ 1)")
    return frame + _curves(rows, lambda k, ratio: axes.place(math.log10(k), k * (ratio - 1)))


def _curves(rows: list[overview.Row], place: Callable[[float, float], Point]) -> Scene:
    scene: Scene = []
    for curves in reversed(CURVES.values()):
        for curve in curves:
            points = [place(row.k, float(curve.bound(row))) for row in rows]
            if len(points) > 1:
                scene.append(Line(points, curve.pen))
            marked = -math.inf
            for x, y in points:
                if x >= marked + MARK_SPACING:
                    scene.append(curve.mark((x, y)))
                    marked = x
    return scene


def _key(title: str, curves: Sequence[Curve]) -> Scene:
    key: Scene = [Label((-11, 0), title, "left")]
    for line, curve in enumerate(curves, 1):
        key += moved(key_entry(curve.title, curve.pen, curve.mark((0, 0))), 0, -12 * line)
    return key


def save_bounds_figure(path: FileName, ks: Iterable[int]) -> None:
    """Plot the lower and upper bounds against k."""
    check_figure_path(path)
    save(bounds_figure(sorted(set(ks))), path)
