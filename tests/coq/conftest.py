import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

SOURCES = Path(__file__).parents[2] / "proofs" / "coq"


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """A compiled copy of proofs/coq, which all workers share. What `make` has built there is reused."""
    if not (shutil.which("coqc") and shutil.which("make")):
        pytest.skip("Coq is not installed")
    import fcntl

    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    folder = shared / "coq-library"
    with open(shared / "coq-library.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            shutil.copytree(SOURCES, folder, ignore=shutil.ignore_patterns("Shipped", ".*"))
        targets = [
            "Certificate/Data.vo",
            "Pooling/Data.vo",
            "Priced/TableData.vo",
            "Referee.vo",
            "FirstFit.vo",
        ]
        made = subprocess.run(["make", "-C", folder, *targets], capture_output=True, text=True)
    assert made.returncode == 0, made.stderr
    return folder


@pytest.fixture
def compute(library, tmp_path):
    """Has Coq evaluate terms, after a preamble. Each value comes back as its list of words and numbers."""

    def run(preamble, terms):
        file = tmp_path / "Terms.v"
        file.write_text(preamble + "".join(f"\nEval vm_compute in {term}." for term in terms))
        command = ["coqc", "-q", "-noglob", "-set", "Printing Depth=1000000", "-Q", library, "Recourse", file]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        values = re.findall(r"^ +=(.*?)^ +:", done.stdout, re.MULTILINE | re.DOTALL)
        assert len(values) == len(terms)
        return [re.findall(r"\w+", value.replace("%nat", "")) for value in values]

    return run
