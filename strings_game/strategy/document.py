"""The TOML of a strategy file: reading it safely, and checking the types of its values."""

import difflib
import re
import tomllib
from typing import Any

from strings_game.errors import InputError
from strings_game.strategy.error_context import quoted
from strings_game.strategy.expression_parser import MAX_DIGITS

FORMAT = "recourse-strategy"
MAX_BYTES = 200_000
MAX_KEY_PARTS = 16

Table = dict[str, Any]

# tomllib takes time and memory quadratic in the parts of a dotted key, so they are counted before it runs.
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+{_KEY_PART}[ \t]*+){{{MAX_KEY_PARTS}}}")


def read_document(text: str) -> Table:
    if len(text) > MAX_BYTES:
        raise InputError(f"this is larger than the limit of {MAX_BYTES:,} bytes")
    for number, line in enumerate(text.split("\n"), 1):
        if _LONG_KEY.search(line):
            raise InputError(f"line {number}: a dotted key passes the limit of {MAX_KEY_PARTS} parts")
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"this is not valid TOML: {error}") from None
    except RecursionError:
        raise InputError("its lists or tables are nested too deeply") from None
    except ValueError:
        raise InputError(f"a number has more than {MAX_DIGITS} digits") from None
    if table.get("format") != FORMAT:
        raise InputError(f'this is no strategy file: it needs the line format = "{FORMAT}" at the top')
    if type(table.get("version")) is not int or table["version"] != 1:
        raise InputError("this program reads strategy files with version = 1 only, written without quotes")
    for key, value in table.items():
        _check_value(key, value, 0)
    return table


def _check_value(key: str, value: object, depth: int) -> None:
    """Python cannot even print a huge number, or a list that is nested very deeply."""
    if depth > MAX_KEY_PARTS:
        raise InputError(f"{quoted(key)}: its lists or tables are nested too deeply")
    if isinstance(value, int) and abs(value) >= 10**MAX_DIGITS:
        raise InputError(f"{quoted(key)}: a number has more than {MAX_DIGITS} digits")
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        for entry in value:
            _check_value(key, entry, depth + 1)


def check_keys(table: Table, required: str, optional: str) -> None:
    allowed = f"{required} {optional}".split()
    for key in table:
        if key not in allowed:
            close = difflib.get_close_matches(key.lower(), allowed, 1)
            advice = f"did you mean '{close[0]}'?" if close else f"the keys here are {', '.join(allowed)}"
            raise InputError(f"unknown key {quoted(key)}; {advice}")
    for key in required.split():
        if key not in table:
            raise InputError(f"the key '{key}' is missing")


def as_table(value: object, what: str) -> Table:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a table of keys and values")
    return value


def as_lines(value: object, what: str) -> list[str]:
    lines = [value] if isinstance(value, str) else value
    if not isinstance(lines, list) or not all(isinstance(line, str) for line in lines):
        raise InputError(f"{what} must be a text in quotes, or a list of them")
    return [" ".join(line.split()) for line in lines]


def as_label(value: object, what: str, longest: int = 40) -> str:
    text = " ".join(value.split()) if isinstance(value, str) else ""
    if not 0 < len(text) <= longest:
        raise InputError(f"{what} must be a text in quotes, of 1 to {longest} characters")
    if odd := next((character for character in text if not character.isprintable()), None):
        raise InputError(f"{what} has the character U+{ord(odd):04X}, which is not printable")
    return text
