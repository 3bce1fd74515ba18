"""How long `adversary prove` takes, as a multiple of `import sympy`. Run: python benchmarks/prove.py"""

import statistics
import subprocess
import sys
import time

ROUNDS = 5
PEER = "import sympy"
COMMANDS = {
    PEER: ["-c", PEER],
    "adversary prove": ["-m", "adversary", "prove"],
    "adversary prove --evidence": ["-m", "adversary", "prove", "--evidence"],
    "adversary prove theorem5": ["-m", "adversary", "prove", "theorem5"],
    "adversary table": ["-m", "adversary", "table"],
}


def seconds(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    # Taking turns spreads any other load evenly over the commands.
    rounds = [{name: seconds(arguments) for name, arguments in COMMANDS.items()} for _ in range(ROUNDS)]
    medians = {name: statistics.median(each[name] for each in rounds) for name in COMMANDS}
    print(f"median of {ROUNDS} fresh processes")
    for name, median in medians.items():
        print(f"{name:28}{median:6.2f} s{median / medians[PEER]:7.1f} x {PEER}")


if __name__ == "__main__":
    main()
