"""Pool certificates force their ratio on real graphs, against algorithms that wait, shuffle and grab."""

import json
import random
from fractions import Fraction

import pytest
from second_routes import chaos, replay_with_networkx

import adversary
from adversary.algorithms import BUILTINS
from adversary.constructions import CONSTRUCTIONS
from adversary.errors import InputError
from proofs import pool
from strings_game.pool_search.driver import search_pool
from strings_game.pool_search.exact import certificate_text
from strings_game.records import pooled_paths, pooled_ratio, record_ratio

ALGORITHMS = [name for name in BUILTINS if name != "human"]


class Picky:
    """Augments the kinds of string that it likes at once, and the others only to stay below a ratio.

    Then it takes one, or all at once. It needs each component to be a path.
    """

    def __init__(self, seed, ratio):
        self.chance, self.ratio = random.Random(seed), ratio
        self.likes, self.waiting, self.size, self.vertices = {}, {}, 0, set()

    def __call__(self, board, event):
        self.vertices |= {event.u, event.v}
        paths = []
        if event.kind == "arrive" and (path := self.string_through(board, event.u)):
            types = tuple(board.type(u, v) for u, v in path)
            if self.likes.setdefault(types, self.chance.random() < 0.6):
                paths.append(path)
            else:
                self.waiting[path[0]] = path
        at_once = self.chance.random() < 0.1
        while self.waiting and len(self.vertices) // 2 >= self.ratio * (self.size + len(paths)):
            for _ in range(len(self.waiting) if at_once else 1):
                paths.append(self.waiting.pop(self.chance.choice(list(self.waiting))))
        self.size += len(paths)
        return [edge for path in paths for edge in path]

    def string_through(self, board, end):
        if board.mate(end) is not None:
            return None
        path, previous = [], None
        while following := [v for v in board.neighbors(end) if v != previous]:
            path.append((end, following[0]))
            previous, end = path[-1]
        is_open = board.mate(end) is None and all(board.type(u, v) < board.k for u, v in path)
        return path if is_open else None


@pytest.mark.parametrize("k", pooled_paths())
def test_each_pooled_record_forces_more_than_the_plain_one(k):
    epsilon = (pooled_ratio(k) - record_ratio(k)) / 2
    for algorithm in ALGORITHMS if k <= 5 else ["greedy", "priced"]:
        result = adversary.play("record-pooled", algorithm, k=k, epsilon=epsilon, copies=20, seed=k)
        assert result.ratio >= pooled_ratio(k) - epsilon > record_ratio(k) and result.opt >= 20


@pytest.mark.parametrize("k, games", [(4, 10), (5, 3)])
def test_an_algorithm_that_augments_as_late_as_it_can_does_not_escape(k, games):
    target = pooled_ratio(k) - Fraction(1, 100)
    for seed in range(games):
        result = adversary.play(
            "record-pooled", Picky(seed, target), k=k, epsilon="1/100", max_events=200_000
        )
        assert result.ratio >= target and result.opt > 10


@pytest.mark.parametrize("mess", [0, 0.02, 0.1])
def test_networkx_confirms_games_against_a_messy_algorithm(tmp_path, mess):
    for seed in range(3):
        adversary.play("record-pooled", chaos(seed, mess), epsilon="1/100", trace=tmp_path / "game.jsonl")
        opt, alg = replay_with_networkx(tmp_path / "game.jsonl")
        assert opt >= (Fraction(13, 9) - Fraction(1, 100)) * alg


def test_a_disturbed_split_waits_and_is_finished_later():
    """After the first departure from 12321 the algorithm takes the edge that is to depart next."""
    greedy, held, departed = chaos(0, 0), [], set()

    def grabber(board, event):
        if event.kind == "depart":
            departed.add(frozenset((event.u, event.v)))
            for end in event.u, event.v:
                mate = board.mate(end)
                if not held and mate is not None and board.type(end, mate) == 3:
                    [other] = set(board.neighbors(mate)) - {end}
                    held.extend([(end, mate), (mate, other), (other, board.mate(other))])
                    return held
        flips = greedy(board, event)
        if held and frozenset(held[1]) not in departed and board.type(*held[1]) == 3:
            return flips + held
        return flips

    result = adversary.play("record-pooled", grabber, k=5, copies=30, epsilon="1/100")
    assert frozenset(held[1]) in departed and result.ratio >= Fraction(13, 9) - Fraction(1, 100)


def test_the_registry_names_the_shipped_budgets():
    assert CONSTRUCTIONS["record-pooled"].budgets == "k = " + ", ".join(map(str, pooled_paths()))


def test_play_refuses_what_it_cannot_promise(tmp_path):
    false = tmp_path / "false.json"
    false.write_text(json.dumps(json.loads(pooled_paths()[4].read_text()) | {"ratio": "3/2"}))
    for construction, options, reason in [
        (false, {}, "not a valid pool certificate: rule 'B'"),
        (pooled_paths()[4], {"k": 5}, "for k = 4, not k = 5"),
        ("record-pooled", {"k": 3}, "shipped for k = 4, 5"),
        ("record-pooled", {"model": "arrival"}, "needs the limited-departure model"),
        ("record-pooled", {"max_events": 100}, "limit of 100 events"),
        ("record-pooled", {"copies": 10**12, "max_events": 500}, "limit of 500 events"),
    ]:
        with pytest.raises(InputError, match=reason):
            adversary.play(construction, **options)


@pytest.mark.parametrize("k, ratio", [(4, "36/25"), (5, "36/25"), (6, "11/8")])
def test_the_search_finds_certificates_above_the_records(k, ratio):
    certificate = pool.read(json.loads(certificate_text(search_pool(k, ratio))))
    pool.verify(certificate)
    assert (certificate.k, certificate.ratio) == (k, Fraction(ratio)) and certificate.ratio > record_ratio(k)


def test_the_search_finds_nothing_above_greedys_ratio():
    assert search_pool(4, "151/100", rounds=5) is None
