import json
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from adversary.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


def pytest_sessionstart():
    """A compiled module hides its source, so an edit would go untested without a word."""
    root = Path(__file__).parents[1]
    pattern = f"*{EXTENSION_SUFFIXES[0]}"
    for built in *(root / "adversary").rglob(pattern), *(root / "strings_game").rglob(pattern):
        stem = built.name.partition(".")[0]
        sources = built.parent.glob("kernel/*.[ch]" if stem == "_kernel" else f"{stem}.p[xy]*")
        for source in sources:
            if source.stat().st_mtime > built.stat().st_mtime:
                pytest.exit(f"{source} has changed since it was compiled: run `pip install -e .` again", 2)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process, at 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(*argv):
        status = main([str(arg) for arg in argv])
        return Outcome(status, *capsys.readouterr())

    return run
