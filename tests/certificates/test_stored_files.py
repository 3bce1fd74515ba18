"""The files in `stored` were written by earlier releases. Never write them again."""

import json
from pathlib import Path

import pytest

from adversary.cli import main

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize(
    ("name", "model", "bound", "ratio"),
    [
        ("k5-version1.json", "limited-departure", "lower", "10/7"),
        ("k5-version2.json", "arrival", "lower", "4/3"),
        ("k4-pool-version1.json", "limited-departure", "lower", "13/9"),
        ("k6-prices-version1.json", "limited-departure", "upper", "164/115"),
    ],
)
def test_a_stored_file_still_proves_its_bound(capsys, name, model, bound, ratio):
    assert main(["verify", str(STORED / name), "--json"]) == 0
    [verdict] = json.loads(capsys.readouterr().out)["certificates"]
    assert (verdict["model"], verdict["bound"], verdict["ratio"]) == (model, bound, ratio)
