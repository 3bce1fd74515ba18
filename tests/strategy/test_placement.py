"""The search for a move against trying every layout."""

import random
from itertools import product

import pytest

from strings_game.errors import InputError
from strings_game.moves import Move, leftover_fault, positions
from strings_game.placement import find_move
from strings_game.strings import append, augment, bare, canonical, playable, with_walls


def pieces_of(result):
    text = "".join(map(str, bare(result)))
    return [tuple(map(int, piece)) for piece in text.strip("0").split("0")]


def every_move(string, results):
    """Each result in both directions, and each piece at every place."""
    types, usable = augment(string), playable(string)
    for stored in product(*({result, result[::-1]} for result in results)):
        places = [
            [place for place in product(usable, usable) if tuple(types[p] for p in positions(place)) == piece]
            for result in stored
            for piece in pieces_of(result)
        ]
        for chosen in product(*places):
            used = [p for place in chosen for p in positions(place)]
            if len(used) == len(set(used)):
                laid = iter(chosen)
                paths = tuple(tuple(next(laid) for _ in pieces_of(result)) for result in stored)
                yield Move(string, paths, stored)


def random_rule(rng):
    inner = [2 * rng.randint(0, 1) + place % 2 for place in range(1, 2 * rng.randint(2, 5))]
    string, results = (0, *inner, 0), []
    types = augment(string)
    for _ in range(rng.randint(1, 3)):
        merged = ()
        for _ in range(rng.choice([1, 1, 2])):
            start = rng.randrange(0, len(types), 2)
            merged += (0, *types[start : start + rng.choice([1, 1, 3])][:: rng.choice([1, -1])])
        results.append(with_walls(append(merged[1:]), rng.random() < 0.4, rng.random() < 0.4))
    return with_walls(string, rng.random() < 0.15, rng.random() < 0.15), results


def rises(move):
    flat = ([p for piece in path for p in positions(piece)] for path in move.paths)
    return all(each == sorted(each) for each in flat)


@pytest.mark.parametrize(("k", "in_order"), [(None, False), (None, True), (4, False), (4, True), (9, False)])
def test_a_move_is_found_just_if_there_is_one(k, in_order):
    rng, found = random.Random(f"{k}{in_order}"), 0
    for _ in range(150):
        string, results = random_rule(rng)
        moves = [
            move
            for move in every_move(string, results)
            if (k is None or leftover_fault(move, k) is None) and (rises(move) or not in_order)
        ]
        try:
            move = find_move(string, results, retire=True, arrival_k=k, in_order=in_order)
        except InputError:
            assert not moves, (string, results)
            continue
        found += 1
        assert move in moves
        assert list(map(canonical, move.results)) == list(map(canonical, results))
        if k is None and string == bare(string) and len(move.splits) >= 2:
            assert all(len(other.splits) >= 2 for other in moves)
    assert 15 < found < 135


def test_many_pieces_need_no_long_search():
    hill = (*range(62), *range(60, -1, -1))
    singles = [(0, t, 0) for t in range(61, 0, -2)] * 2
    assert len(find_move(hill, singles).paths) == 62
    comb = (0, *(1, 0) * 2000)
    assert len(find_move(comb, [(*comb, 1, 0)]).paths[0]) == 2001
