"""Writing a file whole or not at all, and looking into one."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from adversary.errors import InputError
from strings_game.text import encoding_of

FileName = str | os.PathLike[str]


def opening(path: FileName) -> str:
    """The start of a file, to tell its kind by. Empty for a pipe, which is read but once."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return ""
    with open(path, "rb") as file:
        start = file.read(8192)
    return start.decode(encoding_of(start), "replace")


def check_writable(path: FileName) -> None:
    """Refuse a hopeless path before the work that would fill it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def make_folder(path: FileName) -> None:
    try:
        Path(path).mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None


def check_outputs(outputs: Iterable[FileName | None], inputs: Iterable[FileName | None]) -> None:
    """Refuse outputs that cannot be written, or that would replace an input or each other."""
    taken = {os.path.realpath(path): "being read" for path in inputs if path and os.path.isfile(path)}
    for path in filter(None, outputs):
        check_writable(path)
        if use := taken.get(os.path.realpath(path)):
            raise InputError(f"cannot write {path}: it is the file {use}")
        taken[os.path.realpath(path)] = "of another output"


@contextmanager
def atomic(path: FileName) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends without an exception."""
    check_writable(path)
    if Path(path).exists() and not Path(path).is_file():
        # A device or a pipe cannot be replaced.
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with open(draft, "wb") as file:
            yield file
        os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: FileName, text: str) -> None:
    with atomic(path) as file:
        file.write(text.encode())
