"""`adversary verify FILE --coq FOLDER`, and the `make` that checks what it wrote."""

import json
import shutil
import subprocess

import pytest

from adversary.api.coq_project import export_coq
from adversary.errors import InputError
from proofs.prices.table_files import SHIPPED
from strings_game.models import ARRIVAL
from strings_game.records import record_path

CLOSED = "Closed under the global context"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def make(library):
    """Runs `make` in a project, after giving it the library's compiled twin of each of its files."""

    def run(folder, *targets):
        twins = [path.relative_to(folder).with_suffix(".vo") for path in folder.rglob("*.v")]
        compiled = [twin for twin in twins if (library / twin).exists()]
        for twin in sorted(compiled, key=lambda twin: (library / twin).stat().st_mtime_ns):
            shutil.copy(library / twin, folder / twin)
        return subprocess.run(["make", *targets], cwd=folder, capture_output=True, text=True)

    return run


def test_make_prints_each_theorem_and_its_assumptions(cli, make, tmp_path):
    folder = tmp_path / "a new" / "folder"
    files = record_path(4), record_path(4, ARRIVAL), record_path(4), SHIPPED / "prices-k04.json"
    outcome = cli("verify", *files, record_path(4).with_name("pool-k04.json"), "--coq", folder)
    assert outcome.status == 0 and "make -C" in outcome.out
    made = make(folder)
    assert made.returncode == 0, made.stderr
    printed = " ".join(made.stdout.split())
    assert f"limited_k4 : lower_bound LimitedDeparture 4 (10 # 7) {CLOSED}" in printed
    assert f"arrival_k4 : lower_bound Arrival 4 (4 # 3) {CLOSED}" in printed
    assert f"priced_k4 : upper_bound LimitedDeparture 4 (3 # 2) {CLOSED}" in printed
    assert f"pooling_k4 : lower_bound LimitedDeparture 4 (13 # 9) {CLOSED}" in printed
    assert "limited_k4_2 :" in printed


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("(10 # 7)", "(1001 # 700)", "expected to have type"),
        ("LimitedDeparture", "Arrival", "expected to have type"),
        ("Qed.", "Admitted.", "not every theorem is"),
        (
            "Theorem limited_k4",
            "Axiom wish : False.\nTheorem more : False.\nexact wish. Qed.\nLemma it",
            "Axioms:",
        ),
    ],
)
def test_make_fails_on_a_false_claim_or_an_assumption(make, tmp_path, old, new, complaint):
    export_coq([record_path(4)], tmp_path)
    result = tmp_path / "Result.v"
    result.write_text(result.read_text().replace(old, new))
    made = make(tmp_path, "Result.audit")
    assert made.returncode and complaint in made.stdout + made.stderr
    assert not (tmp_path / "Result.audit").exists()


def test_a_false_certificate_is_not_exported(cli, tmp_path):
    false = tmp_path / "false.json"
    false.write_text(json.dumps(json.loads(record_path(4).read_text()) | {"ratio": "3/2"}))
    outcome = cli("verify", record_path(3), false, "--coq", tmp_path / "out", "--json")
    assert (outcome.status, outcome.json["coq"]) == (1, None)
    with pytest.raises(InputError, match=r"false\.json: step \d+: the cycle loses"):
        export_coq([false], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_second_export_replaces_only_what_the_first_wrote(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    export_coq([record_path(3)], tmp_path)
    written = (tmp_path / "Model.v").stat().st_mtime_ns
    export_coq([record_path(4)], tmp_path)
    assert "limited_k3" not in (tmp_path / "Result.v").read_text()
    assert (tmp_path / "Model.v").stat().st_mtime_ns == written
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("exported_before", [False, True])
@pytest.mark.parametrize("name", ["Makefile", "Result.v", "Certificate/Rules.v"])
def test_a_users_file_is_never_replaced(cli, tmp_path, name, exported_before):
    if exported_before:
        export_coq([record_path(3)], tmp_path)
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    outcome = cli("verify", record_path(4), "--coq", tmp_path)
    assert outcome.status == 2 and "would replace" in outcome.err
    assert contents(tmp_path) == before


@pytest.mark.parametrize("folder", ["Certificate", "Certificate/below", ".", ""])
def test_a_place_that_cannot_hold_a_project_is_refused(cli, tmp_path, monkeypatch, folder):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Certificate").write_text("mine")
    outcome = cli("verify", record_path(4), "--coq", folder)
    assert outcome.status == 2 and "Traceback" not in outcome.err
    assert contents(tmp_path) == {tmp_path / "Certificate": b"mine"}
