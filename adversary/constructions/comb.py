"""The comb: the algorithm must follow the adversary's matching on ever shorter blocks. See docs/comb.md."""

from collections import OrderedDict
from itertools import count
from typing import cast

from adversary.constructions.request import Request
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Event, Step
from strings_game.comb_plan import CombPlan, Phase, played_plan, uncovered_ends
from strings_game.models import ARRIVAL
from strings_game.plan import BrokenInvariant


def game(request: Request) -> PreparedGame:
    assert request.k is not None
    plan = played_plan(request.k, request.epsilon)
    return PreparedGame(
        k=request.k,
        model=ARRIVAL,
        bound=plan.bound,
        target=plan.bound,
        max_events=request.copies * plan.max_events,
        play=lambda dealer: play_plan(plan, request.copies, dealer),
        proof="the plan's exact sum, checked just now",
    )


def play_plan(plan: CombPlan, copies: int, dealer: Dealer) -> str:
    """Plays the phases until the algorithm agrees on no block. The copies pool their blocks and their OPT."""
    comb = Comb(plan.width, copies, dealer)
    spine = comb.spine()
    budget = dealer.referee.k * len(spine)
    dealer.stage(f"the spine: {_counted(len(spine), 'edge')}, {_counted(budget, 'flip')} to spend", spine)
    for number, phase in enumerate(plan.phases(), start=1):
        complements = _counted(_play_phase(comb, phase, copies), "complement")
        blocks = f"{_counted(copies * phase.blocks, 'block')} of {_counted(phase.period - 2, 'edge')}"
        dealer.stage(
            f"phase {number}: {blocks}, {complements}; {100 * comb.spine_flips // budget}% spent", []
        )
        if not comb.agreeing:
            return f"the algorithm agrees on no block in phase {number}, so it is an edge short in each"
    raise BrokenInvariant("the algorithm has survived every phase of the comb")


def _play_phase(comb: "Comb", phase: Phase, copies: int) -> int:
    """The number of complements made."""
    referee = comb.dealer.referee
    comb.cut(phase.period)
    if referee.opt > copies * phase.first_opt:
        raise BrokenInvariant(f"the cut leaves OPT at {referee.opt}, above the plan's")
    complements = 0
    while comb.agreeing and referee.opt < copies * phase.last_opt:
        comb.complement(next(iter(comb.agreeing)))
        complements += 1
    return complements


class Comb:
    """Disjoint combs, the adversary's matching on their spines, and where the algorithm differs from it.

    The spines lie in a row on the vertices below `end`, but for the multiples of the width. A block is
    named by the multiple of the period before it. A cut costs O(end), and a complement or a flip O(1).
    """

    def __init__(self, width: int, copies: int, dealer: Dealer) -> None:
        self.dealer = dealer
        self.width = width
        self.end = copies * width
        self.period = width
        self.spine_flips = 0
        self.complemented: set[int] = set()
        self.agreeing: OrderedDict[int, None] = OrderedDict()  # the longest waiting first
        self._wrong_edges: dict[int, int] = {}
        self._uncovered: set[int] = set()  # the vertices whose teeth have an odd length
        self._tips = list(range(self.end))
        self._fresh = count(self.end)
        dealer.referee.observers.append(self._follow)

    def spine(self) -> list[Event]:
        return [Event("arrive", v, v + 1) for v in range(self.end) if v % self.width and (v + 1) % self.width]

    def blocks(self) -> range:
        return range(0, self.end, self.period)

    def cut(self, period: int) -> None:
        """Starts a phase, in which no block is complemented yet."""
        self.period = period
        self.complemented.clear()
        self.agreeing.clear()
        self._wrong_edges.clear()
        uncovered = {block for block in self.blocks() if block % self.width}
        for block in self.blocks():
            uncovered.update(block + end for end in uncovered_ends(period, False))
            self._set_wrong_edges(block, sum(map(self._differs, range(block + 1, block + period - 1))))
        self._grow_teeth(sorted(uncovered ^ self._uncovered))

    def complement(self, block: int) -> None:
        """The matching takes the block's other edges, so its two ends change their cover."""
        self.complemented ^= {block}
        self._set_wrong_edges(block, self.period - 2 - self._wrong_edges[block])
        self._grow_teeth([block + 1, block + self.period - 1])

    def _grow_teeth(self, roots: list[int]) -> None:
        self._uncovered ^= set(roots)
        events = []
        for root in roots:
            tip = next(self._fresh)
            events.append(Event("arrive", self._tips[root], tip))
            self._tips[root] = tip
        self.dealer.send(events)

    def _differs(self, v: int) -> bool:
        """Whether just one of the two matchings has the edge from v to v + 1, which lies in a block."""
        offset = v % self.period
        wanted = (offset % 2 == 1) != (v - offset in self.complemented)
        return wanted != (self.dealer.referee.mate(v) == v + 1)

    def _set_wrong_edges(self, block: int, wrong: int) -> None:
        self._wrong_edges[block] = wrong
        if wrong:
            self.agreeing.pop(block, None)
        else:
            self.agreeing[block] = None

    def _follow(self, step: Step) -> None:
        end = self.end
        flips = cast("tuple[tuple[int, int], ...]", step.flips)
        for low in [min(u, v) for u, v in flips if u < end and v < end]:
            self.spine_flips += 1
            block = low - low % self.period
            if block in self._wrong_edges and block < low < block + self.period - 1:
                self._set_wrong_edges(block, self._wrong_edges[block] + (1 if self._differs(low) else -1))


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"
