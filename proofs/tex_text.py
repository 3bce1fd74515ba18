"""A user's text in LaTeX, for pdflatex with no package."""

import unicodedata

# The default font encoding has other glyphs in the places of most of these; its typewriter font has them all.
_SYMBOLS = {
    **{char: rf"\{char}" for char in "#%&"},
    **{char: rf"{{\ttfamily\char{ord(char)}}}" for char in '\\{}$_^~"<>|'},
    **{char: f"{{{char}}}" for char in "`-"},
    **dict(zip("×∞−…–—’", (r"$\times$", r"$\infty$", "$-$", r"\dots{}", "--", "---", "'"), strict=True)),
    **dict(zip("ßøØłŁæÆ", (rf"\{name}{{}}" for name in ("ss", "o", "O", "l", "L", "ae", "AE")), strict=True)),
}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))


def character(char: str) -> str:
    """What prints the character, or nothing if the standard fonts lack it."""
    if char in _SYMBOLS:
        return _SYMBOLS[char]
    if char.isascii() and char.isprintable():
        return char
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return ""


def escape(text: str) -> str:
    """Text that prints as itself. A character that the standard fonts lack prints as its code point."""
    return "".join(character(char) or f"(U+{ord(char):04X})" for char in unicodedata.normalize("NFC", text))
