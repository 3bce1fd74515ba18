"""Claims as a LaTeX document for pdflatex. Every name and every line of evidence is escaped."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction

from sympy import Basic, Rational, Symbol, latex

from proofs import tex_text
from proofs.results import Claim, Formula, Obligation

PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage{amsmath}
\usepackage[margin=2.2cm]{geometry}
\setlength{\parindent}{0pt}
\newcommand{\row}[3]{{\par\addvspace{#2}\raggedright\leftskip=#1em\lineskip=3pt\lineskiplimit=2pt #3\par}}
\begin{document}
\appendix
\section{Machine-checked claims}
Written by \texttt{adversary prove}. A proved formula holds for all the values stated, in exact arithmetic.
Numbers of theorems and equations are those of ``Online Maximum Matching with Recourse''."""

# A fraction cannot be broken over lines, so a longer expression is set with a slash.
WIDEST_FRACTION = 110

_RELATIONS = {">=": r"\ge", "<=": r"\le", "!=": r"\ne", "==": "=", "=": "=", "<": "<", ">": ">", "->": r"\to"}
_SYMBOLS = {"eps": r"\varepsilon", "alpha": r"\alpha", "ln_k": r"(\ln k)"}
_MARKUP = re.compile(r"`([^`]+)`|\^\(([^()]+)\)|\^(\w+)|([<>!]=|->)")


def appendix(claims: Sequence[Claim], evidence: bool = False) -> str:
    """A whole document. What fails always comes with its evidence, what is proved only on request."""
    lines = [line for claim in claims for line in _claim(claim, evidence)]
    wrapped = (textwrap.fill(line, 200, break_long_words=False, break_on_hyphens=False) for line in lines)
    return "\n".join([PREAMBLE, *wrapped, r"\end{document}", ""])


def escape(text: str) -> str:
    """Text that prints as itself, and may be broken over lines inside a long formula."""
    return re.sub("[*,/]", r"\g<0>\\allowbreak{}", tex_text.escape(text))


def _prose(text: str) -> str:
    """Like `escape`, but with `commands`, powers and relations set as such."""
    pieces, start = [], 0
    for match in _MARKUP.finditer(text):
        command, long_power, power, relation = match.groups()
        pieces.append(escape(text[start : match.start()]))
        if relation:
            pieces.append(f"${_RELATIONS[relation]}$")
        else:
            macro = "texttt" if command else "textsuperscript"
            pieces.append(f"\\{macro}{{{escape(command or long_power or power)}}}")
        start = match.end()
    return "".join([*pieces, escape(text[start:])])


def _symbol(name: str) -> str:
    if indexed := re.fullmatch(r"([A-Za-z])(?:_([A-Za-z0-9]+)|([0-9]*))", name):
        index = indexed[2] or indexed[3]
        return f"{indexed[1]}_{{{index}}}" if index else indexed[1]
    return _SYMBOLS.get(name) or rf"\text{{\itshape {escape(name)}}}"


def _math(expr: Basic) -> str:
    names = {symbol: _symbol(str(symbol)) for symbol in expr.atoms(Symbol)}
    ratio = 0 if len(str(expr)) > WIDEST_FRACTION else None
    text: str = latex(expr, symbol_names=names, long_frac_ratio=ratio)
    return text.replace(r"\left(", "(").replace(r"\right)", ")") if ratio == 0 else text


def _formula(formula: Formula) -> str:
    """Neighbouring expressions and relations share one pair of dollar signs."""
    pieces = []
    for part in formula.parts:
        if isinstance(part, int | Fraction):
            part = Rational(part.numerator, part.denominator)
        if isinstance(part, Basic):
            pieces.append(f"\0{_math(part)}\1")
        else:
            word = str(part)
            pieces.append(f"\0{_RELATIONS[word]}\1" if word in _RELATIONS else _prose(word))
    joined = " ".join(pieces).replace("\1 \0", " ").replace(" ,", ",")
    return joined.replace("\0", r"$\displaystyle ").replace("\1", "$")


def _row(depth: int, content: str, gap: int = 1) -> str:
    return rf"\row{{{1.2 * min(depth, 12):.1f}}}{{{gap}pt}}{{{content}}}"


def _claim(claim: Claim, evidence: bool) -> Iterator[str]:
    extent = " (algebra only)" if claim.algebra_only else ""
    yield rf"\subsection{{{escape(claim.name)}: {claim.status}{extent}}}"
    yield _row(0, rf"\emph{{{_prose(claim.statement)}}}")
    for obligation in claim.obligations:
        yield from _obligation(obligation, 0, evidence)
    verdicts = [claim.diagnosis.summary] if claim.diagnosis else []
    for label, texts in (("Trusted", claim.all_trusted()), ("Note", claim.notes), ("Verdict", verdicts)):
        yield from (_row(0, rf"\textbf{{{label}.}} {_prose(text)}", 5) for text in texts)


def _obligation(obligation: Obligation, depth: int, evidence: bool) -> Iterator[str]:
    style = "textsc" if obligation.proved else "textbf"
    yield _row(depth, rf"\{style}{{{obligation.status}}}\quad {_prose(obligation.name)}", 5)
    statement = [_formula(obligation.formula)] if obligation.formula else []
    statement += [rf"{{\small for {_formula(obligation.scope)}}}"] if obligation.scope else []
    if statement:
        yield r"\nopagebreak" + _row(depth + 2, r" \qquad ".join(statement), 3)
    if obligation.witness:
        values = ", ".join(f"{name} = {value}" for name, value in obligation.witness.items())
        yield _row(depth + 2, f"fails at {_prose(values)}")
    for line in obligation.evidence if evidence or not obligation.proved else ():
        indent = (len(line) - len(line.lstrip())) // 2
        yield _row(depth + 2 + indent, rf"\footnotesize\ttfamily {escape(line.strip())}")
    for child in obligation.children:
        yield from _obligation(child, depth + 1, evidence)
