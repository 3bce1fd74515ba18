"""Exact OPT after every event, with greedy: real streams against one static solve, and growth.

    python benchmarks/streams.py DATA_FOLDER [--dense]

DATA_FOLDER holds add20.graph.seq (DynGraphLab/DynWMIS) and digg-excerpt.seq (DynGraphLab/DynMatch,
the updates among ids below 2000). All times are CPU times.
"""

import argparse
import random
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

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
    bipartite: bool = False


SHAPES = (
    Shape("none", 0.8),
    Shape("none", 2),
    Shape("random", 1.5),
    Shape("window", 2),
    Shape("none", 4),
    Shape("window", 2.7),
    Shape("window", 5),
    Shape("none", 4, bipartite=True),
)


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
        u, v = sorted(rng.sample(range(2 * half), 2))
        if (u, v) not in present and (u < half <= v or not shape.bipartite):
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


def growth(path: Path, dense: bool) -> None:
    print("Random streams, read from a .seq file. Linear growth is x10 from one size to the next.")
    # Each task has a process of its own. A spawned one would start from this process's peak.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for shape in SHAPES:
            print(f"{'bipartite, ' * shape.bipartite}degree {shape.degree}, departures: {shape.departures}")
            last = last_memory = 0.0
            for count in SIZES if dense or shape.degree <= 2 else SIZES[:-1]:
                pool.submit(generate, path, shape, count).result()
                seconds, memory = pool.submit(measure, path).result()
                line = f"  {count:>9,} events: {seconds / count * 1e6:6.1f} us each, {memory:5.1f} MB"
                if last:
                    line += f", time x{seconds / last:.1f}, memory x{memory / max(last_memory, 0.1):.1f}"
                print(line, flush=True)
                last, last_memory = seconds, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_FOLDER")
    parser.add_argument("--dense", action="store_true", help="10^6 events above degree 2 too (an hour or so)")
    args = parser.parse_args()
    if missing := [name for name in FILES if not (args.data / name).is_file()]:
        parser.error(f"{args.data} lacks {' and '.join(missing)}")
    for name in FILES:
        against_static_solvers(args.data / name)
    with TemporaryDirectory() as folder:
        growth(Path(folder) / "random.seq", args.dense)


if __name__ == "__main__":
    main()
