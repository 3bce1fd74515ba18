"""Algorithms with a planted weakness. They share no code with the package, and it cannot recognise them."""

from itertools import pairwise


class Augmenter:
    """Applies the first unblocked augmenting path near the event that `refuses` lets through."""

    most_matched = None

    def __call__(self, board, event):
        self.board = board
        self.notice(event)
        component = self.component(event)
        if self.gives_up(component):
            return None
        free = [v for v in component if board.mate(v) is None]
        for start in free if len(free) > 1 else ():
            for path in self.paths(start, len(component) <= 16 or self.most_matched):
                types = tuple(board.type(u, v) for u, v in pairwise(path))
                if not self.refuses(path, types):
                    self.applied(path)
                    return list(pairwise(path))
        return None

    def component(self, event):
        found = dict.fromkeys(event[1:])
        stack = list(found)
        while stack:
            for v in self.board.neighbors(stack.pop()):
                if v not in found:
                    found[v] = None
                    stack.append(v)
        return list(found)

    def paths(self, start, thorough):
        """All augmenting paths if `thorough`. Else each vertex is visited once, which can miss a blossom."""
        board, stack, seen = self.board, [(start, None, 0)], {start}
        while stack:
            u, _, matched = end = stack.pop()
            seen = set(unwound(end)) if thorough else seen
            for v in board.neighbors(u):
                if v in seen or board.type(u, v) >= board.k:
                    continue
                mate = board.mate(v)
                if mate is None:
                    yield [v, *unwound(end)]
                elif board.type(v, mate) < board.k and matched != self.most_matched:
                    seen.update(() if thorough else (v, mate))
                    stack.append((mate, (v, end, None), matched + 1))

    def notice(self, event):
        pass

    def gives_up(self, component):
        return False

    def refuses(self, path, types):
        return False

    def applied(self, path):
        pass


def unwound(end):
    while end:
        yield end[0]
        end = end[1]


def contains(types, pattern):
    windows = {types[i : i + len(pattern)] for i in range(len(types))}
    return pattern in windows or pattern[::-1] in windows


class AvoidsCycles(Augmenter):
    def gives_up(self, component):
        edges = sum(len(self.board.neighbors(v)) for v in component) // 2
        return edges >= len(component)


class ForgetsBlossoms:
    """Searches as if the graph were bipartite, so its path may visit a vertex twice."""

    def __call__(self, board, event):
        for start in board.graph:
            if board.mate(start) is None and (path := self.search(board, start, set())):
                return list(pairwise(path))
        return None

    def search(self, board, u, seen):
        for v in board.neighbors(u):
            if v in seen or v == board.mate(u) or board.type(u, v) >= board.k:
                continue
            seen.add(v)
            mate = board.mate(v)
            if mate is None:
                return [u, v]
            if board.type(v, mate) < board.k and (rest := self.search(board, mate, seen)):
                return [u, v, *rest]
        return None


class SparesOldEdges(Augmenter):
    def refuses(self, path, types):
        return max(types) >= 5


class RefusesOneString(Augmenter):
    def refuses(self, path, types):
        return types == (0, 11, 0)


class RefusesAPattern(Augmenter):
    def refuses(self, path, types):
        return contains(types, (3, 4, 3))


class RefusesAJump(Augmenter):
    def refuses(self, path, types):
        return contains(types, (0, 9))


class ShortAndRefusesAPattern(Augmenter):
    most_matched = 4

    def refuses(self, path, types):
        return contains(types, (3, 0, 5))


class OnlyShortPaths(Augmenter):
    most_matched = 1


class RefusesOneLength(Augmenter):
    def refuses(self, path, types):
        return len(types) == 3 and types[1] > 1


class RefusesEvenLengths(Augmenter):
    def refuses(self, path, types):
        return len(types) > 1 and len(types) // 2 % 2 == 0


class AvoidsHubs(Augmenter):
    def refuses(self, path, types):
        return any(len(self.board.neighbors(v)) >= 12 for v in path)


class GivesUpBesideABlockedEdge(Augmenter):
    def gives_up(self, component):
        board = self.board
        return any(board.type(u, v) == board.k for u in component for v in board.neighbors(u))


class AvoidsLargeComponents(Augmenter):
    def gives_up(self, component):
        return len(component) > 40


class DistrustsReturningEdges(Augmenter):
    def __init__(self):
        self.departed = set()

    def notice(self, event):
        if event.kind == "depart":
            self.departed.add(frozenset(event[1:]))

    def refuses(self, path, types):
        return any(frozenset(edge) in self.departed for edge in pairwise(path))


class TiresOfDepartures(Augmenter):
    departures = 0

    def notice(self, event):
        self.departures += event.kind == "depart"

    def refuses(self, path, types):
        return self.departures >= 100 and len(types) > 1


class TiresOfEvents(Augmenter):
    events = 0

    def notice(self, event):
        self.events += 1

    def refuses(self, path, types):
        return self.events > 500 and len(types) > 1


class SkipsEverySecondEvent(Augmenter):
    events = 0

    def notice(self, event):
        self.events += 1

    def refuses(self, path, types):
        return self.events % 2 == 0 and len(types) > 1


class BudgetForEachVertex(Augmenter):
    def __init__(self):
        self.used = {}

    def refuses(self, path, types):
        return any(self.used.get(v, 0) >= 3 for v in path)

    def applied(self, path):
        for v in path:
            self.used[v] = self.used.get(v, 0) + 1


class BudgetForAll(Augmenter):
    """May flip two edges for each event so far."""

    credit = 0

    def notice(self, event):
        self.credit += 2

    def refuses(self, path, types):
        return len(types) > self.credit

    def applied(self, path):
        self.credit -= len(path) - 1


class DislikesSomeNames(Augmenter):
    def refuses(self, path, types):
        return len(types) > 1 and path[0] % 7 == 3 and path[-1] % 7 == 3


class FlipsABlockedEdge(Augmenter):
    """Is off by one for the middle of a long path."""

    def __call__(self, board, event):
        class Lenient:
            k, mate, neighbors = board.k, board.mate, board.neighbors

            def type(self, u, v):
                inner = len(board.neighbors(u)) == len(board.neighbors(v)) == 2
                return board.type(u, v) - inner

        return super().__call__(Lenient(), event)


class CrashesOnAPattern(Augmenter):
    def refuses(self, path, types):
        assert not contains(types, (5, 2, 7)), "this cannot happen"
