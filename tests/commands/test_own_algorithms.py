import os
import shlex
import signal
import subprocess
import sys
import textwrap
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest
from second_routes import read_lines

import adversary

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def mine(tmp_path):
    def write(source):
        (tmp_path / "mine.py").write_text(textwrap.dedent(source))
        return f"{tmp_path}/mine.py"

    return write


def program(path):
    return f"exec:{shlex.join([sys.executable, str(path)])}"


@pytest.mark.parametrize(
    ("spec", "ratio"),
    [
        (f"{EXAMPLES}/first_fit.py:first_fit", "2"),
        (f"{EXAMPLES}/thrifty.py:Thrifty", "33/23"),
        (program(EXAMPLES / "program.py"), "3/2"),
    ],
)
def test_the_examples_lose(cli, spec, ratio):
    assert cli("play", "theorem4", "-a", spec, "--json").json["ratio"] == ratio


def test_a_module_in_the_current_folder_may_print(cli, tmp_path, monkeypatch):
    (tmp_path / "chatty_module.py").write_text("print('hello')\ndef f(board, event):\n    print(event)")
    monkeypatch.chdir(tmp_path)
    outcome = cli("play", "theorem4", "-a", "chatty_module:f", "--json")
    assert outcome.json["ratio"] == "inf" and "hello" in outcome.err


def test_a_class_is_made_anew_for_each_game():
    class Once:
        def __init__(self):
            self.edges = iter([[(0, 1)]])

        def __call__(self, board, event):
            yield from next(self.edges, [])

    assert [adversary.play("theorem4", Once).ratio for _ in range(2)] == [2, 2]


@pytest.mark.parametrize(
    ("body", "causes"),
    [
        ("return [(event.u, event.v)]", ["event 2 (arrive 2 0)", "not a matching"]),
        (
            "return [(0, 1)] if event.u == 0 else 1 / 0",
            ["event 2", 'mine.py", line 2, in f', "ZeroDivisionError"],
        ),
        ("yield (0, 1) if event.u == 0 else {}['gone']", ["event 2", "KeyError: 'gone'"]),
        ("return [(0, 1)] if event.u == 0 else exit(0)", ["crashed", "SystemExit"]),
        ("return [(0, 1)] if event.u == 0 else iter(lambda: (0, 1), None)", ["twice"]),
        ("return [(0, 1)] if event.u == 0 else __import__('time').sleep(60)", ["timed out", "line 2"]),
    ],
)
def test_a_failing_function_gives_status_3_and_the_trace_so_far(cli, mine, tmp_path, body, causes):
    spec = mine(f"def f(board, event):\n    {body}") + ":f"
    outcome = cli(
        "play",
        "theorem4",
        "-a",
        spec,
        "--trace",
        tmp_path / "t",
        "--timeout",
        "0.2" if "sleep" in body else "0",
    )
    assert outcome.status == 3 and all(cause in outcome.err for cause in causes)
    assert "adversary/" not in outcome.err.replace(str(tmp_path), "")
    assert "append 010" in outcome.out
    assert [line["u"] for line in read_lines(tmp_path / "t") if "event" in line] == [0]
    assert "cut short" in cli("show", tmp_path / "t").out


def test_a_file_that_does_not_load(cli, mine, tmp_path):
    (tmp_path / "t").write_text("precious")
    outcome = cli("play", "theorem4", "-a", mine("def f(:") + ":f", "--trace", tmp_path / "t")
    assert outcome.status == 3 and "SyntaxError" in outcome.err
    outcome = cli(
        "play", "theorem4", "-a", mine("def g(board, event): pass") + ":f", "--trace", tmp_path / "t"
    )
    assert outcome.status == 2 and "It defines: g" in outcome.err
    assert (tmp_path / "t").read_text() == "precious"


def test_the_seed_fixes_a_users_random_choices(mine):
    body = "return [(0, 1)] * (event.u == 0 and random.random() < 0.5)"
    spec = mine(f"import random\ndef f(board, event):\n    {body}") + ":f"
    first, second = (
        [adversary.play("theorem4", spec, seed=seed).alg for seed in range(12)] for _ in range(2)
    )
    assert first == second and set(first) == {0, 1}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import time; time.sleep(60)", "timed out"),
        ("raise SystemExit(7)", "status 7"),
        ("input(); print('hello')", "replied 'hello'"),
        ("input(); print('[]')", "not a JSON object"),
        ("input(); print('{\"flip\": [[5, 6]]}')", "not in the graph"),
    ],
)
def test_a_failing_program_gives_status_3(cli, mine, source, cause):
    outcome = cli(
        "play", "theorem4", "-a", program(mine(source)), "--timeout", "0.2" if "sleep" in source else "0"
    )
    assert outcome.status == 3 and "event 1" in outcome.err and cause in outcome.err


@pytest.mark.skipif(os.name != "posix", reason="signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("command", ["play theorem4", "arena -k 2 -j 1"])
def test_an_interrupt_ends_the_program_and_its_children(mine, stop, command):
    child = "import sys, time; print('up', file=sys.stderr, flush=True); time.sleep(100)"
    spec = program(mine(f"import subprocess, sys\nsubprocess.run([sys.executable, '-c', {child!r}])"))
    argv = [sys.executable, "-m", "adversary", *command.split(), "-a", spec, "--timeout", "0"]
    # A shell's background job would hand on an ignored SIGINT.
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        argv, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=heed
    ) as process:
        assert process.stderr.readline() == "up\n"
        process.send_signal(stop)
        # The pipe closes only when the last process that holds it is gone.
        assert process.communicate(timeout=30)[1] == "adversary: interrupted\n"
    assert process.returncode == 130


PARAMETERS = """
    def f(board, event, first=False, **more):
        print(sorted(more.items()))
        return [(0, 1)] if first and event.u == 0 else None

    class C:
        def __init__(self, first=False):
            self.first = first

        def __call__(self, board, event):
            return f(board, event, self.first)
"""


@pytest.mark.parametrize("name", ["f", "C"])
def test_parameters_reach_a_function_or_a_class(mine, name):
    path = mine(PARAMETERS)
    assert adversary.play("theorem4", f"{path}:{name}").alg == 0
    assert adversary.play("theorem4", f"{path}:{name}:first=true").alg == 1


def test_the_values_of_parameters(cli, mine):
    spec = mine(PARAMETERS) + ":f:a=-3, b=3/2,c=0.5,d=x,y.py:z,e=None,g="
    expected = {"a": -3, "b": Fraction(3, 2), "c": 0.5, "d": "x,y.py:z", "e": None, "g": ""}
    assert repr(list(expected.items())) in cli("play", "theorem4", "-a", spec).out


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ("frist=1", "C takes first"),
        ("first", "key=value"),
        ("first=1,first=2", "only once"),
        ("", "key=value"),
    ],
)
def test_bad_parameters_are_bad_input(cli, mine, listed, cause):
    outcome = cli("play", "theorem4", "-a", f"{mine(PARAMETERS)}:C:{listed}")
    assert outcome.status == 2 and cause in outcome.err


def test_a_partial_of_a_class_is_made_anew_and_named():
    class Idle:
        def __init__(self, depth):
            pass

        def __call__(self, board, event):
            return None

    assert adversary.play("theorem4", partial(Idle, depth=3)).algorithm == "Idle:depth=3"


def test_a_crash_is_told_briefly(cli, mine):
    outcome = cli("play", "theorem4", "-a", mine("def f(board, event): raise ValueError('x' * 10**6)") + ":f")
    assert outcome.status == 3 and "ValueError" in outcome.err and len(outcome.err) < 1000
