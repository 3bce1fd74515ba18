"""False strategies, each aimed at one way in which a prover could be fooled, and true ones beside them."""

from fractions import Fraction

import pytest
from strategy.support import budgets, edited, fault_in_play, verdict, written

from proofs.results import Status
from strings_game.strategy import StrategyPlan

EVEN = "{ min = 4, step = 2 }"
ANY = "{ min = 4 }"
PATH = {"path": ["0..i..0 for i = 0..k"]}
GROW = ["0..i..0 -> extend for i = 0..k-1"]
SHORT = {"y": ["0", "010", "01210"], "x": ["01010"], "z": ["030"]}
NO_WHOLE_POINT = "for i = 0..1, j = 0..2 if 7*j >= 4*i + 4 and 7*j <= 4*i + 5"
OPENING = ["0 -> extend", "010 -> extend"]


def grow(k=ANY, bound="1", head="", **keys):
    return written(PATH, {"rules": GROW, **keys}, k=k, bound=bound, head=head)


def cut(results, classes, model="limited-departure", k=EVEN, top="k-1"):
    """Grows 0..top..0 and answers it with `results`, which get no answer themselves."""
    rules = [f"0..i..0 -> extend for i = 0..{top}-1", f"0..({top})..0 -> {results}"]
    rules += [f"{each} -> retire" for each in classes]
    return written({"path": [f"0..i..0 for i = 0..{top}"], "c": classes}, {"rules": rules}, k=k, model=model)


def with_pending(rule):
    """The first phase's rule for 01210 retires an edge or two, and the second phase forbids more of that."""
    classes = {"y": ["0", "010", "01210", "0123210", "012343210"], "c": ["030", "01230"]}
    rest = [*OPENING, "0123210 -> extend", "030 -> retire", "01230 -> retire"]
    first = {"rules": [*rest, rule], "until": "y >= 1"}
    return written(classes, first, {"rules": [*rest[:3], "01210 -> extend", *rest[3:]], "constant": ["y"]})


# Each has the words that the refuted obligation must carry, and a k at which play goes wrong, if any does.
FALSE = {
    "true for small k only": (grow(bound="1 + 1/k + (k - 30)/k^3"), "ratio", 31),
    "false at one k": (grow(invariants=["(k - 17)^2*path > 0"]), "at the start", 17),
    "false on one residue": (grow(bound="1 + 1/(3*floor((k + 1)/3))"), "ratio", 4),
    "false inside a range": (
        written(
            {"p[i]": PATH["path"]},
            {"rules": GROW, "invariants": ["Sum((i - 9)^2*p[i]) >= 1"]},
            k=ANY,
        ),
        "keeps",
        10,
    ),
    "a pole that cancels": (grow(bound="(k - 9)/(k - 9)"), "defined", 9),
    "a pole times zero": (grow(invariants=["path + 0*retired/(k - 9) = 1"]), "defined", 9),
    "a pole in eps": (grow(head="eps = {}", invariants=["path/(20*eps - 1)^2 >= 0"]), "defined", 4),
    "a negative scale": (grow(head='eps = { scale = "9 - k" }'), "scale", 10),
    "strict where equal": (grow(invariants=["path > 1"]), "at the start", 4),
    "a type above k": (written({"p": ["0..i..0 for i = 0..k+1"]}, {"rules": GROW}, k=ANY), "pattern", 4),
    "half a type": (written({**PATH, "c": ["0 (k/2+1/2) 0"]}, {"rules": GROW}, k=ANY), "pattern", 4),
    "parity for odd k": (written({**PATH, "c": ["0 (k-1) 0"]}, {"rules": GROW}, k=ANY), "pattern", 5),
    "a run that turns round": (
        written({**PATH, "c": ["0 3 (8-k)..0"]}, {"rules": GROW}, k=EVEN),
        "pattern",
        10,
    ),
    "a negative repeat": (
        written({**PATH, "c": ["0 3 0 [3 0]*(9-k)"]}, {"rules": GROW}, k=ANY),
        "pattern",
        10,
    ),
    "an odd block": (written({**PATH, "c": ["0 [3 0 3]*(k-3) 0"]}, {"rules": GROW}, k=ANY), "pattern", 5),
    "a range from a half": (
        written({**PATH, "c": ["030 for i = k/2..k"]}, {"rules": GROW}, k=ANY),
        "pattern",
        5,
    ),
    "two classes, one reversed": (
        written(
            {**PATH, "a": ["01230"], "b": ["0 (k-9)..0 if k >= 12 and k <= 12"]}, {"rules": GROW}, k=EVEN
        ),
        "two classes",
        12,
    ),
    "two indices, one reversed": (
        written({**PATH, "c[i]": ["0 i 0 j 0 for i = 1..3 step 2, j = 1..3 step 2"]}, {"rules": GROW}),
        "two classes",
        4,
    ),
    "a repeat that meets a run": (
        written({**PATH, "c": ["0 [1 0]*n for n = 1..k"]}, {"rules": GROW}, k=ANY),
        "two classes",
        4,
    ),
    "two rules": (written(PATH, {"rules": [*GROW, "0..20..0 -> retire if k >= 20"]}, k=ANY), "two rules", 21),
    "a gap in the rules": (
        written(PATH, {"rules": ["0..i..0 -> extend for i = 0..min(k-1, 25)"]}, k=ANY),
        "has a class",
        27,
    ),
    "a step in the rules": (
        written(PATH, {"rules": ["0..i..0 -> extend for i = 0..k step 2"]}, k=ANY),
        "has a class",
        4,
    ),
    "no rule for 0": (written(PATH, {"rules": ["0..i..0 -> extend for i = 1..k"]}), "first string", 4),
    "a rule dropped": (
        written(PATH, {"rules": GROW, "until": "path >= 1"}, {"rules": GROW[:0]}),
        "left over",
        4,
    ),
    "one edge used twice": (cut("3 * 0 (k-1) 0, retire", ["0 (k-1) 0"]), "legal", 4),
    "pieces that overlap": (
        cut("0 (k-1) k (k-1) 0, 0 (k-1) 0, retire", ["0 (k-1) 0", "0(k-1)(k)(k-1)0"]),
        "legal",
        4,
    ),
    "retiring unsaid": (cut("0 (k-1) 0", ["0 (k-1) 0"]), "legal", 4),
    "the string 0 as a result": (
        written({"y": ["0"]}, {"rules": ["0 -> 0, retire"]}),
        "legal",
        4,
    ),
    "an edge of use left behind": (
        cut("2 * 0 (k-3) 0, retire", ["0 (k-3) 0"], "arrival", "{ min = 6, step = 2 }", "k-3"),
        "legal",
        6,
    ),
    "a retired stretch between two pieces": (
        cut("0 3 0, 0 3 0, retire", ["030"], "arrival", "{ min = 6 }", "4"),
        "legal",
        6,
    ),
    "a merge over an edge that stayed": (
        cut("0 (k-1) 0 (k-1) 0, retire", ["0(k-1)0(k-1)0"], "arrival"),
        "legal",
        4,
    ),
    "retired edges count": (edited("theorem3-even", ("k/(k - 1)", "(k + 2)/k")), "ratio", 6),
    "a stop before the end": (edited("theorem3-even", ("k/(k - 1)", "(k + 4)/(k + 2) + 1/k^2")), "ratio", 4),
    "a switch too early": (edited("theorem4", ('until = "7*z + 3', 'until = "14*z + 3')), "across", 4),
    "two switches in a row": (
        written(
            PATH,
            {"rules": GROW, "until": "path >= 1"},
            {"rules": GROW, "until": "path >= 0", "invariants": ["path = 2"]},
            {"rules": GROW},
        ),
        "across",
        4,
    ),
    "broken by the move that switches": (
        written(
            {"p[i]": PATH["path"]},
            {"rules": GROW, "until": "p[2] >= 1", "invariants": ["p[2] = 0"]},
            {"rules": GROW},
        ),
        "keeps",
        4,
    ),
    "a cycle in the last phase": (
        written(SHORT, {"rules": [*OPENING, "01210 -> 010, retire"], "rank": "y"}),
        "ends",
        4,
    ),
    "a switch never reached": (
        written(
            SHORT,
            {"rules": [*OPENING, "01210 -> 010, retire"], "until": "z >= 1"},
            {"rules": [*OPENING, "01210 -> retire"]},
        ),
        "ends",
        4,
    ),
    "a lap that gives back what it gains": (
        written(
            {"a": ["0", "010"], "b": ["01210"]},
            {"rules": [*OPENING, "01210 -> 010, retire"], "until": "b >= 2"},
            {"rules": [*OPENING, "01210 -> retire"]},
        ),
        "ends",
        4,
    ),
    "a cycle for large k only": (
        written(
            PATH,
            {"rules": ["0..i..0 -> extend for i = 0..6", "0..7..0 -> 010, retire if k >= 7"], "rank": "path"},
            k="{ min = 7 }",
        ),
        "ends",
        8,
    ),
    "a fault behind a case without whole points": (
        written(
            {**PATH, "c": ["030"]},
            {"rules": [*GROW, f"030 -> retire {NO_WHOLE_POINT}"], "invariants": ["path + c/(k - 4) >= 0"]},
            head='eps = { scale = "-1", max = "1/100" }',
        ),
        "scale",
        4,
    ),
    "false for eps in narrow windows only": (
        edited("theorem3-three", ('until = "2*n + 2', 'until = "2*n + 2 + 1/1000')),
        "across",
        None,
    ),
    "a move left pending": (with_pending("01210 -> 030, retire"), "left pending", None),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_strategy_is_refuted(name):
    strategy, words, k = FALSE[name]
    status, refuted = verdict(strategy)
    assert status is Status.REFUTED
    assert any(words in path for path in refuted), list(refuted)
    assert k is None or fault_in_play(strategy, k)


def test_a_hint_is_not_believed():
    hint = 'invariants = ["2*retired = (k - 2)*top"]'
    wrong = (hint, hint + '\nmultipliers = { "2*retired = (k - 2)*top" = "-100" }')
    assert verdict(edited("theorem3-even", wrong))[0] is Status.PROVED
    assert verdict(edited("theorem3-even", wrong, ("k/(k - 1)", "2")))[0] is Status.REFUTED


def test_a_move_of_one_departure_is_never_pending():
    """Theorem 4's first phase has 01010 -> 010, 01210, which would break the second phase's x + y."""
    assert verdict(edited("theorem4"))[0] is Status.PROVED
    three = ("01010 -> 010, 01210", "01010 -> 3 * 010")
    assert any("left pending" in path for path in verdict(edited("theorem4", three))[1])


def test_what_the_prover_cannot_read_is_undecided():
    squares = written({"p": ["0..i..0 for i = 0..k"], "c": ["0 3 [0 3]*(k*k) 0"]}, {"rules": GROW}, k=ANY)
    assert verdict(squares)[0] is Status.UNDECIDED
    assert verdict(squares, 5)[0] is Status.PROVED
    assert verdict(grow(head="eps = {}", invariants=["path <= floor(1/eps)"]))[0] is Status.UNDECIDED


COMB = {"comb[n]": ["0 [1 0]*n for n = 0..k"], "last": ["0 1 [2 1]*k 0"]}
PUMP = {
    "path": ["0..i..0 for i = 0..t"],
    "one[i]": ["0 i 0 for i = t+1..k step 2", "0 1 (i+1) 1 0 for i = t+1..k-1 step 2"],
    "two[i]": ["0 i (i+1) i 0 for i = t-1..t-1", "0 1 (i+1) (i+2) (i+1) 1 0 for i = t-1..t-1"],
}
PUMP_RULES = [
    "0..i..0 -> extend for i = 0..t-2",
    "0..(t-1)..0 -> 0 (t-1) t (t-1) 0, retire",
    "0..t..0 -> retire",
    "0 (t-1) t (t-1) 0 -> extend",
    "0 1 t (t+1) t 1 0 -> 2 * 0 (t+1) 0, retire",
    "0 i 0 -> extend for i = t+1..k step 2",
    "0 1 (i+1) 1 0 -> 0 (i+2) 0, retire for i = t+1..k-2 step 2",
]
TRUE = {
    "the growth alone": grow(bound="1 + 1/k"),
    "a bound by residues": grow(bound="1 + 1/(3*ceil(k/3))"),
    "an invariant with room to fall": written(
        {"p[i]": PATH["path"]},
        {"rules": GROW, "invariants": ["Sum(p[i]) = 1", "Sum(i*p[i]) <= k"]},
        k=ANY,
    ),
    "repeats, cut up and merged": written(
        COMB,
        {"rules": ["0 [1 0]*n -> 0 [1 0]*(n+1) for n = 0..k-1", "0 [1 0]*k -> extend"]},
        k="{ min = 2, max = 2 }",
        bound="(k + 2)/(k + 1)",
    ),
    "repeats for every k": written(
        {"comb[n]": COMB["comb[n]"]},
        {"rules": ["0 [1 0]*n -> 0 [1 0]*(n+1) for n = 0..k-1", "0 [1 0]*k -> retire"]},
        k=ANY,
    ),
    "a short repeat whose pieces lie apart": written(
        {"path": ["0..i..0 for i = 0..3"], "c": ["01010", "03030"]},
        {
            "rules": [
                "0..i..0 -> extend for i = 0..2",
                "0123210 -> 0 [1 0]*2, 0 [3 0]*2",
                "0 [i 0]*2 -> retire for i = 1..3 step 2",
            ]
        },
        k="{ min = 5 }",
    ),
    "repeats of a few lengths, whose pieces lie apart": written(
        {"path": ["0..i..0 for i = 0..k-1"], "c": ["0 [3 0]*n for n = 1..2"]},
        {
            "rules": [
                "0..i..0 -> extend for i = 0..k-2",
                "0..(k-1)..0 -> 0 [3 0]*min(k-4, 2), retire",
                "0 [3 0]*n -> retire for n = 1..2",
            ]
        },
        k="{ min = 5 }",
    ),
    "a dead end on both sides": cut("0 3 0, retire", ["030"], "arrival"),
    "a blocked edge in the gap": cut("0 3 0, 0 3 0, retire", ["030"], "arrival"),
    "a stretch pumped and split": written(
        {**PUMP, "path": ["0..i..0 for i = 0..t-1"]},
        {
            "rules": [rule for rule in PUMP_RULES if not rule.startswith("0..t..0")],
            "invariants": ["Sum(weight(i)*one[i]) + (t - 2)*two - retired >= 0"],
            "rank": "Sum((k - i)*one[i]) + k*two + 2*k*path",
        },
        k="{ min = 8, step = 2 }",
        bound="1 + 1/(k - t/2 + 2 + t/4)",
        head='[define]\nt = "2*floor(k/3)"\n"weight(i)" = "i - t/2 - 1"',
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_strategy_is_proved_and_plays(name):
    strategy = TRUE[name]
    assert verdict(strategy) == (Status.PROVED, {})
    assert all(fault_in_play(strategy, k) is None for k in budgets(strategy, 4))
    assert StrategyPlan(strategy, strategy.smallest_k, Fraction(1)).target == strategy.bound_at(
        strategy.smallest_k
    )
