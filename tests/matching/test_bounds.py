"""The proved ratios, in the arrival and the limited-departure model, and where AMP's proof needs care."""

import random
from fractions import Fraction
from itertools import count
from math import isqrt

import pytest
from matching.streams import arrive, budget_burner, depart, parse

from adversary.algorithms.amp import Amp, next_phase
from adversary.algorithms.greedy import Greedy
from adversary.algorithms.l_greedy import LGreedy
from adversary.algorithms.maximal import Maximal
from adversary.engine.referee import Referee
from strings_game.models import ARRIVAL, FULL, LIMITED


def within_bound(make, k, ratio):
    even = k - k % 2
    if make is Amp:
        return (ratio * (even - 2)) ** (even - 2) <= (even - 1) ** (even - 1)
    if make is Maximal or k == 1 or (make is Greedy and k % 2):
        return ratio <= 2
    L = isqrt(even - 1)
    if make is Greedy or L == 1:
        return ratio <= Fraction(3, 2)
    return ratio <= Fraction(L * L + 2 * even + even * L - 2 * L - 2, (even - 1) * (L + 1))


@pytest.mark.parametrize("model", [ARRIVAL, LIMITED])
@pytest.mark.parametrize("make", [Maximal, Greedy, LGreedy, Amp])
def test_random_games_stay_within_the_proved_ratio(make, model):
    for k in range(4 if make is Amp else 1, 11):
        for seed in range(6):
            referee = Referee(k, model, make())
            for event in budget_burner(referee, random.Random(seed), 60):
                referee.play(event)
            assert within_bound(make, k, referee.worst_ratio)


def test_full_departures_break_the_bound():
    referee = Referee(2, FULL, Greedy())
    for event in parse("1-2 0-1 2-3 0x1 2x3"):
        referee.play(event)
    assert not within_bound(Greedy, 2, referee.worst_ratio)


def test_departures_break_the_vertex_count_in_proposition_1():
    """The paper counts at most 2 OPT vertices at edges of positive type when a phase starts."""
    referee = Referee(4, LIMITED, Amp())
    for event in parse("0-1 2-3 4-5 6-0 1-7 1x7 8-9 10-11 12-13"):
        step = referee.play(event)
    touched = {v for *edge, t in referee.edges() if t for v in edge}
    assert step.flips and (len(touched), step.opt) == (13, 6)


class RestartingAmp(Amp):
    """Starts a phase whenever floor(log_r OPT) rises, also to a value that it has had before."""

    def __call__(self, board, event):
        flips = super().__call__(board, event)
        self._next_phase = next_phase(self.optimum.size, board.k)
        return flips


def shifting_game(referee, size, laps):
    """Between phases, moves OPT off or back onto the first edge of every component, at no growth.

    From OPT = size on, each lap lets two blocked edges depart and two new edges arrive.
    """
    fresh, sides = count(), {}

    def grow(target):
        while referee.opt < target:
            edge = next(fresh), next(fresh)
            sides[edge] = None
            referee.play(arrive(*edge))

    def shift():
        for (a, b), side in sides.items():
            if referee.mate(a) == b:
                if side is not None:
                    referee.play(depart(side, a))
                sides[a, b] = side = next(fresh)
                events = [arrive(side, a), arrive(b, end := next(fresh)), depart(b, end)]
            elif side is not None and referee.mate(a) == side:
                events = [arrive(side, end := next(fresh)), depart(side, end)]
            else:
                continue
            for event in events:
                referee.play(event)

    grow(3)
    while referee.opt < size:
        target = next_phase(referee.opt, referee.k)
        if target > referee.opt + 1:  # a shift raises OPT by one for a moment
            shift()
        grow(target)
    for _ in range(laps):
        for a, b in [edge for edge in sides if referee.mate(edge[0]) is None][:2]:
            referee.play(depart(sides.pop((a, b)), a))
            referee.play(depart(a, b))
        shift()
        grow(size)
    return referee


@pytest.mark.parametrize("size", [27, 81, 243])
def test_amp_has_no_ratio_if_a_level_can_start_a_phase_twice(size):
    referee = shifting_game(Referee(4, LIMITED, RestartingAmp()), size, laps=4)
    assert (referee.opt, referee.alg) == (size, 8)
    assert not within_bound(Amp, 4, referee.worst_ratio)


def test_amp_itself_survives_that_game():
    referee = shifting_game(Referee(4, LIMITED, Amp()), 81, laps=4)
    assert referee.worst_ratio == Fraction(80, 41) and within_bound(Amp, 4, referee.worst_ratio)


@pytest.mark.parametrize("k", [4, 6])
def test_amp_falls_short_by_at_most_the_opt_of_k_phases_ago(k):
    referee, phases = Referee(k, LIMITED, Amp()), []
    referee.observers.append(lambda step: step.flips and phases.append(step))
    shifting_game(referee, 400, laps=0)
    slack = [then.opt - (now.opt - now.alg) for then, now in zip(phases, phases[k:], strict=False)]
    assert all(step.opt == step.alg for step in phases[:k])
    assert min(slack) == 0
