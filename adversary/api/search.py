"""The way in to all searches: for a lower bound, for an upper bound, and against one algorithm."""

import math
from typing import TYPE_CHECKING, Any

from adversary.api.search_lower import SearchResult, search_lower
from adversary.errors import InputError
from adversary.files import FileName
from adversary.values import model_named
from strings_game.models import FULL

if TYPE_CHECKING:
    from adversary.algorithms import AlgorithmSpec
    from adversary.api.search_against import AgainstResult
    from adversary.api.search_upper import UpperResult

__all__ = ["SearchResult", "check_options", "search"]

# The options that go with each of the other searches, beside the model, the time limit and the output.
OPTIONS = {
    "rules": {"rows"},
    "upper": {"kind", "walks", "seed", "rows"},
    "against": {"max_matched", "max_runs"},
}


def search(
    k: int,
    *,
    model: str | None = None,
    rules: FileName | None = None,
    upper: bool = False,
    kind: str | None = None,
    against: "AlgorithmSpec | None" = None,
    max_matched: int | None = None,
    max_runs: int | None = None,
    max_jumps: int | None = None,
    walks: int | None = None,
    seed: int | None = None,
    memory: int | None = None,
    time_limit: float | None = None,
    output: FileName | None = None,
) -> "SearchResult | UpperResult | AgainstResult":
    """Does what `adversary search` does, and prints nothing. It writes no file but `output`.

    Each kind of result has `ratio` and `json()`. Ctrl-C and `time_limit` keep the best so far.

    >>> search(5, model="arrival").ratio
    Fraction(4, 3)
    """
    limits: dict[str, Any] = {"max_matched": max_matched, "max_runs": max_runs, "max_jumps": max_jumps}
    limits |= {"walks": walks, "seed": seed, "memory": memory}
    check_options(model, time_limit, rules=rules, upper=upper or None, kind=kind, against=against, **limits)
    if upper:
        from adversary.api.search_upper import search_upper

        return search_upper(k, kind=kind, walks=walks, seed=seed, time_limit=time_limit, output=output)
    if against is not None:
        from adversary.api.search_against import search_against

        limits = {"max_matched": max_matched, "max_runs": max_runs}
        return search_against(k, against, model=model, time_limit=time_limit, output=output, **limits)
    return search_lower(k, model=model, rules=rules, time_limit=time_limit, output=output, **limits)


def check_options(model: str | None, time_limit: float | None, **options: object) -> None:
    """Refuses what no search can do, and options that the search would ignore. None is not given."""
    given = {name for name, value in options.items() if value is not None}
    if time_limit is not None and not (isinstance(time_limit, int | float) and 0 < time_limit < math.inf):
        raise InputError(f"--time-limit must be a number of seconds above 0, not {time_limit!r:.40}")
    if model is not None and model_named(model) == FULL and "against" not in given:
        raise InputError("with full departures the ratio is 2 (Lemma 7), so there is nothing to search for")
    if "kind" in given and "upper" not in given:
        raise InputError("--kind needs --upper")
    for other, allowed in OPTIONS.items():
        if other in given and (unused := sorted(given - allowed - {other})):
            raise InputError(f"--{unused[0].replace('_', '-')} does not go with --{other}")
