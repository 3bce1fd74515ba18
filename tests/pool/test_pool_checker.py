"""The checker accepts the shipped pool certificates, and rejects a false claim of each kind."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest

import adversary
from adversary.errors import InputError
from proofs import pool
from proofs.bounds import best_upper_bound
from proofs.certificate import Invalid, Unreadable
from strings_game.models import LIMITED
from strings_game.pool_search.prices import Catalogue, Prices
from strings_game.records import pooled_paths, pooled_ratio, record_ratio
from strings_game.strings import augment, canonical


def shipped(k=4):
    return json.loads(pooled_paths()[k].read_text())


def rules_of(document):
    return {rule["name"]: rule for stage in document["stages"] for rule in stage}


def check(document):
    certificate = pool.read(document)
    pool.verify(certificate)
    return certificate


@pytest.mark.parametrize("k", pooled_paths())
def test_each_pooled_record_is_valid_and_lies_between_the_other_bounds(k):
    certificate = check(shipped(k))
    assert (certificate.k, certificate.ratio) == (k, pooled_ratio(k))
    assert record_ratio(k) < certificate.ratio <= best_upper_bound(k, LIMITED).bound
    for false in {"ratio": str(certificate.ratio + Fraction(1, 1000))}, {"k": k + 1}:
        with pytest.raises(Invalid):
            check(shipped(k) | false)


def test_prices_show_that_pooling_cannot_pass_13_9_for_budget_4():
    ninths = {(1,): 3, (3,): 5, (1, 2, 1): 7, (1, 4, 1): 9}
    price = Prices(ninths, Catalogue(ninths)).of
    # Each matched edge costs at least 3 ninths, so three of them are never cheap.
    inner = [(1,), (3,), *product((1, 3), (0, 2, 4), (1, 3))]
    gains = {
        "".join(map(str, canonical((0, *types, 0)))): price(augment((0, *types, 0))) - price(types)
        for types in inner
        if price(types) < 9
    }
    assert gains == dict.fromkeys(["010", "030", "01010", "01210", "01030", "01230"], 4)


def test_pooling_forces_13_9_for_budgets_4_and_5():
    assert pooled_ratio(4) == pooled_ratio(5) == Fraction(13, 9)


@pytest.mark.parametrize(
    "name, change, reason",
    [
        ("A", {"worth": "10/9"}, "above 1"),
        ("A", {"next": {"A": "1"}}, "a blocked string has no"),
        ("A", {"string": [0, 1, 2, 1, 0], "split": [1, 2, 3, 2, 1]}, "worth is above"),
        ("B", {"worth": "2/3"}, "worth is above"),
        ("B", {"string": [0, 1, 0]}, "above the augmented string"),
        ("B", {"split": [1, 4, 1, 0, 1]}, "as long as"),
        ("B", {"split": [1, 3, 1]}, "alternate"),
        ("B", {"split": [0, 4, 1]}, "odd type"),
        ("B", {"split": [1, 0, 1]}, "need more of the piece"),
        ("B", {"next": {"Z": "1"}}, "no rule 'Z'"),
        ("C", {"next": {"B": "1", "E": "1/3"}}, "later stage"),
        ("D", {"idle": []}, "need more of the piece"),
        ("D", {"idle": [{"piece": [1, 2, 1], "amount": "1/2"}]}, "need more of the piece"),
        ("D", {"idle": [{"piece": [1, 0, 1], "amount": "1/3"}]}, "no edge of type 0"),
        ("D", {"next": {"B": "1", "C": "1/3", "E": "2/3"}}, "need more of the piece"),
        ("D", {"mass": "1"}, "more mass"),
        ("A", {"mass": "0"}, "must be positive"),
        ("H", {"idle": [{"piece": [1], "amount": "1"}]}, "the last rule"),
        ("H", {"string": [0, 1, 0], "split": [1, 0, 1]}, "the last rule"),
    ],
)
def test_a_false_rule_is_rejected(name, change, reason):
    document = shipped()
    rules_of(document)[name].update(change)
    with pytest.raises(Invalid, match=reason) as caught:
        check(document)
    assert not isinstance(caught.value, Unreadable)


@pytest.mark.parametrize("mass", ["1", "1/1000", "1000"])
def test_a_game_that_only_breeds_proves_nothing(mass):
    """Each 010 gives two more, and every worth adds up. Only the mass tells that 2 is false."""
    breed = {"string": [0, 1, 0], "worth": "1", "mass": mass, "split": [1, 0, 1], "next": {"A": "2"}}
    start = {"string": [0], "worth": "0", "split": [1], "next": {"A": "1"}}
    stages = [[breed | {"name": "A"}], [start | {"name": "B"}]]
    with pytest.raises(Invalid, match="more mass"):
        check(shipped() | {"ratio": "2", "stages": stages})


@pytest.mark.parametrize(
    "change", [{"worth": "-1"}, {"worth": 1}, {"worth": "1e0"}, {"next": {"A": "-1"}}, {"name": "A"}], ids=str
)
def test_a_rule_of_the_wrong_form_is_unreadable(change):
    document = shipped()
    rules_of(document)["B"].update(change)
    with pytest.raises(Unreadable):
        check(document)


def test_a_file_that_would_take_long_is_refused():
    wide = {"string": [0, 1, 4, 1, 0], "worth": "1"}
    many = [wide | {"name": str(n), "worth": f"1/{10**30 + n}"} for n in range(10)]
    with pytest.raises(Unreadable, match="common denominator"):
        check(shipped() | {"stages": [many]})
    long = wide | {"name": "A", "idle": [{"piece": [1, 2] * 5000 + [1], "amount": "1"}]}
    callers = [
        {"name": str(n), "string": [0], "worth": "0", "split": [1], "next": {"A": "0"}} for n in range(500)
    ]
    with pytest.raises(Unreadable, match="need over"):
        check(shipped() | {"stages": [[long], callers]})


def places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


def test_no_damage_crashes_the_checker_or_proves_more():
    chance = random.Random(0)
    junk = [None, True, -1, 0, 1, 2, 3, 1.5, "", "0", "2", "1/2", "1/0", "A", [], [[]], [0], {}, {"A": 1}]
    for _ in range(1500):
        document = shipped() | {"ratio": "29/20"}
        for parent, key in chance.sample(list(places(document["stages"])), chance.randint(1, 2)):
            parent[key] = chance.choice(junk)
        with pytest.raises(Invalid):
            check(document)


def test_verify_takes_pool_certificates(cli, tmp_path):
    (tmp_path / "false.json").write_text(json.dumps(shipped() | {"ratio": "3/2"}))
    assert "no deterministic algorithm has a ratio below 13/9" in cli("verify", pooled_paths()[4]).out
    outcome = cli("verify", tmp_path / "false.json")
    assert outcome.status == 1 and "rule 'B'" in outcome.out


def test_verify_takes_a_list_of_paths_and_nothing_else():
    assert [report.k for report in adversary.verify([pooled_paths()[5], pooled_paths()[4]])] == [5, 4]
    for wrong in None, "a\0b", [], [3]:
        with pytest.raises(InputError):
            adversary.verify(wrong)
