"""The first part of an attack: every construction that fits, over its parameters."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from adversary.attacks.bench import Bench
from adversary.constructions import CONSTRUCTIONS, prepare
from adversary.errors import InputError
from strings_game.models import ARRIVAL

EPSILONS = [Fraction(1, n) for n in (8, 20, 50, 125, 300, 1000)]
COPIES = 12
# A construction states the most events that it could take, and takes far fewer against most algorithms.
SLACK = 20


class Entry(NamedTuple):
    name: str
    model: str
    tuned_to: str = "greedy"
    copies: int = 1


@dataclass
class Catalogue:
    """Plays each entry at ever smaller epsilon, until a game could get too long."""

    played: dict[Entry, int] = field(default_factory=dict)  # how many of the epsilons
    names: set[str] = field(default_factory=set)
    seen: set[tuple[Entry, Fraction, int]] = field(default_factory=set)

    def run(self, bench: Bench) -> None:
        entries = list(_entries(bench.subject.k, bench.subject.model))
        for level in range(len(EPSILONS)):
            for entry in entries:
                if self.played.get(entry, 0) == level:
                    self._play(bench, entry, level)

    def _play(self, bench: Bench, entry: Entry, level: int) -> None:
        k, length = bench.subject.k, bench.allowance.length
        with bench.thinking():
            # It counts as played even if the time ends here: else it would bar the way in every round.
            self.played[entry] = len(EPSILONS)
            try:
                game = prepare(
                    entry.name,
                    entry.tuned_to,
                    k=k,
                    model=entry.model,
                    epsilon=EPSILONS[level],
                    copies=entry.copies,
                    max_events=10 * SLACK * length,
                )
            except InputError:
                return
        limit = length if game.tuned_to else SLACK * length
        if level and game.max_events > limit:
            self.played[entry] = level
            return
        self.played[entry] = level + 1
        if (entry, game.target, game.max_events) in self.seen:
            return
        self.seen.add((entry, game.target, game.max_events))
        self.names.add(entry.name)
        with bench.game(f"the construction {entry.name}") as dealer:
            game.play(dealer)


def _entries(k: int, model: str) -> Iterator[Entry]:
    for name in CONSTRUCTIONS:
        if name.startswith("l-greedy"):
            # The default L comes first. With L+1 copies every spare edge finds a chain.
            lengths = sorted(range(3, 2 * isqrt(k) + 2), key=lambda L: abs(L - isqrt(k - 1)))
            yield from (Entry(name, model, f"l-greedy:L={L}", L + 1) for L in lengths[:8])
        else:
            yield Entry(name, model)
    if model != ARRIVAL:
        yield Entry("record", ARRIVAL)
    yield from (Entry(name, model, copies=COPIES) for name in CONSTRUCTIONS if "greedy" not in name)
