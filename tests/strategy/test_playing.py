from fractions import Fraction

import networkx as nx
import pytest
from strategy.support import TEXTS, all_states, budgets, edited, fault_in_play, one_game, written

from strings_game.errors import InputError
from strings_game.moves import Move, leftover_fault
from strings_game.placement import find_move
from strings_game.plan import BrokenInvariant
from strings_game.strategy import StrategyPlan, builtin_strategies
from strings_game.strings import augment


def theorem3(k, epsilon=Fraction(1, 10)):
    return StrategyPlan(next(each for each in builtin_strategies("theorem3") if each.admits(k)), k, epsilon)


@pytest.mark.parametrize("k", range(4, 23))
def test_theorem3_has_the_papers_ratios(k):
    sizes = [(opt, alg) for _, _, opt, alg, _ in one_game(theorem3(k), k)]
    assert sizes[k - 2] == (k, k - 1)
    assert (sizes[k - 1], sizes[-1]) == (
        ((k + 3, k), (k + 7, k + 4)) if k % 2 else ((k + 2, k), (k + 4, k + 2))
    )


@pytest.mark.parametrize("n", [1, 2, 9])
def test_theorem3_for_k_3_ends_after_n_rounds(n):
    *_, (position, _, opt, alg, _) = one_game(theorem3(3, Fraction(1, 2 * n + 2)), 0)
    assert (opt, alg, position.counters()["n"]) == (3 * n + 2, 2 * n + 2, n)


@pytest.mark.parametrize("name", TEXTS)
def test_no_choice_of_strings_escapes(name):
    strategy = edited(name)
    assert all(fault_in_play(strategy, k) is None for k in budgets(strategy, 3))


@pytest.mark.parametrize(
    ("name", "k", "epsilon"), [("theorem4", 4, 30), ("theorem5", 6, 30), ("theorem3-three", 3, 99)]
)
def test_max_events_is_close_above_the_longest_game(name, k, epsilon):
    plan = StrategyPlan(edited(name), k, Fraction(1, epsilon))
    longest = max(events for *_, events in all_states(plan))
    assert longest <= plan.max_events() <= 5 * longest


def test_a_fine_epsilon_stays_playable():
    assert StrategyPlan(edited("theorem4"), 4, Fraction(1, 10**5)).max_events() < 10**6


def test_a_game_without_end_is_refused():
    rules = ["0 -> extend", "010 -> extend", "01210 -> 010, retire"]
    plan = StrategyPlan(written({"y": ["0", "010", "01210"]}, {"rules": rules}), 4, Fraction(1))
    with pytest.raises(InputError, match="phase 1 might never end"):
        plan.max_events()


def test_epsilon_is_a_plain_difference():
    theorem5 = edited("theorem5")
    assert StrategyPlan(theorem5, 6, Fraction(1, 100)).target == Fraction(24, 19) - Fraction(1, 100)
    assert StrategyPlan(theorem5, 6, Fraction(1, 2)).target == Fraction(23, 19)
    with pytest.raises(InputError, match="epsilon above 0"):
        StrategyPlan(theorem5, 6, Fraction(0))


def test_a_string_may_come_reversed():
    position = StrategyPlan(edited("halving"), 8, Fraction(1, 2)).start()
    assert position.answer((0, 5, 4, 3, 0), 0) == position.answer((0, 3, 4, 5, 0), 0)


def test_a_copy_of_a_position_is_its_own():
    position = StrategyPlan(edited("theorem5"), 6, Fraction(1, 2)).start()
    other = position.copy()
    for string in ((0,), (0, 1, 0), (0, 1, 2, 1, 0)):
        other.commit(other.answer(string, 0).move)
    assert position.counters() == {"x": 0, "a[1]": 1, "v": 0}
    assert other.counters() == {"x": 1, "a[2]": 1, "v": 0}


def test_a_broken_invariant_is_named():
    plan = StrategyPlan(edited("theorem4", ("2*x + y = z + 1", "x + y = z + 1")), 4, Fraction(1, 100))
    with pytest.raises(BrokenInvariant, match="phase 1 breaks Inv 1.* after 01210 -> 01010, 030, with x = 1"):
        list(one_game(plan, 0))


def test_the_move_with_one_departure_is_preferred():
    string = (0, 3, 0, 1, 0, 1, 0)
    assert len(find_move(string, [(0, 1, 2, 1, 0)], retire=True).splits) == 1


def test_another_placement_is_found_if_the_first_leaves_an_edge_of_use():
    string, results = (0, 1, 0, 3, 0), [(0, 1, 0)] * 2
    assert leftover_fault(find_move(string, results, retire=True), 4)
    assert leftover_fault(find_move(string, results, retire=True, arrival_k=4), 4) is None


@pytest.mark.parametrize(
    "string", [(0, 1, 2, 3, 2, 1, 0), (0, 1, 0, 3, 0, 1, 2, 1, 0), (0, 1, 2, 1, 2, 3, 0)]
)
@pytest.mark.parametrize("k", [4, 5])
def test_the_condition_on_edges_left_behind_matches_the_graph(string, k):
    """With pendants on two matched edges, it fails just if an unblocked augmenting path joins the two."""
    types = augment(string)
    for left in range(0, len(types), 2):
        for right in range(left + 2, len(types), 2):
            graph = nx.Graph([(p, p + 1) for p, t in enumerate(types) if t < k])
            graph.add_edges_from([("left", left), ("right", right + 1)])
            results = ((0, types[left], 0), (0, types[right], 0))
            move = Move(string, (((left, left),), ((right, right),)), results)
            assert bool(leftover_fault(move, k)) == nx.has_path(graph, "left", "right")
