"""adversary prove: check the paper's claims and strategy files."""

import argparse

from adversary.api.prove import Proofs, prove, true_claims
from adversary.errors import InputError
from adversary.files import check_outputs, write_text
from adversary.values import whole_number
from adversary.views.terminal import print_json, printable, progress
from proofs.claims import CLAIMS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims",
        nargs="*",
        metavar="CLAIM | STRATEGY_FILE",
        help=f"one of {', '.join(CLAIMS)}, or a file (default: every claim that is true)",
    )
    parser.add_argument("-k", type=int, help="check this budget alone (default: all that a claim is about)")
    parser.add_argument("--evidence", action="store_true", help="show why each formula holds")
    parser.add_argument("--all", action="store_true", help="show every obligation, however many there are")
    parser.add_argument("--depth", type=int, metavar="N", help="show proved obligations N levels deep")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="processor time for a strategy file, which is then undecided (default: 10 to 120, by its size)",
    )
    parser.add_argument("--latex", metavar="FILE", help="also write the proofs as a LaTeX appendix")


def run(args: argparse.Namespace) -> int:
    if args.depth is not None:
        whole_number("the depth", args.depth, 0)
        if args.all:
            raise InputError("--all shows every level, so it cannot go with --depth")
    if args.latex is not None:
        _check_output(args.latex, [name for name in args.claims if name not in CLAIMS])
    with progress("proving", len(args.claims or true_claims())) as update:
        proofs = prove(
            *args.claims,
            k=args.k,
            time_limit=args.time_limit,
            progress=lambda done, name: update(done, printable(name)),
        )
    if args.latex is not None:
        write_text(args.latex, proofs.latex(args.evidence))
    _report(args, proofs)
    return 0 if proofs.proved else 1


def _check_output(path: str, inputs: list[str]) -> None:
    check_outputs([path], inputs)
    if path.endswith(".toml"):
        raise InputError(
            f"--latex takes the file to write, such as proofs.tex, but {path} looks like a strategy"
        )


def _report(args: argparse.Namespace, proofs: Proofs) -> None:
    if args.json:
        print_json(proofs.json(args.evidence))
        return
    from adversary.views import prove as view

    if args.claims or args.all or args.evidence or args.depth is not None:
        view.show_claims(proofs.claims, args.depth, args.all or args.evidence, args.evidence)
    else:
        view.show_overview(proofs.claims)
    if not args.claims:
        view.show_omissions(proofs.skipped, args.k)
    if len(proofs.claims) > 1:
        view.show_tally(proofs.claims)
