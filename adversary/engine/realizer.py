"""Turns the string game into arrivals and departures, soundly against any legal algorithm.

The strings and retired edges form the shadow matching. It changes only when the real matching has
augmented a string, so its types never exceed the real ones, and whenever the adversary has nothing
to do it is at least as large as the real matching. docs/games.md and docs/walls.md have the argument.
"""

from collections import deque
from dataclasses import dataclass

from adversary.engine.dealer import Dealer
from adversary.engine.events import Event, Step, Vertex
from adversary.engine.notes import Pending, Played
from strings_game.models import ARRIVAL
from strings_game.moves import Move
from strings_game.plan import Answer, Plan, Position
from strings_game.strings import START, String, is_blocked, playable, spell


class Disagreement(AssertionError):
    """The strings and the graph differ, which is a fault of this program."""


@dataclass(slots=True, eq=False)
class Live:
    """An unblocked string and the path that carries it. Edge i joins vertices i and i+1."""

    string: String
    vertices: list[int]
    memo: int
    copy: int
    queued: bool = False
    answer: Answer | None = None  # fixed by the first departure
    departed: int = 0


class Realizer:
    def __init__(self, plan: Plan, copies: int, dealer: Dealer) -> None:
        self.plan = plan
        self.dealer = dealer
        self.referee = dealer.referee
        self.positions: list[Position] = [plan.start() for _ in range(copies)]
        self.owner: dict[Vertex, Live] = {}
        self.queue: deque[Live] = deque()
        self.opt = copies
        self.alg = 0
        self.unblocked = self.blocked = self.pending = 0

    def play(self) -> str:
        """Plays until no string is augmented and no move can go on. Returns the reason in words."""
        self.dealer.answers = self._answers
        self.referee.observers.append(self._watch)
        first = [[self.dealer.vertex(), self.dealer.vertex()] for _ in self.positions]
        for copy, vertices in enumerate(first):
            self._enter(START, vertices, 0, copy)
        self.dealer.send([Event("arrive", u, v) for u, v in first])
        while self.queue:
            live = self.queue.popleft()
            if self._is_augmented(live):
                self._respond(live)
            else:
                live.queued = False
        if self.referee.alg > self.alg:
            raise Disagreement(f"the real matching has {self.referee.alg} edges, the shadow only {self.alg}")
        return self._reason()

    def _watch(self, step: Step) -> None:
        for u, _ in step.flips:
            # A string becomes augmented only by a flip of one of its own edges, so one end is enough.
            if (live := self.owner.get(u)) and not live.queued:
                live.queued = True
                self.queue.append(live)

    def _is_augmented(self, live: Live) -> bool:
        """Whether each edge that is not at a wall has the other parity than its nominal type."""
        mate, vertices, edges = self.referee.mate, live.vertices, playable(live.string)
        if not edges:  # one edge between two walls
            return mate(vertices[1]) != vertices[2]
        # Each odd edge touches one of these, so it is unmatched if they are all matched.
        return all(mate(vertices[edge]) == vertices[edge + 1] for edge in edges)

    def _answers(self, vertex: Vertex) -> bool:
        live = self.owner.get(vertex)
        return live is not None and bool(self._answer(live).move.paths)

    def _answer(self, live: Live) -> Answer:
        return live.answer or self.positions[live.copy].answer(live.string, live.memo)

    def _respond(self, live: Live) -> None:
        answer = self._answer(live)
        move = answer.move
        if move.string != live.string:
            live.string, live.vertices = live.string[::-1], live.vertices[::-1]
        if move.string != live.string:
            raise Disagreement(f"the move for {spell(live.string)} answers {spell(move.string)}")
        if self.plan.model == ARRIVAL or self._depart(live, answer):
            self._finish(live, answer)

    def _depart(self, live: Live, answer: Answer) -> bool:
        """Makes the move's departures while the string stays augmented. False leaves the move pending."""
        splits = answer.move.splits
        self.pending -= live.answer is not None
        live.answer = answer
        for position in splits[live.departed :]:
            if not self._is_augmented(live):
                self.pending += 1
                live.queued = False
                self.dealer.tell(Pending(live.copy, live.string, live.departed, len(splits)))
                return False
            self.dealer.send([Event("depart", *live.vertices[position : position + 2])], more=True)
            live.departed += 1
        return True

    def _finish(self, live: Live, answer: Answer) -> None:
        """Counts the move and makes all its arrivals, whatever the algorithm does meanwhile."""
        move, position = answer.move, self.positions[live.copy]
        for vertex in live.vertices:
            del self.owner[vertex]
        self.unblocked -= 1
        paths, arrivals = self._lay_out(move, live.vertices)
        for string, vertices, memo in zip(move.results, paths, answer.memos, strict=True):
            self._enter(string, vertices, memo, live.copy)
        phase = position.phase
        position.commit(move)
        self.alg += 1
        self.opt += len(paths)
        if self.dealer.listeners:
            self.dealer.tell(Played(live.copy, phase, move, paths, position.counters(), self.opt, self.alg))
        self.dealer.send(arrivals)
        self._compare(move, paths)

    def _lay_out(self, move: Move, old: list[int]) -> tuple[list[list[int]], list[Event]]:
        """The vertices of each result, and the arrivals that make them."""
        paths, merges, appends = [], [], []
        for pieces in move.paths:
            inner: list[int] = []
            for first, last in pieces:
                piece = old[first : last + 2] if first <= last else old[last : first + 2][::-1]
                if inner:
                    merges.append(Event("arrive", inner[-1], piece[0]))
                inner += piece
            left, right = self.dealer.vertex(), self.dealer.vertex()
            appends += [Event("arrive", left, inner[0]), Event("arrive", inner[-1], right)]
            paths.append([left, *inner, right])
        return paths, merges + appends

    def _enter(self, string: String, vertices: list[int], memo: int, copy: int) -> None:
        if is_blocked(string, self.plan.k):
            self.blocked += 1
            return
        self.unblocked += 1
        self.owner.update(dict.fromkeys(vertices, Live(string, vertices, memo, copy)))

    def _compare(self, move: Move, paths: list[list[int]]) -> None:
        referee = self.referee
        if referee.opt != self.opt:
            raise Disagreement(f"OPT is {referee.opt} in the graph and {self.opt} on the strings")
        for string, vertices in zip(move.results, paths, strict=True):
            for nominal, u, v in zip(string, vertices[:-1], vertices[1:], strict=True):
                if not referee.has_edge(u, v) or referee.type(u, v) < nominal:
                    raise Disagreement(
                        f"the edge {u}-{v} does not carry the type {nominal} of {spell(string)}"
                    )

    def _reason(self) -> str:
        if not self.unblocked:
            return (
                "every string that is left is blocked" if self.blocked else "the adversary has no string left"
            )
        strings = f"{self.unblocked:,} unblocked string{'s' * (self.unblocked > 1)}"
        pending = f" ({self.pending:,} in the middle of a move)" if self.pending else ""
        return f"the algorithm left {strings} unaugmented{pending}"
