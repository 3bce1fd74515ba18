"""The ratio after each reply, and the stop ratio after each move."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

import numpy as np

from adversary.engine.events import Ratio, ratio
from adversary.figures.axes import Axes, key_entry, marker, ticks
from adversary.figures.output import Figure
from adversary.figures.scene import Line, Pen, Point, with_key

COLUMNS = 600  # finer than print resolves, and few enough for TeX's memory

CURVE = Pen("ratio", "ocean", 0.9)
STOP = Pen("stop ratio", "amber", 1.1, (1.2, 1.2))
TARGET = Pen("target", "black", 0.7, (4, 2.5))


def ratio_figure(
    sizes: Iterable[tuple[int, int]], target: Fraction | None, stops: Iterable[tuple[int, int, int]] = ()
) -> Figure:
    """`sizes` has OPT and ALG after each reply. `stops` has each move's last event, and its own two sizes."""
    opt, alg = np.fromiter(chain((0, 0), chain.from_iterable(sizes)), int).reshape(-1, 2).T
    stop_events, stop_opt, stop_alg = np.fromiter(chain.from_iterable(stops), int).reshape(-1, 3).T
    values, stop_values = _ratios(opt, alg), _ratios(stop_opt, stop_alg)
    every = np.concatenate([values, stop_values])
    finite = np.isfinite(every)
    rise = max(float(every[finite].max()), float(target or 1)) - 1 or 0.5
    infinity = 1 + 1.2 * rise
    y_ticks = ticks(1, 1 + 1.06 * rise) + ([] if finite.all() else [(infinity, "∞")])
    last = max(len(values) - 1, 1)
    axes = Axes((0, last * 1.015), (1 - 0.04 * rise, 1 + (1.06 if finite.all() else 1.25) * rise))
    scene = axes.frame(ticks(0, last, whole=True), y_ticks, "events", "OPT / ALG")

    def after(event: int) -> str:
        return _text(ratio(int(opt[event]), int(alg[event])))

    key = [key_entry(f"ratio after each reply, final {after(-1)}", CURVE)]
    scene.append(Line([axes.place(*point) for point in staircase(np.minimum(values, infinity))], CURVE))
    if len(stop_values):
        heights = np.clip(stop_values, 1, infinity)
        points = [axes.place(stop_events[move], heights[move]) for move in _extremes(heights)]
        scene.append(Line([*points, axes.place(last, heights[-1])], STOP))
        key.append(key_entry("stop ratio after each move", STOP))
    if target is not None and target >= 1:
        scene.append(Line([axes.place(x, float(target)) for x in axes.x_range], TARGET))
        key.append(key_entry(f"target {_text(target)}", TARGET))
    worst = int(values.argmax())
    if values[worst] > 1:
        scene.append(marker(axes.place(worst, min(values[worst], infinity)), 0, "rust", hollow=True))
        text = f"worst after a reply {after(worst)} (event {worst:,})"
        key.append(key_entry(text, None, marker((0, 0), 0, "rust", hollow=True)))
    return Figure(with_key(scene, key, []))


def _ratios(opt: np.ndarray, alg: np.ndarray) -> np.ndarray:
    return np.where(alg > 0, opt / np.maximum(alg, 1), np.where(opt > 0, math.inf, 1.0))


def _text(value: Ratio) -> str:
    return "∞" if value == math.inf else str(value) if len(str(value)) <= 7 else f"{float(value):.4f}"


def _extremes(values: np.ndarray) -> list[int]:
    """The first and last index, and those of the highest and lowest value in each column of the plot."""
    kept = {0, len(values) - 1}
    size = math.ceil(len(values) / COLUMNS)
    for start in range(0, len(values), size):
        column = values[start : start + size]
        kept |= {start + int(column.argmin()), start + int(column.argmax())}
    return sorted(kept)


def staircase(values: np.ndarray) -> list[Point]:
    """The corners of the step curve, thinned to its extremes."""
    points = [(0.0, float(values[0]))]
    for event in _extremes(values):
        if values[event] != points[-1][1] or event == len(values) - 1:
            points += [(event, points[-1][1]), (event, float(values[event]))]
    return points
