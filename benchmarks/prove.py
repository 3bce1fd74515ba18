"""How long `adversary prove` takes, as a multiple of `import sympy`. Run: python benchmarks/prove.py"""

import sys

from processes import ADVERSARY, median_runs

ROUNDS = 5
PEER = "import sympy"
COMMANDS = ("prove", "prove --evidence", "prove theorem5", "table")


def main() -> None:
    ours = {f"adversary {words}": [*ADVERSARY, *words.split()] for words in COMMANDS}
    runs = median_runs({PEER: [sys.executable, "-c", PEER], **ours}, ROUNDS)
    print(f"median of {ROUNDS} fresh processes")
    for name, run in runs.items():
        print(f"{name:28}{run.seconds:6.2f} s{run.seconds / runs[PEER].seconds:7.1f} x {PEER}")


if __name__ == "__main__":
    main()
