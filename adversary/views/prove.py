"""Claims as trees of obligations."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text
from rich.tree import Tree

from adversary.terminal import console, printable
from proofs.claims import CLAIMS
from proofs.results import Claim, Obligation, Status

STYLES = {Status.PROVED: "green", Status.REFUTED: "bold red", Status.UNDECIDED: "bold yellow"}


class _AsciiTree(Tree):
    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        plain = options.copy()
        plain.encoding = "ascii"
        return super().__rich_console__(console, plain)


def show_claims(claims: Sequence[Claim], depth: int | None, evidence: bool) -> None:
    """Each claim with its formulas, down to `depth`. What fails is always shown in full."""
    out = console()
    for place, claim in enumerate(claims):
        if place:
            out.print()
        # Among hundreds of proved formulas a failure would be hard to find.
        shown = 1 if depth is None and not evidence and claim.status is not Status.PROVED else depth
        out.print(_tree(claim, shown, evidence, formulas=True))
        for label, texts in (("Trusted", claim.all_trusted()), ("Note", claim.notes)):
            if texts:
                out.print(Text(f"{label}:", "bold"))
            for text in texts:
                out.print(_bullet(printable(text), out.width))
    if len(claims) > 1:
        out.print(f"\n{_tally(claims)}")


def show_overview(claims: Sequence[Claim], skipped: Mapping[str, str], k: int | None) -> None:
    """The headings of each claim, then the errata."""
    out = console()
    for claim in claims:
        out.print(_tree(claim, 1, evidence=False, formulas=False))
    out.print(Text(f"\n{_tally(claims)}", "bold"))
    out.print("`adversary prove CLAIM` shows the formulas and what is trusted.")
    show_omissions(skipped, k)


def show_omissions(skipped: Mapping[str, str], k: int | None) -> None:
    """What a run without names leaves out: the claims that are not about k, and the errata."""
    out = console()
    if skipped:
        out.print(f"\nNot about k = {k}: " + ", ".join(f"{name} ({ks})" for name, ks in skipped.items()))
    out.print(Text("\nErrata: these are false as printed, and each command shows why.", "bold"))
    errata = {name: entry.summary for name, entry in CLAIMS.items() if entry.erratum}
    for name, summary in errata.items():
        out.print(f"  adversary prove {name:{max(map(len, errata))}}  {summary}")


def _bullet(text: str, width: int) -> str:
    return textwrap.fill(
        text, max(width, 20), initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
    )


def _tally(claims: Sequence[Claim]) -> str:
    counts = ((sum(claim.status is status for claim in claims), status) for status in Status)
    return (
        f"{len(claims)} claims: " + ", ".join(f"{count} {status}" for count, status in counts if count) + "."
    )


def _heading(status: Status, name: str, style: str = "") -> Text:
    return Text.assemble((status.value, STYLES[status]), " ", (printable(name), style))


def _tree(claim: Claim, depth: int | None, evidence: bool, formulas: bool) -> Tree:
    heading = _heading(claim.status, claim.name, "bold").append(f": {printable(claim.statement)}")
    tree = _AsciiTree(heading, guide_style="dim")
    _grow(tree, claim.obligations, depth, evidence, formulas)
    return tree


def _grow(
    tree: Tree, obligations: Sequence[Obligation], depth: int | None, evidence: bool, formulas: bool
) -> None:
    last_scope = ""
    for obligation in obligations:
        if obligation.proved and depth is not None and depth < 1:
            continue
        label = _heading(obligation.status, obligation.name)
        if obligation.proved and obligation.children and depth == 1:
            checks = sum(not part.children for part in obligation.walk())
            label.append(f" ({checks} check{'s' * (checks > 1)})", "dim")
        if formulas or not obligation.proved:
            scope = str(obligation.scope)
            same = scope == last_scope and len(scope) > len("the same values")
            for line, style in _details(obligation, "the same values" if same else scope, evidence):
                label.append(f"\n{printable(line)}", style)
            last_scope = scope
        below = None if depth is None else depth - 1
        if not obligation.proved and below is not None:
            below = max(below, 1 if len(obligation.children) <= 12 else 0)
        branch = tree.add(label)
        _grow(branch, obligation.children, below, evidence, formulas)
        if not obligation.proved and (hidden := len(obligation.children) - len(branch.children)):
            branch.add(_heading(Status.PROVED, f"the other {hidden}"))


def _details(obligation: Obligation, scope: str, evidence: bool) -> Iterator[tuple[str, str]]:
    if obligation.formula:
        yield str(obligation.formula), "cyan"
    if scope:
        yield f"for {scope}", "dim"
    if obligation.witness:
        yield (
            "fails at " + ", ".join(f"{name} = {value}" for name, value in obligation.witness.items()),
            "red",
        )
    if evidence or not obligation.proved:
        yield from ((line, "dim" if obligation.proved else "") for line in obligation.evidence)
