"""Strings, moves and paths as styled text."""

from collections.abc import Iterable, Sequence

from rich.text import Text

from strings_game.moves import Move
from strings_game.strings import String, bare, is_blocked, spell, walls

FULL_LENGTH = 13
BLOCKED = "bold red"


def short(string: String) -> str:
    """A long string with `..` for the middle of each stretch that rises or falls by 1.

    >>> short((*range(13), 1, 0))
    '0..(12)10'
    """
    if len(string) <= FULL_LENGTH:
        return spell(string)
    left, right = ("|" if wall else "" for wall in walls(string))
    string = bare(string)
    text, first = spell(string[:1]), 0
    while first < len(string) - 1:
        step, last = string[first + 1] - string[first], first + 1
        while abs(step) == 1 and last + 1 < len(string) and string[last + 1] - string[last] == step:
            last += 1
        text += (
            f"..{spell(string[last : last + 1])}" if last - first > 3 else spell(string[first + 1 : last + 1])
        )
        first = last
    return left + text + right


def result(string: String, k: int) -> Text:
    return Text(f"{short(string)}*", BLOCKED) if is_blocked(string, k) else Text(short(string), "bold")


def listed(items: Iterable[Text]) -> list[Text]:
    """The items with commas, as words between which a line may break."""
    items = list(items)
    return [item + Text(",") for item in items[:-1]] + items[-1:]


def rule(move: Move, k: int) -> list[Text]:
    """`01210 -> 01010, 030`, as words."""
    retired = [Text(f"retire {len(move.retired)}", "dim")] if move.retired else []
    return [
        Text(short(move.string), "cyan"),
        Text("->"),
        *listed([*(result(s, k) for s in move.results), *retired]),
    ]


def steps(move: Move, k: int, arrivals_only: bool) -> list[list[Text]]:
    """The words of each step of a move."""
    phrases = []
    for name, pieces in move.steps():
        label = Text("cut" if name == "split" and arrivals_only else name, "dim")
        if name == "augment":
            phrases.append([Text(short(move.string), "cyan"), Text("->"), Text(short(pieces[0]))])
        elif name == "append" and tuple(pieces) == move.results:
            phrases.append([label, *listed(result(piece, k) for piece in pieces)])
        else:
            phrases.append([label, *listed(Text(short(piece)) for piece in pieces)])
            if name == "append":
                phrases.append([Text("as", "dim"), *listed(result(string, k) for string in move.results)])
    if move.retired:
        phrases.append([Text(f"retire {len(move.retired)}", "dim")])
    return phrases


def drawing(string: String, vertices: Sequence[int], k: int) -> list[Text]:
    """`(4)-0-(0)=1=(1)-0-(5)`, in parts between which a line may break."""
    parts = [Text(f"({vertices[0]})", "dim")]
    for t, vertex in zip(bare(string), vertices[1:], strict=True):
        stroke = "=" if t % 2 else "-"
        style = BLOCKED if t >= k else "bold" if t % 2 else ""
        parts.append(Text.assemble((f"{stroke}{t}{'*' * (t >= k)}{stroke}", style), (f"({vertex})", "dim")))
    return parts


def flow(phrases: Iterable[Sequence[Text]], width: int, gap: str = " ") -> list[Text]:
    """Lines of at most `width`, all but the first indented. A phrase is kept whole where it can be."""
    lines = [Text()]
    for phrase in phrases:
        whole = Text(gap).join(phrase)
        for word in [whole] if len(whole) <= width - 2 else phrase:
            if not lines[-1]:
                lines[-1] = word.copy()
            elif len(lines[-1]) + len(gap) + len(word) <= width:
                lines[-1] += Text(gap) + word
            else:
                lines.append(Text("  ") + word)
            while len(lines[-1]) > width:
                lines[-1:] = [lines[-1][:width], Text("  ") + lines[-1][width:]]
    return lines
