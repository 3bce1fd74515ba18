"""Offers strings to the algorithm on the real graph, and notes what it does with each."""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import pairwise, product
from random import Random

from adversary.attacks.bench import is_legal
from adversary.attacks.findings import ENOUGH
from adversary.engine.dealer import Dealer
from adversary.engine.events import Event
from strings_game.against.habits import Habits, Reply
from strings_game.against.recipes import FRESH, pieces_of, recipe
from strings_game.against.solver import Policy
from strings_game.strings import String, canonical

Path = list[int]  # vertices. A piece is a path that begins and ends with a matched edge


class Workshop:
    """One game. `shelf` holds the pieces that are in no string, by their types.

    If `departs`, a piece is cut loose before it is used. Otherwise the edges that were cut stay, and the
    algorithm may find a way through them.
    """

    def __init__(self, dealer: Dealer, habits: Habits, departs: bool) -> None:
        self.dealer, self.referee, self.habits, self.departs = dealer, dealer.referee, habits, departs
        self.shelf: dict[String, list[Path]] = defaultdict(list)
        self.refused: list[Path] = []
        self.learns = True

    @property
    def delta(self) -> float:
        """What the ratio has above 1."""
        return (self.referee.opt - self.referee.alg) / max(self.referee.alg, 1)

    def offer(self, pieces: Sequence[Path]) -> tuple[Reply, Path]:
        """Merges the pieces and appends to them. Without pieces it offers one fresh edge."""
        referee = self.referee
        path = [self.dealer.vertex(), *(v for piece in pieces for v in piece), self.dealer.vertex()]
        for piece in pieces if self.departs else ():
            self._cut_loose(piece)
        links = [(left[-1], right[0]) for left, right in pairwise(pieces)]
        *first, last = [*links, (path[0], path[1]), (path[-2], path[-1])] if pieces else [(path[0], path[1])]
        for u, v in first:
            if not referee.has_edge(u, v):
                referee.play(Event("arrive", u, v))
        string, before = (*self._types(path[:-1]), 0), referee.alg
        referee.play(Event("arrive", *last))
        if all(referee.mate(u) == v for u, v in zip(path[::2], path[1::2], strict=True)):
            reply = Reply.AUGMENTED
        else:
            reply = Reply.STRAYED if referee.alg > before else Reply.REFUSED
        if reply == Reply.REFUSED:
            self.refused.append(path)
        # The algorithm may have moved the pieces' edges about, and then this was no augmenting path.
        if self.learns and not string[0] and all(t % 2 == i % 2 for i, t in enumerate(string)):
            self.habits.record(string, reply)
        return reply, path

    def _cut_loose(self, piece: Path) -> None:
        for end, inner in (piece[0], piece[1]), (piece[-1], piece[-2]):
            for other in self.referee.neighbors(end):
                if other != inner and is_legal(self.referee, event := Event("depart", end, other)):
                    self.referee.play(event)

    def _types(self, path: Path) -> String:
        return tuple([self.referee.type(u, v) for u, v in pairwise(path)])

    def _shelve(self, piece: Path) -> None:
        self.shelf[self._types(piece)].append(piece)

    def prepare(self, targets: list[String], width: int, drop: int) -> bool:
        """Puts the targets' pieces on the shelf. False if the algorithm would not help."""
        for string, wanted in recipe(targets, self.referee.k, width, drop):
            reply, path = self.build(string)
            if reply != Reply.AUGMENTED:
                return False
            retired = set(range(0, len(string), 2))
            for first, last in wanted:
                self._shelve(path[first : last + 2])
                retired.difference_update(range(first, last + 1))
            for position in sorted(retired):
                self._shelve(path[position : position + 2])
        return True

    def build(self, string: String) -> tuple[Reply | None, Path]:
        """Offers a string whose pieces are on the shelf or fresh. None if one is missing."""
        pieces = []
        for types in pieces_of(string):
            if (piece := self._take(types)) is None:
                return None, []
            pieces.append(piece)
        return self.offer(pieces)

    def _take(self, types: String) -> Path | None:
        # An old edge that is not cut loose would close a cycle.
        if self.shelf[types] and (self.departs or types != FRESH):
            return self.shelf[types].pop(0)
        if types != FRESH:
            return None
        reply, edge = self.offer([])
        return edge if reply == Reply.AUGMENTED else None

    def roam(self, rng: Random, most: int, max_events: int) -> None:
        """Random moves on strings of at most `most` matched edges: a new string for every few events."""
        waiting: list[Path] = []
        cutting = rng.choice((0.1, 0.25, 0.5))
        while self.referee.events < max_events:
            pieces = [waiting.pop()] if waiting and rng.random() < 0.98 else []
            while self.departs and pieces and waiting and rng.random() < 0.25:
                place = rng.randrange(len(waiting))
                if sum(map(len, pieces)) + len(waiting[place]) <= 2 * most:
                    pieces.append(waiting.pop(place)[:: rng.choice((1, -1))])
            reply, path = self.offer(pieces)
            if reply != Reply.AUGMENTED:
                continue
            parts = [path[:2]]
            for position in range(2, len(path), 2):
                if rng.random() < cutting or len(parts[-1]) == 2 * most:
                    parts.append([])
                parts[-1] += path[position : position + 2]
            # Mostly the oldest part goes on, or few games would come to the high types.
            parts.sort(key=lambda part: max(self._types(part)) * rng.random() ** 0.3)
            waiting += parts

    def pile_on(self, path: Path) -> None:
        """Hangs new edges on a refused string while those are refused too, as if it spoilt its component."""
        referee, last, alg = self.referee, path[1], self.referee.alg
        while referee.alg <= alg and referee.opt <= ENOUGH * alg:
            near, far = self.dealer.vertex(), self.dealer.vertex()
            referee.play(Event("arrive", last, near))
            referee.play(Event("arrive", near, far))
            last = near

    def follow(self, policy: Policy, copies: int, max_events: int) -> None:
        """Plays the copies side by side. A string for which the policy has no move is retired whole."""
        waiting: deque[tuple[int, list[list[Path]]]] = deque([(0, [[]] * copies)])
        while waiting and self.referee.events < max_events:
            depth, pieces_by_copy = waiting.popleft()
            for string, paths in self._offer_all(pieces_by_copy).items():
                retired = set(range(0, len(string), 2))
                for group in policy.moves[depth].get(string, ()):
                    waiting.append((depth + 1, [_pieces(path, group) for path in paths]))
                    retired.difference_update(group)
                # The same edge of each copy lies together: a chain of them closes no alternating cycle.
                for position, path in product(sorted(retired), paths):
                    self._shelve(path[position : position + 2])

    def _offer_all(self, offers: list[list[Path]]) -> dict[String, list[Path]]:
        """The paths that were augmented, by their canonical string and in its direction."""
        augmented = defaultdict(list)
        for pieces in offers:
            reply, path = self.offer(pieces)
            if reply == Reply.AUGMENTED:
                string = tuple([t - 1 for t in self._types(path)])
                augmented[canonical(string)].append(path if string == canonical(string) else path[::-1])
        return augmented

    def pool(self, thrift: float = 1) -> None:
        """Joins the retired edges into chains that the algorithm is expected to refuse.

        A chain is full when its edges' shares add up to `thrift`, which rises each time that is too little.
        """
        shares = self.habits.shares()
        edges = [(shares.get(types[0], 0), edge) for types, pieces in self.shelf.items() for edge in pieces]
        waiting = deque(sorted((e for e in edges if e[0] and len(e[1]) == 2), key=lambda e: -e[0]))
        self.shelf.clear()
        while waiting:
            chain, total = [], 0.0
            while total < thrift - 1e-9:
                if waiting:
                    share, edge = waiting.popleft()
                elif shares[1] and (fresh := self._take(FRESH)):
                    share, edge = shares[1], fresh
                else:
                    return
                chain.append(edge)
                total += share
            reply, path = self.offer(chain)
            if reply != Reply.REFUSED:
                thrift = min(total + 0.01, 1.2 * thrift)
            if reply == Reply.AUGMENTED and self.departs and thrift < 2:
                again = [path[i : i + 2] for i in range(0, len(path), 2)]
                waiting += [(share, e) for e in again if (share := shares.get(self.referee.type(*e), 0))]


def _pieces(path: Path, group: Sequence[int]) -> list[Path]:
    """Neighbours in a group stay joined."""
    pieces: list[Path] = []
    for position in group:
        if position - 2 not in group:
            pieces.append([])
        pieces[-1] += path[position : position + 2]
    return pieces
