"""Two algorithms that keep to the rules and do what the paper assumes away: unmatch, shuffle and grab."""

import random

from adversary.engine.board import Board
from adversary.engine.events import Edge, Event, Vertex

SEARCH_LIMIT = 500  # vertices that one search may visit, so that a reply stays cheap in any graph


class Draft:
    """A reply in the making: a legal matching that flips each edge at most once."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.flips: list[Edge] = []
        self._mates: dict[Vertex, Vertex | None] = {}
        self._flipped: set[Edge] = set()

    def mate(self, v: Vertex) -> Vertex | None:
        return self._mates[v] if v in self._mates else self.board.mate(v)

    def can_flip(self, u: Vertex, v: Vertex, times: int = 1) -> bool:
        return (u, v) not in self._flipped and self.board.type(u, v) + times <= self.board.k

    def flip(self, edges: list[Edge]) -> None:
        entering = [(u, v) for u, v in edges if self.mate(u) != v]
        for u, v in edges:
            self._flipped |= {(u, v), (v, u)}
            self._mates[u] = self._mates[v] = None
        for u, v in entering:
            self._mates[u], self._mates[v] = v, u
        self.flips += edges

    def grab(self, u: Vertex, v: Vertex, times: int = 1) -> list[Vertex]:
        """Match the unmatched edge u-v if the edges in its way can go. Returns the vertices set free."""
        in_the_way = [(end, mate) for end in (u, v) if (mate := self.mate(end)) is not None]
        if self.mate(u) == v or not all(self.can_flip(*edge, times) for edge in [(u, v), *in_the_way]):
            return []
        self.flip([(u, v), *in_the_way])
        return [mate for _, mate in in_the_way]

    def augmenting_path(self, start: Vertex) -> list[Edge]:
        """Depth-first and blind to blossoms, so it may miss a path. Empty if it finds none."""
        came_from: dict[Vertex, Vertex] = {start: start}
        stack = [start] if self.mate(start) is None else []
        while stack and len(came_from) < SEARCH_LIMIT:
            u = stack.pop()
            for v in self.board.neighbors(u):
                if v in came_from or not self.can_flip(u, v):
                    continue
                mate = self.mate(v)
                if mate is None:
                    path = [(u, v)]
                    while u != start:
                        path.append((came_from[u], u))
                        u = came_from[u]
                    return path
                if self.can_flip(v, mate):
                    came_from[v], came_from[mate] = u, v
                    stack.append(mate)
        return []


class _Awkward:
    def __init__(self, seed: int = 0) -> None:
        self.random = random.Random(seed)
        self.free: list[Vertex] = []  # where augmenting paths may start

    def next_path(self, draft: Draft) -> list[Edge]:
        while self.free:
            index = self.random.randrange(len(self.free))
            self.free[index], self.free[-1] = self.free[-1], self.free[index]
            if path := draft.augmenting_path(self.free.pop()):
                return path
        return []


class Random(_Awkward):
    """Augments paths in random order, and now and then unmatches or grabs an edge near the event."""

    def __call__(self, board: Board, event: Event) -> list[Edge]:
        draft = Draft(board)
        self.free += [event.u, event.v]
        while self.random.random() < 0.97 and (path := self.next_path(draft)):
            draft.flip(path)
        u = self.random.choice((event.u, event.v))
        if self.random.random() < 0.1 and (neighbors := board.neighbors(u)):
            v = self.random.choice(neighbors)
            if draft.mate(u) != v:
                self.free += draft.grab(u, v)
            elif draft.can_flip(u, v):
                draft.flip([(u, v)])
                self.free += [u, v]
        return draft.flips


class Spiteful(_Awkward):
    """Answers a departure by matching an edge near it, which is likely to depart next.

    It augments one path at a time and saves the rest, so that it can keep the game going while a
    move is pending. It gives the edge back at random, often in a later phase.
    """

    def __init__(self, seed: int = 0) -> None:
        super().__init__(seed)
        self.unanswered: set[Vertex] = set()

    def __call__(self, board: Board, event: Event) -> list[Edge]:
        draft = Draft(board)
        self.free += [event.u, event.v]
        answered = event.kind == "depart" or not self.unanswered.isdisjoint((event.u, event.v))
        if answered or not self.unanswered or self.random.random() < 0.2:
            path = self.next_path(draft)
            draft.flip(path)
            self.unanswered = {v for edge in path for v in edge}
            if path and event.kind == "depart":
                self.free += self._grab_near(draft, event.u) or self._grab_near(draft, event.v)
        return draft.flips

    def _grab_near(self, draft: Draft, end: Vertex) -> list[Vertex]:
        u = draft.mate(end)
        if u is None or not (others := [v for v in draft.board.neighbors(u) if v != end]):
            return []
        return draft.grab(u, self.random.choice(others), times=2)
