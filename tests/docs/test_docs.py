"""The examples of the README, the manual and the docstrings run, and what they link to is there."""

import doctest
import importlib
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from adversary.api.table import decimal, headline
from proofs import overview

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for package in ("adversary", "proofs", "strings_game")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>>" in path.read_text("utf-8")
]


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [line for line in lines if line.startswith("adversary ") and "# takes" not in line]


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "mine.py").write_text(blocks(PAGES[0], "python")[0])
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_end_as_the_page_says(cli, page, beside_the_examples):
    for line in commands(page):
        outcome = cli(*shlex.split(line, comments=True)[1:])
        assert outcome.status == int(line.endswith("# exits with 1")), (line, outcome.err)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_python_sessions(page, beside_the_examples):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner().run(session)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("module", MODULES)
def test_docstrings(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted and not outcome.failed


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], (
                    anchor
                )


def test_the_readme_lists_every_page_and_the_command_that_ci_runs():
    readme = PAGES[0].read_text("utf-8")
    assert all(f"(docs/{page.name})" in readme for page in PAGES[1:])
    assert (ROOT / ".ci" / "run").read_text().splitlines()[-1] in readme.splitlines()


def test_the_readmes_bounds_are_the_computed_ones():
    lines = re.findall(r"^\| \d.*", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert len(lines) >= 5
    for line in lines:
        k, *figures = re.findall(r"\d[\d.]*", line.replace(",", ""))
        assert figures == [decimal(bound, int(k)) for bound in headline(overview.row(int(k)))]


def drawing(path):
    """The words of an SVG picture, and the coordinates of its lines."""
    root = ElementTree.parse(path).getroot()
    words = ["".join(text.itertext()) for text in root.iterfind(".//{*}text")]
    lines = " ".join(line.get("d", "") for line in root.iterfind(".//{*}path"))
    return words, [float(number) for number in re.findall(r"-?[\d.]+", lines)]


def test_the_pictures_are_what_the_commands_draw_today(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs" / "make_pictures.py", tmp_path], check=True)
    kept = sorted((ROOT / "docs" / "pictures").iterdir())
    assert [path.name for path in kept] == sorted(path.name for path in tmp_path.iterdir())
    for path in kept:
        (words, points), (fresh_words, fresh_points) = drawing(path), drawing(tmp_path / path.name)
        assert len(words) > 10 and words == fresh_words, path.name
        # Another release of matplotlib may set the margins a little differently.
        assert points == pytest.approx(fresh_points, abs=1), path.name


@pytest.mark.parametrize(("page", "command"), [("certificates.md", "verify"), ("games.md", "show")])
def test_the_sample_files_are_valid(cli, tmp_path, page, command):
    [sample] = blocks(ROOT / "docs" / page, "json")
    (tmp_path / "sample").write_text(sample)
    assert cli(command, tmp_path / "sample").status == 0
