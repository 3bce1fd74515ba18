"""The certificate checker's verdict on a file, as data."""

import os
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from adversary.files import FileName
from adversary.values import jsonable
from proofs import certificate


@dataclass(frozen=True, kw_only=True)
class Verification:
    """`k` and `ratio` are what the file claims, if that much can be read. `error` names the first fault."""

    file: str
    k: int | None
    ratio: Fraction | None
    valid: bool
    readable: bool = True
    error: str | None = None

    def json(self) -> dict[str, Any]:
        return {key: jsonable(value) for key, value in asdict(self).items()}


def verify(path: FileName) -> Verification:
    """Does what `adversary verify` does for one file. Test `.valid`: a faulty file raises nothing."""
    file, k, ratio = os.fspath(path), None, None
    try:
        data = certificate.load(file)
        k, ratio = certificate.claim(data)
        certificate.verify(data)
    except certificate.Invalid as error:
        readable = not isinstance(error, certificate.Unreadable)
        return Verification(file=file, k=k, ratio=ratio, valid=False, readable=readable, error=str(error))
    return Verification(file=file, k=k, ratio=ratio, valid=True)
