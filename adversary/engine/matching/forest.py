"""Edmonds' alternating forest on numbered vertices: blossoms, paths to the roots, and cutting."""

NONE = -1


class Forest:
    """Every free vertex is the root of a tree. A label is positive if even, negative if odd, else 0.

    Trees carry no name, so a subtree can move without a visit to its vertices.
    """

    def __init__(self) -> None:
        self.adjacent: list[tuple[int, ...] | dict[int, None]] = []
        self.mate: list[int] = []
        self.label: list[int] = []
        # The even vertex above a vertex that entered the forest as odd; NONE for an orphan.
        self.parent: list[int] = []
        # Union-find links that lead to the base of the outermost blossom.
        self.link: list[int] = []
        # For an odd vertex that a blossom made even: the edge that closed it, own side first.
        self.bridge: dict[int, tuple[int, int]] = {}

    def base(self, v: int) -> int:
        link = self.link
        base = v
        while link[base] >= 0:
            base = link[base]
        while v != base:
            link[v], v = base, link[v]
        return base

    def common_base(self, a: int, b: int) -> int:
        """Where the ways up from two bases meet, or NONE if they lie in different trees."""
        mate, parent, link = self.mate, self.parent, self.link
        seen = set()
        while True:
            if a in seen:
                return a
            seen.add(a)
            odd = mate[a]
            if odd >= 0:
                a = parent[odd]
                if link[a] >= 0:
                    a = self.base(a)
            elif b >= 0:
                a = NONE
            else:
                return NONE
            # Taking turns keeps the cost within twice the length of the blossom.
            if b >= 0:
                a, b = b, a

    def contract(self, u: int, v: int, top: int) -> list[int]:
        """Shrinks the blossom that uv closes under `top`. Returns the vertices that turn even."""
        turned = []
        for bridge in (u, v), (v, u):
            base = self.base(bridge[0])
            while base != top:
                odd = self.mate[base]
                self.link[base] = self.link[odd] = top
                self.bridge[odd] = bridge
                self.label[odd] = -self.label[odd]
                turned.append(odd)
                base = self.base(self.parent[odd])
        return turned

    def augmenting_path(self, u: int, v: int) -> list[int]:
        """The vertices from the root of u through the edge uv to the root of v."""
        mate, parent, bridge = self.mate, self.parent, self.bridge
        across = {u: v, v: u}
        stretches = [(v, NONE), (u, NONE)]
        start = NONE
        while stretches:
            even, stop = stretches.pop()
            while True:
                if even in bridge:
                    near, far = bridge[even]
                    across[near], across[far] = far, near
                    stretches.append((near, even))
                    even = far
                elif (odd := mate[even]) == stop:
                    break
                else:
                    even = across[odd] = parent[odd]
                    across[even] = odd
            if start < 0:
                start = even
        path: list[int] = []
        while start >= 0:
            path += start, across[start]
            start = mate[path[-1]]
        return path

    def augment(self, path: list[int]) -> None:
        mate = self.mate
        for u, v in zip(path[::2], path[1::2], strict=True):
            mate[u], mate[v] = v, u

    def cut(self, top: int, orphans: list[int]) -> None:
        """Unlabels a root's blossom, or an odd vertex and the blossom below it.

        The odd vertices that hung from it keep their subtrees and join `orphans`.
        """
        adjacent, mate, label, parent, link = self.adjacent, self.mate, self.label, self.parent, self.link
        if label[top] < 0:
            label[top], parent[top] = 0, NONE
            top = mate[top]
        blossom = [top]
        for v in blossom:
            label[v], link[v] = 0, NONE
            for w in adjacent[v]:
                if parent[w] == v:
                    parent[w] = NONE
                    if label[w] < 0:
                        orphans.append(w)
                    else:
                        del self.bridge[w]
                        blossom += w, mate[w]

    def adopt(self, orphans: list[int], loose: list[int]) -> None:
        """Moves each orphan, subtree and all, below an even neighbour that still has a root.

        An orphan without one is cut in turn, and joins `loose` if a neighbour may yet need it.
        """
        adjacent, label, parent = self.adjacent, self.label, self.parent
        rooted: set[int] = set()
        stranded: set[int] = set()
        for w in orphans:
            if label[w] >= 0:
                continue
            needed = False
            for v in adjacent[w]:
                if label[v] > 0 and v != self.mate[w]:
                    if self._has_root(v, rooted, stranded):
                        parent[w] = v
                        stranded = set()
                        break
                    needed = True
            else:
                self.cut(w, orphans)
                if needed:
                    loose.append(w)

    def _has_root(self, v: int, rooted: set[int], stranded: set[int]) -> bool:
        """Walks up from an even vertex, and files the way under the answer."""
        mate, parent, link = self.mate, self.parent, self.link
        way = []
        while v >= 0 and v not in stranded:
            way.append(v)
            odd = mate[v if link[v] < 0 else self.base(v)]
            if odd < 0 or v in rooted:
                rooted.update(way)
                return True
            v = parent[odd]
        stranded.update(way)
        return False
