"""Restores the proof that the matching is maximum, growing as little of the forest as it can.

A blossom (or lone even vertex) is *closed* if its other neighbours are all odd. By Tutte and Berge,
the matching is maximum once no edge joins two blossoms and all but one are closed: the open one and
the unlabelled vertices together miss one vertex at most. So one blossom may stay open for good,
and a giant component behind it is never labelled. Two open ones race, and the smaller side pays.
"""

from adversary.engine.matching.forest import Forest
from adversary.engine.matching.storage import NONE, Copyable, Stack

HEAD_START = 16

# How a front's turn ends.
GOES_ON, CLOSED, MERGED, FOUND_PATH = range(4)


class Front(Copyable):
    """The tentative growth from one blossom. Its labels are plus and minus `stamp`."""

    def __init__(self) -> None:
        self.waiting = Stack()  # vertices of the source's blossom that may have unlabelled neighbours
        self.taken = Stack()  # those that have left `waiting`
        self.queue = Stack()
        self.grown = Stack()  # the vertices labelled odd, each with its mate
        self.touched = Stack()  # the rival's odd vertices next to this front
        self.restart(0, NONE)

    def restart(self, stamp: int, source: int) -> None:
        self.stamp = stamp
        self.source = source
        self.scanned = 0
        self.taken.size = self.queue.size = self.grown.size = self.touched.size = 0


class Search(Forest):
    def __init__(self) -> None:
        Forest.__init__(self)
        self.seeds = Stack()  # even vertices whose neighbours are yet to be looked at
        self.open = NONE  # a vertex of the open blossom
        self.holder = Front()  # grows from the open blossom
        self.challenger = Front()  # grows from a seed
        self.path: list[int] | None = None  # the augmenting path of the current event

    def settle(self) -> None:
        """Works off the seeds, augmenting if it can."""
        while self.seeds.size:
            v = self.seeds.pop()
            if self.label[v] <= 0:
                # It was cut before its turn, and may have been odd for a neighbour before that.
                self.loose.push(v)
                self.regraft(self.loose)
            elif not self.scan(v):
                continue
            elif self.open == NONE:
                self.open = v
                self.holder.waiting.size = 0
                self.holder.waiting.push(v)
            elif self.base(v) == self.base(self.open):
                self.holder.waiting.push(v)
            else:
                self.race(v)

    def scan(self, v: int) -> bool:
        """Takes in the edges from a seed to even vertices. True if it is left with unlabelled neighbours."""
        is_open = False
        for i in range(self.first[v], self.end[v]):
            w = self.slots[i]
            if self.label[w] == 0:
                is_open = True
            elif self.label[w] > 0 and self.join(v, w):
                self.seeds.push(v)
                return False
        return is_open

    def join(self, u: int, v: int) -> bool:
        """Takes in an edge between even vertices. True if it completed an augmenting path."""
        a, b = self.base(u), self.base(v)
        if a == b:
            return False
        top = self.common_base(a, b)
        if top != NONE:
            self.contract(u, v, top)
            self.seeds.push_all(self.turned)
            return False
        self.apply(self.augmenting_path(u, v))
        return True

    def apply(self, path: list[int]) -> None:
        """Augments. Only the path and the blossoms on it lose their labels outright."""
        self.cut(path[0])
        self.cut(path[len(path) - 1])
        for v in path:
            if self.label[v] < 0:
                self.cut(v)
                self.loose.push(v)
        self.augment(path)
        self.path = path
        self.adopt_orphans()
        self.regraft(self.loose)

    def regraft(self, loose: Stack) -> None:
        """Hangs vertices that lost their odd label below the even neighbours that counted on it."""
        if self.open != NONE and self.label[self.open] == 0:
            self.open = NONE
        for j in range(loose.size):
            w = loose.items[j]
            for i in range(self.first[w], self.end[w]):
                if self.label[w] != 0:
                    break
                if self.label[self.slots[i]] > 0:
                    self.extend(self.slots[i], w)
        loose.size = 0

    def extend(self, v: int, w: int) -> None:
        """Takes in an edge from an even to an unlabelled vertex."""
        if self.open != NONE and self.base(v) == self.base(self.open):
            self.holder.waiting.push(v)
        else:
            even = self.mate[w]
            self.label[w], self.label[even], self.parent[w] = -1, 1, v
            self.seeds.push(even)

    def race(self, seed: int) -> None:
        """Grows from the seed and from the open blossom in turns, until one closes or they meet."""
        front, rival = self.challenger, self.holder
        # The forest's own labels are plus and minus 1.
        front.restart(self.new_mark() + 1, seed)
        rival.restart(self.new_mark() + 1, self.open)
        front.waiting.size = 0
        front.waiting.push(seed)
        steps = HEAD_START
        ending = self.grow(front, -rival.stamp, steps)
        while ending == GOES_ON:
            front, rival = rival, front
            steps += steps // 8
            ending = self.grow(front, -rival.stamp, steps)
        self.withdraw(rival)
        if ending == CLOSED:
            if front is self.holder:
                self.open = NONE
            self.regraft(front.touched)
            return
        self.withdraw(front)
        if ending == FOUND_PATH:
            assert self.path is not None
            self.apply(self.path)

    def grow(self, front: Front, rival_odd: int, steps: int) -> int:
        """Scans `steps` vertices, unless the race ends sooner."""
        for _ in range(steps):
            if front.scanned == front.queue.size:
                if not front.waiting.size:
                    return CLOSED
                v = front.waiting.pop()
                front.queue.push(v)
                front.taken.push(v)
            v = front.queue.items[front.scanned]
            front.scanned += 1
            for i in range(self.first[v], self.end[v]):
                w = self.slots[i]
                if self.label[w] == 0:
                    below = self.mate[w]
                    self.label[w], self.label[below], self.parent[w] = -front.stamp, front.stamp, v
                    front.grown.push(w)
                    front.queue.push(below)
                elif self.label[w] == rival_odd:
                    front.touched.push(w)
                elif self.label[w] > 0:
                    ending = self.meet(front, v, w)
                    if ending != GOES_ON:
                        return ending
        return GOES_ON

    def meet(self, front: Front, v: int, w: int) -> int:
        """Takes in an edge from a front to an even vertex."""
        a, b = self.base(v), self.base(w)
        if a == b:
            return GOES_ON
        top = self.common_base(a, b)
        if top == NONE:
            self.path = self.augmenting_path(v, w)
            return FOUND_PATH
        self.contract(v, w, top)
        for i in range(self.turned.size):
            if self.label[self.turned.items[i]] != front.stamp:
                self.seeds.push_all(self.turned)
                return MERGED
        front.queue.push_all(self.turned)
        return GOES_ON

    def withdraw(self, front: Front) -> None:
        """Takes a front's labels back, except where they have become part of its source's blossom."""
        if not front.taken.size:
            return
        self.seeds.push_all(front.taken)
        home = self.base(front.source)
        # First find all that leave: `base` follows links that their leaving undoes.
        leaving = self.scratch
        leaving.size = 0
        for i in range(front.grown.size):
            w = front.grown.items[i]
            if self.label[w] > 0 and self.base(w) == home:
                self.seeds.push(w)
                self.seeds.push(self.mate[w])
            else:
                leaving.push(w)
        for i in range(leaving.size):
            w = leaving.items[i]
            below = self.mate[w]
            self.label[w] = self.label[below] = 0
            self.parent[w] = self.near[w] = self.link[w] = self.link[below] = NONE
