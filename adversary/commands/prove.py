"""adversary prove: check the paper's claims and strategy files."""

import argparse
import os
from collections.abc import Callable
from functools import partial

from adversary.errors import InputError
from adversary.files import check_outputs, write_text
from adversary.values import whole_number
from adversary.views.terminal import print_json, printable, progress
from proofs.claims import CLAIMS, NotCovered, advice, prove_claim, prove_file
from proofs.results import Claim, Status, conjunction

MAX_K = 10_000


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
    parser.add_argument("--latex", metavar="FILE", help="also write the proofs as a LaTeX appendix")


def run(args: argparse.Namespace) -> int:
    if args.k is not None:
        whole_number("k", args.k, 1, MAX_K)
    if args.depth is not None:
        whole_number("the depth", args.depth, 0)
        if args.all:
            raise InputError("--all shows every level, so it cannot go with --depth")
    names = args.claims or [name for name, entry in CLAIMS.items() if not entry.erratum]
    provers = {name: _prover(name, named=bool(args.claims)) for name in names}
    if args.latex is not None:
        _check_output(args.latex, [name for name in names if name not in CLAIMS])
    claims, skipped = [], {}
    with progress("proving", len(provers)) as update:
        for done, (name, prover) in enumerate(provers.items()):
            update(done, printable(name))
            try:
                claims.append(prover(args.k))
            except NotCovered as budgets:
                if args.claims:
                    raise InputError(f"{printable(name)} is about {budgets}, not k = {args.k}") from None
                skipped[name] = str(budgets)
    if args.latex is not None:
        from proofs.latex import appendix

        write_text(args.latex, appendix(claims, args.evidence))
    status = conjunction(claim.status for claim in claims)
    _report(args, claims, skipped, status)
    return 0 if status is Status.PROVED else 1


def _prover(name: str, named: bool) -> Callable[[int | None], Claim]:
    """Files are read here, so that a faulty one is refused before any proof starts."""
    if name in CLAIMS:
        return partial(prove_claim, name, beyond=named)
    if not (os.path.exists(name) or os.sep in name or name.endswith((".toml", ".json"))):
        raise InputError(f"{name!r} is neither a claim nor a file. {advice(name)}")
    if name.endswith(".json"):
        raise InputError(
            f"{printable(name)} is no strategy file. To check a certificate, use `adversary verify`"
        )
    from strings_game.strategy import load_strategy

    return partial(prove_file, load_strategy(name))


def _check_output(path: str, inputs: list[str]) -> None:
    check_outputs([path], inputs)
    if path.endswith(".toml"):
        raise InputError(
            f"--latex takes the file to write, such as proofs.tex, but {path} looks like a strategy"
        )


def _report(args: argparse.Namespace, claims: list[Claim], skipped: dict[str, str], status: Status) -> None:
    if args.json:
        errata = [name for name, entry in CLAIMS.items() if entry.erratum]
        listed = [claim.json(args.evidence) for claim in claims]
        print_json(
            {"status": status, "k": args.k, "claims": listed, "skipped": list(skipped), "errata": errata}
        )
        return
    from adversary.views import prove as view

    if args.claims or args.all or args.evidence or args.depth is not None:
        view.show_claims(claims, args.depth, args.all or args.evidence, args.evidence)
        if not args.claims:
            view.show_omissions(skipped, args.k)
    else:
        view.show_overview(claims, skipped, args.k)
