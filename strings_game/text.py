"""The one place where the bytes of a user's file become text."""

import codecs
import os
from typing import IO, AnyStr

from strings_game.errors import InputError

_BLOCK = 1 << 22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(start: bytes) -> str:
    """The encoding that the first bytes show: a byte-order mark, or the NULs of bare UTF-16. Else UTF-8."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:200:2], start[1:200:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return "utf-8-sig"


def decode(data: bytes, name: str, encoding: str | None = None, advice: str = "save it as UTF-8") -> str:
    """Text with plain line ends. `name` and `advice` go into the error."""
    encoding = encoding or encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        label = encoding.removesuffix("-sig").upper()
        raise InputError(f"{name}, line {line}: this is not {label} text; {advice}") from None
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_past(file: IO[AnyStr], limit: int) -> AnyStr:
    """The whole file, or `limit` + 1 bytes of it. In blocks, as one `read` would reserve all that memory."""
    blocks, size = [], 0
    while block := file.read(min(_BLOCK, limit + 1 - size)):
        blocks.append(block)
        size += len(block)
    return block.join(blocks)


def read_text(path: str | os.PathLike[str], max_bytes: int) -> str:
    try:
        with open(path, "rb") as file:
            data = read_past(file, max_bytes)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > max_bytes:
        raise InputError(f"{path} is larger than the limit of {max_bytes:,} bytes")
    return decode(data, str(path))
