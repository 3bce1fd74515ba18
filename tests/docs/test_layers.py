"""Imports run one way, as the map in docs/contributing.md says. Those inside functions count too."""

import ast
import sys
from pathlib import Path

import networkx as nx
import pytest

import adversary

ROOT = Path(__file__).parents[2]
LAYERS = [
    "strings_game",
    "proofs",
    "adversary.errors adversary.values adversary.files adversary.stopping",
    "adversary.engine",
    "adversary.algorithms adversary.readers adversary.figures",
    "adversary.games",
    "adversary.constructions",
    "adversary.attacks",
    "adversary.arenas",
    "adversary.api",
    "adversary.views",
    "adversary.commands",
    "adversary.cli adversary.__main__",
]
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer.split()}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("adversary", "proofs", "strings_game")
    for path in (ROOT / package).rglob("*.py")
}
del FILES["adversary"]  # the list of exports, which loads each on first use


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in FILES else node.module


IMPORTS = {module: set(imported(path.read_text("utf-8"))) for module, path in FILES.items()}
GRAPH = nx.DiGraph((module, other) for module in FILES for other in IMPORTS[module] if other in FILES)


def rank(module):
    parts = module.split(".")
    return RANK[".".join(parts[:2]) if parts[0] == "adversary" else parts[0]]


def test_imports_inside_functions_and_of_submodules_are_seen():
    source = "def f():\n    from adversary import cli\n    from adversary.errors import InputError"
    assert set(imported(source)) == {"adversary.cli", "adversary.errors"}


def test_no_module_imports_a_higher_layer():
    assert [(module, other) for module, other in GRAPH.edges if rank(other) > rank(module)] == []


def test_there_is_no_import_cycle():
    assert [part for part in nx.strongly_connected_components(GRAPH) if len(part) > 1] == []


def test_only_the_command_line_knows_argparse():
    users = [module for module in FILES if "argparse" in IMPORTS[module]]
    assert users and all(rank(module) >= RANK["adversary.commands"] for module in users)


@pytest.mark.parametrize("checker", ["proofs.certificate", "proofs.pool", "proofs.prices.checker"])
def test_a_checker_needs_only_the_standard_library_and_the_first_checker(checker):
    others = IMPORTS[checker] - {"proofs.certificate"}
    assert {name.partition(".")[0] for name in others} <= sys.stdlib_module_names


def test_no_module_hides_an_export():
    assert not {f"adversary.{name}" for name in adversary.__all__} & FILES.keys()
