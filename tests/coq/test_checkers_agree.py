"""The checkers in Coq and those in Python accept the same certificates and price tables."""

import copy
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from proofs import certificate, pool
from proofs.coq.translate import MODELS, CoqFile
from proofs.prices import checker as price_checker
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import record_path

WALLS = ["none", "none", "left", "right", "both"]


def accepts(check, *arguments):
    try:
        check(*arguments)
    except (certificate.Invalid, price_checker.Invalid):
        return "false"
    return "true"


def nudge(numbers, rng):
    place = rng.randrange(len(numbers))
    numbers[place] = abs(numbers[place] + rng.choice([-2, -2, -1, 1, 2, 2]))


def damage_rule(rule, rng):
    path = rng.choice(rule["paths"] or [{"edges": [0]}])
    match rng.randrange(9):
        case 0:
            nudge(rule["string"], rng)
        case 1:
            rule["string"] = rng.choice([rule["string"][::-1], rule["string"][:-1], rule["string"] + [1, 0]])
        case 2:
            nudge(path["edges"], rng)
        case 3:
            path["edges"] = rng.choice([path["edges"][::-1], path["edges"][1:], path["edges"] * 2])
        case 4:
            rule["paths"] = rng.choice([rule["paths"][1:], [*rule["paths"], path]])
        case 5 | 6:
            lowest = [0, 1] * len(path["edges"]) + [0]
            nudge(path.setdefault("as", rng.choice([lowest, lowest, lowest[:-2]])), rng)
        case 7:
            path["walls"] = rng.choice(WALLS)
        case 8:
            rule["walls"] = rng.choice(WALLS)


def damaged(original, rng):
    document = copy.deepcopy(original)
    steps = document["steps"]
    place = rng.randrange(len(steps))
    rules = steps[place].get("cycle") or [steps[place]["play"]]
    cycle = rng.choice([step["cycle"] for step in steps if "cycle" in step] or [[]])
    match rng.randrange(12):
        case 0:
            document["ratio"] = str(Fraction(document["ratio"]) + Fraction(rng.choice([-1, 1]), 10**30))
        case 1:
            document["k"] += rng.choice([-1, 1])
        case 2:
            del steps[place]
        case 3:
            steps.insert(rng.randrange(len(steps)), steps.pop(place))
        case 4:
            steps[place] = {"cycle": rules} if "play" in steps[place] else {"play": rules[0]}
        case 5:
            cycle[:] = rng.choice([cycle[1:], cycle[::-1], cycle * 2, cycle[1:] + cycle[:1]])
        case 6:
            steps.insert(rng.randrange(len(steps)), {"cycle": cycle})
        case 7:
            document |= (
                {"version": 1, "model": LIMITED}
                if document["version"] == 2
                else {"version": 2, "model": ARRIVAL}
            )
        case _:
            damage_rule(rng.choice(rules), rng)
    return document


@pytest.mark.parametrize("model", [LIMITED, ARRIVAL])
def test_damaged_certificates(compute, model):
    rng = random.Random(13)
    originals = [certificate.load(record_path(k, model)) for k in range(4, 9)]
    documents = originals + [damaged(original, rng) for original in originals for _ in range(50)]
    file = CoqFile()
    terms = [file.define(document).check for document in documents]
    expected = [accepts(certificate.verify, document) for document in documents]
    assert compute(file.text(), terms) == [[verdict] for verdict in expected]
    assert expected[:5] == ["true"] * 5 and min(Counter(expected[5:]).values()) >= 30


def random_rule(k, rng):
    """Most are legal with departures. Their paths may interleave, and their gaps may be open."""
    inner = [rng.randrange(position % 2, k, 2) for position in range(1, 2 * rng.randint(1, 5))]
    string = [0, *inner, 0] if rng.random() < 0.95 else [0]
    groups = {}
    for position in range(0, len(string), 2):
        groups.setdefault(rng.choice([position // 4, position // 4, 3, None]), []).append(position)
    groups.pop(None, None)
    paths = [{"edges": edges, "walls": rng.choice(WALLS)} for edges in groups.values()]
    rule = {"string": string, "walls": rng.choice(["none"] * 6 + WALLS), "paths": paths}
    if rng.random() < 0.3:
        damage_rule(rule, rng)
    return rule


def test_random_rules(compute):
    rng, file = random.Random(13), CoqFile()
    terms, expected = [], []
    for version, k in (1, 5), (2, 4), (2, 5), (2, 8):
        model = certificate.MODELS[version]
        rules = [random_rule(k, rng) for _ in range(250)]
        header = {"format": "recourse-certificate", "version": version, "model": model, "k": k, "ratio": "2"}
        name = file.define(header | {"steps": [{"play": rule} for rule in rules]}).name
        is_legal = f"fun step => match step with Play r => legal_rule {MODELS[model]} {k} r | _ => false end"
        terms.append(f"map ({is_legal}) {name}_steps")
        expected.append([accepts(certificate.apply_rule, rule, k, model == ARRIVAL) for rule in rules])
        assert 30 <= expected[-1].count("true") <= 220
    assert compute(file.text(), terms) == expected


def damaged_pool(original, rng):
    document = copy.deepcopy(original)
    stages = document["stages"]
    stage = rng.choice(stages)
    rule = rng.choice(stage)
    scale = rng.choice([0, Fraction(1, 2), Fraction(999, 1000), Fraction(1001, 1000), 2])
    amounts = [(rule, "worth"), (document, "ratio"), *((rule["next"], name) for name in rule.get("next", []))]
    match rng.randrange(10):
        case 0:
            rule["mass"] = str(scale * Fraction(rule.get("mass", "1")))
        case 1:
            stages.insert(rng.randrange(len(stages)), stages.pop(stages.index(stage)))
        case 2:
            nudge(rule[rng.choice(["string", "split"]) if "split" in rule else "string"], rng)
        case 3:
            rule["idle"] = rng.choice([[], [{"piece": [1], "amount": "1/5"}]])
        case 4:
            document["k"] += 1
        case 5:
            rule.setdefault("next", {})[rng.choice("ABCDEFGH?")] = rng.choice(["0", "1/9"])
        case _:
            holder, key = rng.choice(amounts)
            holder[key] = str(scale * Fraction(holder[key]))
    return document


def test_damaged_pool_certificates(compute):
    rng, file = random.Random(13), CoqFile()
    original = certificate.load(record_path(4).with_name("pool-k04.json"))
    documents = [original, *(damaged_pool(original, rng) for _ in range(150))]
    documents = [document for document in documents if accepts(pool.read, document) == "true"]
    terms = [file.define(document).check for document in documents]
    expected = [accepts(pool.verify, pool.read(document)) for document in documents]
    assert compute(file.text(), terms) == [[verdict] for verdict in expected]
    assert expected[0] == "true" and min(Counter(expected).values()) >= 15


def random_table(kind, rng):
    """Prices that rise with the types, some nudged or missing, at the best ratio or just below it."""
    k, unit = rng.randint(2, 4), 24
    evens = range(0, k + 1, 2)
    marks = [(b, owned) for b in evens for owned in evens if owned <= b]
    if kind != "owner":
        marks = [(b,) for b in evens]
    ends, least, slope = (1, 6, 1) if kind == "vertex" else (2, 9, 2)
    prices = {}
    for a in range(1, k + 1, 2):
        for chosen in combinations_with_replacement(marks, ends):
            if rng.random() > 0.02:
                state = (a, *sum(chosen, ()))
                prices[state] = min(unit, least + slope * max(state) + rng.randint(-2, 2))
    table = price_checker.Table(k, Fraction(2), kind, unit, prices)
    ratios = (1 + Fraction(gain, unit) for gain in range(unit))
    best = next((r for r in ratios if accepts(price_checker.verify, table._replace(ratio=r)) == "true"), 2)
    ratio = best - rng.choice([0, Fraction(1, 10**9)])
    header = {"format": price_checker.FORMAT, "version": 1, "k": k, "ratio": str(ratio), "kind": kind}
    return header | {"unit": unit, "prices": [[*state, price] for state, price in prices.items()]}


def test_random_price_tables(compute):
    rng, file = random.Random(13), CoqFile()
    documents = [random_table(kind, rng) for kind in price_checker.WIDTHS for _ in range(30)]
    terms = [file.define(document).check for document in documents]
    expected = [accepts(price_checker.verify, price_checker.read(document)) for document in documents]
    assert compute(file.text(), terms) == [[verdict] for verdict in expected]
    outcomes = Counter(zip((document["kind"] for document in documents), expected, strict=True))
    assert len(outcomes) == 6 and min(outcomes.values()) >= 5, outcomes
