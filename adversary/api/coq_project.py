"""A self-contained Coq project that proves what some certificates or price tables claim."""

import hashlib
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from adversary.api.verify import verify_file
from adversary.errors import InputError
from adversary.files import FileName, write_text
from proofs import certificate
from proofs.coq import translate

SOURCES = Path(translate.__file__).parent
BUILD_FILES = ["Makefile", "_CoqProject"]
REQUIRE = re.compile(r"^From Recourse(\S*) Require \w+ (.*)\.$", re.MULTILINE)
RESULT = "Result.v"

# The digests of the files last written to a folder. Only a file that has one of them is ever replaced.
DIGESTS = ".adversary-digests"


def export_coq(paths: Sequence[FileName], folder: FileName) -> None:
    """Writes the project for valid files into a folder, which is made if need be."""
    if not os.fspath(folder):
        raise InputError("--coq needs the name of a folder")
    file = translate.CoqFile()
    claims = [file.define(_valid_document(path)) for path in paths]
    files = {name: (SOURCES / name).read_text(encoding="utf-8") for name in BUILD_FILES}
    # FirstFit shows that the theorems are not empty.
    files |= _with_requirements([*sorted(file.imports), "FirstFit"])
    files[RESULT] = file.with_theorems(claims)
    try:
        _write(Path(folder), files)
    except OSError as error:
        raise InputError(f"cannot write a Coq project to {folder}: {error.strerror}") from None


def _valid_document(path: FileName) -> Any:
    report = verify_file(path)
    if not report.valid:
        raise InputError(f"--coq takes only valid files. {path}: {report.error}")
    return certificate.load(report.file)


def _with_requirements(modules: list[str]) -> dict[str, str]:
    """The files of these Coq modules, and of all that they require."""
    files = {}
    while modules:
        name = modules.pop().lstrip(".").replace(".", "/") + ".v"
        if name not in files:
            files[name] = (SOURCES / name).read_text(encoding="utf-8")
            for folder, required in REQUIRE.findall(files[name]):
                modules += [f"{folder}.{module}" for module in required.split()]
    return files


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
