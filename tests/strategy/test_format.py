import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from strategy.support import TEXTS, edited, verdict

from strings_game.errors import InputError
from strings_game.strategy import StrategyPlan, builtin_strategies, load_strategy, parse_strategy, rule_table
from strings_game.strategy.expressions import evaluate
from strings_game.strategy.forms import linear_form
from strings_game.strategy.parser import Parser


def parser(text):
    return Parser(text, {"x": 0, "a": 1, "b": 2}, {})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-k^2 + 1", -48),
        ("k - 2 - 1", 4),
        ("12/3/2", 2),
        ("k/2", Fraction(7, 2)),
        ("0.1*k", Fraction(7, 10)),
        ("2*floor(k/3) + ceil(-k/2)", 1),
        ("min(k, 3)**2 + max(k, 3)", 16),
    ],
)
def test_arithmetic_is_exact(text, value):
    found = evaluate(parser(text).expression(), {"k": 7})
    assert found == value and not isinstance(found, float)


@pytest.mark.parametrize(
    ("text", "string"),
    [
        ("0", (0,)),
        ("01(12)10", (0, 1, 12, 1, 0)),
        ("0(k-2)0", (0, 3, 0)),
        ("0 11 0", (0, 11, 0)),
        ("0..k-2 0", (0, 1, 2, 3, 0)),
        ("0..2..0", (0, 1, 2, 1, 0)),
        ("0..0..0", (0,)),
        ("0..1 0 1..0", (0, 1, 0, 1, 0)),
        ("0 [1 0]*(k-3)", (0, 1, 0, 1, 0)),
        ("0 [1 0]*0", (0,)),
    ],
)
def test_patterns(text, string):
    assert parser(text).pattern().string({"k": 5}) == string


def test_weights_of_a_form():
    text = "3 + 2*x - Sum(j*a[j], j = 2..k)/2 + 10*a[k-1] + a + Sum(b[i, i]*i)"
    form = linear_form(parser(text).expression(), {"k"})
    assert [form.weight("a", (j,), {"k": 4}) for j in range(1, 6)] == [1, 0, Fraction(19, 2), -1, 1]
    assert [form.weight("b", index, {"k": 4}) for index in ((3, 3), (3, 2))] == [3, 0]
    assert (form.weight("x", (), {"k": 4}), evaluate(form.constant, {})) == (2, 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "version = 1 only"),
        ("version = 1", "version = ", "not valid TOML.*line 3"),
        ("recourse-strategy", "other", "no strategy file"),
        ('until = "7', 'untill = "7', "phase 1: unknown key 'untill'; did you mean 'until'"),
        ('until = "z >= 8*(x + y)"', "", "phase 2: the key 'until' is missing"),
        ('until = "z >=', 'until = "z =', "must be an inequality"),
        ("k = 4", "k = true", "k: write k = 4"),
        ("limited-departure", "full-departure", "model must be"),
        ('"10/7"', "1.43", "bound: .*in quotes"),
        ('"10/7"', "\"__import__('os')\"", "bound: unexpected character"),
        ('"10/7"', '"open(k)"', "open is no function"),
        ('"10/7"', '"2^99"', "an exponent from 0 to 12"),
        ('"10/7"', '"(((9^9)^9)^9)^9"', "more than 2000 parts"),
        ('"10/7"', '"' + "(" * 50 + "1" + ")" * 50 + '"', "nested more than"),
        ('"10/7"', '"' + "1+" * 200 + '1"', "nested more than"),
        ('"10/7"', '"' + "1" * 50 + '"', "more than 30 digits"),
        ('"10/7"', '"x"', "the counter x cannot stand here"),
        ("2*x + y = z", "2x + y = z", "phase 1: invariant 'Inv 1.*found 'x' at column 2"),
        ("2*x + y = z", "x*y = z", "not linear"),
        ("2*x + y = z", "2*x + w = z", "the name w has no value"),
        ("2*x + y = z", "Sum(x) = z", "needs an indexed counter"),
        ("eps = { scale = 7 }", "", "the name eps has no value"),
        ("Inv 2.2", "Inv 2.1", "each invariant needs its own"),
        ("\nz = [", "\nk = [", "the name k is taken"),
        ("\nz = [", '\n"z[i]" = [', "index needs a range"),
        ("010 -> extend", "010 => extend", "rule '010 => extend'"),
        ("010 -> extend", "01 0 -> extend", "spaces between all its types"),
        ("010 -> extend", "0..010 -> extend", "put spaces between the types"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place(old, new, message):
    with pytest.raises(InputError, match=f"(?s)^strategy: .*{message}"):
        edited("theorem4", (old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("01010, 030", "01010, 050", "phase 1, rule '01210 -> 01010, 050'.* needs the piece 5"),
        ('    "012323210 -> extend",\n', "", "012323210 has no rule, but it results from phase 3"),
        (', "01410"', "", "01410 is in no class"),
        ('"030", ', '"030", "010", ', "010 is in class y as well"),
        ('"030", ', '"030", "050", ', "above the budget"),
        ('"030", ', '"030", "0..10^9", ', "longer than the limit"),
        ('"030", ', '"030 for i = 1..10^9", ', "passes the limit"),
        ('"10/7"', '"1/(k - 4)"', "bound, k = 4: division by zero"),
    ],
)
def test_a_fault_that_shows_for_one_k(old, new, message):
    with pytest.raises(InputError, match=message):
        StrategyPlan(edited("theorem4", (old, new)), 4, Fraction(1, 10))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "mine.toml"
    path.write_bytes(TEXTS["theorem5"].replace("\n", "\r\n").encode(encoding))
    assert rule_table(load_strategy(path), 6) == rule_table(builtin_strategies("theorem5")[0], 6)


def test_the_budgets_of_the_built_in_strategies():
    cases = builtin_strategies("theorem3")
    assert [each.k_text for each in cases] == ["k = 1, 2", "k = 3", "even k >= 4", "odd k >= 5"]
    assert all(sum(each.admits(k) for each in cases) == 1 for k in range(1, 30))
    with pytest.raises(InputError, match="theorem5 is for even k >= 6, not for k = 7"):
        StrategyPlan(builtin_strategies("theorem5")[0], 7, Fraction(1, 10))


def test_playing_does_not_load_sympy():
    code = "import sys, strings_game.strategy as s; s.StrategyPlan(s.builtin_strategies('halving')[0], 8, 1)"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'sympy' not in sys.modules"], check=True)


def test_the_file_in_the_manual_is_proved():
    manual = (Path(__file__).parents[2] / "docs" / "strategies.md").read_text()
    text = re.search(r"```toml\n(format.*?)```", manual, re.DOTALL)[1]
    assert verdict(parse_strategy(text))[0] == "proved"
