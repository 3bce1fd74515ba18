"""Flat arrays of whole numbers, and the stack and the graph that are made of them.

The .pxd file beside each module of this package gives its C types. Without it the code runs as plain Python.
"""

from array import array
from types import GetSetDescriptorType
from typing import Any

NONE = -1


def ints(count: int, value: int = 0, code: str = "i") -> "array[int]":
    return array(code, [value]) * count


def extended(old: "array[int]", count: int, value: int = 0, code: str = "i") -> "array[int]":
    """A copy with `count` more entries."""
    return array(code, bytes(old)) + ints(count, value, code)


class Copyable:
    """Lets pickle and deepcopy through. Compiled, an array shows as a view, which they cannot take."""

    def __getstate__(self) -> dict[str, Any]:
        names = list(getattr(self, "__dict__", ()))
        for kind in type(self).__mro__:
            names += [name for name, field in vars(kind).items() if isinstance(field, GetSetDescriptorType)]
        fields = {name: getattr(self, name) for name in names if not name.startswith("__")}
        return {name: value.base if hasattr(value, "strides") else value for name, value in fields.items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)


class Stack(Copyable):
    """`items[:size]` is in use."""

    def __init__(self) -> None:
        self.items = ints(16)
        self.size = 0

    def push(self, item: int) -> None:
        if self.size == len(self.items):
            self.items = extended(self.items, self.size)
        self.items[self.size] = item
        self.size += 1

    def pop(self) -> int:
        self.size -= 1
        return self.items[self.size]

    def push_all(self, other: "Stack") -> None:
        for i in range(other.size):
            self.push(other.items[i])


class Graph(Copyable):
    """The neighbours of v are `slots[first[v]:end[v]]`, oldest edge first, with room up to `limit[v]`."""

    def __init__(self) -> None:
        self.first = ints(0)
        self.end = ints(0)
        self.limit = ints(0)
        self.slots = ints(0)
        self.slots_used = 0

    def add_room(self, count: int) -> None:
        """Adds isolated vertices."""
        self.first = extended(self.first, count)
        self.end = extended(self.end, count)
        self.limit = extended(self.limit, count)

    def neighbors(self, v: int) -> list[int]:
        return [self.slots[i] for i in range(self.first[v], self.end[v])]

    def has_edge(self, u: int, v: int) -> bool:
        if self.end[u] - self.first[u] > self.end[v] - self.first[v]:
            u, v = v, u
        return self.slot_of(u, v) != NONE

    def slot_of(self, u: int, v: int) -> int:
        """Where v stands among the neighbours of u. Old and new edges, which depart most, come first."""
        low, high = self.first[u], self.end[u] - 1
        while low <= high:
            if self.slots[low] == v:
                return low
            if self.slots[high] == v:
                return high
            low += 1
            high -= 1
        return NONE

    def attach(self, u: int, v: int) -> None:
        if self.end[u] == self.limit[u]:
            self.make_room_at(u)
        self.slots[self.end[u]] = v
        self.end[u] += 1

    def detach(self, u: int, v: int) -> None:
        """Closes the gap from the nearer end."""
        gap = self.slot_of(u, v)
        if gap == NONE:
            raise KeyError((u, v))
        if gap - self.first[u] < self.end[u] - 1 - gap:
            for i in range(gap, self.first[u], -1):
                self.slots[i] = self.slots[i - 1]
            self.first[u] += 1
        else:
            self.end[u] -= 1
            for i in range(gap, self.end[u]):
                self.slots[i] = self.slots[i + 1]

    def make_room_at(self, v: int) -> None:
        """Moves the neighbours of v behind all others, with room for as many again."""
        degree = self.end[v] - self.first[v]
        room = max(2 * degree, 2)
        if self.slots_used + room > len(self.slots):
            self.repack(room)
        for i in range(degree):
            self.slots[self.slots_used + i] = self.slots[self.first[v] + i]
        self.first[v] = self.slots_used
        self.end[v] = self.slots_used + degree
        self.slots_used += room
        self.limit[v] = self.slots_used

    def repack(self, spare: int) -> None:
        """Moves all neighbours into a larger array, without the slots that no vertex holds any more."""
        held = spare
        for v in range(len(self.first)):
            held += self.limit[v] - self.first[v]
        old = self.slots
        self.slots = ints(2 * held + len(self.first))
        self.slots_used = 0
        for v in range(len(self.first)):
            shift = self.slots_used - self.first[v]
            for i in range(self.first[v], self.end[v]):
                self.slots[i + shift] = old[i]
            self.first[v] += shift
            self.end[v] += shift
            self.limit[v] += shift
            self.slots_used = self.limit[v]
