"""Seeded games, and second routes to what the matching code computes."""

import networkx as nx

from adversary.engine.events import Event
from strings_game.models import ARRIVAL, FULL


def idle(board, event):
    return None


def arrive(u, v):
    return Event("arrive", u, v)


def depart(u, v):
    return Event("depart", u, v)


def parse(text):
    """`0-1 0x1` is the arrival and the departure of the edge 01."""
    return [(arrive if "-" in w else depart)(*map(int, w.replace("x", "-").split("-"))) for w in text.split()]


def random_events(referee, rng, vertices, degree, count):
    """Legal events that hold the average degree near `degree`. Each must be played before the next."""
    for _ in range(count):
        edges = list(referee.edges())
        movable = [(u, v) for u, v, t in edges if referee.model == FULL or t % 2 == 0]
        if (
            referee.model != ARRIVAL
            and movable
            and 2 * len(edges) > degree * vertices * rng.uniform(0.7, 1.3)
        ):
            yield depart(*rng.sample(rng.choice(movable), 2))
        elif not referee.has_edge(*(edge := rng.sample(range(vertices), 2))):
            yield arrive(*edge)


def budget_burner(referee, rng, count):
    """Legal events that lengthen what was just augmented, so that types climb and edges get blocked."""
    steps = []
    referee.observers.append(lambda step: step.flips and steps.append(step))
    fresh = 0
    for _ in range(count):
        edges, move = list(referee.edges()), rng.random()
        movable = [(u, v) for u, v, t in edges if referee.model == FULL or t % 2 == 0]
        if move < 0.1 or not steps:
            yield arrive(fresh, fresh + 1)
            fresh += 2
        elif move < 0.6:
            touched = [v for edge in steps[-1].flips for v in edge]
            ends = [v for v in touched if touched.count(v) == 1][:2]
            for v in rng.choice(edges)[:2] if edges and move < 0.25 else ends:
                yield arrive(v, fresh)
                fresh += 1
        elif move < 0.8 and movable and referee.model != ARRIVAL:
            yield depart(*rng.choice(movable))
        elif not referee.has_edge(*(edge := rng.sample(range(fresh), 2))):
            yield arrive(*edge)


def optimum(edges):
    return len(nx.max_weight_matching(nx.Graph([edge[:2] for edge in edges]), maxcardinality=True))


def tutte_berge(matching):
    """The upper bound on any matching that the odd vertices prove, counted from the edges alone."""
    odd = {v for v, label in enumerate(matching.label) if label < 0}
    unseen = set(range(len(matching.label))) - odd
    bound = len(odd)
    while unseen:
        component = [unseen.pop()]
        for v in component:
            for w in matching.neighbors(v):
                if w in unseen:
                    unseen.remove(w)
                    component.append(w)
        bound += len(component) // 2
    return bound
