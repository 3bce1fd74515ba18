import argparse
import json
import math
import shlex
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adversary.errors import InputError
from adversary.files import check_outputs, write_text
from adversary.stopping import stopping
from adversary.values import whole_number
from adversary.views.terminal import print_json, progress
from strings_game.search import task as tasks
from strings_game.search.task import Found, Task

if TYPE_CHECKING:
    from strings_game.strategy import Strategy

DEFAULT_ROWS = 30
MAX_RULES_K = 1000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-k", type=int, required=True, help="the budget of flips for each edge")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="save the certificate (with --against: the game)"
    )
    parser.add_argument(
        "--max-matched",
        type=int,
        metavar="M",
        help=f"find the best ratio over strings of at most M <= {tasks.MAX_MATCHED} matched edges",
    )
    parser.add_argument("--max-runs", type=int, metavar="R", help="merge at most R pieces into a string")
    other = parser.add_argument_group("other searches").add_mutually_exclusive_group()
    other.add_argument(
        "--rules", metavar="FILE", help="use only the rules of a strategy file, or of a theorem"
    )
    other.add_argument(
        "--against", metavar="ALGORITHM", help="find a bad game for greedy, l-greedy or l-greedy:L=N"
    )
    effort = parser.add_argument_group("effort")
    effort.add_argument("--walks", type=int, metavar="N", help="end after N walks, best ratio or not")
    effort.add_argument("--seed", type=int, help="seed of the walks (default: 0)")
    effort.add_argument("--time-limit", type=float, metavar="SECONDS", help="end then, with the best so far")
    effort.add_argument(
        "--memory", type=int, metavar="MB", help=f"keep to this (default: {tasks.DEFAULT_MEMORY})"
    )
    parser.add_argument(
        "--rows", metavar="N", help=f"print N of the rules, or `all` (default: {DEFAULT_ROWS})"
    )


def run(args: argparse.Namespace) -> int:
    _check(args)
    if args.against is not None:
        from adversary.commands import search_against

        return search_against.run(args)
    rows = _rows(args.rows)
    task = None if args.rules is not None else _task(args)
    try:
        found, interrupted = _search(args, task)
    except MemoryError:
        raise InputError("the machine ran out of memory; give a smaller --memory") from None
    from adversary.views.search import Report, print_search

    command = _command(args, task) if found.ending != "stopped" else None
    report = Report(args.k, task, found, command, _save(args, found, command))
    if args.json:
        print_json(report.json())
    else:
        print_search(report, rows)
    return 130 if interrupted else 0 if found.proof else 1


def _check(args: argparse.Namespace) -> None:
    if args.time_limit is not None and not 0 < args.time_limit < math.inf:
        raise InputError(f"--time-limit must be a number of seconds above 0, not {args.time_limit:g}")
    unused = {"rules": "max_matched max_runs walks seed memory", "against": "walks seed memory rows"}
    for mode, names in unused.items():
        for name in names.split():
            if getattr(args, mode) is not None and getattr(args, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} does not go with --{mode}")
    check_outputs([args.output], [args.rules])


def _rows(text: str | None) -> int | None:
    if text is None or text == "all":
        return None if text else DEFAULT_ROWS
    if not text.isdecimal() or len(text) > 9:
        raise InputError(f"--rows must be a whole number or `all`, not {text[:40]!r}")
    return int(text)


def _task(args: argparse.Namespace) -> Task:
    chosen = args.max_matched is not None
    return Task(
        args.k,
        args.max_matched if chosen else tasks.default_matched(args.k),
        args.max_runs,
        args.walks if chosen or args.walks is not None else tasks.default_walks(args.k),
        args.seed or 0,
        tasks.DEFAULT_MEMORY if args.memory is None else args.memory,
    )


def _search(args: argparse.Namespace, task: Task | None) -> tuple[Found, bool]:
    """What was found, and whether Ctrl-C cut the search short."""
    if task is None:
        from strings_game.search.from_rules import search_rules

        strategy = _strategy(args.rules, whole_number("k", args.k, 1, MAX_RULES_K))
        _compile()
        with stopping(args.time_limit) as stop:
            return search_rules(strategy, args.k, stop), stop.interrupted
    from strings_game.search.driver import search

    _compile()
    with stopping(args.time_limit) as stop, progress("searching", task.walks) as update:

        def report(now: tasks.Progress) -> None:
            census = f", {now.strings:,} strings" if now.strings else ""
            update(now.walks, f"{float(now.ratio):.4f}, {now.walks:,} walks{census}")

        return search(task, stop, report), stop.interrupted


def _compile() -> None:
    from strings_game.search import native

    if not native.is_compiled():
        with progress("compiling the search, this once"):
            native.kernel()


def _strategy(name: str, k: int) -> "Strategy":
    from strings_game.strategy import builtin_strategies, load_rules

    if not name.isalnum() or Path(name).exists():
        return load_rules(name)
    cases = builtin_strategies(name)
    return next((case for case in cases if case.admits(k)), cases[-1])


def _command(args: argparse.Namespace, task: Task | None) -> str:
    """The command that finds the same certificate, whatever the defaults become."""
    options: dict[str, object] = {"--rules": args.rules}
    if task:
        options = {"--max-matched": task.max_matched, "--max-runs": task.max_runs, "--walks": task.walks}
        options |= {"--seed": task.seed or None, "--memory": args.memory}
    words = [str(word) for option in options.items() if option[1] is not None for word in option]
    return shlex.join(["adversary", "search", "-k", str(args.k), *words])


def _save(args: argparse.Namespace, found: Found, command: str | None) -> str | None:
    """Checks the certificate as it will be read, and writes it. Returns the file's name."""
    from proofs import certificate

    if not found.proof:
        return None
    text = _as_text(found.proof.certificate | ({"command": command} if command else {}))
    if len(text) > certificate.MAX_BYTES:
        raise InputError(f"the certificate is over {certificate.MAX_BYTES:,} bytes; lower --max-matched")
    if certificate.verify(json.loads(text)) != (args.k, found.proof.ratio):
        raise AssertionError("the certificate does not state the ratio that was found")
    path = args.output
    if not path and not command:
        # No command finds this one again, so it is kept even unasked.
        names = (f"certificate-k{args.k}{f'-{n}' * (n > 1)}.json" for n in count(1))
        path = next(name for name in names if not Path(name).exists())
    if path:
        write_text(path, text)
    return path


def _as_text(certificate: dict[str, Any]) -> str:
    """JSON with the header on the first line, then a line for each step or shortcut."""
    text = json.dumps({key: value for key, value in certificate.items() if not isinstance(value, list)})[:-1]
    for key, value in certificate.items():
        if isinstance(value, list):
            lines = ",\n".join(json.dumps(each, separators=(",", ":")) for each in value)
            text += f', "{key}": [\n{lines}\n]'
    return text + "}\n"
