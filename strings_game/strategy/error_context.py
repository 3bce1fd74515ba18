"""Putting the place into an error, and keeping it short."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from strings_game.errors import InputError

MAX_WORD = 100
MAX_MESSAGE = 600


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(shortened(f"{place}: {error}")) from None


def shortened(message: str) -> str:
    """The message without the middle of any long word, such as a string, and of itself if it is long."""
    words = re.sub(r"[^\s/\\]+", lambda word: _without_middle(word[0], MAX_WORD), message)
    return _without_middle(words, MAX_MESSAGE)


def _without_middle(text: str, longest: int) -> str:
    kept = longest // 2 - 3
    return text if len(text) <= longest else f"{text[:kept]}[...]{text[-kept:]}"


def quoted(text: str) -> str:
    """A user's text, cut short and in printable ASCII."""
    return ascii(text if len(text) <= 90 else text[:87] + "...")
