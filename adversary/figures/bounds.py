"""Lower and upper bounds against k, under limited departures."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, SupportsFloat

from adversary.errors import InputError
from adversary.figures.axes import Axes, key_entry, marker, ticks
from adversary.figures.output import Figure, check_figure_path, save
from adversary.figures.scene import Dot, Label, Line, Pen, Point, Scene, extent, moved
from adversary.files import FileName
from proofs import bounds
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import record_ratio

MAX_POINTS = 300  # on one curve
MARK_SPACING = 12.0


class Curve(NamedTuple):
    title: str
    values: dict[int, float]
    pen: Pen
    corners: int
    hollow: bool = False
    turn: float = 0.0

    def mark(self, at: Point) -> Dot | Line:
        return marker(at, self.corners, self.pen.color, self.hollow, self.turn)


def _known(values: dict[int, SupportsFloat | None]) -> dict[int, float]:
    return {k: float(value) for k, value in values.items() if value is not None}


def _thinned(ks: Sequence[int]) -> list[int]:
    return sorted({*ks[:: len(ks) // MAX_POINTS + 1], *ks[-1:]})


def upper_curves(ks: Sequence[int]) -> list[Curve]:
    # An odd k has the bounds of k - 1, which would only add steps to the curves.
    even = _thinned([k for k in ks if k % 2 == 0] or ks)
    lengths = {k: bounds.default_length(k) for k in even if k % 2 == 0 and k >= 6}
    amp = _known({k: bounds.upper_bound("amp", k, LIMITED) for k in even})
    corrected = _known({k: bounds.upper_bound("l-greedy", k, LIMITED) for k in even if k > 1})
    printed = _known({k: bounds.theorem2_printed(k, length) for k, length in lengths.items()})
    return [
        Curve("AMP (Theorem 1)", amp, Pen("amp", "leaf", 0.9), 3, turn=0.5),
        Curve("L-Greedy (Theorem 2, corrected)", corrected, Pen("corrected", "rust", 0.9), 4, turn=0.5),
        Curve("Theorem 2 as printed (refuted)", printed, Pen("printed", "rust", 0.8, (1, 1.6)), 4, True, 0.5),
    ]


def lower_curves(ks: Sequence[int]) -> list[Curve]:
    records = _known({k: record_ratio(k) for k in ks[:MAX_POINTS]})
    limited = _known(
        {k: bounds.lower_bound(k, LIMITED) for k in _thinned([k for k in ks if k >= 4 and k % 2 == 0])}
    )
    halving = _known({k: bounds.halving_bound(k) for k in _thinned([k for k in ks if k % 2 == 0])})
    arrival = _known({k: bounds.lower_bound(k, ARRIVAL) for k in _thinned(ks) if k >= 3})
    return [
        Curve("Certificates found by search (new)", records, Pen("records", "ocean", 1.4), 0),
        Curve("The halving strategy (new)", halving, Pen("halving", "plum", 1.4), 4),
        Curve("Theorems 4 and 5", limited, Pen("limited", "black", 0.7, (4, 2)), 3, True),
        Curve("Theorem 3 (arrivals only)", arrival, Pen("arrivals", "slate", 0.6), 4, True),
    ]


def bounds_figure(ks: Sequence[int]) -> Figure:
    """`ks` rise."""
    if not ks or ks[0] < 1:
        raise InputError("a plot of the bounds needs at least one k, and each must be 1 or more")
    groups = {"Upper bounds": upper_curves(ks), "Lower bounds": lower_curves(ks)}
    amp, *others = curves = [curve for group in groups.values() for curve in group]
    # AMP starts so high that it would flatten all else, so the frame cuts it off.
    rise = 1.35 * (max(value for curve in others for value in curve.values.values()) - 1)
    rise = max(rise, 1.1 * (min(amp.values.values(), default=1) - 1))
    margin = max(0.5, (ks[-1] - ks[0]) / 50)
    axes = Axes((ks[0] - margin, ks[-1] + margin), (1, 1 + rise))
    shown = [k for k in ks if len(ks) <= 12 or k % 2 == 0]
    x_ticks = [(k, str(k)) for k in shown] if 0 < len(shown) <= 16 else ticks(ks[0], ks[-1], whole=True)
    scene = axes.frame(x_ticks, ticks(1, 1 + rise), "recourse budget $k$", "competitive ratio")
    for curve in sorted(curves, key=lambda curve: not curve.hollow):
        line, points = _within(list(curve.values.items()), 1 + rise)
        if len(line) > 1:
            scene.append(Line([axes.place(*point) for point in line], curve.pen))
        marked = -math.inf
        for x, y in (axes.place(*point) for point in points):
            if x >= marked + MARK_SPACING:
                scene.append(curve.mark((x, y)))
                marked = x
    bottom = extent(scene).bottom - 12
    for column, (title, group) in enumerate(groups.items()):
        scene += moved(_key(title, group), 25 + 205 * column, bottom)
    return Figure(scene)


def _within(points: list[tuple[int, float]], top: float) -> tuple[list[Point], list[Point]]:
    """A falling curve from where it enters the frame, and its points inside."""
    inside: list[Point] = [point for point in points if point[1] <= top]
    above = [point for point in points if point[1] > top]
    if not (above and inside):
        return inside, inside
    (x0, y0), (x1, y1) = above[-1], inside[0]
    return [(x0 + (x1 - x0) * (top - y0) / (y1 - y0), top), *inside], inside


def _key(title: str, curves: Sequence[Curve]) -> Scene:
    key: Scene = [Label((-11, 0), f"{title}, limited departures", "left")]
    for row, curve in enumerate((curve for curve in curves if curve.values), 1):
        key += moved(key_entry(curve.title, curve.pen, curve.mark((0, 0))), 0, -12 * row)
    return key


def save_bounds_figure(path: FileName, ks: Iterable[int]) -> None:
    """Plot the lower and upper bounds against k."""
    check_figure_path(path)
    save(bounds_figure(sorted(set(ks))), path)
