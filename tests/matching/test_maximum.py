import random
from itertools import pairwise

import pytest
from matching.streams import arrive, depart, idle, optimum, random_events, tutte_berge

from adversary.engine.matching import MaximumMatching, search
from adversary.engine.referee import Referee
from strings_game.models import FULL


@pytest.mark.parametrize("seed", range(30))
def test_opt_equals_networkx_after_every_event(seed):
    rng = random.Random(seed)
    referee = Referee(2, FULL, idle)
    for event in random_events(referee, rng, rng.randint(4, 22), rng.uniform(1, 5), 100):
        assert referee.play(event).opt == optimum(referee.edges())


def pairs(matching):
    return {frozenset((u, v)) for u, v in enumerate(matching.mate) if v >= 0}


def churn(seed, vertices, count):
    """Checks after every event that the matching is one, is maximum, and changed only as reported."""
    rng = random.Random(seed)
    degree = rng.choice([1.5, 2.2, 2.7, 3, 3.5, 5])
    shape = rng.choice(["any", "any", "bipartite", "local", "hubs"])
    matching, edges = MaximumMatching(), []
    for v in range(vertices):
        matching.number(v)
    for _ in range(count):
        expected = pairs(matching)
        if 2 * len(edges) > degree * vertices * rng.uniform(0.9, 1.1):
            u, v = edges.pop(rng.randrange(len(edges)))
            expected.discard(frozenset((u, v)))
            path = matching.delete(u, v)
        else:
            u, v = rng.sample(range(vertices), 2)
            if shape == "local":
                v = (u + rng.randint(1, 4)) % vertices
            elif shape == "hubs" and rng.random() < 0.3:
                v = rng.randrange(3)
            if u == v or matching.has_edge(u, v) or (shape == "bipartite" and u % 2 == v % 2):
                continue
            edges.append((u, v))
            path = matching.insert(u, v)
        if path:
            assert len(set(path)) == len(path)
            assert all(matching.has_edge(a, b) for a, b in pairwise(path))
            expected ^= set(map(frozenset, pairwise(path)))
        assert pairs(matching) == expected
        assert 2 * len(expected) == len({v for edge in expected for v in edge})
        assert len(expected) == matching.size == tutte_berge(matching)


@pytest.mark.parametrize("seed", range(60))
def test_the_odd_vertices_prove_the_matching_maximum(seed, monkeypatch):
    # Short turns make races meet, merge and give up on graphs this small.
    monkeypatch.setattr(search, "HEAD_START", [1, 2, 16][seed % 3])
    vertices = [8, 15, 30, 60, 120][seed % 5]
    churn(seed, vertices, 300 + 5 * vertices)


def test_the_tutte_berge_check_can_fail():
    matching = MaximumMatching()
    for u, v in (0, 1), (0, 2), (0, 3):
        matching.insert(matching.number(u), matching.number(v))
    assert tutte_berge(matching) == 1
    matching.label[0] = 0
    assert tutte_berge(matching) == 2


def test_an_augmenting_path_of_100001_edges():
    matching, n = MaximumMatching(), 100_002
    for v in range(n):
        matching.number(v)
    for start in 1, 2:
        for v in range(start, n - 2, 2):
            matching.insert(v, v + 1)
    assert matching.insert(0, 1) is None
    assert sorted(matching.insert(n - 2, n - 1)) == list(range(n))
    assert matching.size == n // 2


@pytest.mark.parametrize("way_out", [1, 2, 2999, 3000, 5999, 6000])
def test_blossoms_nested_3000_deep(way_out):
    """Each ear joins the last one to the one before, so each blossom holds the previous one."""
    referee, depth = Referee(2, FULL, idle), 3000
    for v in range(1, 2 * depth, 2):
        referee.play(arrive(v, v + 1))
    for v in range(1, 2 * depth, 2):
        referee.play(arrive(max(v - 2, 0), v))
        referee.play(arrive(v - 1, v + 1))
    assert referee.opt == depth
    assert referee.play(arrive(way_out, "out")).opt == depth + 1
    assert referee.play(depart(way_out, "out")).opt == depth
    assert referee.play(arrive(2 * depth + 1 - way_out, "out")).opt == depth + 1


def test_names_of_every_kind_keep_their_numbers_as_the_tables_grow():
    rng = random.Random(0)
    names = [*range(-20, 900), 2**31, 2**64, "7", "", (7,)]
    matching, numbers = MaximumMatching(), {}
    for name in rng.choices(names, k=5000):
        assert matching.find(name) == numbers.get(name, -1)
        assert matching.number(name) == numbers.setdefault(name, len(numbers))
    assert matching.names == list(numbers)
