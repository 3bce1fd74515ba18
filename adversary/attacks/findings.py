"""The games that an attack keeps, and which of two is the better find."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from adversary.engine.events import Event, Ratio, Step, ratio

# Where longer games lose ever more, a short one explains more than a high ratio does.
ENOUGH = 4
# Added to ALG when games are compared, so that a large game can beat a higher ratio on a few edges.
HANDICAPS = (0, 3, 30)


class Fault(NamedTuple):
    """A broken rule, crash or time-out. `details` has the algorithm's traceback, if there is one."""

    message: str
    details: str = ""

    @property
    def timed_out(self) -> bool:
        return "timed out" in self.message


@dataclass(frozen=True)
class Found:
    """A game that was played: `steps` are what the referee saw of `copies` disjoint copies of `events`.

    The copies came one after another, or else in `lockstep`. A fault came in reply to the last event.
    """

    source: str
    events: list[Event]
    steps: list[Step]
    fault: Fault | None = None
    copies: int = 1
    lockstep: bool = False

    @property
    def ratio(self) -> Ratio:
        return ratio(self.steps[-1].opt, self.steps[-1].alg) if self.steps else ratio(0, 0)

    @property
    def rank(self) -> tuple[float, int]:
        """Higher is better: a fault, then the ratio as far as it counts, then fewer events."""
        if self.fault or not self.steps:
            return (math.inf if self.fault else 0), -len(self.events)
        return severity(self.steps[-1]), -len(self.events)


def severity(step: Step) -> float:
    if not step.alg:
        return ENOUGH + 1 if step.opt else 1
    return min(step.opt / step.alg, ENOUGH)


def opening(source: str, steps: Sequence[Step], length: int) -> Found:
    """The game of the first so many steps."""
    return Found(source, [step.event for step in steps[:length]], list(steps[:length]))


def better(old: Found | None, new: Found | None) -> Found | None:
    return new if old is None or (new is not None and new.rank > old.rank) else old


def _score(step: Step, handicap: int) -> float:
    size = step.alg + handicap
    return (step.opt - step.alg) / size if size else math.inf if step.opt else 0


@dataclass
class Leaders:
    """The best finds so far: of all games, of the games of many copies, and under each handicap."""

    strict: Found | None = None
    asymptotic: Found | None = None
    handicapped: dict[int, Found] = field(default_factory=dict)

    @property
    def fault(self) -> Fault | None:
        return self.strict.fault if self.strict else None

    def games(self) -> list[Found]:
        """Those of one copy."""
        return [game for game in (self.strict, *self.handicapped.values()) if game]

    def offer(self, source: str, steps: Sequence[Step]) -> Found:
        """Considers each opening of a game, and returns the best of them."""
        # The ratio can rise only where OPT does, or where ALG falls.
        peaks, opt, alg = [0] if steps else [], 0, 0
        for index, step in enumerate(steps):
            if step.opt > step.alg and (step.opt > opt or step.alg < alg):
                peaks.append(index)
            opt, alg = step.opt, step.alg
        if not peaks:
            return Found(source, [], [])
        for handicap in HANDICAPS:
            top = max(peaks, key=lambda index: _score(steps[index], handicap))
            if self._leads(handicap, steps[top], top + 1):
                self.handicapped[handicap] = opening(source, steps, top + 1)
        best = opening(source, steps, 1 + max(peaks, key=lambda index: severity(steps[index])))
        self.strict = better(self.strict, best)
        return best

    def merge(self, other: "Leaders") -> None:
        self.strict = better(self.strict, other.strict)
        self.asymptotic = better(self.asymptotic, other.asymptotic)
        for handicap, found in other.handicapped.items():
            if self._leads(handicap, found.steps[-1], len(found.steps)):
                self.handicapped[handicap] = found

    def _leads(self, handicap: int, last: Step, length: int) -> bool:
        old = self.handicapped.get(handicap)
        if old is None:
            return True
        return (_score(last, handicap), -length) > (_score(old.steps[-1], handicap), -len(old.steps))
