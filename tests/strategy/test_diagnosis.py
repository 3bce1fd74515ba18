"""What `prove` says when a file is not proved."""

import re
from collections import Counter
from fractions import Fraction

import pytest
from strategy.support import TEXTS, edited, verdict, written

import adversary
from proofs.claims import prove_file
from proofs.results import Cause, Status
from strings_game.strategy import parse_strategy

HEAD = 'format = "recourse-strategy"\nversion = 1\nmodel = "limited-departure"\n'
PUMP = f"""{HEAD}k = {{ min = 4, step = 2 }}
bound = "(k + 2)/(k + 1)"
[classes]
seed = ["0"]
"p[i]" = ["0 i 0 for i = 1..k-1 step 2"]
"q[i]" = ["0 1 i 1 0 for i = 2..k step 2"]
[[phase]]
rules = ["0 -> extend", "0 i 0 -> extend for i = 1..k-1 step 2",
         "0 1 i 1 0 -> 0 (i+1) 0, retire for i = 2..k-2 step 2"]
"""
# Its rules keep no equation that bounds the retired edges.
FORK = f"""{HEAD}k = {{ min = 5 }}
bound = "1 + 1/(2*k)"
[classes]
"r[n]" = ["0 [1 0]*n for n = 0..2"]
"q[n]" = ["0 1 [2 1]*n 0 for n = 1..2"]
"w[i]" = ["0 i 0 for i = 3..k step 2", "0 1 i 1 0 for i = 4..k step 2"]
[[phase]]
rules = ["0 [1 0]*n -> extend for n = 0..2", "01210 -> 0 [1 0]*2, 030", "0121210 -> 2 * 030, retire",
         "0 i 0 -> extend for i = 3..k-1 step 2", "0 1 i 1 0 -> 0 (i+1) 0, retire for i = 4..k-1 step 2"]
"""


def without_invariants(name):
    return re.sub(r"(?m)^invariants = .*", "", TEXTS[name])


def sizes_after(game):
    """OPT and ALG, by counting edges in the moves' text. Each move must answer a string that is there."""

    def types(text):
        string = re.findall(r"\(\d+\)|.", text)
        return min(tuple(string), tuple(reversed(string)))

    strings, alg = Counter([("0",)]), 0
    for move in game:
        head, results = move.split(" -> ")
        assert strings[types(head)] > 0
        strings[types(head)] -= 1
        strings.update(types(each) for each in results.split(", ") if each != "retire")
        alg += 1
    return alg + strings.total(), alg


@pytest.mark.parametrize(
    ("strategy", "k"),
    [
        (parse_strategy(PUMP.replace("(k + 2)/(k + 1)", "(k + 1)/k + 1/1000")), 4),
        (parse_strategy(PUMP.replace("(k + 2)/(k + 1)", "1 + 1/k + (k - 40)/k^3")), 42),
        (edited("theorem4", ('"10/7"', '"10/7 + 1/100"')), 4),
        (edited("theorem3-even", ("k/(k - 1)", "3/2"), ("2*retired", "3*retired")), 4),
    ],
    ids=["at once", "for large k", "in the last phase", "behind a false invariant"],
)
def test_a_false_bound_comes_with_a_game_that_ends_below_it(strategy, k):
    claim = prove_file(strategy)
    found = claim.diagnosis
    assert (claim.status, found.cause, found.forces_bound) == (Status.REFUTED, Cause.FALSE_BOUND, False)
    opt, alg = sizes_after(found.game)
    assert found.k >= k and f"OPT/ALG = {opt}/{alg}" in found.summary
    assert Fraction(opt, alg) < strategy.bound_at(found.k) - (found.eps or 0) / 7


@pytest.mark.parametrize(
    "text",
    [PUMP, FORK, without_invariants("my_strategy"), without_invariants("theorem3-three")],
    ids=["an equation", "an inequality", "with a definition", "in two phases"],
)
def test_the_suggested_invariants_mend_the_proof_when_pasted(text):
    claim = prove_file(parse_strategy(text))
    found = claim.diagnosis
    assert (claim.status, found.cause, found.forces_bound) == (Status.REFUTED, Cause.WEAK_ARGUMENT, True)
    head, *phases = text.split("[[phase]]\n")
    phases = [f"invariants = {found.add.get(str(n), [])}\n{phase}" for n, phase in enumerate(phases, 1)]
    assert verdict(parse_strategy("[[phase]]\n".join([head, *phases])))[0] is Status.PROVED


def test_a_false_invariant_comes_with_its_game_and_the_right_one():
    found = prove_file(edited("theorem4", ("2*x + y = z + 1", "x + y = z + 1"))).diagnosis
    assert (found.cause, found.game[-1]) == (Cause.FALSE_INVARIANT, "01210 -> 01010, 030")
    assert (found.remove, found.add) == ({"1": ["Inv 1"]}, {"1": ["2*x + y = 1 + z"]})


def test_a_true_bound_is_not_called_false_when_no_invariant_is_found():
    found = prove_file(parse_strategy(without_invariants("theorem4"))).diagnosis
    assert (found.forces_bound, found.game, found.add) == (None, (), {}) and "may hold" in found.summary


def test_a_missing_rule_is_told_apart_from_one_that_no_game_needs():
    found = prove_file(edited("theorem4", ('    "012323210 -> extend",\n', ""))).diagnosis
    assert found.cause is Cause.UNPLAYABLE and "012323210 has no rule" in found.summary
    found = prove_file(written({"c": ["0"]}, {"rules": ["0 -> retire", "030 -> extend"]})).diagnosis
    assert (found.cause, found.forces_bound) == (Cause.WEAK_ARGUMENT, None)


def test_the_command_keeps_its_status_and_ends_with_the_verdict(cli, tmp_path):
    (tmp_path / "pump.toml").write_text(PUMP)
    outcome = cli("prove", tmp_path / "pump.toml")
    advice, _, last = " ".join(outcome.out.split()).rpartition("Verdict: ")
    assert outcome.status == 1 and last.startswith("refuted pump. The argument fails, but the bound holds")
    assert advice.endswith('"retired = Sum((i - 1)*p[i]) + Sum((i - 2)*q[i])", ')
    (claim,) = cli("prove", tmp_path / "pump.toml", "--json").json["claims"]
    assert (claim["status"], claim["diagnosis"]["cause"]) == ("refuted", "weak-argument")
    assert adversary.prove(tmp_path / "pump.toml").json()["claims"] == [claim]


def test_out_of_time_is_undecided():
    claim = prove_file(edited("halving"), seconds=0)
    assert claim.status is Status.UNDECIDED and "time limit" in claim.diagnosis.summary
