"""Unrolls a certificate's rules into a finite strategy for a ratio just below the certificate's.

A node is one raise of the table K: a rule, and the earlier raises that its results rest on. Each event
that a node may cost is charged at a price. The price falls only while K(0) is below 0, so cheap rules
do all that they can before dear ones are used.
"""

from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from strings_game.errors import InputError
from strings_game.models import ARRIVAL, LIMITED
from strings_game.moves import Move, events_of, grouping
from strings_game.plan import Answer
from strings_game.strings import START, String, canonical, is_blocked, matched, with_walls

# How fast the price falls. No one rate gives the shortest game for all certificates.
DISCOUNTS = (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5), Fraction(2, 3), Fraction(4, 5), Fraction(9, 10))
MIN_RAISES = 200_000

# The results and rules that may be looked at for each raise allowed, so that no certificate takes long.
WORK_PER_RAISE = 50

# A certificate's word for the walls at the left and the right end.
WALLS = {"none": (False, False), "left": (True, False), "right": (False, True), "both": (True, True)}


class Node(NamedTuple):
    surplus: int  # scaled by the target's denominator
    events: int
    answer: Answer | None  # None leaves the string alone; the memos are the results' nodes


def certificate_moves(certificate: dict[str, Any]) -> list[Move]:
    """The distinct rules in the steps of a certificate that has been checked."""
    steps = certificate["steps"]
    rules = (rule for step in steps for rule in (step["cycle"] if "cycle" in step else [step["play"]]))
    return list(dict.fromkeys(rule_move(rule, certificate["model"]) for rule in rules))


def rule_move(rule: dict[str, Any], model: str) -> Move:
    """The move of a rule that has been checked. With departures, "walls" is a key like any unknown one."""

    def walled(string: String, holder: dict[str, Any]) -> String:
        return with_walls(string, *WALLS[holder.get("walls", "none")]) if model == ARRIVAL else string

    paths = rule["paths"]
    lowered = [tuple(path["as"]) if "as" in path else None for path in paths]
    move = grouping(walled(tuple(rule["string"]), rule), [path["edges"] for path in paths], lowered)
    return replace(move, results=tuple(map(walled, move.results, paths)))


@dataclass(frozen=True)
class Unrolled:
    """A plan whose memos are places in `nodes`. Place 0 holds the node of the first string."""

    k: int
    bound: Fraction
    target: Fraction
    nodes: list[Node]
    model: str = LIMITED

    def start(self) -> "Tally":
        return Tally(self)

    def max_events(self) -> int:
        return 1 + self.nodes[0].events

    def moves(self) -> set[Move]:
        """The moves that a game can come to."""
        places, seen = [0], {0}
        for place in places:
            answer = self.nodes[place].answer
            fresh = set(answer.memos if answer else ()) - seen
            places += fresh
            seen |= fresh
        return {answer.move for place in places if (answer := self.nodes[place].answer)}


@dataclass
class Tally:
    plan: Unrolled
    open: int = 1
    blocked: int = 0
    phase: str = ""

    def counters(self) -> Mapping[str, int]:
        return {"open": self.open, "blocked": self.blocked}

    def answer(self, string: String, memo: int) -> Answer:
        return self.plan.nodes[memo].answer or Answer(Move(string, (), ()), ())

    def commit(self, move: Move) -> None:
        blocked = sum(is_blocked(result, self.plan.k) for result in move.results)
        self.open += len(move.results) - blocked - 1
        self.blocked += blocked

    def copy(self) -> "Tally":
        return replace(self)


def unroll(moves: list[Move], k: int, bound: Fraction, epsilon: Fraction, limit: int, model: str) -> Unrolled:
    """The shortest plan found for a valid certificate's rules, with an effort that suits `limit` events."""
    target = max(bound - epsilon, 1 + (bound - 1) / 4)
    allowance = max(MIN_RAISES, limit // 10)
    plans: list[Unrolled] = []
    table = _Table(moves, k, target - 1, model, WORK_PER_RAISE * allowance)
    for discount in DISCOUNTS:
        table.restart()
        price = Fraction(table.p)
        while table.first().surplus < 0 and len(table.nodes) < allowance and table.work_left > 0:
            table.raise_all(price, allowance)
            price *= discount
        if table.first().surplus < 0:
            break
        plans.append(Unrolled(k, bound, target, [table.first(), *table.nodes[1:]], model))
        allowance -= len(table.nodes)
    if not plans:
        raise InputError(
            f"no game within the limit of {limit:,} events a copy was found for epsilon = {epsilon}. "
            "Take a larger --epsilon, or raise --max-events"
        )
    return min(plans, key=Unrolled.max_events)


class _Table:
    def __init__(self, moves: list[Move], k: int, delta: Fraction, model: str, work: int) -> None:
        self.work_left = work
        self.p, q = delta.numerator, delta.denominator
        strings = [START, *(canonical(s) for move in moves for s in (move.string, *move.results))]
        index = {string: i for i, string in enumerate(dict.fromkeys(strings))}
        self.caps = [q - self.p * matched(string) for string in index]
        self.unraised = [
            Node(cap if is_blocked(string, k) else cap - q - self.p, 0, None)
            for string, cap in zip(index, self.caps, strict=True)
        ]
        self.rules = [
            (
                move,
                index[canonical(move.string)],
                [index[canonical(s)] for s in move.results],
                self.p * len(move.retired),
                events_of(move, model),
            )
            for move in moves
        ]
        self.users = defaultdict(list)
        for number, (_, _, results, _, _) in enumerate(self.rules):
            for result in dict.fromkeys(results):
                self.users[result].append(number)

    def restart(self) -> None:
        self.nodes = [Node(0, 0, None), *self.unraised]
        self.best = list(range(1, len(self.nodes)))
        # Each rule's surplus and events, until one of its results is raised.
        self.offers: list[tuple[int, int] | None] = [None] * len(self.rules)

    def first(self) -> Node:
        return self.nodes[self.best[0]]

    def raise_all(self, price: Fraction, allowance: int) -> None:
        nodes, best, offers = self.nodes, self.best, self.offers
        per_event, per_surplus = price.as_integer_ratio()
        queue = deque(range(len(self.rules)))
        waiting = [True] * len(queue)
        while queue and self.work_left > 0:
            number = queue.popleft()
            waiting[number] = False
            move, string, results, lost, events = self.rules[number]
            if (offer := offers[number]) is None:
                self.work_left -= len(results)
                surplus = -lost
                for result in results:
                    child = nodes[best[result]]
                    surplus, events = surplus + child.surplus, events + child.events
                offer = offers[number] = min(self.caps[string], surplus), events
            old = nodes[best[string]]
            if (offer[0] - old.surplus) * per_surplus > per_event * (offer[1] - old.events):
                nodes.append(Node(*offer, Answer(move, tuple([best[result] for result in results]))))
                best[string] = len(nodes) - 1
                self.work_left -= len(self.users[string])
                for user in self.users[string]:
                    offers[user] = None
                    if not waiting[user]:
                        waiting[user] = True
                        queue.append(user)
                if self.first().surplus >= 0 or len(nodes) >= allowance:
                    return
