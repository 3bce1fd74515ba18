"""Arrivals and departures, on vertices that are numbered as they appear."""

from adversary.engine.events import Vertex
from adversary.engine.matching.forest import NONE
from adversary.engine.matching.search import Search

# Up to this degree neighbours sit in a tuple, a quarter of a dict's size. The cyclic garbage
# collector tracks neither, as long as they hold only ints.
SMALL_DEGREE = 12


class MaximumMatching(Search):
    """A maximum matching that changes only by augmenting paths and departures.

    `insert` and `delete` take vertex numbers and return the augmenting path they applied, if any.
    The caller sees to it that a new edge is absent and no loop, and that a deleted one is present.
    """

    def __init__(self) -> None:
        super().__init__()
        self.numbers: dict[Vertex, int] = {}
        self.names: list[Vertex] = []
        self.size = 0

    def number(self, name: Vertex) -> int:
        """The number of a vertex, which is added if it is new."""
        v = self.numbers.get(name)
        if v is None:
            v = self.numbers[name] = len(self.names)
            self.names.append(name)
            self.adjacent.append(())
            self.mate.append(NONE)
            self.label.append(1)
            self.parent.append(NONE)
            self.link.append(NONE)
        return v

    def partner(self, name: Vertex) -> Vertex | None:
        """The mate of a known vertex, by name."""
        v = self.mate[self.numbers[name]]
        return self.names[v] if v >= 0 else None

    def insert(self, u: int, v: int) -> list[int] | None:
        label = self.label
        self._attach(u, v)
        self._attach(v, u)
        if label[u] > 0:
            if label[v] > 0:
                self.join(u, v)
            elif not label[v]:
                self.extend(u, v)
        elif label[v] > 0 and not label[u]:
            self.extend(v, u)
        return self._finish()

    def delete(self, u: int, v: int) -> list[int] | None:
        mate, label, parent = self.mate, self.label, self.parent
        if label[v] < 0:
            u, v = v, u
        roots = [u, v] if mate[u] == v else []
        orphans: list[int] = []
        loose: list[int] = []
        if label[u] < 0 and parent[u] == v:
            parent[u] = NONE
            orphans.append(u)
        elif label[u] < 0 and roots:
            self.cut(u, orphans)
        elif label[u] > 0 and label[v] > 0:
            # The edge lies in a blossom, which may not survive it.
            base = self.base(u)
            if mate[base] < 0:
                self.cut(base, orphans)
                roots.append(base)
            else:
                self.cut(mate[base], orphans)
                loose.append(mate[base])
        if self.open >= 0 and not label[self.open]:
            self.open = NONE
        self._detach(u, v)
        self._detach(v, u)
        if mate[u] == v:
            mate[u] = mate[v] = NONE
            self.size -= 1
        for root in roots:
            label[root] = 1
        self.seeds += roots
        if orphans or loose:
            self.adopt(orphans, loose)
            self.regraft(loose)
        return self._finish()

    def _finish(self) -> list[int] | None:
        if self.seeds:
            self.settle()
        path = self.path
        if path:
            self.path = None
            self.size += 1
        return path

    def _attach(self, u: int, v: int) -> None:
        around = self.adjacent[u]
        if isinstance(around, dict):
            around[v] = None
        elif len(around) < SMALL_DEGREE:
            self.adjacent[u] = (*around, v)
        else:
            self.adjacent[u] = dict.fromkeys((*around, v))

    def _detach(self, u: int, v: int) -> None:
        around = self.adjacent[u]
        if isinstance(around, tuple):
            at = around.index(v)
            self.adjacent[u] = around[:at] + around[at + 1 :]
        else:
            del around[v]
