"""What docs/coq.md shows is what Coq checks."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCES = ROOT / "proofs" / "coq"
SHOWN = re.findall(
    "^```coq\n(.*?)^```", (ROOT / "docs" / "coq.md").read_text("utf-8"), re.MULTILINE | re.DOTALL
)
TEXTS = [path.read_text("utf-8") for path in sorted(SOURCES.rglob("*.v"))]
WRITTEN = [text for text in TEXTS if "Written by `adversary`" not in text]


def test_the_page_shows_the_whole_model():
    assert (SOURCES / "Model.v").read_text("utf-8") in SHOWN


def test_each_paragraph_of_coq_on_the_page_is_in_a_file():
    for paragraph in "\n".join(SHOWN).strip().split("\n\n"):
        assert any(paragraph + "\n" in text for text in WRITTEN), paragraph


def test_the_page_shows_every_theorem():
    names = re.findall(r"^Theorem (\w+)", "".join(WRITTEN), re.MULTILINE)
    assert sorted(names) == sorted(re.findall(r"^Theorem (\w+)", "".join(SHOWN), re.MULTILINE))


def test_no_file_assumes_anything_or_hides_a_theorem_from_the_audit():
    assumption = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking)\b|^ +Theorem "
    assert not re.findall(assumption, "".join(WRITTEN), re.MULTILINE)
