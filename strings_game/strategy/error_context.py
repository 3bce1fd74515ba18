"""Putting the place into an error."""

from collections.abc import Iterator
from contextlib import contextmanager

from strings_game.errors import InputError


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def quoted(text: str) -> str:
    """A user's text, cut short and in printable ASCII."""
    return ascii(text if len(text) <= 90 else text[:87] + "...")
