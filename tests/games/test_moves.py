from collections import Counter
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from strings_game.errors import InputError
from strings_game.moves import extension, grouping
from strings_game.placement import find_move
from strings_game.strings import append, augment, canonical, check, merge, spell, split


def s(text):
    return tuple(map(int, text))


@st.composite
def strings(draw, most=4):
    inner = [2 * draw(st.integers(0, 2)) + i % 2 for i in range(1, 2 * draw(st.integers(1, most)))]
    return (0, *inner, 0)


def test_the_papers_example_step_by_step():
    move = find_move(s("01210"), [s("01010"), s("030")])
    assert [(name, list(map(spell, pieces))) for name, pieces in move.steps()] == [
        ("augment", ["12321"]),
        ("split", ["1", "3", "1"]),
        ("merge", ["101", "3"]),
        ("append", ["01010", "030"]),
    ]


def test_types_from_ten_on_are_unambiguous():
    assert spell((0, 1, 0)) != spell((0, 10)) and spell((0, 11, 0)) == "0(11)0"


def test_only_an_inner_unmatched_edge_can_be_split():
    assert split(s("12321"), 1) == (s("1"), s("321"))
    for position in 0, 2, 4, 5, -2:
        with pytest.raises(InputError):
            split(s("12321"), position)


@pytest.mark.parametrize("text", ["01", "1", "020", "0110", "01011", "01310"])
def test_malformed_strings_are_refused(text):
    with pytest.raises(InputError):
        check(s(text))


@pytest.mark.parametrize(
    ("string", "results", "reason"),
    [
        ("01210", ["01010"], "3 matched edges, but the results have 2"),
        ("01210", ["01010", "050"], "needs the piece 5"),
        ("01210", ["01230", "030"], "overlap"),
        ("010", ["01210", "0"], "no operation makes the string 0"),
    ],
)
def test_a_rule_without_a_move_says_why(string, results, reason):
    with pytest.raises(InputError, match=reason):
        find_move(s(string), list(map(s, results)))


def all_outcomes(string):
    """Brute force: every split, order, direction and grouping."""
    for cuts in product([False, True], repeat=len(string) // 2):
        pieces = [augment(string)]
        for i in reversed(range(len(cuts))):
            if cuts[i]:
                pieces[:1] = split(pieces[0], 2 * i + 1)
        for order, turns, joins in product(
            permutations(pieces),
            product([1, -1], repeat=len(pieces)),
            product([0, 1], repeat=len(pieces) - 1),
        ):
            groups = [[]]
            for piece, turn, joined in zip(order, turns, (1, *joins), strict=True):
                groups += [[]] * (not joined)
                groups[-1].append(piece[::turn])
            yield tuple(sorted(canonical(append(merge(*group))) for group in groups))


def test_find_move_finds_exactly_the_outcomes_of_brute_force():
    outcomes = {text: set(all_outcomes(s(text))) for text in ["01210", "01030", "03230", "01410", "01230"]}
    for text, results in product(outcomes, set().union(*outcomes.values())):
        if results in outcomes[text]:
            assert list(find_move(s(text), results).steps())[-1] == ("append", list(results))
        else:
            with pytest.raises(InputError):
                find_move(s(text), results)


@given(strings(), st.randoms(use_true_random=False))
def test_a_grouping_is_found_again_from_its_results(string, rng):
    labels = {position: rng.randrange(3) for position in range(0, len(string), 2)}
    groups = [group for label in (1, 2) if (group := [p for p in labels if labels[p] == label])]
    move = grouping(string, groups)
    again = find_move(string, move.results, retire=True)
    assert len(again.retired) == len(move.retired) == Counter(labels.values())[0]
    assert dict(again.steps()).get("append", []) == list(move.results)


@given(strings())
def test_an_extension_needs_no_departure(string):
    assert extension(string) == grouping(string, [range(0, len(string), 2)])
    assert extension(string).splits == extension(string).retired == ()
