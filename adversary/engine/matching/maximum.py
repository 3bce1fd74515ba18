"""Arrivals and departures, on vertices that are numbered as they appear."""

from adversary.engine.events import Vertex
from adversary.engine.matching.search import Search
from adversary.engine.matching.storage import NONE, extended, ints


class MaximumMatching(Search):
    """A maximum matching that changes only by augmenting paths and departures.

    `insert` and `delete` take vertex numbers and return the augmenting path they applied, if any.
    The caller sees to it that a new edge is absent and no loop, and that a deleted one is present.
    Each costs at worst a search of the edge's component, and nearly constant time on sparse graphs.
    """

    def __init__(self) -> None:
        Search.__init__(self)
        self.numbers: dict[Vertex, int] = {}
        self.names: list[Vertex] = []
        # `numbers` again, for small whole names. A large dict costs several cache misses for each lookup.
        self.shortcut = ints(0)
        self.size = 0

    def find(self, name: Vertex) -> int:
        """The number of a vertex, or NONE."""
        if type(name) is not int or not 0 <= name < len(self.shortcut):
            return self.numbers.get(name, NONE)
        place = name
        if self.shortcut[place] == NONE:
            self.shortcut[place] = self.numbers.get(name, NONE)
        return self.shortcut[place]

    def number(self, name: Vertex) -> int:
        """The number of a vertex, which is added if it is new."""
        v = self.find(name)
        if v == NONE:
            v = self.numbers[name] = len(self.names)
            self.names.append(name)
            if len(self.names) > len(self.mate):
                count = max(32, len(self.mate) // 2)
                self.add_room(count)
                self.shortcut = extended(self.shortcut, 2 * count, NONE)
        return v

    def partner(self, name: Vertex) -> Vertex | None:
        """The mate of a known vertex, by name."""
        v = self.numbers[name]
        return None if self.mate[v] == NONE else self.names[self.mate[v]]

    def insert(self, u: int, v: int) -> list[int] | None:
        self.attach(u, v)
        self.attach(v, u)
        if self.label[u] > 0 and self.label[v] > 0:
            self.join(u, v)
        elif self.label[u] > 0 and self.label[v] == 0:
            self.extend(u, v)
        elif self.label[v] > 0 and self.label[u] == 0:
            self.extend(v, u)
        return self.finish()

    def delete(self, u: int, v: int) -> list[int] | None:
        if self.label[v] < 0:
            u, v = v, u
        was_matched = self.mate[u] == v
        root = self.unhook(u, v)
        if self.open != NONE and self.label[self.open] == 0:
            self.open = NONE
        self.detach(u, v)
        self.detach(v, u)
        if was_matched:
            self.mate[u] = self.mate[v] = NONE
            self.size -= 1
            self.plant(u)
            self.plant(v)
        if root != NONE:
            self.plant(root)
        self.adopt_orphans()
        self.regraft(self.loose)
        return self.finish()

    def unhook(self, u: int, v: int) -> int:
        """Cuts what the forest loses with the edge uv. Returns the root that this unlabels, or NONE."""
        if self.label[u] < 0 and self.parent[u] == v:
            self.parent[u] = NONE
            self.orphans.push(u)
        elif self.label[u] < 0 and self.mate[u] == v:
            self.cut(u)
        elif self.label[u] > 0 and self.label[v] > 0:
            # The edge lies in a blossom, which may not survive it.
            base = self.base(u)
            if self.mate[base] == NONE:
                self.cut(base)
                return base
            self.cut(self.mate[base])
            self.loose.push(self.mate[base])
        return NONE

    def plant(self, root: int) -> None:
        self.label[root] = 1
        self.seeds.push(root)

    def finish(self) -> list[int] | None:
        self.settle()
        path, self.path = self.path, None
        if path is not None:
            self.size += 1
        return path
