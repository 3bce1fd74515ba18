"""The first part of an attack: every construction that fits, over its parameters."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import isqrt
from typing import NamedTuple

from adversary.attacks.bench import Bench
from adversary.constructions import CONSTRUCTIONS, prepare
from adversary.engine.dealer import Dealer
from adversary.engine.events import Step
from adversary.errors import InputError
from strings_game.models import FULL, MODELS

EPSILONS = [Fraction(1, n) for n in (10, 25, 50, 80, 150, 400, 1000)]
COPIES = 12
# A construction states the most events that it could take, and takes far fewer against most algorithms.
# So it is started if it states at most MAX_STATED, and cut off at OVERRUN times the length that is aimed at.
MAX_STATED, OVERRUN = 2_000_000, 12
PREPARING = 300  # what it costs, in events


class Entry(NamedTuple):
    """It joins in once the others have been played with `delay` epsilons."""

    name: str
    delay: int = 0
    copies: int = 1
    tuned_to: str = "greedy"


@dataclass
class Catalogue:
    """Plays each entry at ever smaller epsilon, until its game could get too long."""

    played: dict[Entry, int] = field(default_factory=dict)  # how many of the epsilons
    waiting: dict[Entry, int] = field(default_factory=dict)  # for games of this length to be allowed
    targets: dict[Entry, Fraction] = field(default_factory=dict)  # of the last game

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(sorted({entry.name for entry in self.targets}))

    def run(self, bench: Bench) -> None:
        entries = list(_entries(bench.subject.k, bench.subject.model))
        for turn in range(len(EPSILONS) + 2):
            for entry in entries:
                level = self.played.get(entry, 0)
                is_due = level + entry.delay == turn and level < len(EPSILONS)
                if is_due and self.waiting.get(entry, 0) <= bench.allowance.length:
                    self._play(bench, entry, level)

    def _play(self, bench: Bench, entry: Entry, level: int) -> None:
        bench.work += PREPARING
        with bench.thinking():
            # If the time ends here, the entry must not bar the way to the others in every round.
            self.played[entry] = len(EPSILONS)
            try:
                game = prepare(
                    entry.name,
                    entry.tuned_to,
                    k=bench.subject.k,
                    epsilon=EPSILONS[level],
                    copies=entry.copies,
                    max_events=MAX_STATED,
                )
            except InputError:
                return
        self.played[entry] = level
        length = bench.allowance.length
        if game.tuned_to and game.max_events > (length if level else OVERRUN * length):
            self.waiting[entry] = length + 1
            return
        self.played[entry] = level + 1 if game.target < game.bound else len(EPSILONS)
        if self.targets.get(entry) == game.target:
            return
        try:
            with bench.game(f"the construction {entry.name}") as dealer:
                dealer.referee.observers.append(partial(_cut_off, dealer, OVERRUN * length))
                game.play(dealer)
            self.targets[entry], self.waiting[entry] = game.target, len(bench.steps)
        except _TooLong:
            self.played[entry], self.waiting[entry] = level, 2 * length


class _TooLong(Exception):
    pass


def _cut_off(dealer: Dealer, events: int, step: Step) -> None:
    if dealer.referee.events >= events:
        raise _TooLong


def _entries(k: int, model: str) -> Iterator[Entry]:
    """Those that are ready at once come first."""
    names = [name for name, each in CONSTRUCTIONS.items() if MODELS.index(each.model) <= MODELS.index(model)]
    usual = isqrt(k - 1)
    for name in sorted(names, key=lambda name: (CONSTRUCTIONS[name].model != FULL, "greedy" not in name)):
        if name.startswith("l-greedy"):
            # With L+1 copies every spare edge finds a chain.
            for L in range(max(3, usual - 3), usual + 5):
                yield Entry(name, int(usual != L), L + 1, f"l-greedy:L={L}")
        else:
            yield Entry(name)
            yield Entry(name, 2, COPIES)
