"""The order of a time column. Where its values can be read in several ways, all must give one order."""

import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from adversary.readers.source import Source, quoted

NUMBER = re.compile(r"[-+]?(\d++\.?\d*+|\.\d+)([eE][-+]?\d{1,4})?")
NUMERIC_DATE = re.compile(r"(\d{1,4})([-./]) ?(\d{1,2})\2 ?(\d{1,4})(?!\d)\.?,?(.*)")
MISSING = {"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", "\\n", "#value!", "#ref!", "#div/0!"}
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
ORDERS_BY_MARK = {".": ["dmy"], "/": ["dmy", "mdy"], "-": ["dmy", "mdy", "ymd"]}
ADVICE = "--time none keeps the file's order"

Reading = Callable[[str], Any]  # raises ValueError


def time_order(times: Sequence[str], numbers: Sequence[int], source: Source) -> list[int]:
    """The rows' indices by time. Ties keep their order, and a row with no time follows the row above it."""
    distinct = [text for text in dict.fromkeys(times) if text.lower() not in MISSING]
    if not distinct:
        return list(range(len(times)))
    readable: dict[str, dict[str, Any]] = {}
    furthest = 0
    for name, reading in _readings(distinct, source).items():
        values = {}
        try:
            for text in distinct:
                values[text] = reading(text)
            readable[name] = values
        except (ValueError, ArithmeticError):
            furthest = max(furthest, len(values))

    def failure(text: str, problem: str) -> Exception:
        return source.error(numbers[times.index(text)], f"the time {quoted(text)} {problem}")

    if not readable:
        like = f" of the same kind as {quoted(distinct[0])}" if furthest else ""
        raise failure(distinct[furthest], f"is no number or date{like}; {ADVICE}")
    (name, values), *others = readable.items()
    order = _sorted(times, values)
    for other_name, other in others:
        if _sorted(times, other) != order:
            text = next(text for text in distinct if values[text] != other[text])
            fix = (
                "say which with --dates dmy, mdy or ymd" if name in ORDERS.values() else "write plain numbers"
            )
            raise failure(text, f"can be read {name} or {other_name}, and the order depends on it; {fix}")
    if missing := sum(text not in values for text in times):
        source.notes.append(f"rows without a time ({missing:,}) follow the row above them")
    return order


def _sorted(times: Sequence[str], values: dict[str, Any]) -> list[int]:
    latest = min(values.values())
    keys = []
    for text in times:
        latest = values.get(text, latest)
        keys.append(latest)
    return sorted(range(len(keys)), key=keys.__getitem__)


def _readings(distinct: Sequence[str], source: Source) -> dict[str, Reading]:
    if all(text.isdecimal() for text in distinct):
        return {"as an integer": int}
    if all(NUMBER.fullmatch(text) for text in distinct):
        return {"as a number": Decimal}
    readings = NUMBERS | {"as a duration": _duration}
    dated = next(filter(None, map(NUMERIC_DATE.fullmatch, distinct)), None)
    if source.options.dates:
        orders: list[str] = [source.options.dates]
    elif not dated or len(dated[1]) == 4:
        orders = ["ymd"]
    else:
        orders = ORDERS_BY_MARK[dated[2]]
    return readings | {ORDERS[order]: partial(_date, order=order) for order in orders}


def _number(text: str, point: str, groups: str) -> Decimal:
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{groups}]\d{{3}})+(\{point}\d*)?", text):
        text = re.sub(f"[{groups}]", "", text)
    if any(char in text for char in groups) or not NUMBER.fullmatch(text := text.replace(point, ".")):
        raise ValueError
    return Decimal(text)


NUMBERS: dict[str, Reading] = {
    "with a decimal point": partial(_number, point=".", groups=", '\xa0\u202f"),
    "with a decimal comma": partial(_number, point=",", groups=". '\xa0\u202f"),
}


def is_unix_time(text: str) -> bool:
    """Seconds or milliseconds since 1970, for a moment from 1980 to 2040."""
    for reading in NUMBERS.values():
        with suppress(ValueError):
            value = reading(text)
            if 315e6 < value < 2.21e9 or 315e9 < value < 2.21e12:
                return True
    return False


def _duration(text: str) -> Decimal:
    if not (match := re.fullmatch(r"(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?", text)):
        raise ValueError
    return 3600 * int(match[1]) + 60 * int(match[2]) + Decimal(match[3] or 0)


def _date(text: str, order: str) -> datetime:
    """A moment without a time zone counts as UTC."""
    if match := NUMERIC_DATE.fullmatch(text):
        parts = dict(zip("ymd" if len(match[1]) == 4 else order, match.group(1, 3, 4), strict=True))
        year = int(parts["y"])
        if len(parts["y"]) <= 2:
            year += 2000 if year < 69 else 1900
        day = datetime(year, int(parts["m"]), int(parts["d"]))
        text = day.date().isoformat() + match[5]
    elif not re.search(r"[A-Za-z]{2}|\d:\d\d|^\d{4}-\d\d$|^\d{8}T", text):
        raise ValueError
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = _spelled_date(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _spelled_date(text: str) -> datetime:
    from dateutil import parser

    if len(text) > 100:
        raise ValueError
    with warnings.catch_warnings():
        warnings.simplefilter("error", parser.UnknownTimezoneWarning)
        try:
            moment: datetime = parser.parse(text, default=datetime(2000, 1, 1))
        except parser.UnknownTimezoneWarning:
            raise ValueError from None
    moment.utcoffset()  # raises if the offset is out of range
    return moment
