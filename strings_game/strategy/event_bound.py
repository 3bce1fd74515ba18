"""An upper bound on the events of any game of a strategy, whichever strings the algorithm picks.

The bound is a potential, built from the last phase backwards. Each string carries a reserve, and
each unit that the switch still lacks carries a price. Reserves are raised until every move is paid
for by the fall in potential, and until they cover what the later phases ask of each string. That
settles at a high enough price exactly if every cycle of rules brings the switch nearer.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from strings_game.allowance import Allowance
from strings_game.errors import InputError
from strings_game.moves import Move, events_of
from strings_game.strategy.rulebook import MoveTable, can_be_pending
from strings_game.strings import START, String, canonical

# Above any price that a game of a playable length could need.
MAX_DOUBLINGS = 400
REFINEMENTS = 5
MAX_STEPS = 5_000_000


class Switch(NamedTuple):
    """The phase ends once the constant and the weights of all strings and retired edges reach 0."""

    constant: int
    weights: dict[String, int]
    retired: int


class Step(NamedTuple):
    """A move, with its strings as numbers."""

    string: int
    events: int
    results: tuple[int, ...]
    retired: int


class Potential(NamedTuple):
    """In parts of an event, `unit` to the whole."""

    constant: int
    strings: list[int]
    retired: int


def most_events(
    names: Sequence[str], tables: Sequence[MoveTable], switches: Sequence[Switch], model: str
) -> int:
    """Raises InputError if some phase might never end.

    Each price that is tried costs a sweep over the moves for each string that closes a cycle.
    """
    results = (canonical(each) for table in tables for move in table.values() for each in move.results)
    numbers = {string: number for number, string in enumerate(dict.fromkeys((START, *results)))}
    largest = (abs(weight) for switch in switches for weight in (switch.retired, *switch.weights.values()))
    unit = 1024 * (1 + max(largest, default=0))

    work = Allowance(MAX_STEPS, f"bounding the length of its game passes the limit of {MAX_STEPS:,} steps")

    def step(move: Move) -> Step:
        made = tuple(numbers[canonical(each)] for each in move.results)
        return Step(numbers[canonical(move.string)], unit * events_of(move, model), made, len(move.retired))

    # The events to come are at most the largest of these: one for each set of phases that is passed over.
    potentials = [Potential(0, [0] * len(numbers), 0)]
    for phase in reversed(range(len(tables))):
        steps = [step(move) for move in tables[phase].values()]
        pending = [step(m) for table in tables[:phase] for m in table.values() if can_be_pending(m, model)]
        if phase == len(switches):
            found = [_settle(potentials[0], *_ordered(steps), pending, work)]
            potentials = []
        else:
            constant, weights, retired = switches[phase]
            switch = Potential(constant, [weights[string] for string in numbers], retired)
            found = [_cheapest(later, switch, steps, pending, work) for later in potentials]
        if None in found:
            raise InputError(f"phase {names[phase]} might never end: its rules can run in a cycle for ever")
        potentials += filter(None, found)
    return 1 + int(Fraction(max(each.constant + each.strings[0] for each in potentials), unit))


def _cheapest(
    later: Potential, switch: Potential, steps: list[Step], pending: list[Step], work: Allowance
) -> Potential | None:
    ordered, sweeps = _ordered(steps)
    overshoot = max([0, *(_worth(switch, step) - switch.strings[step.string] for step in steps + pending)])

    def priced(price: int) -> Potential | None:
        strings = [own - price * weight for own, weight in zip(later.strings, switch.strings, strict=True)]
        constant = later.constant + price * (overshoot - switch.constant)
        floor = Potential(constant, strings, later.retired - price * switch.retired)
        return _settle(floor, ordered, sweeps, pending, work)

    low = high = 0
    while (best := priced(high)) is None:
        low, high = high, 2 * high + 1
        if high.bit_length() > MAX_DOUBLINGS + max(map(abs, later.strings)).bit_length():
            return None
    for _ in range(REFINEMENTS):
        middle = (low + high) // 2
        if cheaper := priced(middle):
            best, high = cheaper, middle
        else:
            low = middle
    return best


def _worth(potential: Potential, step: Step) -> int:
    return sum(potential.strings[result] for result in step.results) + potential.retired * step.retired


def _settle(
    floor: Potential, steps: list[Step], sweeps: int, pending: list[Step], work: Allowance
) -> Potential | None:
    """The least reserves from `floor` up that pay for every step, or None if they rise without end."""
    potential = floor._replace(strings=floor.strings.copy())
    for _ in range(sweeps):
        work.spend(len(potential.strings) + len(pending))
        before = potential.strings.copy()
        for step in steps:
            potential.strings[step.string] = max(before[step.string], step.events + _worth(potential, step))
        if potential.strings == before:
            # Only a string that is there when the phase starts can have a move pending.
            for step in pending:
                before[step.string] = max(before[step.string], step.events + _worth(potential, step))
            return potential._replace(strings=before)
    return None


def _ordered(steps: list[Step]) -> tuple[list[Step], int]:
    """The steps with results before their sources where that can be, and the sweeps that are then enough."""
    waiting = {step.string: step for step in steps}
    ordered: list[Step] = []
    for root in steps:
        stack = [(root, iter(root.results))] if waiting.pop(root.string, None) else []
        while stack:
            child = next((waiting.pop(each) for each in stack[-1][1] if each in waiting), None)
            if child:
                stack.append((child, iter(child.results)))
            else:
                ordered.append(stack.pop()[0])
    place = {step.string: number for number, step in enumerate(ordered)}
    backwards = {each for step in steps for each in step.results if place.get(each, -1) >= place[step.string]}
    return ordered, len(backwards) + 2
