"""The comb's three steps on real trees, and its bound against all kinds of algorithms."""

from collections import deque
from fractions import Fraction
from itertools import pairwise, product

import networkx as nx
import pytest
from second_routes import chaos, replay_with_networkx

import adversary
from adversary.algorithms import BUILTINS, open_algorithm
from adversary.constructions.comb import Comb, play_plan
from adversary.engine.dealer import Dealer
from adversary.engine.referee import Referee
from strings_game.comb_plan import CombPlan, comb_bound, played_plan
from strings_game.models import ARRIVAL
from strings_game.plan import BrokenInvariant

ALGORITHMS = [name for name in BUILTINS if name != "human"]


class Lazy:
    """Augments only when it is as many edges short as the phase has blocks, and then by a shortest path."""

    def __init__(self, plan, copies=1):
        self.phases, self.copies = plan.phases(), copies
        self.vertices, self.free = set(), set()

    def __call__(self, board, event):
        self.free |= {event.u, event.v} - self.vertices
        self.vertices |= {event.u, event.v}
        opt = len(self.vertices) // 2
        # At the last OPT of a phase it is still that phase's blocks that count.
        blocks = next(phase.blocks for phase in self.phases if opt <= self.copies * phase.last_opt)
        mates, flips = {}, set()
        while len(self.free) // 2 >= self.copies * blocks and (path := self.shortest(board, mates)):
            self.free -= {path[0], path[-1]}
            flips ^= set(map(frozenset, pairwise(path)))
            for u, v in zip(path[::2], path[1::2], strict=True):
                mates[u], mates[v] = v, u
        return [tuple(edge) for edge in flips]

    def shortest(self, board, mates):
        """The graph is a forest, so no alternating walk returns to a vertex."""
        paths = deque([v] for v in sorted(self.free))
        while paths:
            path = paths.popleft()
            for v in board.neighbors(path[-1]):
                if v in path[-2:] or board.type(path[-1], v) == board.k:
                    continue
                if v in self.free:
                    return [*path, v]
                mate = mates.get(v, board.mate(v))
                if board.type(v, mate) < board.k:
                    paths.append([*path, v, mate])
        return None


def dealer_for(k, algorithm):
    return Dealer(Referee(k, ARRIVAL, algorithm))


def graph_of(referee):
    return nx.Graph((u, v) for u, v, _ in referee.edges())


def matchings(edges):
    if not edges:
        yield []
        return
    first, *rest = edges
    yield from matchings(rest)
    for others in matchings([edge for edge in rest if not set(edge) & set(first)]):
        yield [first, *others]


@pytest.mark.parametrize(("width", "periods"), [(6, (6, 3)), (8, (8, 4)), (9, (3,)), (10, (5,)), (12, (4,))])
def test_step_1_for_every_matching(width, periods):
    """Each choice of complemented blocks, on teeth that an earlier phase has left. It is tight, too."""
    period = periods[-1]
    for states in product((0, 1), repeat=width // period):
        dealer = dealer_for(1, lambda board, event: None)
        comb = Comb(width, 1, dealer)
        dealer.send(comb.spine())
        for earlier in periods[:-1]:
            comb.cut(earlier)
            comb.complement(0)
        comb.cut(period)
        blocks = []
        for start, state in zip(comb.blocks(), states, strict=True):
            if state:
                comb.complement(start)
            edges = list(pairwise(range(start + 1, start + period)))
            blocks.append((set(edges), set(edges[state::2])))
        graph = graph_of(dealer.referee)
        assert nx.is_tree(graph) and 2 * len(nx.max_weight_matching(graph)) == len(graph)
        largest = [0] * (len(blocks) + 1)
        for matching in matchings([(u, v) for u, v, _ in dealer.referee.edges()]):
            wrong = sum(edges.intersection(matching) != wanted for edges, wanted in blocks)
            largest[wrong] = max(largest[wrong], len(matching))
        assert largest == [len(graph) // 2 - wrong for wrong in range(len(blocks) + 1)]


@pytest.mark.parametrize("k", [1, 2, 3, 4, 7, 22, 45])
def test_the_bound_on_every_built_in(tmp_path, k):
    for algorithm, copies in product(ALGORITHMS, (1, 3)):
        trace = tmp_path / "game.jsonl"
        result = adversary.play("comb", algorithm, k=k, copies=copies, seed=k, trace=trace)
        assert replay_with_networkx(trace) == (result.opt, result.alg)
        assert result.ratio >= result.bound == played_plan(k).bound
        assert result.opt - result.alg >= copies
        assert result.events <= copies * played_plan(k).max_events


@pytest.mark.parametrize("mess", [0, 0.02, 0.2])
def test_the_bound_on_algorithms_that_unmatch_and_shuffle(mess):
    for seed in range(6):
        result = adversary.play("comb", chaos(seed, mess), k=9 + seed, copies=1 + seed % 2)
        assert result.ratio >= result.bound


@pytest.mark.parametrize("seed", range(5))
def test_the_agreeing_blocks_are_followed_through_any_reply(seed):
    """The algorithm replies to each arrival, so also in mid-cut and mid-complement."""
    dealer = dealer_for(1000, chaos(seed, 0.3))
    comb, counts = Comb(12, 2, dealer), set()
    dealer.send(comb.spine())
    for period in 12, 6, 4, 3:
        comb.cut(period)
        for block in comb.blocks():
            comb.complement(block)
            held = set(dealer.referee.matching())
            agreeing = set()
            for start in comb.blocks():
                edges = list(pairwise(range(start + 1, start + period)))
                if held.intersection(edges) == set(edges[start <= block :: 2]):
                    agreeing.add(start)
            assert set(comb.agreeing) == agreeing
            counts.add(len(agreeing))
    assert len(counts) > 2


@pytest.mark.parametrize(("k", "copies"), [(30, 1), (30, 3), (50, 1), (90, 1)])
def test_a_lazy_algorithm_loses_in_a_late_phase(k, copies):
    plan = played_plan(k)
    result = adversary.play("comb", Lazy(plan, copies), k=k, copies=copies)
    assert result.ratio >= plan.bound
    assert result.opt > copies * plan.phases()[len(plan.periods) // 2].first_opt


@pytest.mark.parametrize(("k", "copies"), [(4, 1), (22, 2), (90, 1)])
def test_with_no_budget_a_lazy_algorithm_survives_and_pays_what_each_phase_takes(k, copies):
    plan = played_plan(k)
    dealer = dealer_for(10**6, Lazy(plan, copies))
    spent = []
    dealer.listeners.append(
        lambda note: spent.append(sum(t for u, v, t in dealer.referee.edges() if v < copies * plan.width))
    )
    with pytest.raises(BrokenInvariant, match="survived every phase"):
        play_plan(plan, copies, dealer)
    for phase, (before, after) in zip(plan.phases(), pairwise(spent), strict=True):
        assert after - before >= copies * phase.flips


@pytest.mark.parametrize("number", range(1, 5))
def test_giving_up_at_the_end_of_any_phase_leaves_almost_exactly_the_bound(number):
    plan = played_plan(22)
    phase, lazy = plan.phases()[number - 1], Lazy(plan)

    def quitter(board, event):
        return lazy(board, event) if referee.opt < phase.last_opt - 1 else None

    dealer = dealer_for(10**6, quitter)
    referee = dealer.referee
    assert f"in phase {number}," in play_plan(plan, 1, dealer)
    assert (referee.opt, referee.alg) == (phase.last_opt - 1, phase.last_opt - 1 - phase.blocks)


def test_a_plan_that_is_too_light_is_survived():
    plan = CombPlan(8, 12, (12, 6, 4, 3))
    with pytest.raises(BrokenInvariant):
        play_plan(plan, 1, dealer_for(22, Lazy(plan)))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_round_is_paid_in_flips_or_in_missing_edges(algorithm):
    """The count behind the randomized bound, on its fixed stream."""
    plan = played_plan(40)
    with open_algorithm(algorithm) as player:
        dealer = dealer_for(20, player)
        referee, comb = dealer.referee, Comb(plan.width, 1, dealer)
        dealer.send(comb.spine())
        due = 0
        for period, blocks, first_opt, last_opt, _ in plan.phases():
            comb.cut(period)
            for _ in range((last_opt - first_opt) // blocks):
                flips, short = comb.spine_flips, referee.opt - referee.alg
                for block in comb.blocks():
                    comb.complement(block)
                short += referee.opt - referee.alg
                assert comb.spine_flips - flips >= (period - 2) * (blocks - short)
                due += (period - 2) * blocks
            assert referee.opt <= last_opt
    assert due > 2 * 20 * plan.spine_edges


@pytest.mark.parametrize(("k", "algorithm", "least"), [(240, "greedy", 100), (1000, "priced", 300)])
def test_the_headline_games(cli, k, algorithm, least):
    result = cli("play", "comb", "-k", k, "-a", algorithm, "--json").json
    assert Fraction(result["ratio"]) >= Fraction(result["bound"]) >= Fraction(least, least - 1)


def test_epsilon_picks_the_spine():
    best, short = (adversary.play("comb", "amp", k=240, epsilon=epsilon) for epsilon in ("1e-9", "1/200"))
    assert best.bound == comb_bound(240) > short.bound >= comb_bound(240) - Fraction(1, 200)
    assert short.ratio >= short.bound


def test_a_trace_has_a_row_for_each_phase(cli, tmp_path):
    trace = tmp_path / "game.jsonl"
    for outcome in cli("play", "comb", "-k", 50, "--trace", trace), cli("show", trace):
        assert outcome.status == 0 and len(outcome.out.splitlines()) < 25
        assert "phase 2: 2 blocks of 10 edges" in outcome.out
