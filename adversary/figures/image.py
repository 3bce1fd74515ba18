"""Scenes as SVG, PNG and PDF, by matplotlib."""

import math
import warnings
from functools import cache
from typing import Any, BinaryIO

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from adversary.figures.scene import COLORS, Dot, Label, Scene, Shape, extent, respelled

DPI = 200
MAX_PIXELS = 30_000_000
FONTS = ("STIXGeneral", "DejaVu Sans")  # both come with matplotlib

STYLE = {
    "font.family": ["serif", FONTS[1]],
    "font.serif": [FONTS[0], "Times New Roman", "Times"],
    "mathtext.fontset": "stix",
    "lines.scale_dashes": False,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "adversary",
}

# Without dates and versions, the same game gives the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def paint(scene: Scene, file: BinaryIO, format: str) -> None:
    box = extent(scene, margin=6)
    inches = (box.width / 72, box.height / 72)
    dpi = min(DPI, int(math.sqrt(MAX_PIXELS / math.prod(inches))))
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        # An SVG's text is drawn by its viewer, with the viewer's fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=inches)
        place = Affine2D().translate(-box.left, -box.bottom).scale(1 / 72) + figure.dpi_scale_trans
        for shape in scene:
            if isinstance(shape, Label) and format != "svg":
                shape = respelled(shape, _drawable)
            artist = _artist(shape)
            artist.set(transform=place, zorder=1)
            figure.add_artist(artist)
        figure.savefig(file, format=format, dpi=dpi, metadata=METADATA[format])


@cache
def _drawable(char: str) -> bool:
    return char.isascii() or any(get_font(findfont(font)).get_char_index(ord(char)) for font in FONTS)


def _artist(shape: Shape) -> Artist:
    if isinstance(shape, Label):
        # Placing the baseline keeps labels level, whatever letters they have.
        x, y = shape.at
        drop = 0.33 * shape.size
        return Text(
            *((x + drop, y) if shape.upright else (x, y - drop)),
            shape.text,
            color=f"#{COLORS[shape.color]}",
            fontsize=shape.size,
            horizontalalignment=shape.align,
            verticalalignment="baseline",
            rotation=90 if shape.upright else 0,
            rotation_mode="anchor",
            parse_math=shape.math,
        )
    look: dict[str, Any] = {
        "edgecolor": f"#{COLORS[shape.pen.color]}",
        "facecolor": f"#{COLORS[shape.fill]}" if shape.fill else "none",
        "linewidth": shape.pen.width,
        "linestyle": (0, shape.pen.dashes) if shape.pen.dashes else "solid",
        "joinstyle": "round",
        "snap": False,
    }
    if isinstance(shape, Dot):
        return Circle(shape.at, shape.radius, **look)
    if shape.fill:
        return PathPatch(Path([*shape.points, shape.points[0]], closed=True), **look)
    codes = [Path.MOVETO] + [Path.CURVE4 if shape.curved else Path.LINETO] * (len(shape.points) - 1)
    return PathPatch(Path(shape.points, codes), **look)
