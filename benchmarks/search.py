"""`adversary search` beside searches that list every string.

    python benchmarks/search.py [BASELINE.cpp]

The first peer is the plain sweep of the tests. It is given the best ratio, and only confirms that nothing
beats it. The second is optional: a C++ program, built with g++ -O3 -march=native, that takes
K MAX_MATCHED MAX_RUNS, finds the best ratio, and prints "ratio=P/Q". All figures are of whole processes.
"""

import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from processes import ADVERSARY, Run, measure, median_runs

SWEEP_CASES = (("12", "4", "2"), ("8", "5", "2"))
CPP_CASES = (("14", "5", "2"), ("12", "6", "2"))

SWEEP = """
import sys
from fractions import Fraction
sys.path.insert(0, sys.argv[1])
from sweeps import beaten_by_plain_sweeps
sys.exit(beaten_by_plain_sweeps(*map(int, sys.argv[2:5]), Fraction(sys.argv[5]) - 1))
"""


def our_search(k: str, matched: str, runs: str) -> tuple[str, Run]:
    limits = ["-k", k, "--max-matched", matched, "--max-runs", runs]
    [run] = median_runs({"": [*ADVERSARY, "search", *limits, "--json"]}, 3).values()
    report = json.loads(run.output)
    if report["ending"] != "optimal":
        raise SystemExit(f"the search did not finish: {report}")
    print(f"{' '.join(limits)}: {report['ratio']}")
    return report["ratio"], run


def compare(peer_name: str, peer: Run, ours: Run) -> None:
    for name, run in (peer_name, peer), ("adversary", ours):
        print(f"  {name:12}{run.seconds:8.2f} s{run.cpu_seconds:8.2f} s CPU{run.megabytes:7.0f} MB")
    speed, cpu = peer.seconds / ours.seconds, peer.cpu_seconds / ours.cpu_seconds
    share = ours.megabytes / peer.megabytes
    print(f"  {speed:.1f} times as fast ({cpu:.1f} in CPU time), in {share:.2f} of the memory", flush=True)


def against_sweeps() -> None:
    tests = str(Path(__file__).parents[1] / "tests" / "search")
    for case in SWEEP_CASES:
        ratio, ours = our_search(*case)
        compare("plain sweep", measure([sys.executable, "-c", SWEEP, tests, *case, ratio]), ours)


def against_cpp(source: str) -> None:
    with TemporaryDirectory() as folder:
        program = str(Path(folder, "baseline"))
        subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", source, "-o", program], check=True)
        for case in CPP_CASES:
            ratio, ours = our_search(*case)
            peer = measure([program, *case])
            theirs = re.findall(r"ratio=(\d+/\d+)", peer.output)[0]
            if Fraction(ratio) < Fraction(theirs):
                raise SystemExit(f"the baseline found {theirs}")
            compare("C++", peer, ours)


if __name__ == "__main__":
    if len(sys.argv) > 2 or not all(map(Path.is_file, map(Path, sys.argv[1:]))):
        sys.exit(__doc__)
    against_sweeps()
    for source in sys.argv[1:]:
        against_cpp(source)
