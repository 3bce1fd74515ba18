"""Which parts of a graph to draw: equal components once, and no more than a page holds."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from adversary.engine.events import Vertex

MAX_EDGES = 600
MAX_COMPONENTS = 100
FEW_COMPONENTS = 6  # up to here, equal components are all drawn
MAX_COMPARED = 12  # vertices of a component with cycles that is still tested for isomorphism

TypedEdge = tuple[Vertex, Vertex, int]
Graph = dict[Vertex, dict[Vertex, int]]  # each vertex's neighbours, with the type of the edge


class Part(NamedTuple):
    """A component, how often it occurs, and its vertices that have edges which are not drawn."""

    graph: Graph
    copies: int = 1
    cut: frozenset[Vertex] = frozenset()


def edges_of(graph: Graph) -> Iterator[TypedEdge]:
    done = set()
    for u, neighbors in graph.items():
        done.add(u)
        yield from ((u, v, t) for v, t in neighbors.items() if v not in done)


def edge_count(graph: Graph) -> int:
    return sum(map(len, graph.values())) // 2


def is_tree(graph: Graph) -> bool:
    return edge_count(graph) == len(graph) - 1


def search(graph: Graph, root: Vertex) -> dict[Vertex, Vertex]:
    """Each vertex's parent, in breadth-first order. The root is its own."""
    parents, queue = {root: root}, [root]
    for u in queue:
        for v in graph[u]:
            if v not in parents:
                parents[v] = u
                queue.append(v)
    return parents


def longest_path(tree: Graph) -> list[Vertex]:
    """A longest path, in the direction whose types are lexicographically smaller."""
    parents = search(tree, next(reversed(search(tree, next(iter(tree))))))
    path = [next(reversed(parents))]
    while parents[path[-1]] != path[-1]:
        path.append(parents[path[-1]])
    types = [tree[u][v] for u, v in zip(path, path[1:], strict=False)]
    return path if types < types[::-1] else path[::-1]


def choose(edges: Sequence[TypedEdge], merge: bool = True) -> list[Part]:
    """The parts to draw, the most telling first if not all fit: those that stand for the most edges."""
    components = _components(edges)
    if merge and len(components) > FEW_COMPONENTS:
        parts = _classes(components)
    else:
        parts = [Part(component) for component in components]
    chosen, room = [], MAX_EDGES
    for part in sorted(parts, key=lambda part: -part.copies * edge_count(part.graph))[:MAX_COMPONENTS]:
        if edge_count(part.graph) > room:
            if room < MAX_EDGES // 2:
                continue
            part = _trimmed(part, room // 2)
        chosen.append(part)
        room -= edge_count(part.graph)
    return sorted(chosen, key=lambda part: (-edge_count(part.graph), -part.copies))


def _components(edges: Sequence[TypedEdge]) -> list[Graph]:
    graph: Graph = defaultdict(dict)
    for u, v, t in edges:
        graph[u][v] = graph[v][u] = t
    components = []
    for root in list(graph):
        if root in graph:
            components.append({v: graph.pop(v) for v in search(graph, root)})
    return components


def _classes(components: Sequence[Graph]) -> list[Part]:
    """One part for each class of components that are isomorphic, types included."""
    codes: dict[Hashable, int] = {}
    similar: dict[Hashable, list[Part]] = defaultdict(list)
    for graph in components:
        tree = is_tree(graph)
        parts = similar[_tree_code(graph, codes) if tree else _type_profile(graph)]
        for index, part in enumerate(parts):
            if tree or (len(graph) <= MAX_COMPARED and _isomorphic(graph, part.graph)):
                parts[index] = part._replace(copies=part.copies + 1)
                break
        else:
            parts.append(Part(graph))
    return [part for parts in similar.values() for part in parts]


def _tree_code(tree: Graph, codes: dict[Hashable, int]) -> frozenset[int]:
    """Aho, Hopcroft and Ullman's canonical form, taken from each centre. `codes` numbers the subtrees."""
    path = longest_path(tree)
    forms = set()
    for root in {path[len(path) // 2], path[(len(path) - 1) // 2]}:
        code: dict[Vertex, int] = {}
        for u in reversed(search(tree, root)):
            children = tuple(sorted((t, code[v]) for v, t in tree[u].items() if v in code))
            code[u] = codes.setdefault(children, len(codes))
        forms.add(code[root])
    return frozenset(forms)


def _type_profile(graph: Graph) -> Hashable:
    return tuple(sorted(tuple(sorted(neighbors.values())) for neighbors in graph.values()))


def _isomorphic(first: Graph, second: Graph) -> bool:
    import networkx as nx

    graphs = (nx.Graph((u, v, {"type": t}) for u, v, t in edges_of(graph)) for graph in (first, second))
    return bool(nx.is_isomorphic(*graphs, edge_match=dict.__eq__))


def _trimmed(part: Part, room: int) -> Part:
    """The vertices nearest to the oldest one, as many as have `room` edges among them."""
    kept: Graph = {}
    for u in part.graph:
        neighbors = {v: t for v, t in part.graph[u].items() if v in kept}
        room -= len(neighbors)
        if room < 0:
            break
        kept[u] = neighbors
        for v, t in neighbors.items():
            kept[v][u] = t
    return Part(kept, part.copies, frozenset(v for v in kept if len(kept[v]) < len(part.graph[v])))
