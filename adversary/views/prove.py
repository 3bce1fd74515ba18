"""Claims as trees of obligations."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text
from rich.tree import Tree

from adversary.views.terminal import console, printable
from proofs.claims import CLAIMS
from proofs.results import Claim, Obligation, Status

STYLES = {Status.PROVED: "green", Status.REFUTED: "bold red", Status.UNDECIDED: "bold yellow"}
MAX_LINES = 100  # for one claim


class _AsciiTree(Tree):
    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        plain = options.copy()
        plain.encoding = "ascii"
        return super().__rich_console__(console, plain)


class Detail(NamedTuple):
    """How much of a tree to show. Proved obligations go `depth` levels deep, or all the way if it is None.

    `brief` also folds a case of k that repeats the one before, and proved lists that have no formula.
    """

    depth: int | None
    brief: bool = False
    formulas: bool = True
    evidence: bool = False


def show_claims(claims: Sequence[Claim], depth: int | None, whole: bool, evidence: bool) -> None:
    """Each claim with its formulas: down to `depth`, or `whole`, or as far as fits. Failures always show."""
    out, folded = console(), False
    for place, claim in enumerate(claims):
        if place:
            out.print()
        fixed = whole or depth is not None
        tree = _tree(claim, Detail(depth, evidence=evidence)) if fixed else _fitted(claim, out)
        folded |= not fixed and _size(tree) <= sum(1 for _ in claim.walk())
        out.print(tree)
        for label, texts in (("Trusted", claim.all_trusted()), ("Note", claim.notes)):
            if texts:
                out.print(Text(f"{label}:", "bold"))
            for text in texts:
                out.print(_bullet(printable(text), out.width))
    if len(claims) > 1:
        out.print(f"\n{_tally(claims)}")
    if folded:
        out.print("\nSome lines are folded. --all shows every check, and --evidence why it holds.")


def show_overview(claims: Sequence[Claim], skipped: Mapping[str, str], k: int | None) -> None:
    """The headings of each claim, then the errata."""
    out = console()
    for claim in claims:
        out.print(_tree(claim, Detail(1, formulas=False)))
    out.print(Text(f"\n{_tally(claims)}", "bold"))
    if any(claim.algebra_only for claim in claims):
        out.print("Algebra only: the formulas are checked, and the steps between them are trusted.")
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


def _size(tree: Tree) -> int:
    return 1 + sum(map(_size, tree.children))


def _fitted(claim: Claim, out: Console) -> Tree:
    """The deepest tree of at most MAX_LINES. Among many proved formulas a failure would be hard to find."""

    def fits(tree: Tree) -> bool:
        return _size(tree) <= MAX_LINES and len(out.render_lines(tree)) <= MAX_LINES

    failed = any(not part.proved and part.children for part in claim.obligations)
    if not failed and fits(whole := _tree(claim, Detail(None))):
        return whole
    best = _tree(claim, Detail(1, brief=True))
    for depth in range(2, 2 if failed else 8):
        if not fits(tree := _tree(claim, Detail(depth, brief=True))):
            break
        best = tree
    return best


def _tree(claim: Claim, detail: Detail) -> Tree:
    heading = _heading(claim.status, claim.name, "bold")
    if claim.algebra_only:
        heading.append(" (algebra only)", "yellow")
    heading.append(f": {printable(claim.statement)}")
    tree = _AsciiTree(heading, guide_style="dim")
    _grow(tree, claim.obligations, detail)
    return tree


def _outline(obligation: Obligation) -> set[tuple[str, Status]]:
    """The same for two cases of k that take the same course."""
    return {(part.name, part.status) for child in obligation.children for part in (child, *child.children)}


def _grow(tree: Tree, obligations: Sequence[Obligation], detail: Detail) -> None:
    last_scope, last_outline = "", None
    shown = [each for each in obligations if not each.proved or detail.depth is None or detail.depth > 0]
    for obligation in shown:
        label, outline = _heading(obligation.status, obligation.name), _outline(obligation)
        is_case = obligation.name.startswith("for ") and bool(outline)
        repeats, last_outline = detail.brief and is_case and outline == last_outline, outline
        plain = detail.brief and not any(part.formula for c in obligation.children for part in c.walk())
        closed = repeats or (obligation.proved and (detail.depth == 1 or plain))
        if closed and obligation.children:
            checks = sum(not part.children for part in obligation.walk())
            label.append(f"{', likewise' * repeats} ({checks} check{'s' * (checks > 1)})", "dim")
        if detail.formulas or not obligation.proved:
            scope = str(obligation.scope)
            same = scope == last_scope and len(scope) > len("the same values")
            for line, style in _details(obligation, "the same values" if same else scope, detail.evidence):
                label.append(f"\n{printable(line)}", style)
            last_scope = scope
        if closed and detail.brief and not (repeats or obligation.formula):
            # The headings below it say what was shown, such as each invariant.
            headings = (str(part.formula) for part in obligation.children if part.children and part.formula)
            for line in dict.fromkeys(headings):
                label.append(f"\n{printable(line)}", "cyan")
        branch = tree.add(label)
        if not closed:
            below = None if detail.depth is None else detail.depth - 1
            if below == 0 and all(part.proved for part in obligation.children):
                below = 1  # What refutes it is proved.
            _grow(branch, obligation.children, detail._replace(depth=below))
    if shown and (hidden := len(obligations) - len(shown)):
        tree.add(_heading(Status.PROVED, "the other one" if hidden == 1 else f"the other {hidden}"))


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
