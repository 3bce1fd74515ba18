"""Exact OPT after every event, with greedy: real streams against one static solve, and growth.

    python benchmarks/streams.py DATA_FOLDER [--patience SECONDS]

DATA_FOLDER holds add20.graph.seq (DynGraphLab/DynWMIS) and digg-excerpt.seq (DynGraphLab/DynMatch,
the updates among ids below 2000). All times are CPU times.
"""

import argparse
import random
import resource
import sys
import time
from array import array
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

from adversary.algorithms.greedy import Greedy
from adversary.events import FULL, Event
from adversary.referee import Referee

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


def play(events: Iterable[Event]) -> Referee:
    referee = Referee(K, FULL, Greedy())
    for event in events:
        if (event.kind == "depart") == referee.has_edge(event.u, event.v) and event.u != event.v:
            referee.play(event)
    return referee


def against_static_solvers(path: Path) -> None:
    import networkx as nx
    import rustworkx as rx

    from adversary.readers import read

    ours, referee = timed(lambda: play(read(path).events))
    graph = nx.Graph((u, v) for u, v, _ in referee.edges())
    print(f"{path.name}: {referee.events} events read and played in {ours:.3f} s, OPT {referee.opt}")
    for name, solve, solved in (
        ("networkx", lambda g: nx.max_weight_matching(g, maxcardinality=True), graph),
        (
            "rustworkx",
            lambda g: rx.max_weight_matching(g, max_cardinality=True),
            rx.networkx_converter(graph),
        ),
    ):
        theirs, matching = timed(solve, solved)
        if len(matching) != referee.opt:
            sys.exit(f"{name} finds OPT = {len(matching)}")
        print(f"  whole stream / one {name} solve of the final graph ({theirs:.3f} s): {ours / theirs:.3f}")


def generate(shape: Shape, count: int) -> array:
    """Triples (arrives, u, v), packed so that they add little to the measured memory."""
    rng = random.Random(1)
    most = count if shape.departures == "none" else count // 4
    half = int(most / shape.degree)
    present: set[tuple[int, int]] = set()
    order: list[tuple[int, int]] = []
    oldest = 0
    triples = array("i")
    while len(triples) < 3 * count:
        if len(present) == most:
            at = oldest if shape.departures == "window" else rng.randrange(oldest, len(order))
            edge, order[at] = order[at], order[oldest]
            oldest += 1
            present.remove(edge)
            triples.extend((0, *edge))
            continue
        u, v = sorted(rng.sample(range(2 * half), 2))
        if (u, v) not in present and (u < half <= v or not shape.bipartite):
            present.add((u, v))
            order.append((u, v))
            triples.extend((1, u, v))
    return triples


def measure(triples: array) -> tuple[float, float]:
    """CPU seconds, and the peak MB of the process."""
    referee, numbers = Referee(K, FULL, Greedy()), iter(triples)
    rows = zip(numbers, numbers, numbers, strict=True)
    events = (Event("arrive" if arrives else "depart", u, v) for arrives, u, v in rows)
    seconds, _ = timed(deque, map(referee.play, events), 0)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def growth(patience: float) -> None:
    print("Random streams. Linear growth is x10 from one size to the next.")
    # A process for each task, so that each peak is its own.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for shape in SHAPES:
            print(f"{'bipartite, ' * shape.bipartite}degree {shape.degree}, departures: {shape.departures}")
            last, factor = 0.0, 10.0
            for count in SIZES:
                if last * factor > patience:
                    print(f"  {count:>9,} events: not run, about {last * factor:.0f} s at this growth")
                    break
                seconds, peak = pool.submit(measure, pool.submit(generate, shape, count).result()).result()
                factor = seconds / last if last else factor
                times = f", time x{factor:.1f}" if last else ""
                print(f"  {count:>9,} events: {seconds / count * 1e6:6.1f} us each, {peak:4.0f} MB{times}")
                last = seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_FOLDER")
    parser.add_argument("--patience", type=float, default=60, help="skip runs expected to take more seconds")
    args = parser.parse_args()
    if missing := [name for name in FILES if not (args.data / name).is_file()]:
        parser.error(f"{args.data} lacks {' and '.join(missing)}")
    growth(args.patience)
    for name in FILES:
        against_static_solvers(args.data / name)


if __name__ == "__main__":
    main()
