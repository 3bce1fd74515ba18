"""The algorithm, and the three steps of its proof after every event."""

import random
from collections import Counter
from fractions import Fraction
from itertools import count, pairwise

import networkx as nx
import pytest
from matching.streams import arrive, depart, optimum, random_events

from adversary.algorithms.priced import AgePrices, Priced
from adversary.engine.referee import Referee
from adversary.errors import InputError
from proofs import bounds
from proofs.prices.table_files import SHIPPED, shipped_table
from strings_game.models import ARRIVAL, FULL, LIMITED


def wearing_events(referee, rng, offers):
    """Offers augmenting paths, mostly along edges of high type. Some new edges close odd cycles."""
    fresh = count()
    for _ in range(offers):
        edges = [(u, v) for u, v, _ in sorted(referee.edges(), key=lambda edge: -edge[2])]
        matched = [edge for edge in edges if referee.mate(edge[0]) == edge[1]]
        if not matched or rng.random() < 0.1:
            yield arrive(next(fresh), next(fresh))
            continue
        if rng.random() < 0.15:
            u, v = rng.choice(rng.choice(matched)), rng.choice(rng.choice(edges))
            if u != v and not referee.has_edge(u, v):
                yield arrive(u, v)
            continue
        u, v = rng.choice(rng.choice([edges[:1], edges[:1], matched[:5], matched]))
        if referee.mate(u) == v:
            path = [u, v]
        elif None in (referee.mate(u), referee.mate(v)):
            continue
        else:
            path = [referee.mate(u), u, v, referee.mate(v)]
        while rng.random() < 0.3:
            path.reverse()
            onward = [v for v in referee.neighbors(path[-1]) if referee.mate(v) is not None and v not in path]
            if onward:
                v = max(onward, key=lambda v: referee.type(path[-1], v) + 3 * rng.random())
                path += [v, referee.mate(v)]
        leaves = [(end, next(fresh)) for end in (path[0], path[-1])]
        yield from (arrive(*leaf) for leaf in leaves)
        for leaf in leaves if referee.model != ARRIVAL and rng.random() < 0.9 else ():
            if referee.model == FULL or referee.mate(leaf[0]) != leaf[1]:
                yield depart(*leaf)


def paths_in(edges):
    """The components that are paths, each from end to end."""
    graph = nx.Graph(map(tuple, edges))
    for component in nx.connected_components(graph):
        if ends := [v for v in component if graph.degree(v) == 1]:
            yield list(nx.dfs_preorder_nodes(graph, ends[0]))


def price_by_age(k, q, ages):
    def price(referee, u, v):
        return (q ** (ages[u] - 1) + q ** (ages[v] - 1)) / (2 * (q ** (k - 1) + 1))

    return price


def price_by_table(table, algorithm):
    def price(referee, u, v):
        a, marks = referee.type(u, v), sorted(algorithm.prices.marks[end] for end in (u, v))
        states = [(a, *mark) for mark in marks] if table.kind == "vertex" else [(a, *marks[0], *marks[1])]
        return Fraction(sum(table.prices[state] for state in states), table.unit)

    return price


def check_the_three_steps(referee, algorithm, events, price, ratio, budget, ages):
    """Returns the most blocked edges, and the most blocked paths, that there were at once."""
    prices, most_edges, most_paths = {}, 0, 0
    for event in events:
        step = referee.play(event)
        applied = list(paths_in(step.flips))
        ages.update(v for path in applied for v in path)
        before, prices = prices, {frozenset(edge): price(referee, *edge) for edge in referee.matching()}
        for path in applied:
            edges = list(map(frozenset, pairwise(path)))
            cost = sum(before[edge] for edge in edges[1::2])
            assert cost < 1 and sum(prices[edge] for edge in edges[::2]) - cost <= ratio - 1
        assert sum(prices.values()) <= (ratio - 1) * step.alg
        mates = ((v, algorithm.optimum.partner(v)) for v in referee.vertices())
        best = {frozenset(edge) for edge in mates if edge[1] is not None}
        left = [path for path in paths_in(best ^ prices.keys()) if len(path) % 2 == 0]
        assert len(left) == step.opt - step.alg
        assert all(sum(prices.get(frozenset(edge), 0) for edge in pairwise(path)) >= 1 for path in left)
        assert step.opt <= ratio * step.alg
        blocked = [(u, v) for u, v, flips in referee.edges() if flips >= budget]
        for u, v in blocked:  # whichever path comes to lead through it
            assert prices[frozenset((u, referee.mate(u)))] + prices[frozenset((v, referee.mate(v)))] >= 1
        blocked_paths = sum(any(referee.type(*edge) >= budget for edge in pairwise(path)) for path in left)
        most_edges, most_paths = max(most_edges, len(blocked)), max(most_paths, blocked_paths)
    assert referee.opt == optimum(referee.edges())
    return most_edges, most_paths


@pytest.mark.parametrize(
    ("k", "q", "model"),
    [
        (2, "1", ARRIVAL),
        (4, "3/2", ARRIVAL),
        (5, "6/5", LIMITED),
        (6, "23/20", LIMITED),
        (8, "6/5", LIMITED),
        (6, None, ARRIVAL),
        (6, None, LIMITED),
        (9, None, LIMITED),
        (10, None, LIMITED),
        (16, None, LIMITED),
    ],
)
def test_the_three_steps_hold_while_edges_get_blocked(k, q, model):
    budget, blocked = k - k % 2, []
    for seed in range(10 if model == ARRIVAL else 3):
        algorithm, ages = Priced(q and Fraction(q)), Counter()
        if q:
            price = price_by_age(budget, Fraction(q), ages)
            ratio = Fraction(q) + 1 / (Fraction(q) ** (budget - 1) + 1)
        else:
            price, ratio = price_by_table(shipped_table(k), algorithm), shipped_table(k).ratio
        assert bounds.upper_bound("priced", k, model, q=q and Fraction(q)) == ratio
        referee = Referee(k, model, algorithm)
        events = wearing_events(referee, random.Random(seed), 20 + 5 * k)
        blocked.append(check_the_three_steps(referee, algorithm, events, price, ratio, budget, ages))
    assert any(edges and paths for edges, paths in blocked)


def test_every_unmatched_edge_has_an_owner():
    assert shipped_table(6).kind == "owner"
    algorithm = Priced()
    referee = Referee(6, LIMITED, algorithm)
    for event in wearing_events(referee, random.Random(0), 150):
        referee.play(event)
        for u, v, flips in referee.edges():
            if flips and flips % 2 == 0:
                highest, owned = zip(algorithm.prices.marks[u], algorithm.prices.marks[v], strict=True)
                assert min(highest) >= flips and max(owned) >= flips


@pytest.mark.parametrize("model", [ARRIVAL, LIMITED, FULL])
@pytest.mark.parametrize("q", [None, Fraction(1), Fraction(7, 5)])
def test_it_is_legal_on_dense_graphs_in_every_model(model, q):
    for k in 1, 2, 3, 6, 8, 30:
        referee = Referee(k, model, Priced(q))
        for event in random_events(referee, random.Random(k), 14, 2.5, 400):
            referee.play(event)
        bound = bounds.upper_bound("priced", k, model, q=q)
        assert bound is None if model == FULL else bound >= referee.worst_ratio
        assert referee.alg > 0


def test_a_cost_of_exactly_one_is_not_cheap():
    """In plain floats this blocked path 0,1,8,1,0 costs less than 1."""
    p = 1 / (2 * (1.2**7 + 1))
    assert p + p * 1.2**7 + p * 1.2**7 + p < 1
    prices, path = AgePrices(8, Fraction(6, 5)), ["left", "a", "b", "c", "d", "right"]
    for age in range(8):
        prices.advance(["b", "c"] if age == 0 else ["a", "b", "c", "d"], [])
    assert prices.cost(path, []) == 1 and not prices.is_cheap(path, [])
    prices.ages["b"] -= 1
    assert prices.is_cheap(path, [])


@pytest.mark.parametrize("k", [1000, 10**12])
@pytest.mark.parametrize("q", [None, Fraction(3)])
def test_a_huge_budget_costs_nothing(k, q):
    referee = Referee(k, LIMITED, Priced(q))
    for event in wearing_events(referee, random.Random(0), 40):
        referee.play(event)
    assert referee.worst_ratio == 1


def test_bad_parameters_are_refused(cli, tmp_path):
    table = SHIPPED / "prices-k06.json"
    (tmp_path / "false.json").write_text(table.read_text().replace(str(shipped_table(6).ratio), "7/5"))
    for spec, k, words in [
        ("priced:q=1/2", 6, "at least 1"),
        (f"priced:q=2,table={table}", 6, "not both"),
        (f"priced:table={table}", 4, "k = 6 or more"),
        (f"priced:table={tmp_path / 'false.json'}", 6, "above 2/5"),
        (f"priced:table={tmp_path / 'missing.json'}", 6, "cannot read"),
    ]:
        outcome = cli("play", "theorem3", "-k", k, "-a", spec)
        assert outcome.status == 2 and words in " ".join(outcome.err.split())
    with pytest.raises(InputError):
        Priced(float("nan"))
    assert cli("play", "theorem3", "-k", 8, "-a", f"priced:table={table}").status == 0
