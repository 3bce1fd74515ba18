"""No damage to a certificate ends in a traceback, a long message, or a bound that its game misses."""

import json
import random
from fractions import Fraction

import pytest
from second_routes import crosser

import adversary
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import record_path

VALUES = [
    0,
    1,
    2,
    3,
    4,
    6,
    -2,
    10**4000,
    None,
    [],
    {},
    "x" * 5000,
    0.0,
    1e400,
    True,
    [0],
    [[0]],
    [0, 1] * 2000 + [0],
]
VALUES += ["none", "left", "right", "both", ARRIVAL, LIMITED, "7/5", "9" * 40]


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def damaged(text, rng):
    """A certificate with one value replaced, dropped, added or doubled, or with bytes changed."""
    document, kind = json.loads(text), rng.randrange(8)
    holder, key = rng.choice(list(places(document)))
    if kind == 0:
        at = rng.randrange(len(text))
        return text[:at] + rng.randbytes(rng.randrange(3)) + text[at + rng.choice([1, 9, len(text)]) :]
    if kind == 1:
        del holder[key]
    elif kind == 2 and isinstance(holder, list):
        holder.insert(key, holder[key])
    elif kind <= 3 and isinstance(holder, dict):
        holder[rng.choice(["walls", "as", "cycle", "shortcuts"])] = rng.choice(VALUES)
    else:
        holder[key] = rng.choice(VALUES)
    return json.dumps(document).encode()


@pytest.mark.parametrize(("k", "model"), [(4, LIMITED), (5, ARRIVAL), (6, ARRIVAL)])
def test_a_damaged_certificate_is_refused_in_a_few_words_or_wins_its_game(tmp_path, k, model):
    text, rng, path, outcomes = (
        record_path(k, model).read_bytes(),
        random.Random(k),
        tmp_path / "c.json",
        set(),
    )
    for seed in range(200):
        path.write_bytes(damaged(text, rng))
        report = adversary.verify(path)
        outcomes.add((report.valid, report.readable))
        assert len(report.error or "") < 400
        try:
            result = adversary.play(path, crosser(seed), epsilon="1/20")
        except adversary.InputError as error:
            assert len(str(error)) < 400 + len(str(path))
            assert not report.valid or "shortcut" in str(error)
        else:
            assert report.valid and result.ratio >= report.ratio - Fraction(1, 20)
    assert outcomes == {(True, True), (False, True), (False, False)}
