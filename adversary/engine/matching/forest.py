"""Edmonds' alternating forest on numbered vertices: blossoms, paths to the roots, and cutting."""

from adversary.engine.matching.storage import NONE, Graph, Stack, extended, ints


class Forest(Graph):
    """Every free vertex is the root of a tree. A label is positive if even, negative if odd, else 0.

    Trees carry no name, so a subtree can move without a visit to its vertices.
    """

    def __init__(self) -> None:
        Graph.__init__(self)
        self.mate = ints(0)
        self.label = ints(0, 0, "q")
        # The even vertex above a vertex that entered the forest as odd; NONE for an orphan.
        self.parent = ints(0)
        # Union-find links that lead to the base of the outermost blossom.
        self.link = ints(0)
        # For an odd vertex that a blossom made even: the ends of the edge that closed it, on its own side
        # and on the other.
        self.near = ints(0)
        self.far = ints(0)
        # A walk marks its vertices with a new number, so no mark has to be wiped.
        self.mark = ints(0, 0, "q")
        self.last_mark = 0
        self.orphan_above = ints(0)  # where the last walk through a vertex ended, if not at a root
        self.turned = Stack()  # the vertices that the last blossom made even
        self.orphans = Stack()  # odd vertices that lost their parent, and keep their subtrees
        self.loose = Stack()  # vertices that lost their odd label, which an even neighbour may need
        self.scratch = Stack()

    def add_room(self, count: int) -> None:
        Graph.add_room(self, count)
        self.mate = extended(self.mate, count, NONE)
        self.label = extended(self.label, count, 1, "q")
        self.parent = extended(self.parent, count, NONE)
        self.link = extended(self.link, count, NONE)
        self.near = extended(self.near, count, NONE)
        self.far = extended(self.far, count, NONE)
        self.mark = extended(self.mark, count, 0, "q")
        self.orphan_above = extended(self.orphan_above, count, NONE)

    def new_mark(self) -> int:
        self.last_mark += 1
        return self.last_mark

    def base(self, v: int) -> int:
        base = v
        while self.link[base] != NONE:
            base = self.link[base]
        while v != base:
            above = self.link[v]
            self.link[v] = base
            v = above
        return base

    def common_base(self, a: int, b: int) -> int:
        """Where the ways up from two bases meet, or NONE if they lie in different trees."""
        seen = self.new_mark()
        while a != NONE:
            if self.mark[a] == seen:
                return a
            self.mark[a] = seen
            odd = self.mate[a]
            a = NONE if odd == NONE else self.base(self.parent[odd])
            # Taking turns keeps the cost within twice the length of the blossom.
            if b != NONE:
                a, b = b, a
        return NONE

    def contract(self, u: int, v: int, top: int) -> None:
        """Shrinks the blossom that uv closes under `top`, and fills `turned`."""
        self.turned.size = 0
        self.contract_side(u, v, top)
        self.contract_side(v, u, top)

    def contract_side(self, near: int, far: int, top: int) -> None:
        base = self.base(near)
        while base != top:
            odd = self.mate[base]
            self.link[base] = self.link[odd] = top
            self.near[odd], self.far[odd] = near, far
            self.label[odd] = -self.label[odd]
            self.turned.push(odd)
            base = self.base(self.parent[odd])

    def augmenting_path(self, u: int, v: int) -> list[int]:
        """The vertices from the root of u through the edge uv to the root of v."""
        across = {u: v, v: u}  # the path's unmatched edges
        stretches = [(v, NONE), (u, NONE)]  # each leads from an even vertex up to the mate of another
        start = NONE
        while stretches:
            even, stop = stretches.pop()
            while True:
                if self.near[even] != NONE:
                    near, far = self.near[even], self.far[even]
                    across[near], across[far] = far, near
                    stretches.append((near, even))
                    even = far
                elif self.mate[even] == stop:
                    break
                else:
                    odd = self.mate[even]
                    even = self.parent[odd]
                    across[odd], across[even] = even, odd
            if start == NONE:
                start = even
        path = []
        while start != NONE:
            end = across[start]
            path.append(start)
            path.append(end)
            start = self.mate[end]
        return path

    def augment(self, path: list[int]) -> None:
        for i in range(0, len(path), 2):
            u, v = path[i], path[i + 1]
            self.mate[u], self.mate[v] = v, u

    def cut(self, top: int) -> None:
        """Unlabels a root's blossom, or an odd vertex and the blossom below it.

        The odd vertices that hung from it become orphans.
        """
        if self.label[top] < 0:
            self.label[top], self.parent[top] = 0, NONE
            top = self.mate[top]
        blossom = self.scratch
        blossom.size = 0
        blossom.push(top)
        done = 0
        while done < blossom.size:
            v = blossom.items[done]
            done += 1
            self.label[v], self.link[v] = 0, NONE
            for i in range(self.first[v], self.end[v]):
                w = self.slots[i]
                if self.parent[w] != v:
                    continue
                self.parent[w] = NONE
                if self.label[w] < 0:
                    self.orphans.push(w)
                else:
                    self.near[w] = NONE
                    blossom.push(w)
                    blossom.push(self.mate[w])

    def adopt_orphans(self) -> None:
        """Moves each orphan, subtree and all, below an even neighbour that still has a root.

        An orphan without one is cut in turn, and is loose if a neighbour may yet need it.
        """
        rooted, stranded = self.new_mark(), self.new_mark()
        done = 0
        while done < self.orphans.size:
            w = self.orphans.items[done]
            done += 1
            if self.label[w] >= 0:
                continue
            needed = False
            for i in range(self.first[w], self.end[w]):
                v = self.slots[i]
                if self.label[v] > 0 and v != self.mate[w]:
                    if self.has_root(v, rooted, stranded):
                        self.parent[w] = v
                        break
                    needed = True
            else:
                self.cut(w)
                if needed:
                    self.loose.push(w)
        self.orphans.size = 0

    def has_root(self, v: int, rooted: int, stranded: int) -> bool:
        """Walks up from an even vertex, and gives the vertices on the way one of the two marks."""
        way = self.scratch
        way.size = 0
        answer, odd = stranded, NONE
        while v != NONE:
            way.push(v)
            if self.mark[v] == stranded and self.label[self.orphan_above[v]] < 0:
                odd = self.orphan_above[v]  # cuts go top down, so the way there still stands
            else:
                odd = self.mate[v if self.link[v] == NONE else self.base(v)]
                if odd == NONE or self.mark[v] == rooted:
                    answer = rooted
                    break
            v = self.parent[odd]
        for i in range(way.size):
            self.mark[way.items[i]] = answer
            self.orphan_above[way.items[i]] = odd
        return answer == rooted
