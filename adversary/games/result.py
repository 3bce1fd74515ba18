"""How a game or a stream ended."""

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

from adversary.engine.events import Ratio, ratio
from adversary.values import jsonable

if TYPE_CHECKING:
    from adversary.engine.referee import Referee


@dataclass(frozen=True, kw_only=True)
class Result:
    """The figures at the end, and the worst ratio after any event. A ratio is a Fraction or math.inf."""

    k: int
    model: str
    events: int
    opt: int
    alg: int
    ratio: Ratio
    worst_ratio: Ratio
    flips: int
    blocked: int

    @classmethod
    def of(cls, referee: "Referee", **more: Any) -> Self:
        """`more` fills the fields that a subclass adds."""
        shared = {field.name for field in fields(Result)} - {"ratio"}
        figures = {name: getattr(referee, name) for name in shared}
        return cls(**figures, ratio=ratio(referee.opt, referee.alg), **more)

    def json(self) -> dict[str, Any]:
        """The fields, with ratios as exact text."""
        return {field.name: jsonable(getattr(self, field.name)) for field in fields(self)}


@dataclass(frozen=True, kw_only=True)
class GameResult(Result):
    """If `promised`, the construction claims a final ratio of at least `target` against this algorithm."""

    construction: str
    algorithm: str
    bound: Fraction
    target: Fraction
    promised: bool
    reason: str
