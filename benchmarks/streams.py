"""Exact OPT after every event, with greedy. All times are CPU times, and include reading the file.

    python benchmarks/streams.py real DATA_FOLDER    real streams, against one static solve
    python benchmarks/streams.py growth              random streams of 10^4 to 10^6 events
    python benchmarks/streams.py before COMMIT       dense streams, against an earlier commit of this clone

DATA_FOLDER holds add20.graph.seq (DynGraphLab/DynWMIS) and digg-excerpt.seq (DynGraphLab/DynMatch,
the updates among ids below 2000).
"""

import json
import random
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from processes import median_runs

from adversary.api.run import run
from adversary.readers import read

T = TypeVar("T")
K = 4
FILES = ("add20.graph.seq", "digg-excerpt.seq")
SIZES = (10**4, 10**5, 10**6)


class Shape(NamedTuple):
    """With departures the graph fills up to a quarter of the events, then keeps that many edges."""

    departures: str  # "none", "random" or "window"
    degree: float  # a giant component appears at 1, and a giant core that leaves cannot peel at e
    ends: str = "uniform"  # or "bipartite", or "skewed": degrees fall as a power law of exponent 3

    def __str__(self) -> str:
        return f"degree {self.degree}, {self.ends}, departures: {self.departures}"


# With the most events that each is run for.
SHAPES = {
    Shape("none", 2): 10**6,
    Shape("window", 2): 10**6,
    Shape("none", 4): 10**6,
    Shape("none", 10, "skewed"): 10**6,
    Shape("window", 5): 10**5,
    Shape("none", 4, "bipartite"): 10**5,
}


def timed(work: Callable[..., T], *args: object) -> tuple[float, T]:
    start = time.process_time()
    result = work(*args)
    return time.process_time() - start, result


def against_static_solvers(path: Path) -> None:
    import networkx as nx
    import rustworkx as rx

    ours, result = timed(run, path, K, "greedy")
    graph = nx.Graph()
    for kind, u, v in read(path).events:
        (graph.add_edges_from if kind == "arrive" else graph.remove_edges_from)([(u, v)] * (u != v))
    print(f"{path.name}: {result.events:,} events read and played in {ours:.3f} s, OPT {result.opt}")
    for name, solve, solved in (
        ("networkx", lambda g: nx.max_weight_matching(g, maxcardinality=True), graph),
        (
            "rustworkx",
            lambda g: rx.max_weight_matching(g, max_cardinality=True),
            rx.networkx_converter(graph),
        ),
    ):
        theirs, matching = timed(solve, solved)
        if len(matching) != result.opt:
            sys.exit(f"{name} finds OPT = {len(matching)}")
        print(f"  whole stream / one {name} solve of the final graph ({theirs:.3f} s): {ours / theirs:.3f}")


def updates(shape: Shape, count: int) -> Iterator[tuple[int, int, int]]:
    """The rows of a .seq file."""
    rng = random.Random(1)
    most = count if shape.departures == "none" else count // 4
    half = int(most / shape.degree)
    present: set[tuple[int, int]] = set()
    order: list[tuple[int, int]] = []
    oldest = 0
    while len(order) + oldest < count:
        if len(present) == most:
            at = oldest if shape.departures == "window" else rng.randrange(oldest, len(order))
            edge, order[at] = order[at], order[oldest]
            oldest += 1
            present.remove(edge)
            yield 0, *edge
            continue
        if shape.ends == "skewed":
            u, v = sorted(int(2 * half * rng.random() ** 2) for _ in "uv")
        else:
            u, v = sorted(rng.sample(range(2 * half), 2))
        if u != v and (u, v) not in present and (u < half <= v or shape.ends != "bipartite"):
            present.add((u, v))
            order.append((u, v))
            yield 1, u, v


def generate(path: Path, shape: Shape, count: int) -> None:
    path.write_text("".join(f"{tag} {u} {v}\n" for tag, u, v in updates(shape, count)))


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure(path: Path) -> tuple[float, float]:
    """The CPU seconds and the further megabytes that it takes to read and play the file."""
    run([(0, 1)], K, "greedy")  # loads the modules
    before = peak_megabytes()
    seconds, _ = timed(run, path, K, "greedy")
    return seconds, peak_megabytes() - before


def growth(path: Path) -> None:
    print("Random streams, read from a .seq file. Linear growth is x10 from one size to the next.")
    # Each task has a process of its own. A spawned one would start from this process's peak.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for shape, most in SHAPES.items():
            print(shape)
            last = last_memory = 0.0
            for count in SIZES[: SIZES.index(most) + 1]:
                pool.submit(generate, path, shape, count).result()
                seconds, memory = pool.submit(measure, path).result()
                line = f"  {count:>9,} events: {seconds / count * 1e6:6.1f} us each, {memory:5.1f} MB"
                if last:
                    line += f", time x{seconds / last:.1f}, memory x{memory / max(last_memory, 0.1):.1f}"
                print(line, flush=True)
                last, last_memory = seconds, memory


def against_commit(commit: str, folder: Path) -> None:
    """Whole processes. The earlier commit runs as plain Python, from a copy."""
    clone = Path(__file__).parents[1]
    archive = subprocess.run(["git", "archive", commit], cwd=clone, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    path = folder / "random.seq"
    arguments = ["-P", "-m", "adversary", "run", str(path), "-k", str(K), "--json"]
    commands = {
        "now": [sys.executable, *arguments],
        "before": ["env", f"PYTHONPATH={folder}", sys.executable, *arguments],
    }
    for shape in Shape("none", 4), Shape("none", 4, "bipartite"):
        generate(path, shape, 10**5)
        now, before = median_runs(commands, 5).values()
        if json.loads(now.output)["opt"] != json.loads(before.output)["opt"]:
            sys.exit("the two optima differ")
        print(
            f"{shape}, 100,000 events: {before.cpu_seconds:.1f} s before and {now.cpu_seconds:.2f} s now, "
            f"{before.cpu_seconds / now.cpu_seconds:.1f} times as fast",
            flush=True,
        )


def main() -> None:
    with TemporaryDirectory() as folder:
        match sys.argv[1:]:
            case ["real", data]:
                for name in FILES:
                    against_static_solvers(Path(data, name))
            case ["growth"]:
                growth(Path(folder, "random.seq"))
            case ["before", commit]:
                against_commit(commit, Path(folder))
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
