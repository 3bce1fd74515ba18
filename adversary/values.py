"""Values on their way in and out: checks of what a user gives, and plain text for messages and JSON."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from adversary.errors import InputError
from strings_game.models import MODELS


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r:.60}")
    return value


def fraction(name: str, value: str | float | Fraction) -> Fraction:
    """The exact value of 0.01, 1e-2 or 1/100. A float counts as the decimal that it prints as."""
    text = str(value).strip()
    # Fraction itself would spend minutes on 1e-999999999.
    if len(text) > 100 or not re.fullmatch(r"[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?)", text):
        raise InputError(f"{name} must be a number such as 0.01 or 1/100, not {text[:100]!r}")
    return Fraction(text)


def model_named(name: object) -> str:
    """The model that a user means by arrival, limited or full, or by its whole name."""
    for model in MODELS:
        if name in (model, model.removesuffix("-departure")):
            return model
    raise InputError(f"unknown model {name!r:.60}; use one of {', '.join(MODELS)}")


def settings_in(spec: str, listed: str) -> dict[str, str]:
    """The `key=value,...` that ends a spec. A comma that no `key=` follows belongs to the value."""
    settings = {}
    for item in re.split(r",(?=\s*\w+\s*=)", listed):
        key, equals, text = (part.strip() for part in item.partition("="))
        if not equals or not key.isidentifier():
            raise InputError(f"{clipped(spec)}: a parameter is written key=value, not {item!r:.40}")
        if key in settings:
            raise InputError(f"{clipped(spec)}: give {key} only once")
        settings[key] = text
    return settings


def clipped(text: object, most: int = 200) -> str:
    """Text short enough for a message."""
    whole = str(text)
    return whole if len(whole) <= most else f"{whole[: most - 3]}..."


def exact_and_decimal(value: Fraction | float) -> str:
    """'10/7 = 1.4286', '2' or 'inf'."""
    return str(value) if value == math.inf or value == int(value) else f"{value} = {float(value):.4f}"


def drawn_path(vertices: Sequence[object], types: Sequence[int], k: int) -> str:
    """A matched edge is drawn with =, and a blocked one has a *.

    >>> drawn_path([4, 0, 1, "a"], [0, 3, 0], k=3)
    "(4)-0-(0)=3*=(1)-0-('a')"
    """
    text = f"({vertices[0]!a})"
    for edge_type, vertex in zip(types, vertices[1:], strict=True):
        stroke = "=" if edge_type % 2 else "-"
        text += f"{stroke}{edge_type}{'*' if edge_type >= k else ''}{stroke}({vertex!a})"
    return text


def jsonable(value: Any) -> Any:
    return str(value) if isinstance(value, Fraction) or value == math.inf else value
