"""You are the algorithm: pick the string to augment at a prompt."""

import sys
from collections import defaultdict
from typing import TYPE_CHECKING

from adversary.algorithms.awkward import Draft
from adversary.algorithms.l_greedy import follow
from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex, ratio
from adversary.engine.matching import MaximumMatching
from adversary.views.terminal import exact_and_decimal
from strings_game.strings import String, canonical, is_blocked, spell

if TYPE_CHECKING:
    from adversary.engine.dealer import Dealer


class Human:
    """Offers the unblocked augmenting paths between the matching and a maximum one."""

    def __init__(self) -> None:
        self.dealer: Dealer | None = None
        self.optimum = MaximumMatching()
        self.stopped = False

    def __call__(self, board: Board, event: Event) -> list[Edge]:
        follow(self.optimum, event)
        draft = Draft(board)
        if self.stopped or (self.dealer and self.dealer.busy):
            return []
        strings = self._strings(board)
        alg = len(board.matching)
        while strings and (paths := self._ask(strings, alg)):
            for path in paths:
                draft.flip(path)
            alg += len(paths)
            if self.dealer and any(self.dealer.answers(path[0][0]) for path in paths):
                break
        return draft.flips

    def _strings(self, board: Board) -> dict[String, list[list[Edge]]]:
        strings = defaultdict(list)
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
                string = canonical(tuple(board.type(*edge) for edge in path))
                if not is_blocked(string, board.k):
                    strings[string].append(path)
        return strings

    def _ask(self, strings: dict[String, list[list[Edge]]], alg: int) -> list[list[Edge]]:
        """Takes the chosen paths out of `strings`. None are chosen on a pass, a stop or the end of input."""
        listed = sorted(strings, key=lambda string: (len(string), string))
        _say(
            f"\nOPT {self.optimum.size}, ALG {alg}, ratio {exact_and_decimal(ratio(self.optimum.size, alg))}"
        )
        for number, string in enumerate(listed, start=1):
            _say(
                f"  [{number}] {spell(string)}"
                + (f"  ({n} of them)" if (n := len(strings[string])) > 1 else "")
            )
        choices = {"": listed[0]} | {spell(s): s for s in listed} | {spell(s[::-1]): s for s in listed}
        choices |= {str(number): string for number, string in enumerate(listed, start=1)}
        while True:
            _say("Augment which? Its number (Enter = 1), a = all, p = pass, q = stop for good: ", end="")
            line = sys.stdin.readline()
            word = line.strip().lower() if line else "q"
            if not line or not sys.stdin.isatty():
                _say(word)
            if word in ("p", "q"):
                self.stopped = word == "q"
                return []
            if word == "a":
                return [path for string in listed for path in strings.pop(string)]
            if word in choices:
                paths = strings[choices[word]]
                return [paths.pop()] if len(paths) > 1 else strings.pop(choices[word])
            _say(f"{word!r} is not on the list.")


def _say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)
