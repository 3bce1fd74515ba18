"""The frame of a plot, and curves on it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from adversary.figures.scene import Dot, Label, Line, Pen, Point, Scene

WIDTH, HEIGHT = 385.0, 210.0
AXIS = Pen("axis", "black", 0.6)
GRID = Pen("guide", "mist", 0.4)

Ticks = Sequence[tuple[float, str]]


class Axes(NamedTuple):
    x_range: Point
    y_range: Point

    def place(self, x: float, y: float) -> Point:
        (x0, x1), (y0, y1) = self
        return WIDTH * (x - x0) / (x1 - x0), HEIGHT * (y - y0) / (y1 - y0)

    def frame(self, x_ticks: Ticks, y_ticks: Ticks, x_title: str, y_title: str) -> Scene:
        scene: Scene = []
        for value, text in y_ticks:
            y = self.place(0, value)[1]
            scene += [Line(((0, y), (WIDTH, y)), GRID), Line(((-3, y), (0, y)), AXIS)]
            scene.append(Label((-6, y), text, "right"))
        for value, text in x_ticks:
            x = self.place(value, 0)[0]
            scene += [Line(((x, -3), (x, 0)), AXIS), Label((x, -11), text)]
        indent = 18 + 4.5 * max(len(text) for _, text in y_ticks)
        scene.append(Line(((0, HEIGHT), (0, 0), (WIDTH, 0)), AXIS))
        scene.append(Label((WIDTH / 2, -25), x_title, math=True))
        scene.append(Label((-indent, HEIGHT / 2), y_title, upright=True, math=True))
        return scene


def ticks(low: float, high: float, whole: bool = False) -> list[tuple[float, str]]:
    """Round values within the range, all with the same number of decimals."""
    from matplotlib.ticker import MaxNLocator

    values = MaxNLocator(8, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    decimals = 0 if whole else max(0, -math.floor(math.log10(values[1] - values[0]) + 1e-9))
    return [(float(v), f"{v:,.{decimals}f}") for v in values if low - 1e-9 <= v <= high + 1e-9]


def marker(at: Point, corners: int, color: str, hollow: bool = False, turn: float = 0.0) -> Dot | Line:
    """A regular polygon with a corner on top before it is turned, or a circle for 0 corners."""
    pen, fill = Pen(f"{color} marker", color, 0.7), "white" if hollow else color
    if not corners:
        return Dot(at, 2.2, pen, fill)
    angles = (2 * math.pi * (i + turn) / corners for i in range(corners))
    return Line([(at[0] + 2.8 * math.sin(a), at[1] + 2.8 * math.cos(a)) for a in angles], pen, fill)


def key_entry(text: str, pen: Pen | None, mark: Dot | Line | None = None) -> Scene:
    """`mark` is expected at (0, 0)."""
    line = [Line(((-11, 0), (11, 0)), pen)] if pen else []
    return [*line, *([mark] if mark else []), Label((16 if pen else 8, 0), text, "left")]
