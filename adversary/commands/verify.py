import argparse
from itertools import count, takewhile
from pathlib import Path

from adversary.api.verify import Verification, verify
from adversary.views.terminal import console, exact_and_decimal, print_json, printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "certificates",
        nargs="+",
        metavar="CERTIFICATE",
        help="a certificate file, or `records` for all that are shipped",
    )


def run(args: argparse.Namespace) -> int:
    reports = [verify(path) for name in args.certificates for path in _paths(name)]
    valid = all(report.valid for report in reports)
    if args.json:
        print_json({"valid": valid, "certificates": [report.json() for report in reports]})
    else:
        _print(reports, args.certificates == ["records"])
    return 0 if valid else 1 if all(report.readable for report in reports) else 2


def _paths(name: str) -> list[str]:
    from strings_game.records import record_path

    if name != "records":
        return [name]
    return [str(path) for path in takewhile(bool, map(record_path, count(1)))]


def _print(reports: list[Verification], shipped: bool) -> None:
    from rich.text import Text

    out = console()
    for report in reports:
        name = printable(Path(report.file).name if shipped else report.file)
        if report.valid and report.ratio:
            finding = f"at k = {report.k} no algorithm has a ratio below {exact_and_decimal(report.ratio)}"
            out.print(Text.assemble(name, ": ", ("valid", "bold green"), f": {finding}"), soft_wrap=True)
        else:
            out.print(
                Text.assemble(name, ": ", ("invalid", "bold red"), f": {printable(report.error)}"),
                soft_wrap=True,
            )
