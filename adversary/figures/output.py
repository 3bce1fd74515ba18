"""From a figure to a file."""

import io
from base64 import b64encode
from pathlib import Path
from typing import NamedTuple

from adversary.errors import InputError
from adversary.figures.scene import Scene
from adversary.files import FileName, atomic, check_writable, write_text

IMAGES = (".svg", ".png", ".pdf")
DOT = (".dot", ".gv")
TIKZ = (".tex", ".tikz")


class Figure(NamedTuple):
    scene: Scene
    dot: str = ""  # a plot has no DOT form
    left_out: str = ""

    def save(self, path: FileName) -> None:
        """Writes a .svg, .png, .pdf, .tex (TikZ) or .dot file."""
        check_figure_path(path, plot=not self.dot)
        save(self, path)

    def _repr_svg_(self) -> str:
        from adversary.figures.image import paint

        paint(self.scene, file := io.BytesIO(), "svg")
        return file.getvalue().decode()

    def html(self) -> str:
        data = b64encode(self._repr_svg_().encode()).decode()
        return f'<img alt="figure" src="data:image/svg+xml;base64,{data}">'

    def __repr__(self) -> str:
        return f"<Figure of {len(self.scene):,} shapes>"


def is_dot(path: FileName) -> bool:
    return Path(path).suffix.lower() in DOT


def check_figure_path(path: FileName, plot: bool = True) -> None:
    """Raise InputError unless a figure can go to `path`. A plot has axes, which DOT cannot describe."""
    choices = ".svg, .png, .pdf or .tex (TikZ)" if plot else ".svg, .png, .pdf, .dot or .tex (TikZ)"
    if Path(path).suffix.lower() not in IMAGES + DOT + TIKZ:
        raise InputError(f"cannot tell the format of the figure {path}: end its name with {choices}")
    if plot and is_dot(path):
        raise InputError(f"cannot draw a plot to {path}: DOT describes only graphs; use {choices}")
    check_writable(path)


def save(figure: Figure, path: FileName) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in DOT:
        write_text(path, figure.dot)
    elif suffix in TIKZ:
        from adversary.figures.tikz import tikz

        write_text(path, tikz(figure.scene))
    else:
        from adversary.figures.image import paint

        with atomic(path) as file:
            paint(figure.scene, file, suffix[1:])
