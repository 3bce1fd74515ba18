"""Small files that stand for huge numbers or much work, and damaged files at random."""

import pytest
from strategy.fuzzing import fuzzed, statuses
from strategy.support import TEXTS

BOUND = 'bound = "k/(k - 1)"'
CLASS = 'top = ["0 (k-1) 0"'
BIG = "9" * 30

# Each is a change to a good file, with the words that the error must have.
REFUSED = {
    "a large power": (BOUND, f'bound = "{BIG}^12"', "100 digits"),
    "a small power": (BOUND, f'bound = "1/{BIG}^12"', "100 digits"),
    "a long product": (BOUND, f'bound = "{"*".join([BIG] * 4)}"', "100 digits"),
    "many denominators": (BOUND, f'bound = "1/(k + {BIG})^2 + 1/(k - {BIG})^2"', "100 digits"),
    "a high degree": (BOUND, 'bound = "1 + 1/((k + 1)^12)^3"', "degree 24"),
    "many terms": (CLASS, 'top = ["0 ((k + a + b + c)^12) 0 for a = 1, b = 1, c = 1"', "500 terms"),
    "towers of indices": (CLASS, 'top = ["030 for a = k^3, b = a^3"', "a range passes"),
    "a hexadecimal bound": (BOUND, f"bound = 0x{'f' * 5000}", "30 digits"),
    "a number in a list": (BOUND, f"bound = [0b{'1' * 20_000}]", "30 digits"),
    "a decimal bound": (BOUND, f"bound = {'9' * 5000}", "30 digits"),
    "a dotted key": (BOUND, "a." * 60_000 + "a = 1", "dotted key"),
    "a quoted dotted key": (BOUND, '\'a\' . "\\""\t.' * 10_000 + "a = 1", "dotted key"),
    "a dotted heading": (BOUND, "[" + "a." * 60_000 + "a]", "dotted key"),
    "a dotted key inline": (BOUND, "x = {" + "a." * 60_000 + "a = 1}", "dotted key"),
    "nested tables": (BOUND, "bound = " + "{a = " * 5000, "too deeply"),
    "nested lists": (BOUND, "bound = " + "[" * 200 + "]" * 200, "too deeply"),
    "a long name": (BOUND, f'bound = "{"x" * 1900}"', "has no value"),
    "a long key": (BOUND, f"[{'x' * 90_000}]\n" * 2, "TOML"),
}
# These show only once k is chosen.
UNPLAYED = {
    "a costly condition": (
        CLASS,
        CLASS + ', "030 for a = 1..100000 if ((a + 1)/7 + a/3)^12 > (a/9 + 1/a)^12"',
        "steps",
    ),
    "a long faulty string": (CLASS, CLASS + ', "0..9000..0"', "above the budget"),
    "many rules": ('"0 (k-1) 0 -> extend"', '"0 (k-1) 0 -> extend for a = 0..10^9"', "edges"),
}


def refusal(cli, tmp_path, command, old, new):
    assert old in TEXTS["theorem3-even"]
    (tmp_path / "bad.toml").write_text(TEXTS["theorem3-even"].replace(old, new))
    outcome = cli(command, tmp_path / "bad.toml")
    assert (outcome.status, outcome.out) == (2, "") and len(outcome.err) < 700
    return outcome.err


@pytest.mark.parametrize("command", ["prove", "play"])
@pytest.mark.parametrize("name", REFUSED)
def test_a_hostile_file_is_refused_in_a_few_words(cli, tmp_path, name, command):
    old, new, words = REFUSED[name]
    assert words in refusal(cli, tmp_path, command, old, new)


@pytest.mark.parametrize("name", UNPLAYED)
def test_too_much_work_for_one_k_is_refused_in_a_few_words(cli, tmp_path, name):
    old, new, words = UNPLAYED[name]
    assert words in refusal(cli, tmp_path, "play", old, new)


@pytest.mark.parametrize("seed", range(20, 50))
def test_a_damaged_file_gets_a_verdict_or_a_short_error_and_plays_as_proved(tmp_path, seed):
    (tmp_path / "fuzzed.toml").write_text(fuzzed(seed))
    assert statuses(tmp_path / "fuzzed.toml", 5) != [0, 1]
