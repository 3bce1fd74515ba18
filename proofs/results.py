"""What a proof returns: claims, each a tree of obligations."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any


class Status(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


def conjunction(statuses: Iterable[Status]) -> Status:
    """The status of "all of these hold". Nothing at all proves nothing."""
    found = set(statuses)
    if Status.REFUTED in found:
        return Status.REFUTED
    return Status.PROVED if found == {Status.PROVED} else Status.UNDECIDED


class Formula:
    """Sympy expressions, numbers and text in a row, such as Formula(a, ">=", b). Printed only on demand."""

    def __init__(self, *parts: object) -> None:
        self.parts = parts

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __str__(self) -> str:
        words = (part if isinstance(part, str) else str(part).replace("**", "^") for part in self.parts)
        return " ".join(words).replace(" ,", ",")

    def __repr__(self) -> str:
        return f"Formula({str(self)!r})"


@dataclass(frozen=True)
class Obligation:
    """One thing to show. `signs.prove`, `fact` and `all_of` make them.

    `scope` says for which values `formula` is meant. `evidence` yields lines of text, each time it is read.
    `witness` holds values at which a refuted formula fails. `trusted` names what is used but not checked.
    """

    name: str
    status: Status
    formula: Formula = Formula()
    scope: Formula = Formula()
    evidence: Iterable[str] = ()
    witness: Mapping[str, Fraction | int | str] = field(default_factory=dict)
    children: tuple["Obligation", ...] = ()
    trusted: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.proved and not all(child.proved for child in self.children):
            raise ValueError(f"{self.name} cannot be proved while one of its parts is not")
        if self.proved and not (self.children or self.evidence):
            raise ValueError(f"{self.name} cannot be proved without evidence")

    @property
    def proved(self) -> bool:
        return self.status is Status.PROVED

    def walk(self) -> Iterator["Obligation"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def json(self, evidence: bool = False) -> dict[str, Any]:
        details = {
            "formula": str(self.formula),
            "scope": str(self.scope),
            "witness": {name: str(value) for name, value in self.witness.items()},
            "evidence": list(self.evidence) if evidence or not self.proved else [],
            "trusted": list(self.trusted),
            "obligations": [child.json(evidence) for child in self.children],
        }
        return {"name": self.name, "status": self.status.value} | {k: v for k, v in details.items() if v}


def all_of(
    name: str,
    children: Iterable[Obligation],
    formula: Formula | None = None,
    trusted: Iterable[str] = (),
) -> Obligation:
    """Proved if there are children and all are proved, refuted if one is."""
    parts = tuple(children)
    status = conjunction(part.status for part in parts)
    return Obligation(name, status, formula or Formula(), children=parts, trusted=tuple(trusted))


def fact(
    name: str,
    holds: bool,
    evidence: str,
    formula: Formula | None = None,
    witness: Mapping[str, Fraction | int | str] | None = None,
) -> Obligation:
    """The outcome of a finite, exact check. `evidence` says what was compared; `witness` shows on failure."""
    return Obligation(
        name,
        Status.PROVED if holds else Status.REFUTED,
        formula or Formula(),
        evidence=(evidence,) if evidence else (),
        witness={} if holds else dict(witness or {}),
    )


class Cause(StrEnum):
    FALSE_BOUND = "false-bound"
    UNPLAYABLE = "unplayable"
    FALSE_INVARIANT = "false-invariant"
    WEAK_ARGUMENT = "weak-argument"


@dataclass(frozen=True)
class Diagnosis:
    """Why a strategy is not proved. `forces_bound` is None unless a game or a further proof settles it.

    `game` has the adversary's answer to each augmentation, in a game with `k` and `eps` that shows the fault.
    `add` and `remove` have, by phase, the changes to the invariants with which the proof goes through.
    """

    cause: Cause
    summary: str
    forces_bound: bool | None = None
    k: int | None = None
    eps: Fraction | None = None
    game: tuple[str, ...] = ()
    add: Mapping[str, list[str]] = field(default_factory=dict)
    remove: Mapping[str, list[str]] = field(default_factory=dict)

    def json(self) -> dict[str, Any]:
        plain = {"cause": self.cause.value, "eps": self.eps and str(self.eps), "game": list(self.game)}
        return asdict(self) | plain


@dataclass(frozen=True)
class Claim:
    """A named statement and all that it rests on. `notes` are for the reader and carry no weight.

    With `algebra_only`, the obligations are the formulas of an argument whose other steps are in `trusted`.
    """

    name: str
    statement: str
    obligations: tuple[Obligation, ...]
    trusted: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    algebra_only: bool = False
    diagnosis: Diagnosis | None = None

    @property
    def status(self) -> Status:
        return conjunction(obligation.status for obligation in self.obligations)

    def walk(self) -> Iterator[Obligation]:
        for obligation in self.obligations:
            yield from obligation.walk()

    def all_trusted(self) -> list[str]:
        return list(dict.fromkeys([*self.trusted, *(text for part in self.walk() for text in part.trusted)]))

    def json(self, evidence: bool = False) -> dict[str, Any]:
        return {
            "name": self.name,
            "status": self.status.value,
            "statement": self.statement,
            "algebra_only": self.algebra_only,
            "obligations": [obligation.json(evidence) for obligation in self.obligations],
            "trusted": self.all_trusted(),
            "notes": list(self.notes),
            "diagnosis": self.diagnosis and self.diagnosis.json(),
        }
