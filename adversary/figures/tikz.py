"""Scenes as TikZ: one file that pdflatex compiles alone and that a paper can \\input."""

import textwrap

from adversary.figures.scene import COLORS, Dot, Label, Pen, Point, Scene, Shape, extent, respelled
from proofs.tex_text import character

MAX_LENGTH = 16_000  # TeX's lengths end at 16,384 points

# LaTeX sets \@nodocument to \relax at \begin{document}, which tells the two uses apart.
OPENING = r"""% Compile this file with pdflatex, or \input it in a document that has \usepackage{tikz}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\adversaryfigureend{}%
\else
  \def\adversaryfigureend{\egroup\pdfpagewidth=\wd0 \pdfpageheight=\ht0
    \hoffset=-1in \voffset=-1in \shipout\box0 \end{document}}%
  \def\adversaryfigurebegin{\documentclass{article}\usepackage{tikz}\begin{document}\setbox0=\hbox\bgroup}%
  \expandafter\adversaryfigurebegin
\fi
\begingroup
"""
CLOSING = "\\end{tikzpicture}%\n\\endgroup\n\\adversaryfigureend\n"


def tikz(scene: Scene) -> str:
    box = extent(scene, margin=6)
    unit = min(1.0, MAX_LENGTH / max(box.width, box.height))
    pens = dict.fromkeys(shape.pen for shape in scene if not isinstance(shape, Label))
    lines = [rf"\definecolor{{adv{name}}}{{HTML}}{{{code}}}%" for name, code in COLORS.items()]
    lines.append(rf"\begin{{tikzpicture}}[x={unit:.3g}pt, y={unit:.3g}pt, line join=round, inner sep=0pt,")
    lines += [f"  {_style(pen)}," for pen in pens]
    lines.append("]")
    lines.append(rf"\useasboundingbox {_at((box.left, box.bottom))} rectangle {_at((box.right, box.top))};")
    lines += map(_command, scene)
    return OPENING + "\n".join(lines) + "\n" + CLOSING


def _at(point: Point) -> str:
    return f"({round(point[0], 2) + 0:g},{round(point[1], 2) + 0:g})"


def _style(pen: Pen) -> str:
    dashes = " ".join(f"{('on', 'off')[i % 2]} {length:g}pt" for i, length in enumerate(pen.dashes))
    pattern = f", dash pattern={dashes}" if dashes else ""
    return f"{pen.name}/.style={{draw=adv{pen.color}, line width={pen.width:g}pt{pattern}}}"


def _command(shape: Shape) -> str:
    if isinstance(shape, Label):
        return _node(shape)
    start = rf"\path[{shape.pen.name}" + (f", fill=adv{shape.fill}]" if shape.fill else "]")
    if isinstance(shape, Dot):
        return f"{start} {_at(shape.at)} circle[radius={shape.radius:g}pt];"
    points = [_at(point) for point in shape.points]
    if shape.curved:
        thirds = zip(points[1::3], points[2::3], points[3::3], strict=True)
        route = points[0] + "".join(f" .. controls {a} and {b} .. {end}" for a, b, end in thirds)
    else:
        route = " -- ".join([*points, "cycle"] if shape.fill else points)
    return textwrap.fill(f"{start} {route};", 110, subsequent_indent="  ", break_on_hyphens=False)


def _node(label: Label) -> str:
    label = respelled(label, lambda char: bool(character(char)))
    options = [
        {"left": "anchor=west", "center": "anchor=center", "right": "anchor=east"}[label.align],
        r"text height=0.66em, text depth=0pt",
        rf"font=\fontsize{{{label.size:g}}}{{{label.size:g}}}\selectfont",
    ]
    if label.color != "black":
        options.append(f"text=adv{label.color}")
    if label.upright:
        options.append("rotate=90")
    text = label.text if label.math else "".join(map(character, label.text))
    return rf"\node[{', '.join(options)}] at {_at(label.at)} {{{text}}};"
