"""Prints a game as it is played: a row for each move, then progress and a summary if it is long."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import zip_longest
from typing import TYPE_CHECKING

from rich.text import Text

from adversary.engine.dealer import Dealer
from adversary.engine.events import Step, ratio
from adversary.engine.notes import GameHeader, Note, Pending, Played
from adversary.games.result import Result
from adversary.views import strings
from adversary.views.terminal import console, exact_and_decimal, printable, progress
from adversary.views.verdict import print_verdict
from strings_game.models import ARRIVAL

if TYPE_CHECKING:
    from strings_game.moves import Move

SUMMARY_RULES = 12
NUMBER, COUNTERS, RATIO = 3, 17, 14
EVENTS_PER_UPDATE = 2000


class GameView:
    def __init__(self, limit: int | None, events: bool = False, paths: bool = False) -> None:
        """Prints the first `limit` rows, or all for None."""
        self.console = console()
        self.limit, self.events, self.paths = limit, events, paths
        self.width = max(24, min(self.console.width, 120) - NUMBER - COUNTERS - RATIO - 3)
        self.rows = 0
        self.noted = False
        self.heading = ""
        self.held: list[tuple[int, Step]] = []
        self.tally: Counter[tuple[str, Move]] = Counter()
        self.last: Played | None = None
        self.dip: int | None = None
        self.update: Callable[[int, str], None] | None = None
        self.stack = ExitStack()

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Ends the progress bar and prints what is held back, however the game ends."""
        with self.stack:
            try:
                yield
            except BrokenPipeError:
                self.held.clear()
                raise
            finally:
                self._print_held()

    def watch(self, dealer: Dealer, header: GameHeader) -> None:
        self.referee, self.header = dealer.referee, header
        # A trace without a construction has no moves, so its events are the rows.
        self.noted = header.target is not None
        dealer.listeners.append(self._note)
        self.referee.observers.append(self._step)
        copies = f", {header.copies:,} copies" if header.copies > 1 else ""
        names = (printable(header.construction), "bold"), " against ", (printable(header.algorithm), "bold")
        self.console.print(Text.assemble(*names, f": k = {self.referee.k}, {self.referee.model}{copies}"))
        if header.bound is not None and header.target is not None:
            less = f"bound {exact_and_decimal(header.bound)}, " if header.bound != header.target else ""
            self.console.print(f"{less}target {exact_and_decimal(header.target)}")

    def _open(self) -> bool:
        return self.limit is None or self.rows < self.limit

    def _step(self, step: Step) -> None:
        number = self.referee.events
        if not self._open():
            self.rows += not self.noted
            if number % EVENTS_PER_UPDATE == 0:
                self.update = self.update or self.stack.enter_context(progress("playing"))
                self.update(number, f"{number:,} events, OPT {step.opt:,}, ALG {step.alg:,}")
        elif not self.noted:
            self.rows += 1
            self._head("", "event")
            self._row(
                str(number), [[Text(word)] for word in _event_text(step).split(" ")], [], step.opt, step.alg
            )
        elif self.events:
            self.held.append((number, step))
            # A move is announced between its departures and its arrivals, a stage after all its events.
            if self.last is not None and step.event.kind == "arrive":
                self._print_held()

    def _note(self, note: Note) -> None:
        shown = self._open()
        self.rows += not isinstance(note, Pending)
        if isinstance(note, Played):
            if self.last is None and shown:
                self._legend()
            self.last = note
            self.tally[note.phase, note.move] += 1
            target = self.header.target
            if target and self.dip is None and note.opt * target.denominator < target.numerator * note.alg:
                self.dip = self.rows
        if not shown:
            return
        if isinstance(note, Played):
            self._played(note)
        elif isinstance(note, Pending):
            done = f"{note.done} of {note.needed} departures"
            text = f"{strings.short(note.string)} is disturbed after {done}: the move is pending"
            self._row("", [[Text(word, "yellow")] for word in text.split()], [])
        else:
            self._head("", "stage")
            self._row(
                str(self.rows),
                [[Text(word)] for word in printable(note.text).split()],
                [],
                note.opt,
                note.alg,
            )
        self._print_held()

    def _legend(self) -> None:
        self.console.print(
            "A row: the string augmented, then the adversary's answer. * = blocked.", style="dim"
        )
        self.console.print("OPT/ALG is what stands if the algorithm stops there.", style="dim")
        if self.paths:
            self.console.print(
                "(u)=t=(v) is a matched edge of type t, (u)-t-(v) an unmatched one.", style="dim"
            )

    def _played(self, note: Played) -> None:
        k, phase = self.referee.k, printable(note.phase)
        place = [f"copy {note.copy + 1}"] * (self.header.copies > 1) + [
            f"phase {phase}" if phase.isdecimal() else phase
        ] * bool(phase)
        self._head(", ".join(place), "move")
        counters = [[Text(f"{printable(name)}={value}")] for name, value in note.counters.items()]
        phrases = strings.steps(note.move, k, self.referee.model == ARRIVAL)
        self._row(str(self.rows), phrases, strings.flow(counters, COUNTERS), note.opt, note.alg)
        for string, vertices in zip(note.move.results, note.vertices, strict=True) if self.paths else ():
            parts = [[part] for part in strings.drawing(string, vertices, k)]
            self._indented(strings.flow(parts, self.width + COUNTERS + RATIO, gap=""))

    def _head(self, place: str, rows: str) -> None:
        """A ruled line at the start and wherever the phase changes."""
        if (heading := place or rows) == self.heading:
            return
        first, self.heading = not self.heading, heading
        target = f" target {float(self.header.target):.3f}" if self.header.target else ""
        span = NUMBER + self.width + COUNTERS + RATIO + 3
        if first:
            counters = "counters" if rows == "move" else ""
            self.console.print(
                f"\n{'#':>{NUMBER}} {rows:<{self.width}} {counters:<{COUNTERS}} {'OPT/ALG':>{RATIO}}",
                soft_wrap=True,
            )
        rule = f"{'-' * NUMBER} {place} " if place else ""
        self.console.print(rule.ljust(span - len(target), "-") + target, style="blue", soft_wrap=True)

    def _row(
        self,
        number: str,
        phrases: Sequence[Sequence[Text]],
        counters: list[Text],
        opt: int | None = None,
        alg: int = 0,
    ) -> None:
        score = Text()
        if opt is not None:
            value = ratio(opt, alg)
            ahead = self.header.target is not None and value >= self.header.target
            score = Text.assemble(f"{opt}/{alg} ", (f"{float(value):5.3f}", "green" if ahead else "yellow"))
        width = self.width if counters else self.width + COUNTERS + 1
        for left, middle in zip_longest(strings.flow(phrases, width), counters, fillvalue=Text()):
            line = Text.assemble((f"{number:>{NUMBER}} ", "dim"), left)
            for column, part in (
                (NUMBER + self.width + 2, middle),
                (NUMBER + self.width + COUNTERS + RATIO + 3 - len(score), score),
            ):
                if part:
                    line += Text(" " * max(1, column - len(line))) + part
            self.console.print(line, soft_wrap=True)
            number, score = "", Text()

    def _indented(self, lines: list[Text]) -> None:
        for line in lines:
            self.console.print(Text(" " * (NUMBER + 3)) + line, soft_wrap=True)

    def _print_held(self) -> None:
        held, self.held = self.held, []
        for number, step in held:
            text = f"event {number}: {_event_text(step)} [OPT {step.opt}, ALG {step.alg}]"
            self._indented(
                strings.flow([[Text(word, "dim")] for word in text.split(" ")], self.width + COUNTERS + RATIO)
            )

    def conclude(self, result: Result, reason: str, finished: bool = True) -> None:
        self._summarize()
        print_verdict(result, self.header, reason, self.dip, finished)

    def _summarize(self) -> None:
        """What the rows left out."""
        if self.limit is None or self.rows <= self.limit:
            return
        self.console.print(f"... and {self.rows - self.limit:,} more (--moves all prints them)", style="dim")
        if self.last is None:
            return
        self.console.print("\nThe moves played most:")
        for (phase, move), times in self.tally.most_common(SUMMARY_RULES):
            where = [
                [Text(f"(phase {phase})" if phase.isdecimal() else f"({printable(phase)})", "dim")]
            ] * bool(phase)
            words = [[word] for word in strings.rule(move, self.referee.k)] + where
            for line, count in zip_longest(
                strings.flow(words, self.width + COUNTERS + 8), [f"{times:,}"], fillvalue=""
            ):
                self.console.print(Text.assemble(f"{count:>10}  ", line), soft_wrap=True)
        if self.header.copies == 1:
            counters = " ".join(f"{printable(name)}={value}" for name, value in self.last.counters.items())
            self.console.print(f"At the end: {counters}")


def _event_text(step: Step) -> str:
    kind, u, v = step.event
    flips = ", ".join(f"{a}-{b}" for a, b in step.flips)
    return printable(f"{u}-{v} {kind}s" + (f"; flips {flips}" if flips else ""))
