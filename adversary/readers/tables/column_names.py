"""What the words in a table's header mean."""

import re
from collections.abc import Sequence

PAIRS = (
    "source target, source destination, source dest, source sink, src dst, src dest, src tgt, src trg, "
    "src target, from to, u v, v w, s t, i j, tail head, origin destination, origin dest, sender receiver, "
    "sender recipient, left right, row col, row column, parent child, start end, first second"
)
TIMES = "timestamp datetime unixtime unixts date time ts epoch createdat created when year day t"
TIME_ENDINGS = {"timestamp", "datetime", "date", "eventtime", "arrivaltime"}  # but travel_time is a weight
OPERATIONS = {"op", "operation", "action", "event", "kind", "type", "change", "update", "eventtype"}
MEASURES = {
    "weight",
    "w",
    "value",
    "rating",
    "score",
    "sign",
    "count",
    "cost",
    "distance",
    "length",
    "amount",
}
COUNTERS = {"", "id", "index", "edge", "edgeid", "no", "nr", "unnamed0"}
FILLERS = {"node", "vertex", "id", "name", "user", "index", "label", "station", "airport"}
THINGS = (
    "account actor applicant author buyer character city company course customer donor doctor driver "
    "employee end endpoint entity follower followee followed friend gene group hospital item job man "
    "manager member mentee mentor movie neighbor neighbour page paper partner patient person player product "
    "project protein recipient reviewer rider school seller student task teacher team woman worker"
)
GOODS = {"item", "movie", "product", "job", "task", "course", "project"}
NOUNS = FILLERS | set(THINGS.split())


def words_of(heading: str) -> list[str]:
    """
    >>> words_of("FromNodeId"), words_of("author_2"), words_of("Time (s)")
    (['from', 'node', 'id'], ['author', '2'], ['time'])
    """
    bare = re.sub(r"\(.*\)|\[.*\]", "", heading[:100])
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+", bare)]


def key_of(heading: str) -> str:
    return "".join(words_of(heading))


def end_headings(headings: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose names say that they are an edge's ends."""
    fillers = "|".join(FILLERS)
    keys = [re.sub(f"^({fillers})+|({fillers})+$", "", key_of(heading)) for heading in headings]
    for first, second in map(str.split, PAIRS.split(",")):
        # start and end are often times, and the ends if nothing else could be.
        if first in keys and second in keys and (first != "start" or keys.index(first) == 0):
            return keys.index(first), keys.index(second)
    words = [words_of(heading) for heading in headings]
    for index, name in enumerate(words):
        for first, second in ("12", "ab", "01"):
            twin = [second if word == first else word for word in name]
            if twin != name and twin in words and NOUNS & set(name):
                return index, words.index(twin)
    return None


def is_heading(text: str) -> bool:
    """Whether this is more likely the name of a column than of a vertex."""
    words = words_of(text)
    known = NOUNS | MEASURES | OPERATIONS | {"source", "target", "time", "date", "timestamp"}
    return bool(words) and all(word in known or word.removesuffix("s") in known for word in words)


def time_heading(headings: Sequence[str]) -> int | None:
    keys = [re.sub(r"(utc|ms|ns|sec|seconds)$", "", key_of(heading)) for heading in headings]
    for name in TIMES.split():
        if name in keys:
            return keys.index(name)
    for index, words in enumerate(map(words_of, headings)):
        if "".join(words[-1:]) in TIME_ENDINGS or "".join(words[-2:]) in TIME_ENDINGS:
            return index
    return None


def name_two_sides(first: str, second: str) -> bool:
    """As user and item do."""
    nouns = [set(words_of(heading)) & NOUNS - {"id", "name", "index"} for heading in (first, second)]
    return all(nouns) and bool(nouns[0] & GOODS) != bool(nouns[1] & GOODS)


def is_side_column(heading: str) -> bool:
    """Whether the name rules out that the column holds vertices."""
    return key_of(heading) in MEASURES | OPERATIONS | COUNTERS or time_heading([heading]) is not None
