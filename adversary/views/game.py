"""Prints a game as it is played: a row for each move, then progress and a summary if it is long."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import zip_longest

from rich.text import Text

from adversary.engine.dealer import Dealer
from adversary.engine.events import Step
from adversary.engine.notes import GameHeader, Note, Pending, Played, Stage
from adversary.games.result import Result
from adversary.views import strings
from adversary.views.rows import Rows, event_text, words
from adversary.views.terminal import console, exact_and_decimal, printable, progress
from adversary.views.verdict import print_verdict
from strings_game.models import ARRIVAL
from strings_game.moves import Move
from strings_game.strings import bare

SUMMARY_RULES = 12
SUMMARY_PHASES = 40
EVENTS_PER_UPDATE = 2000


class GameView:
    def __init__(
        self, limit: int | None, events: bool = False, paths: bool = False, saved: bool = False
    ) -> None:
        """Prints the first `limit` rows, or all for None. In a `saved` game, header and notes only claim."""
        self.console = console()
        self.limit, self.events, self.paths, self.saved = limit, events, paths, saved
        self.count = 0
        self.held: list[tuple[int, Step]] = []
        self.tally: Counter[tuple[str, Move]] = Counter()
        self.phases: dict[str, tuple[int, Stage]] = {}  # the number of its stages, and the last one
        self.last: Played | None = None
        self.has_walls = False
        self.dip: int | None = None  # the first move whose stop ratio is below the target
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
        self.referee, self.header, self.rows = dealer.referee, header, Rows(header.target)
        # Without a construction there are no moves, so the events are the rows.
        self.noted = header.target is not None
        dealer.listeners.append(self._note)
        self.referee.observers.append(self._step)
        copies = f", {header.copies:,} copies" if header.copies > 1 else ""
        names = (printable(header.construction), "bold"), " against ", (printable(header.algorithm), "bold")
        self.console.print(Text.assemble(*names, f": k = {self.referee.k}, {self.referee.model}{copies}"))
        if header.bound is not None and header.target is not None:
            target = f", target {exact_and_decimal(header.target)}" if header.target != header.bound else ""
            whom = f" against {printable(header.tuned_to)}" if header.tuned_to else ""
            self.console.print(f"{header.bound_status} bound {exact_and_decimal(header.bound)}{whom}{target}")

    def _has_room(self) -> bool:
        return self.limit is None or self.count < self.limit

    def _step(self, step: Step) -> None:
        number, shown = self.referee.events, self._has_room()
        if not self.noted:
            self.count += 1
        if not shown:
            if number % EVENTS_PER_UPDATE == 0:
                self.update = self.update or self.stack.enter_context(progress("playing"))
                self.update(number, f"{number:,} events, OPT {step.opt:,}, ALG {step.alg:,}")
        elif not self.noted:
            self.rows.event(number, step)
        elif self.events:
            self.held.append((number, step))
            # A move is announced between its departures and its arrivals, a stage after all its events.
            if self.last is not None and step.event.kind == "arrive":
                self._print_held()

    def _note(self, note: Note) -> None:
        shown = self._has_room()
        if isinstance(note, Stage) and not self.noted:
            if shown:
                self.rows.head("event")
                self.rows.row("", words(note.text, "cyan"))
            return
        if isinstance(note, Played) and self.last is None and shown:
            self._legend()
        self._count(note)
        if not shown:
            return
        if isinstance(note, Played):
            self._played(note)
        elif isinstance(note, Pending):
            done = f"{note.done} of {note.needed} departures"
            text = f"{strings.short(note.string)} is disturbed after {done}: the move is pending"
            self.rows.row("", words(text, "yellow"))
        else:
            self.rows.head("stage", note.phase, bool(note.counters))
            self.rows.row(self.count, words(note.text), note.counters, (note.opt, note.alg))
        self._print_held()

    def _count(self, note: Note) -> None:
        if isinstance(note, Pending):
            return
        self.count += 1
        if isinstance(note, Played):
            self.last = note
            self.tally[note.phase, note.move] += 1
            target = self.header.target
            if target and self.dip is None and note.opt * target.denominator < target.numerator * note.alg:
                self.dip = self.count
        elif note.phase:
            before = self.phases[note.phase][0] if note.phase in self.phases else 0
            self.phases[note.phase] = before + 1, note

    def _legend(self) -> None:
        lines = [
            "A row: the string augmented, then the adversary's answer. * = blocked.",
            "The stop ratio is the OPT/ALG that stands if the algorithm does no more.",
        ]
        if self.paths:
            lines.append("(u)=t=(v) is a matched edge of type t, (u)-t-(v) an unmatched one.")
        if self.saved:
            lines.append("The rows are the trace's own notes. Only its events are refereed.")
        self.console.print("\n".join(lines), style="dim")

    def _played(self, note: Played) -> None:
        k, move = self.referee.k, note.move
        copy = f"copy {note.copy + 1}" if self.header.copies > 1 else ""
        self.rows.head("move", ", ".join(filter(None, (copy, _phase_name(note.phase)))), counters=True)
        arrivals_only = (self.header.built_for or self.referee.model) == ARRIVAL
        self.rows.row(self.count, strings.steps(move, k, arrivals_only), note.counters, (note.opt, note.alg))
        if not self.has_walls and any(bare(string) != string for string in move.results):
            self.has_walls = True
            self.rows.indented(words("| is a wall: no augmenting path gets past that end.", "dim"))
        if self.paths:
            for string, vertices in zip(move.results, note.vertices, strict=True):
                self.rows.indented([[part] for part in strings.drawing(string, vertices, k)], gap="")

    def _print_held(self) -> None:
        held, self.held = self.held, []
        for number, step in held:
            self.rows.indented(
                words(f"event {number}: {event_text(step)} [OPT {step.opt}, ALG {step.alg}]", "dim")
            )

    def conclude(self, result: Result, reason: str, finished: bool = True) -> None:
        if self.limit is not None and self.count > self.limit:
            self.console.print(
                f"... and {self.count - self.limit:,} more (--moves all prints them)", style="dim"
            )
            self._summarize_moves()
            self._summarize_phases()
        print_verdict(result, self.header, reason, self.dip, finished, self.saved)

    def _summarize_moves(self) -> None:
        if self.last is None:
            return
        self.console.print("\nThe moves played most:")
        for (phase, move), times in self.tally.most_common(SUMMARY_RULES):
            phrases = [[word] for word in strings.rule(move, self.referee.k)]
            if phase:
                phrases.append([Text(f"({printable(_phase_name(phase))})", "dim")])
            lines = strings.flow(phrases, self.rows.span - 12)
            for line, count in zip_longest(lines, [f"{times:,}"], fillvalue=""):
                self.console.print(Text.assemble(f"{count:>10}  ", line), soft_wrap=True)
        if self.header.copies == 1:
            counters = " ".join(f"{printable(name)}={value}" for name, value in self.last.counters.items())
            self.console.print(f"At the end: {counters}")

    def _summarize_phases(self) -> None:
        for phase, (stages, last) in list(self.phases.items())[-SUMMARY_PHASES:]:
            self.rows.head("each phase, at its end", counters=bool(last.counters))
            text = f"{phase} ({stages:,} row{'s' if stages > 1 else ''})"
            self.rows.row("", words(text), last.counters, (last.opt, last.alg))


def _phase_name(phase: str) -> str:
    return f"phase {phase}" if phase.isdecimal() else phase
