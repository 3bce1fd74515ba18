"""The table that a game is printed in: a number, words, counters and a ratio."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

from rich.text import Text

from adversary.engine.events import Step, ratio
from adversary.engine.referee import Referee
from adversary.values import clipped
from adversary.views.strings import flow
from adversary.views.terminal import console, printable

NUMBER, COUNTERS, RATIO = 3, 17, 14
WIDEST = 160

Phrases = Sequence[Sequence[Text]]


def words(text: str, style: str = "") -> Phrases:
    return [[Text(word, style)] for word in printable(text).split(" ")]


def event_text(step: Step) -> str:
    def edge(u: object, v: object) -> str:
        return f"{clipped(u, 60)}-{clipped(v, 60)}"

    kind, u, v = step.event
    flips = ", ".join(edge(*flipped) for flipped in step.flips)
    return f"{edge(u, v)} {kind}s" + (f"; flips {flips}" if flips else "")


class Rows:
    """A ratio is green once it has reached `target`."""

    def __init__(self, target: Fraction | None = None) -> None:
        self.console, self.target = console(), target
        self.span = max(61, min(self.console.width, WIDEST))
        self.counters_width = COUNTERS + max(0, self.span - 100) // 2
        self.width = self.span - NUMBER - self.counters_width - RATIO - 3
        self._kind = ""
        self._place: str | None = None

    def head(self, kind: str, place: str = "", counters: bool = False) -> None:
        """The columns' names where the kind of row changes, and a ruled line where the place does."""
        if kind != self._kind:
            middle, score = "counters" if counters else "", "stop ratio" if kind == "move" else "OPT/ALG"
            names = f"{'#':>{NUMBER}} {kind:<{self.width}} {middle:<{self.counters_width}} {score:>{RATIO}}"
            self.console.print(f"\n{names}", soft_wrap=True)
        if (kind, place) != (self._kind, self._place):
            target = f" target {float(self.target):.3f}" if self.target else ""
            rule = clipped(f"{'-' * NUMBER} {printable(place)} ", self.span - len(target)) if place else ""
            self.console.print(
                rule.ljust(self.span - len(target), "-") + target, style="blue", soft_wrap=True
            )
        self._kind, self._place = kind, place

    def row(
        self,
        number: object,
        phrases: Phrases,
        counters: Mapping[str, int] | None = None,
        sizes: tuple[int, int] | None = None,
    ) -> None:
        score = Text()
        if sizes is not None:
            value = ratio(*sizes)
            style = "" if self.target is None else "green" if value >= self.target else "yellow"
            score = Text.assemble(f"{sizes[0]}/{sizes[1]} ", (f"{float(value):5.3f}", style))
        cells = [[Text(f"{printable(name)}={count}")] for name, count in (counters or {}).items()]
        middles = flow(cells, self.counters_width) if cells else []
        width = self.width if cells else self.width + self.counters_width + 1
        # A number or a score that outgrows its column takes room from the words.
        width -= max(0, len(str(number)) - NUMBER) + (0 if cells else max(0, len(score) - RATIO))
        for left, middle in zip_longest(flow(phrases, max(width, 12)), middles, fillvalue=Text()):
            line = Text.assemble((f"{number!s:>{NUMBER}} ", "dim"), left)
            for column, part in (NUMBER + self.width + 2, middle), (self.span - len(score), score):
                if part:
                    line += Text(" " * max(1, column - len(line))) + part
            self.console.print(line, soft_wrap=True)
            number, score = "", Text()

    def event(self, number: int, step: Step) -> None:
        self.head("event")
        self.row(number, words(event_text(step)), sizes=(step.opt, step.alg))

    def indented(self, phrases: Phrases, gap: str = " ") -> None:
        for line in flow(phrases, self.span - NUMBER - 3, gap):
            self.console.print(Text(" " * (NUMBER + 3)) + line, soft_wrap=True)


def print_events(referee: Referee) -> None:
    """From now on, a row for each event with the algorithm's reply."""
    rows = Rows()
    referee.observers.append(lambda step: rows.event(referee.events, step))
