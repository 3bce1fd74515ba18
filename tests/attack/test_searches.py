"""Each part of the attack alone, in this process, on the weaknesses that are its job."""

from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from adversary.attacks.bench import Allowance, Bench, Faulted, Subject
from adversary.attacks.catalogue import Catalogue
from adversary.attacks.small_graphs import Climber, streams
from adversary.attacks.tailor import Tailor
from adversary.attacks.worker import Overdue
from proofs.bounds import chain_witness, upper_bound
from strings_game.models import ARRIVAL, LIMITED

PLANTED = Path(__file__).with_name("planted.py")


def best(part, algorithm, k, work, model=LIMITED, length=120):
    spec = f"{PLANTED}:{algorithm}" if algorithm[0].isupper() else algorithm
    bench = Bench(Subject(spec, k, model, 0, 0), Allowance(work, length=length))
    with suppress(Overdue, Faulted):
        part.run(bench)
    return bench.leaders.strict


def test_the_shortest_streams_are_all_there():
    # After 0-1 come 0-2, 1-2 and 2-3. The next edge may have one new vertex, or two.
    assert len(list(streams(2, departures=False))) == 3
    assert len(list(streams(3, departures=False))) == 2 * (6 - 2 + 1) + (10 - 2 + 1)
    assert len(list(streams(3, departures=True))) == 2 * (6 + 1) + (10 + 1) + (3 + 1)


def test_the_constructions_are_tried_over_their_parameters():
    assert best(Catalogue(), "l-greedy", 14, 2000).ratio >= Fraction(21, 16)
    assert best(Catalogue(), "l-greedy:L=5", 14, 12_000, ARRIVAL).ratio >= Fraction(*chain_witness(14, 5))


@pytest.mark.parametrize(
    ("algorithm", "k", "at_least"),
    [
        ("greedy", 8, "3/2"),
        ("l-greedy", 10, "1.334"),
        ("amp", 4, "1.85"),
        ("GivesUpBesideABlockedEdge", 12, "4"),
        ("SparesOldEdges", 8, "1.8"),
        ("RefusesOneString", 16, "1.7"),
        ("RefusesAJump", 16, "1.7"),
    ],
)
def test_the_tailor_learns_what_is_refused(algorithm, k, at_least):
    found = best(Tailor(k, True, Random(0)), algorithm, k, 12_000, length=250)
    assert found.ratio >= Fraction(at_least)


def test_the_tailor_comes_upon_a_crash_on_one_pattern():
    assert (
        "this cannot happen" in best(Tailor(8, True, Random(0)), "CrashesOnAPattern", 8, 20_000).fault.details
    )


@pytest.mark.parametrize(
    "algorithm", ["AvoidsHubs", "DistrustsReturningEdges", "SkipsEverySecondEvent", "TiresOfDepartures"]
)
def test_random_graphs_find_what_no_string_shows(algorithm):
    assert best(Climber(Random(0), [], Fraction(3, 2)), algorithm, 8, 8000).ratio > Fraction(7, 4)


@pytest.mark.parametrize("k", [4, 7])
@pytest.mark.parametrize("name", ["greedy", "l-greedy", "amp", "priced"])
def test_no_built_in_passes_its_bound(name, k):
    for part in Tailor(k, True, Random(0)), Climber(Random(0), [], 2):
        assert best(part, name, k, 3000).ratio <= upper_bound(name, k, LIMITED)
