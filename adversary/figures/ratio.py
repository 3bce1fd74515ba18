"""OPT/ALG after each event."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from adversary.engine.events import Ratio, ratio
from adversary.figures.axes import Axes, key_entry, marker, ticks
from adversary.figures.output import Figure
from adversary.figures.scene import Line, Pen, Point, with_key

COLUMNS = 600  # finer than print resolves, and few enough for TeX's memory

CURVE = Pen("ratio", "ocean", 0.9)
TARGET = Pen("target", "black", 0.7, (4, 2.5))


def ratio_figure(opts: Sequence[int], algs: Sequence[int], target: Fraction | None) -> Figure:
    opt, alg = np.array([0, *opts]), np.array([0, *algs])
    values = np.where(alg > 0, opt / np.maximum(alg, 1), np.where(opt > 0, math.inf, 1.0))
    finite = np.isfinite(values)
    highest = max(float(values[finite].max()), float(target or 1))
    rise = highest - 1 or 0.5
    infinity = 1 + 1.2 * rise
    y_ticks = ticks(1, 1 + 1.06 * rise) + [(infinity, "∞")] * (not finite.all())
    last = max(len(opts), 1)
    axes = Axes((0, last * 1.015), (1 - 0.04 * rise, 1 + (1.06 if finite.all() else 1.25) * rise))
    scene = axes.frame(ticks(0, last, whole=True), y_ticks, "events", "OPT / ALG")

    def sizes(event: int) -> Ratio:
        return ratio(int(opt[event]), int(alg[event]))

    key = [key_entry(f"final {_text(sizes(-1))}", CURVE)]
    steps = staircase(np.where(finite, values, infinity))
    scene.append(Line([axes.place(*point) for point in steps], CURVE))
    if target is not None:
        scene.append(Line([axes.place(x, float(target)) for x in axes.x_range], TARGET))
        key.append(key_entry(f"target {_text(target)}", TARGET))
    worst = int(values.argmax())
    if values[worst] > 1:
        scene.append(marker(axes.place(worst, min(values[worst], infinity)), 0, "rust", hollow=True))
        text = f"worst {_text(sizes(worst))} (event {worst:,})"
        key.append(key_entry(text, None, marker((0, 0), 0, "rust", hollow=True)))
    return Figure(with_key(scene, key, []))


def _text(value: Ratio) -> str:
    return "∞" if value == math.inf else str(value) if len(str(value)) <= 7 else f"{float(value):.4f}"


def staircase(values: np.ndarray) -> list[Point]:
    """The corners of the step curve. Of the events that share a column, it keeps the highest and lowest."""
    kept = {0, len(values) - 1}
    size = math.ceil(len(values) / COLUMNS)
    for start in range(0, len(values), size):
        column = values[start : start + size]
        kept |= {start + int(column.argmin()), start + int(column.argmax())}
    points = [(0.0, float(values[0]))]
    for event in sorted(kept):
        if values[event] != points[-1][1] or event == len(values) - 1:
            points += [(event, points[-1][1]), (event, float(values[event]))]
    return points
