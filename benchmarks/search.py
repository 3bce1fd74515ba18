"""`adversary search` beside a plain C++ search that lists every string.

    python benchmarks/search.py BASELINE.cpp

The baseline is built with g++ -O3 -march=native. It takes K MAX_MATCHED MAX_RUNS and prints "ratio=P/Q".
Both sides find the best ratio within the same limits. Times and memory are those of the whole process.
"""

import argparse
import json
import re
import subprocess
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from processes import ADVERSARY, measure, median_runs

CASES = (("14", "5", "2"), ("12", "6", "2"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("baseline", help="the path of the baseline's source")
    source = parser.parse_args().baseline
    measure([*ADVERSARY, "search", "-k", "1"])  # compiles the kernel
    with TemporaryDirectory() as folder:
        program = str(Path(folder, "baseline"))
        subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", source, "-o", program], check=True)
        for k, matched, runs in CASES:
            peer = measure([program, k, matched, runs])
            limits = ["-k", k, "--max-matched", matched, "--max-runs", runs]
            [ours] = median_runs({"": [*ADVERSARY, "search", *limits, "--json"]}, 3).values()
            report, theirs = json.loads(ours.output), re.findall(r"ratio=(\d+/\d+)", peer.output)[0]
            if Fraction(report["ratio"]) < Fraction(theirs) or report["ending"] != "optimal":
                raise SystemExit(f"the baseline found {theirs}, and the search {report}")
            print(" ".join(limits))
            for name, ratio, run in ("baseline", theirs, peer), ("adversary", report["ratio"], ours):
                times = f"{run.seconds:8.2f} s{run.cpu_seconds:8.2f} s CPU"
                print(f"  {name:10}{ratio:>6}{times}{run.megabytes:7.0f} MB")
            speed, cpu = peer.seconds / ours.seconds, peer.cpu_seconds / ours.cpu_seconds
            share = ours.megabytes / peer.megabytes
            print(f"  {speed:.1f} times as fast ({cpu:.1f} in CPU time), in {share:.2f} of the memory")


if __name__ == "__main__":
    main()
