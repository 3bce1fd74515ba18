"""An algorithm as a class: adversary play theorem4 -a examples/thrifty.py:Thrifty

The class is made anew for each game, so it can keep state. Thrifty:income=3 gives it a parameter.
"""

import networkx as nx


class Thrifty:
    """Earns `income` flips with each event, and spends them on the shortest augmenting path nearby."""

    def __init__(self, income=2):
        self.income = income
        self.savings = 0

    def __call__(self, board, event):
        self.savings += self.income
        near = nx.ego_graph(board.graph, event.u, radius=15)
        best = nx.max_weight_matching(near, maxcardinality=True)
        difference = nx.Graph(board.matching ^ best)
        paths = [list(difference.subgraph(part).edges) for part in nx.connected_components(difference)]
        for path in sorted(paths, key=len):
            ends = [v for edge in path for v in edge if board.mate(v) is None]
            affordable = len(path) <= self.savings and all(board.type(u, v) < board.k for u, v in path)
            if len(ends) == 2 and affordable:
                self.savings -= len(path)
                return path
        return None
