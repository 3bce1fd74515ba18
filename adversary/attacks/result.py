"""What an attack has found, as figures and in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from adversary.attacks.coins import Spread
from adversary.attacks.explaining import AugmentingPath
from adversary.engine.events import Event, Ratio
from adversary.games.result import Result
from adversary.values import drawn_path, exact_and_decimal, jsonable
from strings_game.strings import spell

MAX_EVENTS_LISTED, MAX_KINDS_LISTED, MAX_EDGES_DRAWN = 16, 6, 13


@dataclass(frozen=True, kw_only=True)
class BadGame(Result):
    """A game that the attack has played, and the augmenting paths that the algorithm left in it.

    `over_seeds` is set for a randomized algorithm.
    """

    found_by: str
    copies: int
    paths: tuple[AugmentingPath, ...]
    over_seeds: Spread | None

    def json(self) -> dict[str, Any]:
        spread = self.over_seeds and {
            key: jsonable(value) for key, value in self.over_seeds._asdict().items()
        }
        return super().json() | {"paths": [path._asdict() for path in self.paths], "over_seeds": spread}

    def _sizes(self) -> str:
        return f"OPT {self.opt:,}, ALG {self.alg:,}, {_count(self.events, 'event')}"

    def _lines_on_paths(self) -> Iterator[str]:
        """One line for the paths of each string, with the first of them drawn."""
        kinds = [list(group) for _, group in groupby(self.paths, lambda path: path.types)]
        for kind in kinds[:MAX_KINDS_LISTED]:
            path = kind[0]
            more = f"  and {len(kind) - 1:,} alike" if len(kind) > 1 else ""
            yield f"{'blocked' if path.blocked else 'ignored'}  {_drawn(path, self.k)}{more}"
        if others := [path for kind in kinds[MAX_KINDS_LISTED:] for path in kind]:
            blocked = sum(path.blocked for path in others)
            yield f"{len(others):,} more: {blocked:,} blocked, {len(others) - blocked:,} ignored"


@dataclass(frozen=True, kw_only=True)
class AttackResult(BadGame):
    """The worst game found, or if `fault` is set the events that make the algorithm fail.

    `asymptotic` is the worst game of many copies. Among games with a ratio of 4 or more the shortest
    is kept, and `highest_ratio` is then that of a longer one.
    """

    algorithm: str
    seed: int
    fault: str | None
    fault_details: str
    minimal: bool  # no event can go
    asymptotic: BadGame | None
    highest_ratio: Ratio
    randomized: bool
    repeatable: bool  # the seed decides the replies
    games: int
    work: int
    constructions: tuple[str, ...]
    shortest: int  # all streams of up to so many events were played
    strings: int  # on which the algorithm was probed
    interrupted: bool
    trace: str | None
    replay: str | None

    def json(self) -> dict[str, Any]:
        return super().json() | {"asymptotic": self.asymptotic and self.asymptotic.json()}

    @property
    def headline(self) -> str:
        setting = f"{self.algorithm} at k = {self.k}, {self.model} model"
        if self.fault:
            return f"{setting}: it fails within {_count(self.events, 'event')}."
        return f"{setting}: the worst ratio found is {exact_and_decimal(self.ratio)}."

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """The explanation, as headings with their lines."""
        if self.fault:
            yield "Fault", [self.fault, *self.fault_details.rstrip().splitlines()]
        else:
            yield "Strict", [f"{exact_and_decimal(self.ratio)} ({self._sizes()})", *self._lines_on_highest()]
        yield "Game", [f"From {self.found_by}. {self._shrinking()}", *self._lines_on_events()]
        if self.paths and not self.fault:
            yield "Paths left", list(self._lines_on_paths())
        if many := self.asymptotic:
            played = f"{exact_and_decimal(many.ratio)} ({many._sizes()}, {many.copies:,} copies)"
            same = many.ratio == self.ratio and {p.types for p in many.paths} == {p.types for p in self.paths}
            lines = [] if same else [f"From {many.found_by}.", *many._lines_on_paths()]
            yield "Many copies", [played, *lines]
        if self.randomized:
            yield "Randomized", list(self._lines_on_seeds())
        yield "Searched", list(self._lines_on_search())
        if self.replay:
            yield "Replay", [self.replay]

    @property
    def explanation(self) -> str:
        rows = [(f"{name:<13}", line) for name, lines in self.sections() for line in lines]
        names = ["", *(name for name, _ in rows)]
        body = [
            (" " * len(name) if name == before else name) + line
            for (name, line), before in zip(rows, names, strict=False)
        ]
        return "\n".join([self.headline, *body])

    def _summary(self) -> list[tuple[str, str]]:
        return [("Attack", self.headline), *((name, "\n".join(lines)) for name, lines in self.sections())]

    def _shrinking(self) -> str:
        if self.minimal:
            return "Shrunk until no event can go."
        return "Not fully shrunk: the attack ended first, so some event may be needless."

    def _lines_on_highest(self) -> Iterator[str]:
        if self.highest_ratio > self.ratio:
            yield f"A longer game reached {exact_and_decimal(self.highest_ratio)}, so there may be no limit."

    def _lines_on_events(self) -> Iterator[str]:
        if self.events > MAX_EVENTS_LISTED:
            return
        for number, (event, flips, opt, alg) in enumerate(self.steps, start=1):
            if self.fault and number == self.events:
                yield f"{number:>2}  {_spelled(event):<16} fails"
            else:
                reply = "flips " + " ".join(f"{u}-{v}" for u, v in flips) if flips else ""
                yield f"{number:>2}  {_spelled(event):<16} OPT {opt}, ALG {alg}  {reply}".rstrip()

    def _lines_on_seeds(self) -> Iterator[str]:
        if self.repeatable:
            yield f"Its replies depend on the seed. The games above were chosen for seed {self.seed}."
        else:
            yield "Its replies vary even with the same seed, so a replay may differ from the games above."
        for name, game in ("The strict game", self), ("The copies", self.asymptotic):
            if game and (spread := game.over_seeds):
                span = f"from {float(spread.lowest):.4f} to {float(spread.highest):.4f}"
                yield f"{name}, over {spread.seeds} other seeds: mean {float(spread.mean):.4f}, {span}."

    def _lines_on_search(self) -> Iterator[str]:
        parts = [
            _count(len(self.constructions), "construction"),
            f"all streams of up to {_count(self.shortest, 'event')}",
            f"{_count(self.strings, 'string')} probed",
        ]
        cut = " Ctrl-C ended it early." if self.interrupted else ""
        yield f"{_count(self.games, 'game')}: {', '.join(parts)}.{cut}"
        if not self.fault:
            yield "Each ratio was played before the referee. A worse game may exist."


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _spelled(event: Event) -> str:
    return f"{event.kind} {event.u} {event.v}"


def _drawn(path: AugmentingPath, k: int) -> str:
    """`010: (4)-0-(0)=1=(1)-0-(5)`, where = is a matched edge and * a blocked one."""
    if len(path.types) > MAX_EDGES_DRAWN:
        ends = f"from ({path.vertices[0]}) to ({path.vertices[-1]})"
        return (
            f"{spell(path.types[:40])}{'..' if len(path.types) > 40 else ''}: {len(path.types)} edges {ends}"
        )
    return f"{spell(path.types)}: {drawn_path(path.vertices, path.types, k)}"
