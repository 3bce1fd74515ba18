"""Type strings: the edge types along an augmenting path."""

from strings_game.errors import InputError

String = tuple[int, ...]

START: String = (0,)


def canonical(string: String) -> String:
    """The lexicographically smaller of the two directions."""
    return min(string, string[::-1])


def matched(string: String) -> int:
    """What the string adds to ALG. It adds one more to OPT."""
    return len(string) // 2


def is_blocked(string: String, k: int) -> bool:
    return max(string) >= k


def augment(string: String) -> String:
    return tuple(t + 1 for t in string)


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
    """Raise InputError unless `string` is the type of an augmenting path, under budget k if given."""
    if len(string) % 2 == 0 or string[0] != 0 or string[-1] != 0:
        raise InputError(f"{spell(string)} is no string: it needs an odd length and 0 at both ends")
    if any(t < 0 or t % 2 != position % 2 for position, t in enumerate(string)):
        raise InputError(f"{spell(string)} is no string: even and odd types from 0 up must alternate")
    if k is not None and max(string) > k:
        raise InputError(f"{spell(string)} has a type above the budget k = {k}")


def spell(string: String) -> str:
    """Digits side by side, with types of 10 and more in parentheses as in the paper.

    >>> spell((0, 1, 2, 1, 0)), spell((0, 1, 12, 1, 0))
    ('01210', '01(12)10')
    """
    return "".join(str(t) if 0 <= t < 10 else f"({t})" for t in string)
