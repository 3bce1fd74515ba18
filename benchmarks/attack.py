"""What `adversary attack` finds within its default time, beside what it should find.

    python benchmarks/attack.py [targets] [bounds] [table] [--time-limit SECONDS] [--only NAME]

`targets` attacks disguised built-in algorithms and the planted weaknesses of tests/attack/planted.py.
`bounds` checks that no built-in algorithm passes its proved ratio. `table` prints the table of
docs/algorithms.md. The status is 1 if a target is missed or a bound is passed.
"""

import argparse
import os
import sys
import time
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

import adversary
from adversary.algorithms.greedy import Greedy
from adversary.algorithms.l_greedy import LGreedy
from adversary.values import model_named
from proofs.bounds import upper_bound

PLANTED = Path(__file__).parents[1] / "tests" / "attack" / "planted.py"
WORK = 500_000  # for `bounds` and `table`, which so give the same figures on any machine
FAULT = None
JUST = Fraction(1, 10**9)


class Target(NamedTuple):
    name: str
    k: int
    at_least: Fraction | None
    most_events: int | None = None
    model: str = "limited"


def disguised(make):
    class Anonymous:
        def __init__(self):
            self.reply = make()

        def __call__(self, board, event):
            return self.reply(board, event)

    return Anonymous


DISGUISED = {"Greedy": disguised(Greedy), "L-Greedy": disguised(LGreedy)}

# Without its weakness, a planted algorithm is Greedy and so loses at most 3/2.
TARGETS = [
    Target("Greedy", 8, Fraction("1.45")),
    Target("Greedy", 8, Fraction("1.45"), model="arrival"),
    Target("L-Greedy", 14, Fraction(21, 16)),
    Target("L-Greedy", 10, Fraction(4, 3) + JUST),
    Target("L-Greedy", 10, Fraction(4, 3) + JUST, model="arrival"),
    Target("AvoidsCycles", 4, Fraction(4), 8),
    Target("ForgetsBlossoms", 4, FAULT, 3),
    Target("FlipsABlockedEdge", 8, FAULT, 30),
    Target("CrashesOnAPattern", 16, FAULT, 60),
    Target("SparesOldEdges", 8, Fraction("1.9")),
    Target("RefusesOneString", 16, Fraction("1.85")),
    Target("RefusesAJump", 16, Fraction("1.85")),
    Target("RefusesOneLength", 8, Fraction("1.9")),
    Target("AvoidsHubs", 8, Fraction(2), 13),
    Target("AvoidsLargeComponents", 8, Fraction(3)),
    Target("GivesUpBesideABlockedEdge", 16, Fraction(4)),
    Target("DistrustsReturningEdges", 8, Fraction(2), 8),
    Target("TiresOfDepartures", 8, Fraction("1.9")),
    Target("TiresOfEvents", 8, Fraction("1.7"), model="arrival"),
    Target("SkipsEverySecondEvent", 8, Fraction(2), 8),
    Target("BudgetForEachVertex", 8, Fraction("1.6")),
    Target("DislikesSomeNames", 8, Fraction(2), 8),
    # These two apply only short paths. Without the pattern, the first is held to less than 1.3.
    Target("ShortAndRefusesAPattern", 16, Fraction("1.35")),
    Target("OnlyShortPaths", 8, Fraction(3, 2), 5),
]


def timed(algorithm, k, model, seconds):
    wall, cpu = time.perf_counter(), sum(os.times()[:4])
    result = adversary.attack(algorithm, k, model=model, time_limit=seconds)
    return result, f"{time.perf_counter() - wall:.0f} s | {sum(os.times()[:4]) - cpu:.0f} s"


def targets(seconds, only):
    print("| algorithm | k | model | target | found | events | minimal | time | CPU |\n" + "|---" * 9 + "|")
    missed = 0
    for name, k, at_least, most_events, model in TARGETS:
        if only not in name:
            continue
        result, times = timed(DISGUISED.get(name, f"{PLANTED}:{name}"), k, model, seconds)
        is_met = bool(result.fault) if at_least is FAULT else not result.fault and result.ratio >= at_least
        is_met &= most_events is None or result.events <= most_events
        missed += not is_met
        wanted = "a fault" if at_least is FAULT else f"{float(at_least):.4f}"
        found = ("a fault" if result.fault else f"{float(result.ratio):.4f}") + ("" if is_met else " MISSED")
        shrunk = f"{result.events:,} | {'yes' if result.minimal else 'no'}"
        print(f"| {name} | {k} | {model} | {wanted} | {found} | {shrunk} | {times} |", flush=True)
    return missed


def forced(name, k, model, seconds):
    """The result, the proved ratio if there is one, and whether the result contradicts it."""
    result = adversary.attack(
        name, k, model=model, **({"time_limit": seconds} if seconds else {"work": WORK})
    )
    bound = upper_bound(name, k, model_named(model))
    return result, bound, bool(result.fault or (bound is not None and bound < result.highest_ratio))


def bounds(seconds, only):
    print("| algorithm | k | found | proved |\n|---|---|---|---|")
    passed = 0
    for name, k in product(("maximal", "greedy", "l-greedy", "amp", "priced"), (4, 5, 12)):
        if only in name:
            result, bound, is_above = forced(name, k, "limited", seconds)
            passed += is_above
            flag = " ABOVE" if is_above else ""
            print(f"| {name} | {k} | {float(result.ratio):.4f}{flag} | {float(bound):.4f} |", flush=True)
    return passed


def table(seconds, only):
    names = [name for name in ("amp", "l-greedy", "hybrid", "priced") if only in name]
    print(
        "| k | model | "
        + " | ".join(f"`{name}`" for name in names)
        + " |\n"
        + "|---" * (len(names) + 2)
        + "|"
    )
    passed = 0
    for k, model in product((4, 8, 16), ("arrival", "limited")):
        cells = []
        for name in names:
            result, bound, is_above = forced(name, k, model, seconds)
            passed += is_above
            proved = "" if bound is None else f" of {float(bound):.3f}"
            cells.append(f"{float(result.ratio):.3f}{proved}{' ABOVE' if is_above else ''}")
        print(f"| {k} | {model} | {' | '.join(cells)} |", flush=True)
    return passed


def main():
    parts = {"targets": targets, "bounds": bounds, "table": table}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", choices=[*parts, []], metavar="PART")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--only", default="", metavar="NAME")
    args = parser.parse_args()
    return int(sum(parts[name](args.time_limit, args.only) for name in args.parts or parts) > 0)


if __name__ == "__main__":
    sys.exit(main())
