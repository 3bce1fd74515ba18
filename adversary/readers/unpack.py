"""From a path, standard input or an open file to text."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable
from typing import IO, Any

from adversary.errors import InputError
from adversary.files import FileName
from adversary.readers.source import ReadOptions, Source
from strings_game.text import decode, encoding_of, read_past

PACKINGS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh\d(1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
ARCHIVES = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive; unpack it and name the file that holds the edges",
}


def load(file: FileName | IO[Any], options: ReadOptions) -> Source:
    name, data = _contents(file, options.max_bytes)
    source = Source(name, options=options)
    text = data if isinstance(data, str) else _decoded(_unpacked(data, source), source)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise source.error(line, "there is a NUL character: this is a binary file, or a damaged one")
    # Joined files carry byte-order marks in the middle, and pasted text has zero-width spaces.
    for old, new in (("\ufeff", ""), ("\u200b", ""), ("\r\n", "\n"), ("\r", "\n")):
        text = text.replace(old, new)
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[0-9;]*[mK]", "", text)  # the colours of grep's output, say
    source.text = text.removesuffix("\x1a")
    # Lines cost far more memory than bytes. An edge takes several of them in GraphML and GML.
    source.check_size(text.count("\n") // 10 - 1000)
    return source


def _contents(file: FileName | IO[Any], limit: int) -> tuple[str, bytes | str]:
    if not isinstance(file, str | os.PathLike):
        name = str(getattr(file, "name", "the open file"))
        return name, _read(file, name, limit)
    if file == "-":
        return "standard input", _read(getattr(sys.stdin, "buffer", sys.stdin), "standard input", limit)
    name = os.fspath(file)
    try:
        with open(file, "rb") as stream:
            if os.fstat(stream.fileno()).st_size > limit:
                raise _too_large(name, limit)
            return name, _read(stream, name, limit)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None


def _read(stream: IO[Any], name: str, limit: int) -> Any:
    data = read_past(stream, limit)
    if len(data) > limit:
        raise _too_large(name, limit)
    return data


def _too_large(name: str, limit: int) -> InputError:
    return InputError(f"{name} is larger than the limit of {limit:,} bytes; --max-bytes raises it")


def _unpacked(data: bytes, source: Source) -> bytes:
    for packing, (magic, opener) in PACKINGS.items():
        if re.match(magic, data):
            try:
                with opener(io.BytesIO(data)) as stream:
                    data = _read(stream, f"{source.name}, once unpacked,", source.options.max_bytes)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise source.error(None, f"the {packing} data is damaged or cut short: {error}") from None
    for magic, advice in ARCHIVES.items():
        if re.match(magic, data):
            raise source.error(None, f"this is {advice}")
    return data


def _decoded(data: bytes, source: Source) -> str:
    encoding = source.options.encoding
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", data):
        # A declaration that reads as ASCII is not in UTF-16, whatever it says.
        encoding = encoding or (None if declared[1].lower().startswith(b"utf") else declared[1].decode())
    if not encoding and encoding_of(data) == "utf-8-sig" and not data.isascii():
        # An author's name in a comment is no reason to ask for the encoding.
        marks = rb"[%#]+[ \t]|c" if re.search(rb"(?m)^p \w+ \d", data) else rb"[%#]+[ \t]"
        comment = re.compile(rb"(?m)^(?:%b)[^\r\n]*" % marks)
        data = comment.sub(lambda line: line[0].decode(errors="replace").encode(), data)
    return decode(data, source.name, encoding, "name its encoding, as in --encoding cp1252")
