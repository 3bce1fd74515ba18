"""A picture as lines, dots and labels, which every format draws alike. Lengths are points, and y runs up."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

Point = tuple[float, float]

PAGE_WIDTH = 430.0  # the text width of a usual one-column paper
FONT_SIZE = 9.0

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLORS = {
    "black": "000000",
    "white": "FFFFFF",
    "slate": "666666",
    "mist": "E4E4E4",
    "ocean": "0072B2",
    "sky": "56B4E9",
    "rust": "D55E00",
    "amber": "E69F00",
    "leaf": "009E73",
    "plum": "CC79A7",
}


class Pen(NamedTuple):
    """`name` becomes a TikZ style. `dashes` alternate between on and off."""

    name: str
    color: str = "black"
    width: float = 0.6
    dashes: tuple[float, ...] = ()


THIN = Pen("outline")


class Line(NamedTuple):
    """A filled line is closed. A curved one has two Bezier control points between its points."""

    points: Sequence[Point]
    pen: Pen = THIN
    fill: str | None = None
    curved: bool = False


class Dot(NamedTuple):
    at: Point
    radius: float
    pen: Pen = THIN
    fill: str = "black"


class Label(NamedTuple):
    """`math` lets $...$ through to LaTeX and mathtext, so it is never set for a user's text."""

    at: Point
    text: str
    align: Literal["left", "center", "right"] = "center"
    size: float = FONT_SIZE
    color: str = "black"
    upright: bool = False
    math: bool = False


Shape = Line | Dot | Label
Scene = list[Shape]


class Extent(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """An estimate that leaves room for Times and for Computer Modern."""

    def ems(char: str) -> float:
        if char in " .,:;'()[]fijlrt":
            return 0.36
        if char in "MWmw%@&" or unicodedata.east_asian_width(char) in "WF":
            return 0.95
        return 0.75 if char.isupper() or char in "=×+<>#" else 0.52

    return size * sum(ems(char) for char in text)


def respelled(label: Label, drawable: Callable[[str], bool]) -> Label:
    """Each character that the fonts lack becomes its code, such as [4E2D], within the same width."""
    text = "".join(char if drawable(char) else f"[{ord(char):X}]" for char in label.text)
    if text == label.text:
        return label
    return label._replace(text=text, size=round(label.size * text_width(label.text) / text_width(text), 1))


def _corners(shape: Shape) -> Sequence[Point]:
    if isinstance(shape, Line):
        return shape.points
    x, y = shape.at
    if isinstance(shape, Dot):
        return [(x - shape.radius, y - shape.radius), (x + shape.radius, y + shape.radius)]
    width, half = text_width(shape.text, shape.size), shape.size * 0.6
    start = {"left": 0.0, "center": -width / 2, "right": -width}[shape.align]
    if shape.upright:
        return [(x - half, y + start), (x + half, y + start + width)]
    return [(x + start, y - half), (x + start + width, y + half)]


def extent(scene: Scene, margin: float = 0.0) -> Extent:
    xs, ys = zip(*([point for shape in scene for point in _corners(shape)] or [(0.0, 0.0)]), strict=True)
    return Extent(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


def moved(scene: Scene, dx: float, dy: float) -> Scene:
    return [
        shape._replace(points=[(x + dx, y + dy) for x, y in shape.points])
        if isinstance(shape, Line)
        else shape._replace(at=(shape.at[0] + dx, shape.at[1] + dy))
        for shape in scene
    ]


def flow(scenes: Sequence[Scene], width: float, gap: Point) -> list[Point]:
    """How far to move each scene, so that they fill rows from the top left as words fill a page."""
    shifts = []
    x = top = bottom = 0.0
    for box in map(extent, scenes):
        if x and x + box.width > width:
            x, top = 0.0, bottom - gap[1]
        shifts.append((x - box.left, top - box.top))
        x, bottom = x + box.width + gap[0], min(bottom, top - box.height)
    return shifts


def joined(scenes: Sequence[Scene], shifts: Iterable[Point]) -> Scene:
    return [shape for scene, shift in zip(scenes, shifts, strict=True) for shape in moved(scene, *shift)]


def with_key(scene: Scene, entries: Sequence[Scene], remarks: Iterable[str]) -> Scene:
    """The scene with a key and lines of remarks below it."""
    box = extent(scene)
    key = joined(entries, flow(entries, max(box.width, PAGE_WIDTH), (16, 4)))
    bottom = extent(key).bottom
    for row, remark in enumerate(filter(None, remarks)):
        key.append(Label((0, bottom - 10 - 12 * row), remark, "left"))
    return scene + moved(key, box.left, box.bottom - 14)


def box(at: Point, width: float, height: float, pen: Pen = THIN, fill: str = "white") -> Line:
    x, y = at
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return Line([(x + i * width / 2, y + j * height / 2) for i, j in corners], pen, fill)


def arrowhead(tip: Point, source: Point, color: str) -> Line:
    angle = math.atan2(source[1] - tip[1], source[0] - tip[0])
    barbs = [
        (tip[0] + 5 * math.cos(angle + turn), tip[1] + 5 * math.sin(angle + turn)) for turn in (-0.33, 0.33)
    ]
    return Line([tip, *barbs], Pen(f"{color} tip", color, 0.3), color)
