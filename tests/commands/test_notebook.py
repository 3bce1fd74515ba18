"""Runs the example notebook in a real kernel, on the loopback address."""

import os
from pathlib import Path

import pytest

nbformat = pytest.importorskip("nbformat")
nbclient = pytest.importorskip("nbclient")
pytest.importorskip("ipykernel")

ROOT = Path(__file__).parents[2]

CHECKS = """
assert found.ratio >= 1.5 and found.fault is None and not found.paths[0].blocked, found.explanation
assert game.ratio == 1.5
assert replayed.event_list == found.event_list and replayed.ratio < found.ratio
assert again.fault is None and again.ratio < found.ratio
"""
HUMAN = """
from unittest.mock import patch

with patch("builtins.input", side_effect=["1", "010", "q"]) as asked:
    assert adversary.play("theorem4", "human").alg == 2
assert asked.call_args.args[0].startswith("Augment which?")
assert adversary.play("theorem4", "human").alg == 0  # nobody is there to ask
"""


def test_the_example_finds_a_fault_and_mends_it(tmp_path, monkeypatch):
    from jupyter_client.manager import AsyncKernelManager

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    notebook = nbformat.read(ROOT / "examples" / "attack_and_mend.ipynb", 4)
    notebook.cells += map(nbformat.v4.new_code_cell, (CHECKS, HUMAN))
    manager = AsyncKernelManager(ip="127.0.0.1", connection_file=str(tmp_path / "kernel.json"))
    client = nbclient.NotebookClient(notebook, manager, resources={"metadata": {"path": str(tmp_path)}})
    client.execute(cleanup_kc=True)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = [output["data"] for output in outputs if "data" in output]
    assert sum("<img" in data.get("text/html", "") for data in shown) == 5
    assert sum("image/svg+xml" in data for data in shown) == 1
    assert "from_nearby" in shown[-1]["text/html"]
    assert any(output.get("name") == "stdout" and "[1] 010" in output["text"] for output in outputs)
