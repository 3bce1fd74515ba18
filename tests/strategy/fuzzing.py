"""Damaged and hostile strategy files. `python tests/strategy/fuzzing.py FIRST LAST` tries a range of seeds.

Each file must get a verdict or a short error. The script also lists those that take long.
"""

import contextlib
import io
import random
import re
import resource
import sys
import tempfile
import time
import traceback
from pathlib import Path

from adversary.cli import main
from strings_game.strategy.loader import BUILT_IN

NAMES = ["theorem3-even", "theorem3-odd", "theorem3-small", "theorem3-three", "theorem4"]
SOURCES = [Path(__file__).with_name("released.toml"), *(BUILT_IN / f"{name}.toml" for name in NAMES)]
ATOMS = ["0", "1", "2", "3", "k", "k", "7", "(-1)", "0.5", "1000", "99999", "10^9", "9" * 30]
VALUES = ["true", "[]", "{}", "1.5", "nan", "-1", "0", '""', "[[1]]", "1979-05-27", "0x" + "f" * 5000]
VALUES += ["1000000", "{ min = 999999 }", "{ min = 1, step = 1000000 }", "[" * 400 + "]" * 400, '"\\u001b"']
MARKS = [*"|[](),*^/-=<>:.#\"'\n", "..", "->", " for ", " if ", " step ", "retire", "extend", "Sum("]
FORMULAS = ["({}+{})", "({}-{})", "({}*{})", "({}/{})", "({}^2)", "({}^12)", "floor({}/{})", "ceil({}/97)"]
FORMULAS += ["min({}, {})", "max({}, {})"]
ENDINGS = [" for a = 0..{}", " for a = {}..k, b = a..{}", " for a = 0..k, b = 0..k, c = a..b, d = 0..{}"]
STRINGS = ["0 [1 0]*{}", "0..{}..0", "0 1 [2 1]*{} 0", "|0 {} 0", "0 {}..{} 0|", "64 * 010", "0 [1 2 1 0]*{}"]


def filled(rng, template, names, depth=3):
    def formula(_):
        if depth and rng.random() < 0.5:
            return filled(rng, rng.choice(FORMULAS), names, depth - 1)
        return rng.choice([*ATOMS, *names * 3])

    return re.sub("{}", formula, template)


def damaged(rng, text):
    """One change, most often of a kind that leaves the file readable."""
    start = text.index("\nk =")

    def replace(pattern, new):
        spans = list(re.compile(pattern).finditer(text, start))
        if not spans:
            return text
        found = rng.choice(spans)
        line = text[text.rfind("\n", 0, found.start()) + 1 : text.find("\n", found.end())]
        names = re.findall(r"\b(?:eps|[ijh])\b", line)
        return text[: found.start()] + filled(rng, new, names) + text[found.end() :]

    changes = [
        (8, r"(?<=[-+*/(=.> ])(?<!min = )(?<!step )(?<!\nk = )(?:[1-9]|k)\b(?=[^\n]*\")", "{}"),
        (3, r'(?<=bound = ")[^"]*', "1 + 1/{}"),
        (3, r"(?<=[\" ])0[0-9]+", rng.choice(STRINGS)),
        (2, r'(?<=[0de])(?=",)', rng.choice(ENDINGS)),
        (2, r"(?<=\nk = )[^\n]*", rng.choice(["1", "2", "{ min = 1 }", "1000", "{ min = 900 }", "1000000"])),
        (1, r"(?<= = )[^\n]*", rng.choice(VALUES)),
        (1, r"\S", rng.choice(MARKS)),
        (1, r"[^\n]+\n", ""),
    ]
    _, pattern, new = rng.choices(changes, [weight for weight, _, _ in changes])[0]
    return replace(pattern, new)


def fuzzed(seed):
    rng = random.Random(seed)
    text = re.sub("#.*", "", rng.choice(SOURCES).read_text())
    for _ in range(rng.choice([1, 1, 2, 3])):
        text = damaged(rng, text) if "\nk =" in text else text
    return text


def statuses(path, seconds):
    """The exit statuses of `prove` and `play`. A traceback or a long message fails."""
    found = []
    for argv in (["prove", path, "--time-limit", seconds], ["play", path, "--max-events", 20_000]):
        with (
            contextlib.redirect_stdout(io.StringIO()) as out,
            contextlib.redirect_stderr(io.StringIO()) as err,
        ):
            found.append(main(list(map(str, argv))))
        assert found[-1] in (0, 1, 2) and len(err.getvalue()) < 1000 and len(out.getvalue()) < 200_000
    return found


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(*map(int, sys.argv[1:])):
            (path := Path(folder, "fuzzed.toml")).write_text(fuzzed(seed))
            started = time.process_time()
            try:
                outcome = statuses(path, 2)
            except Exception:
                outcome = traceback.format_exc(-3)
            seconds = time.process_time() - started
            print(seed, outcome, f"{seconds:.1f} s", "LONG" * (seconds > 8), flush=True)
