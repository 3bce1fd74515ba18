"""The checkers' verdicts on files, as data."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from itertools import count, takewhile
from typing import Any, Literal, overload

from adversary.errors import InputError
from adversary.files import FileName
from adversary.values import jsonable
from proofs import certificate, pool
from proofs.prices import checker as price_checker
from proofs.prices.table_files import shipped_paths
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import pooled_paths, record_path

RECORDS = "records"


@dataclass(frozen=True, kw_only=True)
class Verification:
    """`k`, `ratio` and `model` are what the file claims, if that much can be read.

    `bound` is "lower" for a certificate and "upper" for a price table. `error` names the first fault.
    """

    file: str
    k: int | None = None
    ratio: Fraction | None = None
    model: str | None = None
    bound: str = "lower"
    valid: bool = False
    readable: bool = True
    error: str | None = None
    shipped: bool = False
    pooling: bool = False

    def json(self) -> dict[str, Any]:
        return {key: jsonable(value) for key, value in asdict(self).items()}


class Verifications(tuple[Verification, ...]):
    """The verdicts on several files."""

    @property
    def valid(self) -> bool:
        return all(each.valid for each in self)

    def json(self) -> dict[str, Any]:
        """Of the shipped files, "certificates" has one for each k. Other kinds have keys of their own."""
        groups: dict[str, list[dict[str, Any]]] = {"certificates": []}
        for each in self:
            key = "certificates"
            if each.shipped and each.bound == "upper":
                key = "price_tables"
            elif each.shipped and each.pooling:
                key = "pool_certificates"
            elif each.shipped and each.model == ARRIVAL:
                key = "arrival_certificates"
            groups.setdefault(key, []).append(each.json())
        return {"valid": self.valid, **groups}


@overload
def verify(path: Literal["records"]) -> Verifications: ...  # type: ignore[overload-overlap]
@overload
def verify(path: FileName) -> Verification: ...
@overload
def verify(path: list[FileName] | tuple[FileName, ...]) -> Verifications: ...
def verify(path: FileName | list[FileName] | tuple[FileName, ...]) -> Verification | Verifications:
    """Does what `adversary verify` does for one file, a list of files, or "records": all that are shipped.

    Test `.valid`: a faulty file raises nothing.
    """
    if isinstance(path, list | tuple):
        if not path:
            raise InputError("there is no file to verify")
        return verify_all(path)
    return verify_all([path]) if path == RECORDS else verify_file(path)


def verify_all(paths: Iterable[FileName]) -> Verifications:
    reports: list[Verification] = []
    for path in paths:
        if path == RECORDS:
            reports += (replace(verify_file(file), shipped=True) for file in _shipped_files())
        else:
            reports.append(verify_file(path))
    return Verifications(reports)


def verify_file(path: FileName) -> Verification:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"a file to verify is named by a path, not {path!r:.60}")
    report = Verification(file=os.fspath(path))
    try:
        document = certificate.load(report.file)
        if isinstance(document, dict) and _is_price_table(document):
            report = replace(report, bound="upper")
            table = price_checker.read(document)
            report = replace(report, k=table.k, ratio=table.ratio, model=LIMITED)
            price_checker.verify(table)
        elif pool.is_pool_certificate(document):
            report = replace(report, pooling=True)
            claimed = pool.read(document)
            report = replace(report, k=claimed.k, ratio=claimed.ratio, model=LIMITED)
            pool.verify(claimed)
        else:
            k, ratio = certificate.claim(document)
            report = replace(report, k=k, ratio=ratio, model=document["model"])
            certificate.verify(document)
    except (certificate.Invalid, price_checker.Invalid) as error:
        unreadable = isinstance(error, certificate.Unreadable | price_checker.Unreadable)
        return replace(report, readable=not unreadable, error=str(error))
    return replace(report, valid=True)


def _is_price_table(document: dict[str, Any]) -> bool:
    """Also if its "format" is damaged, so that the error speaks of the right kind of file."""
    return document.get("format") == price_checker.FORMAT or (
        "prices" in document and "steps" not in document
    )


def _shipped_files() -> Iterator[Any]:
    for model in LIMITED, ARRIVAL:
        yield from takewhile(bool, (record_path(k, model) for k in count(1)))
    yield from pooled_paths().values()
    yield from shipped_paths()
