"""What the search knows: lemmas, and the rules that prove them."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby

from strings_game.strings import String, canonical

Amounts = dict[String, float]  # by canonical piece
Split = tuple[tuple[int, String], ...]  # each piece, after the number of matched edges before it


@dataclass(eq=False)
class Rule:
    """A rule of a certificate, in floats."""

    string: String
    idle: Amounts
    worth: float
    stage: int = 0
    mass: float = 1
    split: Split = ()
    successors: dict["Rule", float] = field(default_factory=dict)

    def reached(self) -> list["Rule"]:
        """This rule and all that it rests on."""
        found, seen = [self], {self}
        for rule in found:
            fresh = [successor for successor in rule.successors if successor not in seen]
            seen.update(fresh)
            found += fresh
        return found


@dataclass(eq=False)
class Lemma:
    """A string with idle pieces, and its best rule so far. `used` is the last round that had a use for it."""

    rule: Rule
    used: int = 0

    def __post_init__(self) -> None:
        self.needs = holding(pieces(self.rule.string), self.rule.idle)


def pieces(string: String) -> list[String]:
    return [tuple(stretch) for is_piece, stretch in groupby(string, bool) if is_piece]


def holding(whole: list[String], idle: Amounts) -> Amounts:
    amounts = dict(idle)
    for piece, count in Counter(map(canonical, whole)).items():
        amounts[piece] = amounts.get(piece, 0) + count
    return amounts


def size(piece: String) -> int:
    """The number of its matched edges."""
    return len(piece) // 2 + 1
