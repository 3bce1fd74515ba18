"""A self-contained Coq project that proves what some certificates claim."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from adversary.errors import InputError
from adversary.files import FileName, write_text
from proofs import certificate
from proofs.coq import translate

LIBRARY = ["Makefile", "_CoqProject", "Model.v", "Facts.v", "Forcing.v", "FirstFit.v", "Certificate/*.v"]
RESULT = "Result.v"

# The digests of the files last written to a folder. Only a file that has one of them is ever replaced.
DIGESTS = ".adversary-digests"


def export_coq(paths: Sequence[FileName], folder: FileName) -> None:
    """Writes the project for valid certificates into a folder, which is made if need be."""
    if not os.fspath(folder):
        raise InputError("--coq needs the name of a folder")
    files = _library() | {RESULT: translate.theorems([_valid_certificate(path) for path in paths])}
    try:
        _write(Path(folder), files)
    except OSError as error:
        raise InputError(f"cannot write a Coq project to {folder}: {error.strerror}") from None


def _valid_certificate(path: FileName) -> Any:
    try:
        document = certificate.load(os.fspath(path))
        certificate.verify(document)
    except certificate.Invalid as error:
        raise InputError(f"--coq takes valid certificates of lower bounds alone. {path}: {error}") from None
    return document


def _library() -> dict[str, str]:
    home = Path(translate.__file__).parent
    paths = [path for pattern in LIBRARY for path in sorted(home.glob(pattern))]
    return {path.relative_to(home).as_posix(): path.read_text(encoding="utf-8") for path in paths}


def _write(folder: Path, files: dict[str, str]) -> None:
    """Refuses before it writes anything. A file that is right already is left alone, so `make` skips it."""
    record = folder / DIGESTS
    ours = set(record.read_bytes().split()) if record.is_file() else set()
    changed = {}
    for name, text in files.items():
        path = folder / name
        for parent in folder, path.parent:
            if os.path.lexists(parent) and not parent.is_dir():
                raise InputError(f"cannot write a Coq project to {folder}: {parent} is not a folder")
        old = path.read_bytes() if path.is_file() else None
        if old == text.encode():
            continue
        if os.path.lexists(path) and (old is None or _digest(old) not in ours):
            raise InputError(
                f"--coq would replace {path}, which is yours or was edited; choose another folder"
            )
        changed[path] = text
    for path, text in changed.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, text)
    write_text(record, "".join(_digest(text.encode()).decode() + "\n" for text in files.values()))


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
