"""The registry of claims. Importing it loads no sympy; checking a claim does."""

import difflib
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from proofs.results import Claim, Obligation, Status
from strings_game.errors import InputError

if TYPE_CHECKING:
    from strings_game.strategy import Strategy


class Entry(NamedTuple):
    """`place` names a function under `proofs`. `outside` is a k not claimed, to show why it is not."""

    summary: str
    place: str
    erratum: bool = False
    outside: int | None = None


CLAIMS = {
    "proposition2": Entry("AMP's ratio is at most r^k/(r^(k-1) - r)", "paper.amp.proposition2"),
    "proposition3": Entry("Proposition 2 improves on AMP's original bound", "paper.amp.proposition3"),
    "theorem1": Entry("AMP's best r, its bound, and 1 + O(ln k/k)", "paper.amp.theorem1"),
    "proposition4": Entry("Greedy's ratio: 3/2 for even k, 2 for odd k", "paper.greedy.proposition4"),
    "theorem2-corrected": Entry(
        "L-Greedy is within (L^2+2k+kL-2L-2)/((k-1)(L+1))", "paper.l_greedy.corrected"
    ),
    "lemma5": Entry("L-Greedy's ratio is 1 + Omega(1/sqrt k)", "paper.greedy.lemma5"),
    "lemma6": Entry("L-Greedy's asymptotic ratio is 1 + Omega(1/sqrt k)", "paper.greedy.lemma6"),
    "table1-corrected": Entry("AMP's bound is below L-Greedy's from k = 14 on", "paper.table.corrected"),
    "theorem3": Entry("lower bound k/(k-1) with arrivals only", "paper.lower_bounds.theorem3"),
    "lemma7": Entry("the ratio with full departures is 2", "paper.lower_bounds.lemma7"),
    "theorem4": Entry("lower bound 10/7 with limited departures, k = 4", "paper.lower_bounds.theorem4"),
    "theorem5": Entry(
        "lower bound (k^2-3k+6)/(k^2-4k+7), even k >= 6", "paper.lower_bounds.theorem5", outside=4
    ),
    "halving": Entry("lower bound (k+4)/(k+2), above Theorem 5's, even k >= 8", "paper.lower_bounds.halving"),
    "walls": Entry("lower bound (k+6)/(k+4) with arrivals only, even k >= 10", "paper.lower_bounds.walls"),
    "priced": Entry(
        "upper bound q + 1/(q^(k-1) + 1), below the paper's for even k >= 8", "prices.theorem.priced"
    ),
    "comb": Entry("lower bound 1 + (1 - o(1)) ln k/k with arrivals only", "comb_claim.comb"),
    "comb-randomized": Entry("lower bound 1 + (1 - o(1)) ln k/(8k), randomized", "comb_claim.randomized"),
    "theorem1-series": Entry(
        "the remainder of AMP's series is O(1/k^2)", "paper.amp.printed_series", erratum=True
    ),
    "theorem2": Entry("L-Greedy is within (k(L+2)-2)/((L+1)(k-1))", "paper.l_greedy.printed", erratum=True),
    "table1": Entry("Table 1 as printed", "paper.table.printed", erratum=True),
}


class NotCovered(InputError):
    """The claim says nothing about this k. The message is the k that it is about, such as "k = 4"."""


class Argument(NamedTuple):
    """What the function of an entry returns, given one k or None. The fields are those of `Claim`."""

    obligations: list[Obligation]
    trusted: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    algebra_only: bool = False


def prove_claim(name: str, k: int | None = None, beyond: bool = True) -> Claim:
    """Check a registered claim for all k that it is about, or for one. `beyond` admits its `outside` k."""
    if name not in CLAIMS:
        raise InputError(f"there is no claim {name!r}. {advice(name)}")
    summary, place, _, outside = CLAIMS[name]
    if k is not None and k == outside:
        if not beyond:
            raise NotCovered(f"k > {k}")
        summary = f"its argument at k = {k}, which is outside its range"
    module, _, function = place.rpartition(".")
    argument = getattr(import_module(f"proofs.{module}"), function)(k)
    return Claim(
        name, summary, tuple(argument.obligations), argument.trusted, argument.notes, argument.algebra_only
    )


def prove_file(strategy: "Strategy", k: int | None = None, seconds: float | None = None) -> Claim:
    """Check a user's strategy like a built-in one, and say why if that fails.

    A k that the file does not admit is tried all the same.
    """
    from proofs.strategy import prove_strategy
    from proofs.strategy.diagnosis import diagnose
    from proofs.time_limit import time_limit

    budgets = strategy.k_text if k is None else f"k = {k}"
    statement = f"lower bound {strategy.bound_text} in the {strategy.model} model, {budgets}"
    outside = k is not None and not strategy.admits(k)
    notes = (f"The file is for {strategy.k_text}; this is its argument at k = {k}.",) if outside else ()
    with time_limit(default_seconds(strategy) if seconds is None else seconds):
        claim = Claim(strategy.name, statement, tuple(prove_strategy(strategy, k)), notes=notes)
        if claim.status is Status.PROVED:
            return claim
        return replace(claim, diagnosis=diagnose(strategy, k, claim.obligations))


def default_seconds(strategy: "Strategy") -> int:
    """A file's processor time grows with its lines, so that a small file never runs for long."""
    return min(10 + 2 * len(strategy.lines()), 120)


def advice(name: str) -> str:
    """What to type in place of a name that is no claim."""
    plain = "".join(name.lower().split())
    if plain == "proposition1":
        return "Proposition 1 is a counting argument with no algebra to check; proposition2 rests on it"
    close = difflib.get_close_matches(plain, CLAIMS, n=1, cutoff=0.9)
    return f"Did you mean {close[0]}?" if close else f"The claims are {', '.join(CLAIMS)}"
