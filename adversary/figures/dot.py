"""The pieces of a Graphviz file."""

from adversary.figures.scene import COLORS, Pen

FONT = {"fontname": "Times", "fontsize": 10}


def statement(subject: str, **attributes: object) -> str:
    """A node or edge with its attributes. Their values stay text, line breaks included."""
    listed = ", ".join(f'{name}="{_escape(str(value))}"' for name, value in attributes.items())
    return f"  {subject} [{listed}];" if listed else f"  {subject};"


def _escape(text: str) -> str:
    # Graphviz expands backslash escapes and HTML entities even inside quotes.
    for old, new in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n")):
        text = text.replace(old, new)
    return text


def stroke(pen: Pen) -> dict[str, object]:
    return {
        "color": f"#{COLORS[pen.color]}",
        "penwidth": pen.width,
        "style": "dashed" if pen.dashes else "solid",
    }
