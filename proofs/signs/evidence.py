"""The evidence for an inequality: proofs that can be replayed, and read as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from proofs.signs.domain import Chart, Condition, Variable, charts
from proofs.signs.inference import Cell, Polynomial, Proof, Sign, check, subgoals


@dataclass(frozen=True)
class Derivation:
    """One proof for each cell of a condition. It says nothing about poles."""

    condition: Condition
    domain: tuple[Variable, ...]
    given: tuple[Condition, ...]
    proofs: tuple[Proof, ...]

    def cells(self) -> list[tuple[Chart, Cell]]:
        return [
            (chart, cell) for chart in charts(self.domain, self.given) for cell in chart.cells(self.condition)
        ]

    def check(self) -> bool:
        cells = [cell for _, cell in self.cells()]
        return len(cells) == len(self.proofs) and all(map(check, cells, self.proofs))

    def lines(self) -> Iterator[str]:
        names = [f"{variable.symbol}'" for variable in self.domain]
        for (chart, cell), proof in zip(self.cells(), self.proofs, strict=True):
            if self.condition[1] == "==" and not cell.goal.poly:
                yield "the difference of the two sides expands to 0"
                continue
            if chart.values:
                puts = ", ".join(f"{symbol} = {_text(poly, names)}" for symbol, poly in chart.values.items())
                yield f"put {puts}" + "; primed variables are >= 0" * ("'" in puts)
            yield from _lines(cell, proof, names, "")


@dataclass(frozen=True)
class Evidence:
    """The sign of each denominator, then the condition itself. Iterating gives lines of text."""

    poles: tuple[Derivation, ...]
    main: Derivation

    def check(self) -> bool:
        return all(derivation.check() for derivation in (*self.poles, self.main))

    def __iter__(self) -> Iterator[str]:
        for pole in self.poles:
            yield "denominator {} {} {}:".format(*pole.condition).replace("**", "^")
            yield from (f"  {line}" for line in pole.lines())
        yield from self.main.lines()


def _text(poly: Polynomial, names: Sequence[str]) -> str:
    terms = []
    for term, c in poly.terms():
        factors = [name + f"^{n}" * (n > 1) for name, n in zip(names, term, strict=False) if n]
        terms.append("-" * (c < 0) + "*".join([str(abs(c))] * (abs(c) != 1 or not factors) + factors))
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _sign(sign: Sign, names: Sequence[str]) -> str:
    return f"{_text(sign.poly, names)} {'>' if sign.strict else '>='} 0"


def _lines(cell: Cell, proof: Proof, names: Sequence[str], indent: str) -> Iterator[str]:
    step = proof.step
    x = names[step.x] if step.x >= 0 else ""
    sign = _sign(step.sign, names) if step.sign else ""
    reason = {
        "signs": "no coefficient is negative",
        "empty": f"there are no values with {sign}",
        "subtract": f"subtract {step.times} times the given {sign}",
        "case": f"first without, then with {sign}",
        "shift": f"as {sign}, call its left side {x}",
        "residues": f"by the remainder of {x} modulo {step.times}",
        "powers": f"by the coefficient of each power of {x}",
        "range": f"by its Bernstein coefficients in {x}, where {sign}",
        "product": "by its factors of odd power" if not cell.goal.strict else "by its factors",
    }[step.rule]
    yield f"{indent}{_sign(cell.goal, names)}: {reason}"
    for part, subproof in zip(subgoals(cell, step), proof.parts, strict=True):
        yield from _lines(part, subproof, names, indent + "  ")
