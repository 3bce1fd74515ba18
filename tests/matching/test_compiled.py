"""The flat arrays against dicts, and the compiled modules against their sources run as plain Python."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from adversary.engine.matching import MaximumMatching

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("seed", range(4))
def test_neighbours_stay_in_order_of_arrival_through_churn_at_hubs(seed):
    rng, matching = random.Random(seed), MaximumMatching()
    expected = [{} for _ in range(150)]
    for v in range(len(expected)):
        matching.number(v)
    for _ in range(6000):
        u, v = rng.randrange(3), rng.randrange(3, len(expected))
        assert matching.has_edge(u, v) == matching.has_edge(v, u) == (v in expected[u])
        if v in expected[u]:
            del expected[u][v], expected[v][u]
            matching.delete(u, v)
        else:
            expected[u][v] = expected[v][u] = None
            matching.insert(u, v)
        assert matching.neighbors(u) == list(expected[u])
    assert [matching.neighbors(v) for v in range(len(expected))] == list(map(list, expected))


def test_a_number_that_is_no_vertex_is_an_error_and_no_crash():
    matching = MaximumMatching()
    matching.number("a")
    with pytest.raises(IndexError):
        matching.insert(10**6, 0)


def test_plain_python_plays_the_same_game(tmp_path, cli):
    for package in "adversary", "proofs", "strings_game":
        shutil.copytree(
            ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.so", "*.pyd", "coq")
        )
    rng = random.Random(1)
    (tmp_path / "edges.txt").write_text(
        "".join(f"{rng.randrange(400)} {rng.randrange(400)}\n" for _ in range(3000))
    )
    arguments = ["run", str(tmp_path / "edges.txt"), "-k", "3", "--window", "700", "--json", "--trace"]
    script = (
        "import sys, adversary.cli, adversary.engine.matching.search as search;"
        "assert search.__file__.endswith('.py'); sys.exit(adversary.cli.main(sys.argv[1:]))"
    )
    subprocess.run([sys.executable, "-c", script, *arguments, "plain.jsonl"], cwd=tmp_path, check=True)
    assert cli(*arguments, tmp_path / "built.jsonl").json["blocked"] > 10
    assert (tmp_path / "plain.jsonl").read_bytes() == (tmp_path / "built.jsonl").read_bytes()
