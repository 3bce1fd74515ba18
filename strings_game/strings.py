"""Type strings: the edge types along an augmenting path."""

from strings_game.errors import InputError

String = tuple[int, ...]

START: String = (0,)

# Stands in place of the 0 at an end that has a wall, so that strings with different walls differ.
# It is even and below 0, because a wall only ever weakens a string. docs/walls.md has the rules.
WALL = -2


def walls(string: String) -> tuple[bool, bool]:
    """Whether the string has a wall at its left end, and at its right."""
    return string[0] == WALL, string[-1] == WALL


def with_walls(string: String, left: bool, right: bool) -> String:
    """The string with just these walls."""
    if len(string) < 3:
        if left or right:
            raise InputError("a string without a matched edge can have no wall")
        return string
    return (WALL if left else 0, *string[1:-1], WALL if right else 0)


def bare(string: String) -> String:
    """The types alone, with 0 for a wall."""
    if len(string) < 3 or WALL not in (string[0], string[-1]):
        return string
    first, last = (0 if t == WALL else t for t in (string[0], string[-1]))
    return (first, *string[1:-1], last)


def playable(string: String) -> range:
    """The even positions that a move may use. The edge at a wall must be retired."""
    left, right = walls(string)
    return range(2 if left else 0, len(string) - 2 if right else len(string), 2)


def canonical(string: String) -> String:
    """The lexicographically smaller of the two directions."""
    return min(string, string[::-1])


def matched(string: String) -> int:
    """What the string adds to ALG. It adds one more to OPT."""
    return len(string) // 2


def is_blocked(string: String, k: int) -> bool:
    return max(string) >= k


def augment(string: String) -> String:
    return tuple(t + 1 for t in bare(string))


def append(piece: String) -> String:
    return (0, *piece, 0)


def merge(*pieces: String) -> String:
    return tuple(t for piece in pieces for t in (0, *piece))[1:]


def split(piece: String, position: int) -> tuple[String, String]:
    """The two pieces left when the unmatched edge at `position` departs."""
    if not 0 < position < len(piece) - 1 or piece[position] % 2:
        raise InputError(f"position {position} of {spell(piece)} is not an inner unmatched edge")
    return piece[:position], piece[position + 1 :]


def check(string: String, k: int | None = None) -> None:
    """Raise InputError unless `string` is the type of an augmenting path, under budget k if given.

    A wall is no type, so that no input can spell one by accident: check `bare(string)` to allow them.
    """
    if len(string) % 2 == 0 or string[0] != 0 or string[-1] != 0:
        raise InputError(f"{spell(string)} is no string: it needs an odd length and 0 at both ends")
    if any(t < 0 or t % 2 != position % 2 for position, t in enumerate(string)):
        raise InputError(f"{spell(string)} is no string: even and odd types from 0 up must alternate")
    if k is not None and max(string) > k:
        raise InputError(f"{spell(string)} has a type above the budget k = {k}")


def spell(string: String) -> str:
    """Digits side by side, with types of 10 and more in parentheses as in the paper, and `|` for a wall.

    >>> spell((0, 1, 2, 1, 0)), spell((0, 1, 12, 1, 0)), spell((WALL, 3, 2, 1, 0))
    ('01210', '01(12)10', '|03210')
    """
    text = "".join(str(t) if 0 <= t < 10 else f"({t})" for t in bare(string))
    left, right = walls(string) if len(string) >= 3 else (False, False)
    return "|" * left + text + "|" * right
