"""Proving registered claims and strategy files."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from adversary.api.counts import with_games_played
from adversary.errors import InputError
from adversary.files import FileName
from adversary.values import whole_number
from proofs.claims import CLAIMS, NotCovered, advice, prove_claim, prove_file
from proofs.results import Claim, Status, conjunction

MAX_K = 10_000


@dataclass(frozen=True)
class Proofs:
    """`skipped` has the claims that are not about `k`, each with the k that it is about."""

    claims: tuple[Claim, ...]
    k: int | None
    skipped: dict[str, str]

    @property
    def status(self) -> Status:
        return conjunction(claim.status for claim in self.claims)

    @property
    def proved(self) -> bool:
        return self.status is Status.PROVED

    def __bool__(self) -> bool:
        return self.proved

    def __repr__(self) -> str:
        return f"<Proofs: {', '.join(f'{claim.name} {claim.status}' for claim in self.claims)}>"

    def json(self, evidence: bool = False) -> dict[str, Any]:
        return {
            "status": self.status.value,
            "k": self.k,
            "claims": [claim.json(evidence) for claim in self.claims],
            "skipped": list(self.skipped),
            "errata": [name for name, entry in CLAIMS.items() if entry.erratum],
        }

    def latex(self, evidence: bool = False) -> str:
        """The proofs as a document for pdflatex."""
        from proofs.latex import appendix

        return appendix(self.claims, evidence)


def prove(
    *claims: FileName,
    k: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[int, str], None] | None = None,
) -> Proofs:
    """Does what `adversary prove` does, for names of claims and for strategy files. Test `.proved`.

    Without any it takes every claim but the errata. A file gets `time_limit` seconds of processor time,
    by default 10 to 120 according to its size.
    `progress` is told how many claims are done, and which is next.
    """
    if k is not None:
        whole_number("k", k, 1, MAX_K)
    if time_limit is not None and not (type(time_limit) in (int, float) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")
    provers = {name: _prover(name, bool(claims), time_limit) for name in claims or true_claims()}
    done, skipped = [], {}
    for count, (claim, prover) in enumerate(provers.items()):
        name = os.fspath(claim)
        if progress:
            progress(count, name)
        try:
            done.append(prover(k))
        except NotCovered as budgets:
            if claims:
                raise InputError(f"{name} is about {budgets}, not k = {k}") from None
            skipped[name] = str(budgets)
    return Proofs(tuple(done), k, skipped)


def true_claims() -> list[str]:
    return [name for name, entry in CLAIMS.items() if not entry.erratum]


def _prover(claim: FileName, named: bool, time_limit: float | None) -> Callable[[int | None], Claim]:
    """Files are read here, so that a faulty one is refused before any proof starts."""
    if not isinstance(claim, str | os.PathLike):
        raise InputError(f"a claim is a name or a path, not of the type {type(claim).__name__}")
    name = os.fspath(claim)
    if claim in CLAIMS:
        return lambda k: with_games_played(prove_claim(name, k, beyond=named), k)
    if not (os.path.exists(name) or os.sep in name or name.endswith((".toml", ".json"))):
        raise InputError(f"{name[:100]!r} is neither a claim nor a file. {advice(name)}")
    if name.endswith(".json"):
        raise InputError(f"{name!r} is no strategy file. To check a certificate, use `adversary verify`")
    from strings_game.strategy import load_strategy

    return partial(prove_file, load_strategy(name), seconds=time_limit)
