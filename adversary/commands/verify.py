import argparse
import shlex
from pathlib import Path

from adversary.api.verify import Verification, verify_all
from adversary.views.terminal import console, exact_and_decimal, print_json, printable
from strings_game.models import ARRIVAL


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "certificates",
        nargs="+",
        metavar="FILE",
        help="a certificate or a price table, or `records` for all that are shipped",
    )
    parser.add_argument("--coq", metavar="FOLDER", help="also write a Coq project there, which `make` checks")


def run(args: argparse.Namespace) -> int:
    reports = verify_all(args.certificates)
    exported = args.coq is not None and reports.valid
    if exported:
        from adversary.api.coq_project import export_coq

        export_coq([each.file for each in reports], args.coq)
    if args.json:
        coq = {} if args.coq is None else {"coq": args.coq if exported else None}
        print_json(reports.json() | coq)
    else:
        for report in reports:
            _print(report)
        if exported:
            command = f"make -C {printable(shlex.quote(args.coq))}"
            console().print(f"Wrote a Coq project. To check it: {command}", soft_wrap=True, markup=False)
        elif args.coq is not None:
            console().print("No Coq project was written.")
    if reports.valid:
        return 0
    return 1 if all(report.readable for report in reports) else 2


def _print(report: Verification) -> None:
    from rich.text import Text

    name = printable(Path(report.file).name if report.shipped else report.file)
    verdict = ("valid", "bold green") if report.valid else ("invalid", "bold red")
    console().print(Text.assemble(name, ": ", verdict, ": ", _finding(report)), soft_wrap=True)


def _finding(report: Verification) -> str:
    if not report.valid or report.ratio is None:
        return printable(report.error)
    ratio = exact_and_decimal(report.ratio)
    if report.bound == "upper":
        return (
            f"at k = {report.k} priced keeps the ratio {ratio} with these prices, unless matched edges depart"
        )
    model = "arrivals alone" if report.model == ARRIVAL else "limited departures"
    return f"at k = {report.k} no deterministic algorithm has a ratio below {ratio}, with {model}"
