"""What an algorithm has done with each string that it was offered, and guesses about all others."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

from strings_game.strings import String, append, canonical, matched, merge

MAX_CHAIN = 24
MAX_PATTERNS, PATTERN_LENGTHS = 12, range(1, 6)


class Reply(IntEnum):
    AUGMENTED = 0
    REFUSED = 1
    STRAYED = 2  # the matching grew in some other way


Odds = tuple[float, float, float]  # of each reply
AUGMENTS: Odds = (1, 0, 0)
REFUSES: Odds = (0, 1, 0)


class Threshold(NamedTuple):
    """A guess: a string is refused if the `measure` of its types, highest or sum, is `least` or more."""

    measure: Callable[[String], int]
    least: float


def chain(edge_type: int, edges: int) -> String:
    """So many matched edges of one type, pooled into a string: 03030 for 3 and 2."""
    return append(merge(*[(edge_type,)] * edges))


class Habits:
    def __init__(self, k: int) -> None:
        self.k = k
        self.seen: dict[String, list[int]] = {}  # how often each reply came
        self.thresholds: list[Threshold] = []  # by the number of matched edges; the last holds from there on
        self.patterns: list[str] = []

    def record(self, string: String, reply: Reply) -> None:
        if max(string) < self.k:
            self.seen.setdefault(canonical(string), [0, 0, 0])[reply] += 1

    def is_refused(self, string: String) -> bool:
        """Whether it was offered, and refused at least half of the times."""
        counts = self.seen.get(canonical(string))
        return counts is not None and 2 * counts[Reply.REFUSED] >= sum(counts)

    def are_mixed(self) -> bool:
        """Whether some string was augmented at one time and refused at another."""
        return any(counts[Reply.AUGMENTED] and counts[Reply.REFUSED] for counts in self.seen.values())

    def odds(self, string: String) -> Odds:
        """For a canonical string: how often each reply came, or a guess if it was never offered."""
        if counts := self.seen.get(string):
            total = sum(counts)
            return counts[0] / total, counts[1] / total, counts[2] / total
        if max(string) >= self.k or self._is_past_threshold(string):
            return REFUSES
        if self.patterns and any(map(_text(string).__contains__, self.patterns)):
            return REFUSES
        return AUGMENTS

    def shortest_chain(self, edge_type: int) -> int | None:
        """The fewest edges of this type that are known to be refused as a chain."""
        if edge_type >= self.k:
            return 1
        return next((n for n in range(1, MAX_CHAIN + 1) if self.is_refused(chain(edge_type, n))), None)

    def shares(self) -> dict[int, float]:
        """What a retired edge of each odd type adds to OPT - ALG, once it is pooled with its like."""
        return {t: 1 / n if (n := self.shortest_chain(t)) else 0 for t in range(1, self.k + 1, 2)}

    def generalise(self) -> None:
        """Renews the guesses: a threshold for each length, then patterns for the refusals that are left."""
        by_length = defaultdict(list)
        for string in self.seen:
            if matched(string) <= MAX_CHAIN:
                by_length[matched(string)].append((string, self.is_refused(string)))
        self.thresholds = [_best_threshold(by_length[0])]
        for length in range(1, MAX_CHAIN + 1):
            known = by_length[length]
            self.thresholds.append(_best_threshold(known) if known else self.thresholds[-1])
        refused = [s for s in self.seen if self.is_refused(s) and not self._is_past_threshold(s)]
        augmented = [s for s, counts in self.seen.items() if counts[Reply.AUGMENTED]] if refused else []
        self.patterns = list(_patterns(sorted(refused, key=len)[:200], augmented))

    def _is_past_threshold(self, string: String) -> bool:
        if not self.thresholds:
            return False
        measure, least = self.thresholds[min(matched(string), MAX_CHAIN)]
        return measure(string) >= least


def _best_threshold(known: list[tuple[String, bool]]) -> Threshold:
    """The one that gets the most of these strings right."""
    best, most = Threshold(max, float("inf")), 0
    measures: tuple[Callable[[String], int], ...] = max, sum
    for measure in measures:
        gains: Counter[int] = Counter()
        for string, refused in known:
            gains[measure(string)] += 1 if refused else -1
        gain = 0
        for least in sorted(gains, reverse=True):
            gain += gains[least]
            if gain > most:
                best, most = Threshold(measure, least if least > min(gains) else 0), gain
    return best


def _patterns(refused: list[String], augmented: list[String]) -> Iterator[str]:
    """Stretches of types that several refused strings have and no augmented one, in both directions."""
    harmless = _text((-1,)).join(map(_text, augmented))
    left = [_stretches(_text(string)) for string in refused]
    counts = Counter(stretch for stretches in left for stretch in stretches)
    suspects = [
        s for s, n in counts.most_common(2000) if n > 1 and s not in harmless and s[::-1] not in harmless
    ]
    for _ in range(MAX_PATTERNS):
        support = {suspect: sum(suspect in stretches for stretches in left) for suspect in suspects}
        best = max(suspects, key=lambda suspect: (support[suspect], len(suspect)), default=None)
        if best is None or support[best] < 2:
            return
        yield from (best, best[::-1])
        left = [stretches for stretches in left if best not in stretches]


def _stretches(text: str) -> dict[str, None]:
    found = (text[i : i + n] for n in PATTERN_LENGTHS for i in range(len(text) - n + 1))
    return dict.fromkeys(min(stretch, stretch[::-1]) for stretch in found)


def _text(string: String) -> str:
    """A character for each type, so that Python's own search for substrings does the work."""
    return "".join([chr(t + 1) for t in string])
