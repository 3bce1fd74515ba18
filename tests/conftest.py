import json
from typing import NamedTuple

import pytest
from hypothesis import settings

from adversary.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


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
