"""Plays a pool certificate: new strings are joined from the pieces of many old ones. See docs/pooling.md."""

import heapq
from collections import defaultdict, deque
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

from adversary.constructions.request import Request, WrongBudget
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Event, Step, Vertex
from adversary.engine.realizer import Disagreement
from adversary.errors import InputError
from proofs import pool
from proofs.certificate import Invalid, load
from strings_game.models import LIMITED
from strings_game.records import pooled_paths
from strings_game.strings import String, canonical, is_blocked, spell


def record(request: Request) -> PreparedGame:
    paths = pooled_paths()
    if request.k not in paths:
        budgets = ", ".join(map(str, paths))
        raise WrongBudget(f"pooled records are shipped for k = {budgets}. For k = {request.k}, play record")
    return pool_game(str(paths[request.k]), load(str(paths[request.k])), request)


def pool_game(path: str, document: Any, request: Request) -> PreparedGame:
    try:
        certificate = pool.read(document)
        pool.verify(certificate)
    except Invalid as error:
        raise InputError(f"{path} is not a valid pool certificate: {error}") from None
    if request.k not in (None, certificate.k):
        raise WrongBudget(f"{path} is a certificate for k = {certificate.k}, not k = {request.k}")
    target = max(Fraction(1), certificate.ratio - request.epsilon_for(certificate.ratio))
    return PreparedGame(
        k=certificate.k,
        model=LIMITED,
        bound=certificate.ratio,
        target=target,
        play=lambda dealer: Pool(certificate, dealer, request.max_events).play(target, request.copies),
        proof="its certificate, checked just now",
    )


@dataclass(slots=True, eq=False)
class Offer:
    """An unblocked string in the graph. Edge i joins vertices i and i + 1."""

    rule: pool.Rule
    vertices: list[int]
    queued: bool = False


class Pool:
    """The pieces that lie in no string, and each rule's credit: how many strings it is owed.

    A move costs O(log n) beside its events and its rule's successors.
    """

    def __init__(self, certificate: pool.Certificate, dealer: Dealer, max_events: int) -> None:
        self.k, self.rules = certificate.k, certificate.rules
        self.dealer, self.referee, self.max_events = dealer, dealer.referee, max_events
        self.credit: dict[str, Fraction] = defaultdict(Fraction)
        self.pieces: dict[String, deque[list[int]]] = defaultdict(deque)  # their vertices, read canonically
        self.owner: dict[Vertex, Offer] = {}
        self.touched: list[tuple[int, int, Offer]] = []  # a heap: the earliest stage first
        self._ticket = count()
        self.strings = self.shadow = 0

    def play(self, target: Fraction, copies: int) -> str:
        """Plays until OPT/ALG is at the target. Returns the reason in words."""
        referee, start = self.referee, list(self.rules)[-1]
        self.dealer.answers = self.owner.__contains__
        referee.observers.append(self._watch)
        while not referee.opt or referee.opt < target * referee.alg:
            if offer := self._next_augmented():
                self._answer(offer)
                continue
            if referee.alg > self.shadow:
                raise Disagreement(f"the real matching has {referee.alg} edges, the shadow {self.shadow}")
            self._pay("start", {start: Fraction(1 if referee.opt else copies)})
        return "the ratio has reached the target"

    def _watch(self, step: Step) -> None:
        for u, _ in step.flips:
            if (offer := self.owner.get(u)) and not offer.queued:
                offer.queued = True
                heapq.heappush(self.touched, (offer.rule.stage, next(self._ticket), offer))

    def _next_augmented(self) -> Offer | None:
        while self.touched:
            _, _, offer = heapq.heappop(self.touched)
            if self._is_augmented(offer):
                return offer
            offer.queued = False
        return None

    def _is_augmented(self, offer: Offer) -> bool:
        ends = iter(offer.vertices)
        return all(self.referee.mate(u) == v for u, v in zip(ends, ends, strict=True))

    def _answer(self, offer: Offer) -> None:
        """Splits the string while it stays augmented. If it does not, the move is pending."""
        rule, vertices = offer.rule, offer.vertices
        for kept, (u, v) in zip(rule.split, pairwise(vertices), strict=True):
            if kept or not self.referee.has_edge(u, v):
                continue
            if not self._is_augmented(offer):
                offer.queued = False
                return
            self._keep_limit(1)
            self.dealer.send([Event("depart", u, v)], more=True)
        for vertex in vertices:
            del self.owner[vertex]
        self.strings -= 1
        self.shadow += 1
        parts, first = pool.pieces(rule.split), 0
        for piece in parts:
            path = vertices[first : first + len(piece) + 1]
            self.pieces[canonical(piece)].append(path if piece == canonical(piece) else path[::-1])
            first += len(path)
        self._pay(f"{spell(rule.string)} splits into {', '.join(map(spell, parts))}", rule.successors)

    def _pay(self, cause: str, amounts: dict[str, Fraction]) -> None:
        """Adds to the credits, and offers a string for each whole unit."""
        words, arrivals = [], []
        for name, amount in amounts.items():
            whole, self.credit[name] = divmod(self.credit[name] + amount, 1)
            rule = self.rules[name]
            for _ in range(whole):
                arrivals += self._join(rule)
                self._keep_limit(len(arrivals))
            if whole:
                times = f"{whole:,} x " if whole > 1 else ""
                words.append(times + spell(rule.string) + ("*" if is_blocked(rule.string, self.k) else ""))
        self.dealer.stage(f"{cause}; offer {', '.join(words)}" if words else cause, arrivals)
        if self.referee.opt != self.shadow + self.strings:
            raise Disagreement(f"OPT is {self.referee.opt}, not {self.shadow + self.strings}")

    def _join(self, rule: pool.Rule) -> list[Event]:
        """Takes the pieces of the rule's string from the pool. Returns the arrivals that complete it."""
        vertices = [self.dealer.vertex()]
        for piece in pool.pieces(rule.string):
            path = self.pieces[canonical(piece)].popleft()
            if piece != canonical(piece):
                path.reverse()
            for nominal, (u, v) in zip(piece, pairwise(path), strict=True):
                if self.referee.type(u, v) < nominal:
                    raise Disagreement(f"the edge {u}-{v} lacks the type {nominal} of {spell(piece)}")
            vertices += path
        vertices.append(self.dealer.vertex())
        self.strings += 1
        if not is_blocked(rule.string, self.k):
            self.owner.update(dict.fromkeys(vertices, Offer(rule, vertices)))
        edges = zip(rule.string, pairwise(vertices), strict=True)
        arrivals = [Event("arrive", u, v) for nominal, (u, v) in edges if not nominal]
        return arrivals[1:] + arrivals[:1]  # merges before appends

    def _keep_limit(self, coming: int) -> None:
        if self.referee.events + coming > self.max_events:
            raise InputError(
                f"this game passes the limit of {self.max_events:,} events. "
                "Take a larger --epsilon or fewer copies, or raise --max-events"
            )
