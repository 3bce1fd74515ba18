"""Runs a command in a fresh process, and measures it."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

ADVERSARY = [sys.executable, "-m", "adversary"]


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(command: list[str]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak / 1e6, output)


def median_runs(commands: dict[str, list[str]], rounds: int) -> dict[str, Run]:
    """For each command, the run of median time. Taking turns spreads any other load evenly."""
    runs = [{name: measure(command) for name, command in commands.items()} for _ in range(rounds)]
    return {name: sorted(each[name] for each in runs)[rounds // 2] for name in commands}
