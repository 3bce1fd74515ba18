"""Slow, plain ways to the same answers, for the tests of games."""

import json
import random

import networkx as nx


def optimum(graph):
    parts = (graph.subgraph(part) for part in nx.connected_components(graph))
    return sum(len(nx.max_weight_matching(nx.Graph(part), maxcardinality=True)) for part in parts)


def read_lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def replay_with_networkx(path, every_event=False):
    """Checks the rules of a saved game, and its OPT at the end or throughout. Returns OPT and ALG."""
    header, *lines = read_lines(path)
    graph = nx.Graph()
    for line in (line for line in lines if "event" in line):
        u, v = line["u"], line["v"]
        if line["event"] == "arrive":
            assert not graph.has_edge(u, v)
            graph.add_edge(u, v, type=0)
        else:
            assert header["model"] != "arrival"
            assert header["model"] == "full-departure" or graph[u][v]["type"] % 2 == 0
            graph.remove_edge(u, v)
        for a, b in line["flip"]:
            graph[a][b]["type"] += 1
            assert graph[a][b]["type"] <= header["k"]
        for end in {end for edge in line["flip"] for end in edge}:
            assert sum(data["type"] % 2 for data in graph[end].values()) <= 1
        if every_event:
            assert line["opt"] == optimum(graph)
    return optimum(graph), sum(t % 2 for _, _, t in graph.edges(data="type"))


def chaos(seed, mess):
    """An algorithm that shares no code with ours. Near each event it takes a maximum matching among the
    edges that can still move, and with probability `mess` an arbitrary one, putting the rest off."""
    rng = random.Random(seed)
    postponed = []

    def reply(board, event):
        graph, flips, seen = board.graph, [], set()
        for start in [event.u, event.v, *(postponed.pop() for _ in postponed[:] if rng.random() < 0.3)]:
            if start in seen:
                continue
            part = nx.node_connected_component(graph, start)
            seen |= part
            edges = list(graph.edges(part, data="type"))
            stuck = {end for u, v, t in edges if t == board.k and t % 2 for end in (u, v)}
            movable = [(u, v, t) for u, v, t in edges if t < board.k and u not in stuck and v not in stuck]
            messy = rng.random() < mess
            weighted = nx.Graph()
            weighted.add_weighted_edges_from(
                (u, v, rng.randint(-2, 4) if messy else 99 + t % 2) for u, v, t in movable
            )
            wanted = set(map(frozenset, nx.max_weight_matching(weighted)))
            flips += [(u, v) for u, v, t in movable if (frozenset((u, v)) in wanted) != t % 2]
            postponed.extend([start] * messy)
        return flips

    return reply


def crosser(seed, waits=lambda: False):
    """An algorithm that knows nothing of strings. It applies the longest unblocked augmenting path from a
    random free vertex, which crosses from string to string where it can, and then perhaps some more.
    It is blind to odd cycles, and does nothing while `waits()`."""
    rng = random.Random(seed)
    free = []

    def path_from(board, start):
        paths, seen, longest = [[start]], {start}, []
        for path in paths:
            for v in board.neighbors(path[-1]):
                if v in seen or board.type(path[-1], v) == board.k:
                    continue
                if (mate := board.mate(v)) is None:
                    longest = [*path, v]
                elif board.type(v, mate) < board.k:
                    seen |= {v, mate}
                    paths.append([*path, v, mate])
        return longest

    def reply(board, event):
        free.extend([event.u, event.v])
        flips, used, later = [], set(), []
        rng.shuffle(free)
        while free and not waits() and (not flips or rng.random() < 0.8):
            start = free.pop()
            path = path_from(board, start) if board.mate(start) is None else []
            if used.isdisjoint(path):
                flips += zip(path, path[1:], strict=False)
                used.update(path)
            else:
                later.append(start)
        free.extend(later)
        return flips

    return reply
