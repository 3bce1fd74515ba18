"""The constructions force their bounds, whatever the algorithm does."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from second_routes import chaos, read_lines, replay_with_networkx

import adversary
from adversary.algorithms import BUILTINS
from adversary.algorithms.greedy import Greedy
from adversary.constructions import prepare
from adversary.engine.dealer import Dealer
from adversary.engine.realizer import Disagreement, Realizer
from adversary.engine.referee import Referee
from strings_game.models import LIMITED
from strings_game.strategy import StrategyPlan, builtin_strategies
from strings_game.strings import START, canonical, is_blocked, matched

ALGORITHMS = [name for name in BUILTINS if name != "human"]
THEOREMS = [
    ("theorem3", 1, Fraction(2)),
    ("theorem3", 2, Fraction(3, 2)),
    *(("theorem3", k, Fraction(k, k - 1)) for k in range(3, 23)),
    ("theorem4", 4, Fraction(10, 7)),
    *(("theorem5", k, Fraction(k * k - 3 * k + 6, k * k - 4 * k + 7)) for k in range(6, 23, 2)),
]


def forces(tmp_path, construction, algorithm, k, bound, epsilon, every_event=False, **options):
    trace = tmp_path / "game.jsonl"
    result = adversary.play(construction, algorithm, k=k, epsilon=epsilon, trace=trace, **options)
    opt, alg = replay_with_networkx(trace, every_event)
    assert (result.opt, result.alg, result.bound) == (opt, alg, bound)
    assert opt >= (bound - epsilon) * alg and opt > 0
    lines = read_lines(trace)
    assert all(line["opt"] >= result.target * line["alg"] for line in lines if line.get("note") == "played")
    return lines


@pytest.mark.parametrize(("construction", "k", "bound"), THEOREMS, ids=str)
def test_theorems_3_to_5_on_every_built_in(tmp_path, construction, k, bound):
    for algorithm in ALGORITHMS:
        forces(tmp_path, construction, algorithm, k, bound, Fraction(1, 500), seed=k)


@given(
    st.sampled_from(THEOREMS), st.integers(0, 10**6), st.sampled_from([0, 0.03, 0.1, 0.3]), st.integers(1, 3)
)
@settings(max_examples=80)
def test_theorems_3_to_5_on_random_legal_algorithms(tmp_path_factory, theorem, seed, mess, copies):
    construction, k, bound = theorem
    forces(
        tmp_path_factory.mktemp("game"),
        construction,
        chaos(seed, mess),
        k,
        bound,
        Fraction(1, 100),
        copies=copies,
    )


@pytest.mark.parametrize("seed", range(12))
def test_theorem_4_with_opt_confirmed_after_every_event(tmp_path, seed):
    forces(tmp_path, "theorem4", chaos(seed, 0.05), 4, Fraction(10, 7), Fraction(1, 20), every_event=True)


@pytest.mark.parametrize("k", range(1, 23))
def test_records_force_their_ratio(tmp_path, k):
    from strings_game.records import record_ratio

    for algorithm in "greedy", "spiteful", "random", "hybrid":
        forces(tmp_path, "record", algorithm, k, record_ratio(k), Fraction(1, 16), seed=k)
    default = prepare("record", "greedy", k=k)
    assert default.target >= 1 + (record_ratio(k) - 1) * Fraction(9, 10) and default.max_events < 120_000
    assert k > 14 or adversary.play("record", k=k).ratio >= default.target


def test_spiteful_leaves_moves_pending_until_a_later_phase(tmp_path):
    late = 0
    for seed in range(12):
        lines = forces(tmp_path, "theorem5", "spiteful", 10, Fraction(76, 67), Fraction(1, 2000), seed=seed)
        waiting = 0
        for line in lines:
            waiting += line.get("note") == "pending"
            if line.get("phase") == "2":
                late += waiting > 0
                break
    assert late > 0


def test_an_algorithm_that_grabs_the_next_edge_to_depart_stalls_the_move(tmp_path):
    greedy = Greedy()

    def grabber(board, event):
        if event.kind == "arrive":
            return greedy(board, event)
        # What is left of 12321 is 321: take its 2.
        inner = next(end for end in event[1:] if board.type(end, board.mate(end)) == 3)
        b = board.mate(inner)
        c = next(v for v in board.neighbors(b) if v != inner)
        return [(inner, b), (b, c), (c, board.mate(c))]

    lines = forces(tmp_path, "theorem4", grabber, 4, Fraction(10, 7), Fraction(1, 20))
    assert [line["event"] for line in lines if "event" in line] == ["arrive"] * 5 + ["depart"]
    assert lines[-2] == {"note": "pending", "copy": 0, "string": [0, 1, 2, 1, 0], "done": 1, "needed": 2}


def worst_stop(plan):
    """The least ratio over all choices of string and all stops, with moves left pending at will."""
    least, stack, seen = None, [(plan.start(), ((START, 0, None),), 1, 0)], set()
    while stack:
        position, live, opt, alg = stack.pop()
        key = (position.phase, tuple(position.counters().items()), live, opt, alg)
        if key in seen:
            continue
        seen.add(key)
        assert len(seen) < 200_000
        if alg:
            least = min(least or Fraction(opt, alg), Fraction(opt, alg))
        for i, (string, memo, fixed) in enumerate(live):
            if i and live[i - 1] == live[i]:
                continue
            answer = fixed or position.answer(string, memo)
            rest = live[:i] + live[i + 1 :]
            if not fixed and len(answer.move.splits) > 1:
                stack.append((position, tuple(sorted((*rest, (string, memo, answer)), key=repr)), opt, alg))
            after = position.copy()
            after.commit(answer.move)
            results = answer.move.results
            new = [
                (canonical(s), m, None)
                for s, m in zip(results, answer.memos, strict=True)
                if not is_blocked(s, plan.k)
            ]
            gain = sum(map(matched, results)) + len(answer.move.retired) - matched(string)
            following = tuple(sorted((*rest, *new), key=repr))
            stack.append((after, following, opt + gain + len(results) - 1, alg + gain))
    return least, len(seen)


@pytest.mark.parametrize("epsilon", [Fraction(1, 10), Fraction(1, 60)], ids=str)
def test_no_choice_of_strings_escapes_theorem_4(epsilon):
    least, states = worst_stop(StrategyPlan(builtin_strategies("theorem4")[0], 4, epsilon))
    assert Fraction(10, 7) - epsilon <= least < Fraction(10, 7)
    assert states > 100


def test_the_realizer_notices_a_graph_that_differs_from_the_strings():
    dealer = Dealer(Referee(4, LIMITED, Greedy()))
    dealer.referee.play(adversary.Event("arrive", "not", "ours"))
    with pytest.raises(Disagreement, match="OPT is 3 in the graph and 2 on the strings"):
        Realizer(StrategyPlan(builtin_strategies("theorem4")[0], 4, Fraction(1, 10)), 1, dealer).play()


@pytest.mark.parametrize(("k", "opt", "alg"), [(4, 8, 6), (10, 14, 12), (5, 12, 9), (9, 16, 13)])
def test_theorem_3_ends_as_in_the_paper(k, opt, alg):
    result = adversary.play("theorem3", k=k)
    assert (result.opt, result.alg, result.model) == (opt, alg, "arrival")


def test_copies_multiply_the_game():
    one, many = adversary.play("theorem4"), adversary.play("theorem4", copies=7)
    assert (many.opt, many.alg, many.events) == (7 * one.opt, 7 * one.alg, 7 * one.events)
