"""Restores the proof that the matching is maximum, growing as little of the forest as it can.

A blossom (or lone even vertex) is *closed* if its other neighbours are all odd. By Tutte and Berge,
the matching is maximum once no edge joins two blossoms and all but one are closed: the open one and
the unlabelled vertices together miss one vertex at most. So one blossom may stay open for good,
and a giant component behind it is never labelled. Two open ones race, and the smaller side pays.
"""

from adversary.engine.matching.forest import NONE, Forest

HEAD_START = 16


class Front:
    """The tentative growth from one blossom. Its labels are plus and minus `stamp`."""

    __slots__ = ("grown", "queue", "scanned", "source", "stamp", "taken", "touched", "waiting")

    def __init__(self, stamp: int, source: int, waiting: list[int]) -> None:
        self.stamp = stamp
        self.source = source
        self.waiting = waiting  # vertices of the source's blossom that may have unlabelled neighbours
        self.taken: list[int] = []  # those that have left `waiting`
        self.queue: list[int] = []
        self.scanned = 0
        self.grown: list[int] = []  # the vertices labelled odd, each with its mate
        self.touched: list[int] = []  # the rival's odd vertices next to this front


class Search(Forest):
    def __init__(self) -> None:
        super().__init__()
        self.seeds: list[int] = []  # even vertices whose neighbours are yet to be looked at
        self.open = NONE  # a vertex of the open blossom
        self.waiting: list[int] = []  # its vertices that may have unlabelled neighbours
        self.stamp = 1
        self.path: list[int] | None = None  # the augmenting path of the current event

    def settle(self) -> None:
        """Works off the seeds, augmenting if it can."""
        seeds, adjacent, label = self.seeds, self.adjacent, self.label
        while seeds:
            v = seeds.pop()
            if label[v] <= 0:
                # It was cut before its turn, and may have been odd for a neighbour before that.
                self.regraft([v])
                continue
            closed = True
            for w in adjacent[v]:
                if not label[w]:
                    closed = False
                elif label[w] > 0 and self.join(v, w):
                    seeds.append(v)
                    break
            else:
                if closed:
                    continue
                if self.open < 0:
                    self.open, self.waiting = v, [v]
                elif self.base(v) == self.base(self.open):
                    self.waiting.append(v)
                else:
                    self.race(v)

    def join(self, u: int, v: int) -> bool:
        """Takes in an edge between even vertices. True if it completed an augmenting path."""
        a, b = self.base(u), self.base(v)
        if a == b:
            return False
        top = self.common_base(a, b)
        if top >= 0:
            self.seeds += self.contract(u, v, top)
            return False
        self.apply(self.augmenting_path(u, v))
        return True

    def apply(self, path: list[int]) -> None:
        """Augments. Only the path and the blossoms on it lose their labels outright."""
        orphans: list[int] = []
        loose = []
        self.cut(path[0], orphans)
        self.cut(path[-1], orphans)
        for v in path:
            if self.label[v] < 0:
                self.cut(v, orphans)
                loose.append(v)
        self.augment(path)
        self.path = path
        if orphans:
            self.adopt(orphans, loose)
        self.regraft(loose)

    def regraft(self, loose: list[int]) -> None:
        """Hangs vertices that lost their odd label below the even neighbours that counted on it."""
        adjacent, label = self.adjacent, self.label
        if self.open >= 0 and not label[self.open]:
            self.open = NONE
        for w in loose:
            if label[w]:
                continue
            for v in adjacent[w]:
                if label[v] > 0:
                    self.extend(v, w)
                    if label[w]:
                        break

    def extend(self, v: int, w: int) -> None:
        """Takes in an edge from an even to an unlabelled vertex."""
        if self.open >= 0 and self.base(v) == self.base(self.open):
            self.waiting.append(v)
        else:
            even = self.mate[w]
            self.label[w], self.label[even], self.parent[w] = -1, 1, v
            self.seeds.append(even)

    def race(self, seed: int) -> None:
        """Grows from the seed and from the open blossom in turns, until one closes or they meet."""
        self.stamp += 2
        front = Front(self.stamp - 1, seed, [seed])
        rival = holder = Front(self.stamp, self.open, self.waiting)
        steps = HEAD_START
        while True:
            ending = self.grow(front, -rival.stamp, steps)
            if ending is not None:
                break
            front, rival = rival, front
            steps += steps // 8
        self.withdraw(rival)
        if ending == "closed":
            if front is holder:
                self.open = NONE
            self.regraft(front.touched)
            return
        self.withdraw(front)
        if isinstance(ending, list):
            self.apply(ending)

    def grow(self, front: Front, rival_odd: int, steps: int) -> list[int] | str | None:
        """Scans `steps` vertices. Ends early with an augmenting path, "closed" or "merged"."""
        adjacent, mate, label, parent = self.adjacent, self.mate, self.label, self.parent
        queue, grown, even, odd = front.queue, front.grown, front.stamp, -front.stamp
        for position in range(front.scanned, front.scanned + steps):
            if position == len(queue):
                if not front.waiting:
                    return "closed"
                queue.append(front.waiting.pop())
                front.taken.append(queue[-1])
            v = queue[position]
            for w in adjacent[v]:
                mark = label[w]
                if not mark:
                    below = mate[w]
                    label[w], label[below], parent[w] = odd, even, v
                    grown.append(w)
                    queue.append(below)
                elif mark == rival_odd:
                    front.touched.append(w)
                elif mark > 0 and (a := self.base(v)) != (b := self.base(w)):
                    top = self.common_base(a, b)
                    if top < 0:
                        return self.augmenting_path(v, w)
                    turned = self.contract(v, w, top)
                    if any(label[x] != even for x in turned):
                        self.seeds += turned
                        return "merged"
                    queue += turned
        front.scanned += steps
        return None

    def withdraw(self, front: Front) -> None:
        """Takes a front's labels back, except where they have become part of its source's blossom."""
        mate, label, parent, link = self.mate, self.label, self.parent, self.link
        self.seeds += front.taken
        if not front.taken:
            return
        home = self.base(front.source)
        kept = {w for w in front.grown if label[w] > 0 and self.base(w) == home}
        for w in front.grown:
            below = mate[w]
            if w in kept:
                self.seeds += w, below
                continue
            if label[w] > 0:
                del self.bridge[w]
            label[w] = label[below] = 0
            parent[w] = link[w] = link[below] = NONE
