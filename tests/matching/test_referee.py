import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from matching.streams import arrive, depart, idle, parse

from adversary.algorithms.greedy import Greedy
from adversary.engine.events import Event, Step
from adversary.engine.referee import Referee
from adversary.errors import AlgorithmError, InputError
from strings_game.models import ARRIVAL, FULL, LIMITED


def before_reply(reply, k=4):
    """The path 0-1-2-3 is about to be completed, with 12 matched."""
    replies = iter([[(1, 2)], None, reply])
    referee = Referee(k, FULL, lambda board, event: next(replies))
    for event in parse("1-2 0-1"):
        referee.play(event)
    return referee


@pytest.mark.parametrize(
    ("reply", "rule"),
    [
        (7, "replied 7"),
        (False, "replied False"),
        ("", "replied ''"),
        ({2: 3}, "holds 2"),
        ([{2: 0, 3: 0}], "not a pair"),
        (np.array(3), "replied"),
        ((2, 3), "holds 2, which is not a pair"),
        ([None], "not a pair"),
        (["23"], "not a pair"),
        ([b"\2\3"], "not a pair"),
        ([(1, 2, 3)], "not a pair"),
        ([(1,)], "not a pair"),
        ([itertools.count()], "not a pair"),
        ([(True, 2)], "True is not a vertex"),
        ([(np.True_, 2)], "is not a vertex"),
        ([(2, 1.0)], "1.0 is not a vertex"),
        ([([1], 2)], "[1] is not a vertex"),
        ([(1, None)], "None is not a vertex"),
        ([("1", 2)], "there is no vertex '1'"),
        ([(1, 9)], "there is no vertex 9"),
        ([(8, 9)], "not in the graph"),
        ([(1, 10**5000)], "not in the graph"),
        ([(0, 3)], "(0, 3), which is not in the graph"),
        ([(1, 1)], "not in the graph"),
        ([(1, 2), (2, 1)], "twice"),
        (itertools.repeat((1, 2)), "twice"),
        ([(3, 2)], "vertex 2 would be matched to both 1 and 3"),
        ([(0, 1)], "vertex 1 would be matched to both 2 and 0"),
    ],
    ids=itertools.count(),
)
def test_an_illegal_reply_is_named_and_changes_nothing(reply, rule):
    referee = before_reply(reply)
    with pytest.raises(AlgorithmError) as caught:
        referee.play(arrive(2, 3))
    assert str(caught.value).startswith("event 3 (arrive 2 3): ") and rule in str(caught.value)
    assert list(referee.edges()) == [(1, 2, 1), (1, 0, 0), (2, 3, 0)]
    assert (referee.alg, referee.flips, referee.mate(1), referee.mate(3)) == (1, 1, 2, None)


def test_a_blocked_edge_cannot_be_flipped():
    with pytest.raises(AlgorithmError, match=r"\(1, 2\), which is blocked.* k = 1"):
        before_reply([(0, 1), (1, 2), (2, 3)], k=1).play(arrive(2, 3))


def test_two_new_edges_cannot_share_a_vertex():
    referee = Referee(2, ARRIVAL, lambda board, event: [(0, 1), (1, 2)] if event.v == 2 else [])
    referee.play(arrive(0, 1))
    with pytest.raises(AlgorithmError, match="not a matching"):
        referee.play(arrive(1, 2))


PATH = [(0, 1), (2, 3), (2, 1)]


@pytest.mark.parametrize(
    "reply",
    [PATH, tuple(PATH), set(PATH), iter(PATH), map(list, PATH), map(frozenset, PATH), np.array(PATH)],
    ids=itertools.count(),
)
def test_flips_count_together_in_any_container(reply):
    referee = before_reply(reply)
    step = referee.play(arrive(2, 3))
    assert sorted(map(sorted, step.flips)) == [[0, 1], [1, 2], [2, 3]]
    assert {type(v) for edge in step.flips for v in edge} == {int}
    assert (step.opt, step.alg, referee.type(2, 1), referee.flips) == (2, 2, 2, 4)


def test_the_algorithms_own_errors_pass_through():
    def crash(board, event):
        yield len(5)

    def give_up(board, event):
        raise AlgorithmError("timed out", "its traceback")

    with pytest.raises(TypeError):
        Referee(2, FULL, crash).play(arrive(0, 1))
    with pytest.raises(AlgorithmError, match=r"^event 1 \(arrive 'a' 1\): timed out$") as caught:
        Referee(2, FULL, give_up).play(arrive("a", 1))
    assert caught.value.details == "its traceback"


@pytest.mark.parametrize(
    ("model", "event", "rule"),
    [
        (FULL, arrive(1, 0), "already in the graph"),
        (FULL, arrive(5, 5), "two different vertices"),
        (FULL, arrive(True, 5), "whole number or a string"),
        (FULL, arrive(5, [6]), "whole number or a string"),
        (FULL, Event("leave", 0, 1), '"arrive" or "depart"'),
        (FULL, depart(0, 2), "not in the graph"),
        (FULL, depart(7, 8), "not in the graph"),
        (LIMITED, depart(1, 0), "matched edge may not depart"),
        (ARRIVAL, depart(1, 2), "no edge departs"),
    ],
)
def test_an_illegal_event_is_named_and_changes_nothing(model, event, rule):
    referee = Referee(2, model, Greedy())
    for legal in parse("0-1 1-2"):
        referee.play(legal)
    with pytest.raises(InputError, match=f"^event 3 .*{rule}"):
        referee.play(event)
    assert (referee.events, list(referee.vertices())) == (2, [0, 1, 2])
    assert list(referee.edges()) == [(0, 1, 1), (1, 2, 0)]


@pytest.mark.parametrize(("k", "model"), [(0, FULL), (2.0, FULL), (True, FULL), ("4", FULL), (2, "full")])
def test_bad_rules_are_refused(k, model):
    with pytest.raises(InputError):
        Referee(k, model, idle)


def test_counters_through_a_short_game():
    referee, seen = Referee(2, FULL, Greedy()), []
    referee.observers.append(seen.append)
    assert referee.worst_ratio == 1
    for event in parse("1-2 0-1 2-3 0-4 3-5"):
        referee.play(event)
    assert seen[0] == Step(arrive(1, 2), ((1, 2),), 1, 1)
    assert (referee.opt, referee.alg, referee.flips, referee.blocked) == (3, 2, 4, 1)
    for event in parse("2x1 1-2"):
        referee.play(event)
    assert (referee.opt, referee.alg, referee.blocked, referee.worst_ratio) == (3, 3, 2, Fraction(3, 2))
    assert referee.type(1, 2) == 1, "an edge that arrives again is fresh"
    assert referee.play(depart(1, 2))[2:] == (2, 2)
    assert (referee.mate(1), referee.neighbors(1), referee.events, len(seen)) == (None, [0], 8, 8)


def test_an_empty_matching_has_an_infinite_ratio():
    referee = Referee(1, FULL, idle)
    for event in parse("0-1 0x1"):
        referee.play(event)
    assert referee.worst_ratio == math.inf


def test_a_number_and_its_text_are_different_vertices():
    referee = Referee(1, FULL, Greedy())
    assert referee.play(arrive(np.int64(0), "0")).flips == ((0, "0"),)
    assert type(referee.mate("0")) is int
