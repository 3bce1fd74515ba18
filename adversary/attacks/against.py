"""Searches for a bad game against Greedy or L-Greedy, and turns it into one that the referee can check."""

from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import comb
from typing import NamedTuple

from adversary.algorithms import parse_builtin
from adversary.algorithms.l_greedy import checked_length
from adversary.constructions import WrongBudget, prepare
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Event
from adversary.engine.realizer import Realizer
from adversary.errors import InputError
from proofs.bounds import default_length, even_budget
from strings_game.against.solver import BadGame
from strings_game.against.space import Opponent
from strings_game.models import ARRIVAL, LIMITED
from strings_game.unrolling import Unrolled

MAX_MATCHED = 40
MAX_GROUPS = 5000
GREEDY_MATCHED = 4


class Limits(NamedTuple):
    opponent: Opponent
    most: int
    runs: int


def limits_for(spec: str, k: int, max_matched: int | None, max_runs: int | None) -> Limits:
    name, parameters = parse_builtin(spec) or ("", {})
    if name == "greedy":
        opponent, most = Opponent(k, None), max_matched or GREEDY_MATCHED
    elif name == "l-greedy":
        L = int(parameters.get("L", default_length(even_budget(k))))
        checked_length(L)
        opponent, most = Opponent(even_budget(k), L), min(max_matched or L + 1, L + 1)
    else:
        raise InputError(
            f"--against takes greedy, l-greedy or l-greedy:L=N, whose choices are known, not {spec}"
        )
    runs = min(max_runs or 1, most)
    if most > MAX_MATCHED or sum(comb(most + 2, 2 * count) for count in range(1, runs + 1)) > MAX_GROUPS:
        raise InputError(
            f"--against takes at most {MAX_MATCHED} matched edges in a string and {MAX_GROUPS} ways to "
            "group them. Lower --max-matched or --max-runs"
        )
    return Limits(opponent, most, runs)


def realize(found: BadGame, limits: Limits, k: int, spec: str) -> tuple[PreparedGame, int]:
    """The game, and its number of copies: L+1 against L-Greedy, so that each retired edge finds a path."""
    reach = limits.opponent.reach
    copies = 1 if reach is None else reach + 1
    # Without merges each copy stays a tree. Its perfect matching is then the only one, L-Greedy's OPT is
    # that, and so L-Greedy never uses an edge that was cut: nothing has to depart.
    merges = any(len(path) > 1 for node in found.nodes if node.answer for path in node.answer.move.paths)
    model = LIMITED if merges or reach is None else ARRIVAL
    plan = Unrolled(k, found.ratio, found.ratio, found.nodes, model)

    def play(dealer: Dealer) -> str:
        realizer = Realizer(plan, copies, dealer, keep_retired=True)
        reason = realizer.play()
        if reach is None or not realizer.retired[0]:
            return reason
        # A path takes the same edge from each copy, facing the same way, and so closes no alternating cycle.
        events = []
        for edges in zip(*realizer.retired, strict=True):
            ends = [[dealer.vertex()], *edges, [dealer.vertex()]]
            links = [Event("arrive", left[-1], right[0]) for left, right in pairwise(ends)]
            events += [*links[1:], links[0]]
        dealer.stage(f"join the retired edges into paths of L+1 = {copies}, and append", events)
        return f"every string that is left is blocked or too long for {spec}"

    # A copy retires fewer edges than it has events, and each path adds one event more than it has edges.
    events = (2 * copies + 1) * plan.max_events()
    game = PreparedGame(
        k=k, model=model, bound=found.ratio, target=found.ratio, max_events=events, play=play, tuned_to=spec
    )
    return game, copies


def shipped_trap(spec: str, k: int, limits: Limits) -> tuple[str, PreparedGame, int] | None:
    """The construction to beat, with its name and copies, if one fits."""
    reach = limits.opponent.reach
    name, copies = ("greedy-trap", 1) if reach is None else ("l-greedy-chains", reach + 1)
    with suppress(WrongBudget):
        return name, prepare(name, spec, k=k, copies=copies, epsilon=Fraction(1, 100)), copies
    return None
