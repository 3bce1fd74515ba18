"""The command line: picks the command, loads only its module, and turns errors into exit statuses."""

import argparse
import gc
import io
import json
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from adversary.errors import AlgorithmError, InputError

COMMANDS = {
    "play": "play a construction against an algorithm",
    "attack": "find the worst game of an algorithm, shrink it and explain it",
    "show": "referee a saved trace again and print it",
    "prove": "prove the paper's claims, or a strategy file, for all k",
    "table": "print lower and upper bounds for each k",
    "search": "search for a lower bound and write its certificate",
    "verify": "check certificates",
    "run": "feed a graph file or edge stream to an algorithm",
    "arena": "compare algorithms on every construction",
    "list": "list constructions, algorithms, claims and file formats",
}

EXIT_STATUS = (
    "exit status: 0 done, or it holds; 1 a claim or certificate is false or undecided; "
    "2 bad usage or input; 3 the algorithm broke a rule, crashed or timed out"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("adversary", version("matching-adversary"))
        parser.exit()


def _dispatch(argv: Sequence[str]) -> int:
    parser = _Parser(
        prog="adversary",
        description="Games and lower bounds for online maximum matching with recourse.",
        epilog=EXIT_STATUS,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, epilog=EXIT_STATUS)
        if name in argv[:1]:
            module = import_module(f"adversary.commands.{name}")
            module.configure(command)
            command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
            command.set_defaults(handler=module.run)
    if not argv:
        parser.print_help()
        return 2
    args = parser.parse_args(argv)
    return int(args.handler(args))


def _short(message: str) -> str:
    """A net under all messages, whatever a file or an algorithm has put into them."""
    from adversary.values import clipped

    lines = message.split("\n")
    if len(lines) > 80:
        lines = [*lines[:40], "...", *lines[-39:]]
    return "\n".join(clipped(line, 1000) for line in lines)


def _run(argv: Sequence[str]) -> int:
    try:
        return _dispatch(argv)
    except InputError as error:
        status, message = 2, str(error)
    except AlgorithmError as error:
        status, message = 3, f"{error}\n{error.details}".rstrip()
    except KeyboardInterrupt:
        status, message = 130, "interrupted"
    message = _short(message)
    sys.stdout.flush()
    print(f"adversary: {message}", file=sys.stderr)
    if "--json" in argv:
        print(json.dumps({"error": message, "status": status}))
    return status


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        # Unwind on a kill as on Ctrl-C, so that child processes end and files are saved.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # A long game holds millions of objects and no cycles, which the collector would scan again and again.
        gc.set_threshold(50_000, 20, 100)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more at exit, which must not meet the closed pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
