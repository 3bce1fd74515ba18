"""Prices on pieces, and the strings that gain by them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from strings_game.pool_search.lemmas import Amounts, Split, size
from strings_game.strings import String, augment, canonical

CHEAP = 0.999
ENOUGH = 8  # gaining strings, after which no further pieces are looked for


class Catalogue:
    """The pieces that some lemma needs."""

    def __init__(self, known: Iterable[String]) -> None:
        self._by_length: dict[int, list[String]] = defaultdict(list)
        for piece in known:
            self._by_length[len(piece)] += dict.fromkeys((piece, piece[::-1]))
        self.below = cache(self._below)

    def _below(self, stretch: String) -> list[String]:
        """The pieces as which a stretch can be played."""
        return [piece for piece in self._by_length[len(stretch)] if all(map(int.__le__, piece, stretch))]

    def placed(self, augmented: String) -> Iterator[tuple[int, String]]:
        for place, stretch in _stretches(augmented):
            for piece in self.below(stretch):
                yield place, piece


class Prices:
    """A stretch costs as much as its dearest split."""

    def __init__(self, listed: Amounts, catalogue: Catalogue) -> None:
        self.listed, self.catalogue = listed, catalogue
        self.of = cache(self._of)

    def _of(self, stretch: String) -> float:
        whole = [self.listed.get(canonical(piece), 0) for piece in self.catalogue.below(stretch)]
        parted = [self.of(stretch[:i]) + self.of(stretch[i + 1 :]) for i in range(1, len(stretch), 2)]
        return max([0, *whole, *parted])

    def dearest_split(self, augmented: String) -> Split:
        best: dict[int, tuple[float, Split]] = {0: (0, ())}
        for place, piece in self.catalogue.placed(augmented):
            price, split = best[place]
            longer = price + self.listed.get(canonical(piece), 0), (*split, (place, piece))
            end = place + size(piece)
            best[end] = max(best.get(end, longer), longer)
        return best[size(augmented)][1]

    def gaining(self, delta: float, max_matched: int) -> dict[String, float]:
        """Strings that cost less than 1 and gain more than delta if augmented, with the smaller margin.

        Their pieces come from augmenting other cheap strings. The cost is exponential in `max_matched`.
        """
        reached: set[String] = {(1,)}
        seen: set[String] = set()
        margins: dict[String, float] = {}
        while len(margins) < ENOUGH:
            both_ways = {*reached, *(piece[::-1] for piece in reached)}
            cheap = sorted(
                (len(piece), piece, self.of(piece)) for piece in both_ways if self.of(piece) < CHEAP
            )
            before = len(reached)
            for string, cost in _joined((0,), 0, cheap, 2 * max_matched):
                if canonical(string) in seen:
                    continue
                seen.add(canonical(string))
                augmented = augment(string)
                if (gain := self.of(augmented) - cost - delta) > 1e-4:
                    margins[canonical(string)] = min(gain, 1 - cost)
                else:
                    short = (each for _, each in _stretches(augmented) if size(each) <= max_matched)
                    reached.update(map(canonical, short))
            if len(reached) == before:
                break
        return margins


def _stretches(augmented: String) -> Iterator[tuple[int, String]]:
    """From each matched edge to each later one, after the number of matched edges before it."""
    for first in range(0, len(augmented), 2):
        for last in range(first, len(augmented), 2):
            yield first // 2, augmented[first : last + 1]


def _joined(
    start: String, cost: float, cheap: list[tuple[int, String, float]], longest: int
) -> Iterator[tuple[String, float]]:
    """The cheap strings that go on from `start`. The pieces come by rising length."""
    for length, piece, price in cheap:
        if len(start) + length > longest:
            return
        if cost + price < CHEAP:
            string = (*start, *piece, 0)
            yield string, cost + price
            yield from _joined(string, cost + price, cheap, longest)
