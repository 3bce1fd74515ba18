"""Each built-in against its definition, by brute force."""

import os
import random
import subprocess
import sys
from fractions import Fraction
from itertools import count, pairwise
from math import isqrt

import networkx as nx
import pytest
from matching.streams import budget_burner, optimum, parse, random_events

from adversary.algorithms.amp import Amp, next_phase
from adversary.algorithms.greedy import Greedy
from adversary.algorithms.hybrid import Hybrid
from adversary.algorithms.l_greedy import LGreedy
from adversary.algorithms.maximal import Maximal
from adversary.engine.referee import Referee
from adversary.errors import InputError
from strings_game.models import ARRIVAL, FULL, MODELS

every_game = pytest.mark.parametrize(("k", "model"), [(k, m) for k in (1, 2, 3, 4, 5, 6, 10) for m in MODELS])


def steps(make, k, model):
    """Yields the referee, the algorithm, the step, and the types that the algorithm found."""
    for seed in range(8):
        rng, algorithm = random.Random(seed), make()
        referee = Referee(k, model, algorithm)
        events = budget_burner(referee, rng, 40) if seed % 2 else random_events(referee, rng, 10, 2.6, 70)
        for event in events:
            step = referee.play(event)
            flipped = edge_set(step.flips)
            before = {(e := frozenset((u, v))): t - (e in flipped) for u, v, t in referee.edges()}
            yield referee, algorithm, step, before


def edge_set(edges):
    return set(map(frozenset, edges))


def matched(types):
    return {edge for edge, t in types.items() if t % 2}


def own_optimum(algorithm):
    own = algorithm.optimum
    return edge_set((v, w) for v in own.names if (w := own.partner(v)) is not None)


def components(edges):
    graph = nx.Graph(map(tuple, edges))
    return [(part, {edge for edge in edges if edge <= part}) for part in nx.connected_components(graph)]


def has_unblocked_augmenting_path(referee):
    def search(path):
        for w in referee.neighbors(path[-1]):
            if w in path or referee.type(path[-1], w) == referee.k:
                continue
            mate = referee.mate(w)
            if mate is None or (referee.type(w, mate) < referee.k and search([*path, w, mate])):
                return True
        return False

    return any(search([v]) for v in referee.vertices() if referee.mate(v) is None)


def short_paths(types, opt, budget, L):
    alg = matched(types)
    return {
        edge
        for _, edges in components(alg ^ opt)
        if len(edges & opt) > len(edges & alg) and len(edges) <= 2 * L + 1
        if all(types[edge] < budget for edge in edges)
        for edge in edges
    }


def budget_of(k):
    return k - 1 if k % 2 and k >= 3 else k


def level(opt, budget, r):
    if opt == 0:
        return -1
    if r is None and budget >= 4:
        return next(n for n in count() if (budget - 1) ** (n + 1) > opt ** (budget - 2))
    return next(n for n in count() if (r or 2) ** (n + 1) > opt)


@every_game
def test_maximal_leaves_no_free_edge_and_never_unmatches(k, model):
    for referee, _, step, before in steps(Maximal, k, model):
        assert all(before[edge] == 0 for edge in edge_set(step.flips))
        assert all({referee.mate(u), referee.mate(v)} != {None} for u, v, _ in referee.edges())


@every_game
def test_greedy_only_augments_and_leaves_no_unblocked_path(k, model):
    blocked = 0
    for referee, _, step, before in steps(Greedy, k, model):
        for _, edges in components(edge_set(step.flips)):
            assert len(edges) == 2 * len(edges & matched(before)) + 1
        assert not has_unblocked_augmenting_path(referee)
        blocked += referee.blocked
    assert blocked or k > 6


@every_game
@pytest.mark.parametrize("L", [None, 0, 3])
def test_l_greedy_applies_exactly_the_short_paths_toward_its_optimum(k, model, L):
    budget = budget_of(k)
    for referee, algorithm, step, before in steps(lambda: LGreedy(L), k, model):
        opt = own_optimum(algorithm)
        assert len(opt) == referee.opt and opt <= before.keys()
        assert edge_set(step.flips) == short_paths(before, opt, budget, isqrt(budget - 1) if L is None else L)


@every_game
@pytest.mark.parametrize(("make", "r"), [(Amp, None), (Amp, Fraction(9, 8)), (Hybrid, None)])
def test_amp_moves_to_its_optimum_exactly_when_a_phase_starts(k, model, make, r):
    budget = budget_of(k)
    for referee, algorithm, step, before in steps(lambda: make(r), k, model):
        if referee.events == 1:
            highest = -1
        opt, alg, expected = own_optimum(algorithm), matched(before), set()
        if level(referee.opt, budget, r) > highest:
            highest = level(referee.opt, budget, r)
            dropped = {edge for edge in alg - opt if before[edge] < budget}
            busy = set().union(*alg - dropped)
            expected = dropped | {edge for edge in opt - alg if before[edge] < budget and not edge & busy}
        elif make is Hybrid:
            expected = short_paths(before, opt, budget, isqrt(budget - 1))
        assert edge_set(step.flips) == expected


def test_the_own_optimum_is_maximum():
    for referee, algorithm, _, _ in steps(Amp, 4, FULL):
        assert len(own_optimum(algorithm)) == optimum(referee.edges())


@pytest.mark.parametrize("budget", [1, 2, 4, 6, 10, 22, 66])
@pytest.mark.parametrize("r", [None, Fraction(2), Fraction(3), Fraction(3, 2), Fraction(21, 20)])
def test_phases_start_where_the_level_rises(budget, r):
    levels = [level(n, budget, r) for n in range(130)]
    starts = [n + 1 for n, (a, b) in enumerate(pairwise(levels)) if b > a]
    for start, following in pairwise(starts):
        assert {next_phase(n, budget, r) for n in range(start, following)} == {following}


def test_phases_on_the_edge_of_a_power():
    assert next_phase(2, 4) == 3
    assert [next_phase(3**n - 1, 4) for n in (5, 10, 20)] == [3**5, 3**10, 3**20]
    assert next_phase(10**6, 10**9) == next_phase(10**6, 4, 1 + Fraction(1, 10**9)) == 10**6 + 1
    assert next_phase(1, 4, Fraction(10**400)) == 10**400


def test_greedy_augments_through_a_blossom():
    referee = Referee(4, ARRIVAL, Greedy())
    for event in parse("1-2 3-4 0-1 2-3 2-4"):
        referee.play(event)
    step = referee.play(*parse("3-5"))
    assert edge_set(step.flips) == edge_set(pairwise([0, 1, 2, 4, 3, 5]))


@pytest.mark.parametrize("make", [LGreedy, Hybrid])
@pytest.mark.parametrize("L", [-1, 1.5, "2", True, Fraction(1, 2)])
def test_a_bad_length_is_refused(make, L):
    with pytest.raises(InputError, match="L must be"):
        make(L=L)


@pytest.mark.parametrize("make", [Amp, Hybrid])
@pytest.mark.parametrize("r", [Fraction(1), Fraction(1, 2), -2, "2", 1.5])
def test_a_bad_growth_factor_is_refused(make, r):
    with pytest.raises(InputError, match="r must be"):
        make(r=r)


def test_play_does_not_depend_on_the_hashing_of_names():
    script = """
import random
from adversary.algorithms import amp, greedy, hybrid, l_greedy, maximal
from strings_game.models import FULL
from adversary.engine.events import Event
from adversary.engine.referee import Referee
for make in amp.Amp, greedy.Greedy, hybrid.Hybrid, l_greedy.LGreedy, maximal.Maximal:
    rng, referee = random.Random(1), Referee(5, FULL, make())
    for _ in range(300):
        u, v = rng.sample("abcdefghijklmnopqrstuvwxyz", 2)
        if len(edges := list(referee.edges())) > 35:
            u, v, _ = rng.choice(edges)
        print(referee.play(Event("depart" if referee.has_edge(u, v) else "arrive", u, v)))
"""
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second and first.count(b"\n") == 1500
