"""All that happened in a game, kept in a few bytes for each event."""

import pickle
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, TypeVar, overload

from adversary.engine.dealer import Dealer, Rules
from adversary.engine.events import Event, Step, Vertex
from adversary.engine.notes import Note, Played
from strings_game.models import ARRIVAL
from strings_game.moves import events_of

CHUNK = 2048  # items that are packed together

Item = TypeVar("Item")


class Packed(Sequence[Item], Generic[Item]):
    """A list that is kept compressed. An index costs at most the unpacking of one chunk."""

    def __init__(self, build: Callable[..., Item]) -> None:
        self._build = build  # from a plain tuple, which packs several times faster than a class
        self._chunks: list[bytes] = []
        self._newest: list[tuple[Any, ...]] = []
        self._unpacked: tuple[int, list[tuple[Any, ...]]] = (-1, [])

    def add(self, fields: tuple[Any, ...]) -> None:
        self._newest.append(fields)
        if len(self._newest) == CHUNK:
            self._chunks.append(zlib.compress(pickle.dumps(self._newest), 1))
            self._newest = []

    def _chunk(self, number: int) -> list[tuple[Any, ...]]:
        if number == len(self._chunks):
            return self._newest
        if self._unpacked[0] != number:
            self._unpacked = number, pickle.loads(zlib.decompress(self._chunks[number]))
        return self._unpacked[1]

    def fields(self) -> Iterator[tuple[Any, ...]]:
        for number in range(len(self._chunks) + 1):
            yield from self._chunk(number)

    def copy(self) -> "Packed[Item]":
        twin = Packed(self._build)
        twin._chunks, twin._newest = list(self._chunks), list(self._newest)
        return twin

    def __len__(self) -> int:
        return CHUNK * len(self._chunks) + len(self._newest)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        number, offset = divmod(range(len(self))[index], CHUNK)
        return self._build(*self._chunk(number)[offset])

    def __iter__(self) -> Iterator[Item]:
        return (self._build(*fields) for fields in self.fields())

    def __repr__(self) -> str:
        rest = [f"... and {len(self) - 10:,} more"] if len(self) > 10 else []
        return "[" + ",\n ".join([*map(repr, self[:10]), *rest]) + "]"


def _step(kind: Any, u: Vertex, v: Vertex, flips: Any, opt: int, alg: int) -> Step:
    return Step(Event(kind, u, v), flips, opt, alg)


def _move(events: int, *fields: Any) -> Played:
    return Played(*fields)


class History:
    """Make it before the first event. `rules` gives those of the adversary, if it has any."""

    def __init__(self, dealer: Dealer, rules: Callable[[], Rules] | None = None) -> None:
        self.steps, self.moves = steps, moves = Packed(_step), Packed(_move)
        self._rules: Callable[[], Rules] | Rules = rules or {}

        def keep_note(note: Note) -> None:
            if isinstance(note, Played):
                moves.add((len(steps), *note))

        dealer.referee.observers.append(lambda step: steps.add((*step[0], *step[1:])))
        dealer.listeners.append(keep_note)

    def rules(self) -> Rules:
        if callable(self._rules):
            self._rules = self._rules()
        return self._rules

    def __getstate__(self) -> dict[str, Any]:
        # A copy must not grow with a game that goes on, and a local function cannot be pickled.
        return {"steps": self.steps.copy(), "moves": self.moves.copy(), "_rules": self.rules()}

    def final_graph(self) -> tuple[list[Vertex], list[tuple[Vertex, Vertex, int]]]:
        """Every vertex seen, and the edges that are left with their types, both in order of arrival."""
        numbers: dict[Vertex, int] = {}
        types: dict[tuple[Vertex, Vertex], int] = {}

        def edge(u: Vertex, v: Vertex) -> tuple[Vertex, Vertex]:
            older = numbers.setdefault(u, len(numbers)) < numbers.setdefault(v, len(numbers))
            return (u, v) if older else (v, u)

        for kind, u, v, flips, _, _ in self.steps.fields():
            if kind == "arrive":
                types[edge(u, v)] = 0
            else:
                del types[edge(u, v)]
            for flipped in flips:
                types[edge(*flipped)] += 1
        return list(numbers), [(u, v, t) for (u, v), t in types.items()]

    def sizes(self) -> Iterator[tuple[int, int]]:
        """OPT and ALG after each reply."""
        return (fields[-2:] for fields in self.steps.fields())

    def stops(self) -> Iterator[tuple[int, int, int]]:
        """For each move, its last event and the OPT and ALG of its stop ratio."""
        for fields in self.moves.fields():
            note = _move(*fields)
            # A move is announced just before its arrivals.
            last = fields[0] + events_of(note.move, ARRIVAL)
            yield min(last, len(self.steps)), note.opt, note.alg
