"""Tables for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape


def html_table(rows: Iterable[Sequence[object]], headings: Sequence[str] = ()) -> str:
    """Without `headings`, the first cell of each row names it."""
    lines = [[_cell("th", text) for text in headings]] if headings else []
    for first, *others in rows:
        lines.append([_cell("td" if headings else "th", first), *(_cell("td", text) for text in others)])
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in lines)
    # The classes keep MathJax from reading a user's $ as mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'


def _cell(tag: str, text: object) -> str:
    return f'<{tag} style="text-align: left; white-space: pre-wrap">{escape(str(text))}</{tag}>'
