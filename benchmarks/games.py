"""How a game's cost grows, what an event costs beside networkx, and how soon commands start.

python benchmarks/games.py
"""

import json
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
from processes import ADVERSARY, measure, median_runs

import adversary

SIZES = (10**5, 10**6)
SOLVED_SIZE = 10**4
GAMES = ("theorem4", "theorem5")
HEAVY = ("sympy", "networkx", "numpy", "matplotlib", "rich")


def epsilon_for(construction: str, events: int) -> str:
    """The epsilon of a game with about so many events. Their number is close to linear in 1/epsilon."""
    return f"1/{events * 1000 // adversary.play(construction, epsilon='1/1000').events}"


def growth(construction: str) -> None:
    costs = []
    for size in SIZES:
        run = measure(
            [*ADVERSARY, "play", construction, "--epsilon", epsilon_for(construction, size), "--json"]
        )
        events = json.loads(run.output)["events"]
        costs.append(run.cpu_seconds / events * size)
        print(f"  {events:>9,} events{run.cpu_seconds:7.2f} s CPU{run.megabytes:6.0f} MB")
    print(f"  ten times the events cost {costs[1] / costs[0]:.1f} times as much")


def beside_networkx(construction: str) -> None:
    epsilon, graph = epsilon_for(construction, SOLVED_SIZE), nx.Graph()
    start = time.process_time()
    result = adversary.play(construction, epsilon=epsilon)
    event = (time.process_time() - start) / result.events
    with TemporaryDirectory() as folder:
        adversary.play(construction, epsilon=epsilon, trace=Path(folder, "game"))
        for line in map(json.loads, Path(folder, "game").read_text().splitlines()):
            if "event" in line:
                (graph.add_edge if line["event"] == "arrive" else graph.remove_edge)(line["u"], line["v"])
    start = time.process_time()
    if len(nx.max_weight_matching(graph, maxcardinality=True)) != result.opt:
        raise SystemExit("networkx finds another optimum")
    solve = time.process_time() - start
    print(
        f"  an event takes {event * 1e6:.0f} us, 1/{solve / event:,.0f} of networkx's {solve:.1f} s", end=" "
    )
    print(f"for the graph after {result.events:,} events")


def start_up() -> None:
    ours = {
        words: [*ADVERSARY, *words.split()] for words in ("--help", "play theorem4 --json", "play theorem4")
    }
    peers = {code: [sys.executable, "-c", code] for code in ("pass", "import networkx")}
    runs = median_runs(peers | ours, 9)
    for name, run in runs.items():
        share = run.seconds / runs["import networkx"].seconds
        print(f"  {name:22}{run.seconds:6.3f} s{share:6.2f} x import networkx", end="")
        print(f", loads {', '.join(loaded(name.split())) or 'no library'}" if name in ours else "")


def loaded(words: list[str]) -> list[str]:
    code = "import atexit, sys, adversary.cli as c; atexit.register(lambda: print(*sys.modules)); c.main()"
    modules = measure([sys.executable, "-c", code, *words]).output.splitlines()[-1].split()
    return [name for name in HEAVY if name in modules]


def main() -> None:
    print("start-up, median of 9 fresh processes")
    start_up()
    for construction in GAMES:
        print(f"{construction} against greedy")
        growth(construction)
        beside_networkx(construction)


if __name__ == "__main__":
    main()
