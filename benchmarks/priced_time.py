"""The CPU time of `priced` as a multiple of L-Greedy's, on the streams of benchmarks/streams.py.

    python benchmarks/priced_time.py DATA_FOLDER [--events N] [--rounds N]

Events are read beforehand, so the times are those of the algorithm and the referee alone.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from streams import FILES, SHAPES, generate, timed

from adversary.api.run import run
from adversary.readers import read

# A table of each kind, and prices by age.
BUDGETS = (6, 12, 22, 100)


def compare(name: str, path: Path, rounds: int) -> None:
    events = list(read(path).events)
    ratios = []
    for k in BUDGETS:
        turns = [[timed(run, events, k, each)[0] for each in ("priced", "l-greedy")] for _ in range(rounds)]
        priced, l_greedy = map(min, zip(*turns, strict=True))
        ratios.append(f"{priced / l_greedy:8.2f}")
    print(f"{name:<44}{''.join(ratios)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA_FOLDER")
    parser.add_argument("--events", type=int, default=10**5, help="in each random stream")
    parser.add_argument("--rounds", type=int, default=3, help="of which the fastest counts")
    args = parser.parse_args()
    print(f"{'priced / l-greedy':<44}" + "".join(f"k = {k}".rjust(8) for k in BUDGETS))
    for name in FILES:
        compare(name, args.data / name, args.rounds)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "random.seq"
        for shape in SHAPES:
            generate(path, shape, args.events)
            compare(str(shape), path, args.rounds)


if __name__ == "__main__":
    main()
