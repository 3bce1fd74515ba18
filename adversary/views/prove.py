"""Claims as trees of obligations."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text
from rich.tree import Tree

from adversary.views.terminal import console, printable
from proofs.claims import CLAIMS
from proofs.results import Claim, Diagnosis, Obligation, Status
from strings_game.strategy.error_context import shortened

STYLES = {Status.PROVED: "green", Status.REFUTED: "bold red", Status.UNDECIDED: "bold yellow"}
MAX_LINES = 100  # for one claim
MAX_MOVES = 16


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
    out = console()
    for place, claim in enumerate(claims):
        if place:
            out.print()
        fixed = whole or depth is not None
        tree = _tree(claim, Detail(depth, evidence=evidence)) if fixed else _fitted(claim, out)
        out.print(tree)
        for label, texts in (("Trusted", claim.all_trusted()), ("Note", claim.notes)):
            if texts:
                out.print(Text(f"{label}:", "bold"))
            for text in texts:
                out.print(_bullet(printable(text), out.width))
        if not fixed and _size(tree) <= sum(1 for _ in claim.walk()):
            out.print("Some lines are folded. --all shows every check, and --evidence why it holds.")
        out.print()
        if claim.diagnosis:
            _show_diagnosis(claim.diagnosis, whole, out)
        out.print(Text.assemble(("Verdict: ", "bold"), _verdict(claim)))


def show_overview(claims: Sequence[Claim]) -> None:
    """One heading for each claim, and all that fails."""
    out = console()
    for claim in claims:
        out.print(_tree(claim, Detail(0, formulas=False)))
    out.print()
    if any(claim.algebra_only for claim in claims):
        out.print("Algebra only: the formulas are checked, and the steps between them are trusted.")
    out.print("`adversary prove CLAIM` shows the formulas and what is trusted.")


def show_tally(claims: Sequence[Claim]) -> None:
    counts = ((sum(claim.status is status for claim in claims), status) for status in Status)
    tally = ", ".join(f"{count} {status}" for count, status in counts if count)
    console().print(Text(f"\n{len(claims)} claims: {tally}.", "bold"))


def _show_diagnosis(diagnosis: Diagnosis, whole: bool, out: Console) -> None:
    if diagnosis.game:
        out.print(Text("The game, as the adversary's answer to each augmentation:", "bold"))
        moves = [f"{number:4}  {shortened(move)}" for number, move in enumerate(diagnosis.game, 1)]
        if len(moves) > MAX_MOVES and not whole:
            moves[MAX_MOVES // 2 : -MAX_MOVES // 2] = ["      ... (--all shows every move)"]
        out.print("\n".join(moves), soft_wrap=True)
    for verb, changes in (("Remove from", diagnosis.remove), ("Add to", diagnosis.add)):
        for phase, invariants in changes.items():
            out.print(Text(f"{verb} the invariants of phase {printable(phase)}:", "bold"))
            out.print("\n".join(f'    "{printable(text)}",' for text in invariants), soft_wrap=True)


def _verdict(claim: Claim) -> Text:
    verdict = _title(claim)
    if claim.diagnosis:
        return verdict.append(f". {printable(claim.diagnosis.summary)}")
    if claim.status is Status.PROVED:
        return verdict.append(f": {printable(claim.statement)}")
    failed = next((part.name for part in claim.obligations if part.status is claim.status), "")
    return verdict.append(f", at this step: {printable(failed)}")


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


def _title(claim: Claim) -> Text:
    title = _heading(claim.status, claim.name, "bold")
    return title.append(" (algebra only)", "yellow") if claim.algebra_only else title


def _tree(claim: Claim, detail: Detail) -> Tree:
    tree = _AsciiTree(_title(claim).append(f": {printable(claim.statement)}"), guide_style="dim")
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
            if repeats:
                label.append(", likewise", "dim")
            label.append(" (1 check)" if checks == 1 else f" ({checks} checks)", "dim")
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
            shortened(
                "fails at " + ", ".join(f"{name} = {value}" for name, value in obligation.witness.items())
            ),
            "red",
        )
    if evidence or not obligation.proved:
        yield from (
            (line, "dim") if obligation.proved else (shortened(line), "") for line in obligation.evidence
        )
