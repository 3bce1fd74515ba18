"""You are the algorithm: pick the string to augment at a prompt, in a terminal or a notebook."""

import sys
import textwrap
from collections import defaultdict
from collections.abc import Mapping

from adversary.algorithms.awkward import Draft
from adversary.algorithms.l_greedy import follow
from adversary.engine.board import Board
from adversary.engine.dealer import Dealer
from adversary.engine.events import Edge, Event, Vertex, ratio
from adversary.engine.matching import MaximumMatching
from adversary.engine.notes import Note, Pending
from adversary.values import drawn_path, exact_and_decimal
from strings_game.strings import String, canonical, is_blocked, spell

Paths = dict[String, list[list[Edge]]]

MAX_LISTED = 8  # blocked strings, or strings of one counter
PROMPT = "Augment which? Number (Enter = 1), a = all, p = pass, q = stop, ? = help: "
HELP = """\
You are the algorithm, and want OPT/ALG to end low. ALG is the size of your
matching, and OPT that of a maximum one. An edge's type counts its flips.
A string lists the types along an augmenting path. It is drawn with its
vertices: (u)=t=(v) is a matched edge of type t, (u)-t-(v) an unmatched one.
Augmenting adds 1 to ALG and to each of the types. An edge of type k = {k} can
flip no more, so a string with one is blocked, and marked *.
  a number or a string   augment one such path; Enter takes the first
  a                      augment all that are listed
  p                      pass, which ends the game if the adversary has no move
  q                      never augment again"""
COUNTERS = {
    "open": "the strings that are not blocked",
    "blocked": "the blocked strings",
    "retired": "the matched edges that have left the adversary's strings",
}


class Human:
    """Offers the augmenting paths between the matching and a maximum one. A prompt costs O(vertices)."""

    def __init__(self) -> None:
        self.dealer: Dealer | None = None
        self.optimum = MaximumMatching()
        self.counters: Mapping[str, int] = {}
        self.explained: set[str] = set()
        self.greeted = self.stopped = False

    def sit_with(self, dealer: Dealer) -> None:
        """Lets the prompt wait for the end of a move, and explain the adversary's counters."""

        def listen(note: Note) -> None:
            if not isinstance(note, Pending):
                self.counters = note.counters

        self.dealer = dealer
        dealer.listeners.append(listen)

    def __call__(self, board: Board, event: Event) -> list[Edge]:
        follow(self.optimum, event)
        draft = Draft(board)
        if self.stopped or (self.dealer and self.dealer.busy):
            return []
        strings, blocked = self._paths(board)
        alg = len(board.matching)
        while strings:
            self._show(board, strings, blocked, alg)
            paths = self._ask(board, strings)
            for path in paths:
                draft.flip(path)
            alg += len(paths)
            if not paths or (self.dealer and any(self.dealer.answers(path[0][0]) for path in paths)):
                break
        return draft.flips

    def _paths(self, board: Board) -> tuple[Paths, Paths]:
        """The unblocked paths and the blocked ones, each in the direction of its string."""
        unblocked: Paths = defaultdict(list)
        blocked: Paths = defaultdict(list)
        ends: set[Vertex] = set()
        for start in self.optimum.names:
            if board.mate(start) is not None or start in ends:
                continue
            path: list[Edge] = []
            u: Vertex | None = start
            while u is not None and (v := self.optimum.partner(u)) is not None:
                path.append((u, v))
                if (u := board.mate(v)) is not None:
                    path.append((v, u))
            if u is None:
                ends.add(path[-1][1])
                types = tuple(board.type(*edge) for edge in path)
                if (string := canonical(types)) != types:
                    path = [(b, a) for a, b in reversed(path)]
                (blocked if is_blocked(string, board.k) else unblocked)[string].append(path)
        return unblocked, blocked

    def _show(self, board: Board, strings: Paths, blocked: Paths, alg: int) -> None:
        if not self.greeted:
            _say("\n" + HELP.format(k=board.k))
            self.greeted = True
        opt = self.optimum.size
        _say(f"\nOPT {opt}, ALG {alg}, ratio {exact_and_decimal(ratio(opt, alg))}")
        self._explain([name for name in self.counters if name not in self.explained])
        for number, string in enumerate(_in_order(strings), start=1):
            _say(_entry(f"[{number}]", string, strings[string], board.k))
        for string in _in_order(blocked)[:MAX_LISTED]:
            _say(_entry("blocked:", string, blocked[string], board.k))
        if len(blocked) > MAX_LISTED:
            _say(f"  and {len(blocked) - MAX_LISTED} more kinds of blocked string")

    def _explain(self, names: list[str]) -> None:
        """Says what each of these counters of the adversary's counts."""
        counted = self.dealer.counted() if self.dealer and names else {}
        for name in names:
            self.explained.add(name)
            meaning = COUNTERS.get(name)
            if strings := counted.get(name):
                more = ", ..." if len(strings) > MAX_LISTED else ""
                meaning = f"the strings {', '.join(map(spell, strings[:MAX_LISTED]))}{more}"
            if meaning:
                _say(
                    _wrapped(f"The adversary's counter {name}, now {self.counters[name]}, counts {meaning}.")
                )

    def _ask(self, board: Board, strings: Paths) -> list[list[Edge]]:
        """Takes the chosen paths out of `strings`. None are chosen on a pass, a stop or the end of input."""
        listed = _in_order(strings)
        choices = {"": listed[0]} | {spell(s): s for s in listed} | {spell(s[::-1]): s for s in listed}
        choices |= {str(number): string for number, string in enumerate(listed, start=1)}
        while True:
            word = _read()
            if word in ("p", "q"):
                self.stopped = word == "q"
                return []
            if word == "a":
                return [path for string in listed for path in strings.pop(string)]
            if word in choices:
                paths = strings[choices[word]]
                return [paths.pop()] if len(paths) > 1 else strings.pop(choices[word])
            if word in ("?", "h", "help"):
                _say(HELP.format(k=board.k))
                self._explain(list(self.counters))
            else:
                _say(f"{word!r:.60} is not on the list.")


def _in_order(paths: Paths) -> list[String]:
    return sorted(paths, key=lambda string: (len(string), string))


def _entry(label: str, string: String, paths: list[list[Edge]], k: int) -> str:
    """The string, and below it the path that would be taken."""
    path = paths[-1]
    drawing = drawn_path([path[0][0], *(v for _, v in path)], string, k)
    star = "*" if is_blocked(string, k) else ""
    count = f"  ({len(paths)} of them)" if len(paths) > 1 else ""
    return f"  {label} {spell(string)}{star}{count}\n{_wrapped(drawing, indent=6)}"


def _wrapped(text: str, indent: int = 0) -> str:
    margin = " " * indent
    return textwrap.fill(
        text, 79, initial_indent=margin, subsequent_indent=margin + "  ", break_on_hyphens=False
    )


def _in_notebook() -> bool:
    return "ipykernel" in sys.modules and type(sys.stdout).__module__.startswith("ipykernel")


def _read() -> str:
    try:
        if _in_notebook():
            return input(PROMPT).strip().lower()
        # Standard output may hold JSON, so the prompt goes to standard error.
        _say(PROMPT, end="")
        word = input().strip().lower()
    except (EOFError, NotImplementedError):  # the latter from a notebook that is run unattended
        _say("q")
        return "q"
    if not sys.stdin.isatty():
        _say(word)
    return word


def _say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stdout if _in_notebook() else sys.stderr, flush=True)
