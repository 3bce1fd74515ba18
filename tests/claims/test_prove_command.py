import shutil
import subprocess
from importlib.resources import files

import pytest

import adversary
from proofs.claims import CLAIMS, prove_claim
from proofs.latex import appendix
from proofs.results import Claim, Formula, fact

STRATEGIES = files("strings_game") / "strategies"


def test_bare_prove_is_short_and_names_the_errata(cli):
    outcome = cli("prove")
    lines = outcome.out.splitlines()
    assert outcome.status == 0 and outcome.out.isascii()
    assert len(lines) <= 80 and max(map(len, lines)) <= 80
    assert "proved theorem5" in outcome.out and "adversary prove theorem2 " in outcome.out


def test_the_overview_marks_what_is_only_algebra(cli):
    lines = cli("prove", "-k", 4).out.splitlines()
    assert any(line.startswith("proved proposition2 (algebra only):") for line in lines)
    assert any(line.startswith("proved theorem4:") for line in lines)


def test_the_function_does_what_the_command_does(cli):
    proofs = adversary.prove("lemma7", "theorem4", k=4)
    assert proofs.proved and proofs.json() == cli("prove", "lemma7", "theorem4", "-k", 4, "--json").json
    assert not adversary.prove("theorem2", k=10)
    with pytest.raises(adversary.InputError, match="a name or a path"):
        adversary.prove(["theorem4"])


def test_json_lists_claims_and_one_false_claim_sets_the_status(cli):
    outcome = cli("prove", "lemma7", "theorem2", "--json")
    assert outcome.status == 1
    assert [(c["name"], c["status"]) for c in outcome.json["claims"]] == [
        ("lemma7", "proved"),
        ("theorem2", "refuted"),
    ]


@pytest.mark.parametrize("k", [1, 3, 4, 11])
def test_one_k_checks_the_claims_that_are_about_it(cli, k):
    report = cli("prove", "-k", k, "--json").json
    assert report["status"] == "proved"
    assert ("theorem4" in report["skipped"]) == (k != 4)
    assert len(report["claims"]) + len(report["skipped"]) + len(report["errata"]) == len(CLAIMS)


def test_evidence_comes_on_request(cli):
    assert "no coefficient is negative" not in cli("prove", "proposition4").out
    assert "no coefficient is negative" in cli("prove", "proposition4", "--evidence").out


def test_theorem5s_argument_fails_at_k_4_although_the_theorem_holds(cli):
    assert cli("prove", STRATEGIES / "theorem5.toml", "-k", 4, "--json").json["status"] == "refuted"
    outcome = cli("prove", "theorem5", "-k", 4)
    assert outcome.status == 1 and "outside its range" in outcome.out and "theorem4" in outcome.out
    assert "theorem5" in cli("prove", "-k", 4, "--json").json["skipped"]


@pytest.mark.parametrize("name", ["theorem3", "theorem4", "theorem5", "halving"])
def test_a_long_proof_is_folded_but_shows_its_formulas(cli, name):
    text = cli("prove", name).out
    assert len(text.splitlines()) <= 110 and "OPT/ALG >= " in text and "--all" in text
    assert text.split("\n\n")[-1].startswith(f"Verdict: proved {name}: lower bound")


def test_all_unfolds_every_obligation(cli):
    whole = cli("prove", "theorem5", "--all").out
    assert whole.count("-- proved ") == len(list(prove_claim("theorem5").walk())) and "--all" not in whole


def test_a_failure_names_the_rule_the_invariant_and_a_state(cli, tmp_path):
    text = (STRATEGIES / "halving.toml").read_text().replace("(t/2 - 2 + n)", "(t/2 - 1 + n)")
    (tmp_path / "mine.toml").write_text(text)
    lines = cli("prove", tmp_path / "mine.toml").out.splitlines()
    words = " ".join(" ".join(line.strip("|+-` ") for line in lines).split())
    assert "0 (t+n-1) 0, retire keeps Shares fails at k = 8, #0145610 = 1, retired = 1" in words
    assert "after the move on 0145610 it fails, by 1: Shares" in words and len(lines) < 65


def test_an_edited_file_shows_where_it_fails(cli, tmp_path):
    text = (STRATEGIES / "theorem4.toml").read_text().replace('bound = "10/7"', 'bound = "10/7 + 1/1000"')
    (tmp_path / "mine.toml").write_text(text.replace('name = "theorem4"', 'name = "[red]mine"'))
    outcome = cli("prove", tmp_path / "mine.toml")
    assert outcome.status == 1
    assert outcome.out.startswith("refuted [red]mine") and "fails at" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("Theorem3", "Did you mean theorem3?"),
        ("theorem9", "The claims are"),
        ("proposition1", "counting argument"),
        ("missing.toml", "cannot read missing.toml"),
        ("k06.json", "adversary verify"),
        ("theorem4 -k 6", "theorem4 is about k = 4, not k = 6"),
        ("--all --depth 2", "cannot go with"),
        ("--time-limit nan", "seconds above 0"),
        ("-k 0", "k must be"),
        ("--latex nowhere/proofs.tex", "no folder"),
        ("--latex mine.toml", "looks like a strategy"),
    ],
)
def test_bad_input_is_refused_with_its_cause(cli, arguments, message):
    outcome = cli("prove", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_appendix_compiles_whatever_a_name_holds(tmp_path):
    name = "\\undefined{ $ & # % _ ^ ~ ^^5c ` ] \u00e9 \u03b5 \u4e2d \x00 \n\n x^(a_b) `c_d`"
    odd = Claim(
        name, name, (fact(name, False, name, Formula(name, "<=", 1), {name: name}),), (name,), (name,)
    )
    claims = [odd, *map(prove_claim, ["theorem1", "theorem2", "theorem5"])]
    (tmp_path / "proofs.tex").write_text(appendix(claims, evidence=True), encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proofs.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
