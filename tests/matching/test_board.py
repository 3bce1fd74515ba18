import copy
import pickle
import random
import subprocess
import sys

import networkx as nx
import pytest
from matching.streams import parse, random_events

from adversary.algorithms.greedy import Greedy
from adversary.engine.mirror import Mirror
from adversary.engine.referee import Referee
from adversary.errors import AlgorithmError
from strings_game.models import FULL


def retype(board):
    for _, _, attributes in board.graph.edges(data=True):
        attributes["type"] = 0


MEDDLING = {
    "nothing": lambda board: None,
    "clear the graph": lambda board: board.graph.clear(),
    "clear its edges": lambda board: board.graph.clear_edges(),
    "add an edge": lambda board: board.graph.add_edge("x", 0),
    "remove vertices": lambda board: board.graph.remove_nodes_from([0, 1]),
    "reset types": retype,
    "add weights": lambda board: nx.set_edge_attributes(board.graph, 5, "weight"),
    "colour vertices": lambda board: nx.set_node_attributes(board.graph, "red", "colour"),
    "name and freeze": lambda board: setattr(nx.freeze(board.graph), "name", "mine"),
    "clear the matching": lambda board: board.matching.clear(),
    "add to the matching": lambda board: board.matching.add((0, "x")),
    "empty it edge by edge": lambda board: [board.matching.pop() for _ in range(len(board.matching))],
    "clear neighbours": lambda board: board.neighbors(0).clear(),
    "assign": lambda board: [setattr(board, n, 99) for n in ("k", "model", "graph", "matching", "mate")],
}


@pytest.mark.parametrize("meddle", MEDDLING.values(), ids=MEDDLING)
def test_each_event_shows_a_true_board(meddle):
    greedy = Greedy()

    def algorithm(board, event):
        if referee.events < 10:
            return greedy(board, event)
        truth = nx.Graph()
        truth.add_nodes_from(referee.vertices())
        truth.add_edges_from((u, v, {"type": t}) for u, v, t in referee.edges())
        assert nx.utils.graphs_equal(board.graph, truth) and not nx.is_frozen(board.graph)
        assert dict(board.graph.degree) == dict(truth.degree)
        assert (board.k, board.model) == (3, FULL)
        assert board.matching == {(v, u) for u, v, t in referee.edges() if t % 2}
        for u, v, t in referee.edges():
            assert ((u, v) in board.matching) == (board.mate(v) == u) == (t % 2 == 1)
            assert board.type(v, u) == t and u in board.neighbors(v)
        flips = greedy(board, event)
        if referee.events % 3:
            meddle(board)
        return flips

    referee = Referee(3, FULL, algorithm)
    for event in random_events(referee, random.Random(1), 9, 2.5, 80):
        referee.play(event)
    assert referee.flips > 15


def test_meddling_buys_no_budget():
    def cheat(board, event):
        board.k = 9
        retype(board)
        return [(0, 1)]

    referee = Referee(1, FULL, cheat)
    with pytest.raises(AlgorithmError, match="event 2 .*blocked"):
        for event in parse("0-1 2-3"):
            referee.play(event)


def test_reading_and_copying_the_graph_never_rebuilds_it(monkeypatch):
    rebuilds, rebuild = [], Mirror._rebuild
    monkeypatch.setattr(Mirror, "_rebuild", lambda self: rebuilds.append(rebuild(self)))

    def follow_networkx(board, event):
        graph = board.graph
        for twin in graph.copy(), copy.deepcopy(graph), pickle.loads(pickle.dumps(graph)), nx.Graph(graph):
            assert nx.utils.graphs_equal(twin, graph)
            twin.clear()
        return board.matching ^ nx.max_weight_matching(graph)

    referee = Referee(99, FULL, follow_networkx)
    for event in random_events(referee, random.Random(2), 8, 2.5, 40):
        step = referee.play(event)
        assert step.alg == step.opt
    assert len(rebuilds) == 1


def test_set_operations_ignore_the_direction_of_an_edge():
    boards, greedy = [], Greedy()
    referee = Referee(2, FULL, lambda board, event: boards.append(board) or greedy(board, event))
    for event in parse("0-1 2-3"):
        referee.play(event)
    matching, other = boards[0].matching, {(1, 0), (4, 5)}
    assert set(matching - other) == set(matching.difference(other)) == {(2, 3)}
    assert set(other - matching) == {(4, 5)}
    assert set(matching ^ other) == set(other ^ matching) == {(2, 3), (4, 5)}
    assert matching.symmetric_difference(other) == {(2, 3), (4, 5)}
    assert len(matching | other) == len(matching.union(other)) == 3
    assert len(matching & other) == len(matching.intersection(other)) == 1
    assert (0, None) not in matching and (9, None) not in matching and 0 not in matching
    assert repr(matching) == "{(0, 1), (2, 3)}"
    with pytest.raises(KeyError, match=r"no edge \(0, 2\)"):
        boards[0].type(0, 2)


def test_networkx_is_loaded_only_for_the_graph():
    script = """
import sys
from strings_game.models import FULL
from adversary.engine.events import Event
from adversary.engine.referee import Referee
Referee(2, FULL, lambda board, event: list(board.matching)).play(Event("arrive", 0, 1))
assert "networkx" not in sys.modules
Referee(2, FULL, lambda board, event: board.graph.edges).play(Event("arrive", 0, 1))
assert "networkx" in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_board_can_be_copied_and_pickled():
    boards, greedy = [], Greedy()
    referee = Referee(4, FULL, greedy)
    for event in random_events(referee, random.Random(3), 40, 3, 200):
        referee.play(event)
    boards += copy.deepcopy(referee.board), pickle.loads(pickle.dumps(referee.board))
    before = list(referee.edges())
    referee.play(*parse("100-101"))
    for board in boards:
        assert all(board.type(u, v) == t and (board.mate(u) == v) == t % 2 for u, v, t in before)
        assert board.mate(100) is None
