"""The augmenting paths on which given prices fail, in floats. Nothing here is trusted."""

from collections.abc import Iterable

import numpy as np

from proofs.prices.checker import END, START, State, Step, path_steps

TOLERANCE = 1e-7
BANDS = 12, 50, 200, 1000, 5000  # the knapsack gets finer only while it finds nothing
CELLS = 100_000  # and no finer once it has this many bands over all nodes


def reachable_states(kind: str, k: int) -> list[State]:
    """All states to which unblocked paths lead, whatever they cost."""
    states: list[State] = []
    while True:
        found = {step.new for step in path_steps(kind, states) if step.new and max(step.new) <= k}
        if found <= set(states):
            return states
        states = sorted(found.union(states))


class Paths:
    """The paths met so far. A row of `costs` or `gains`, times the prices, is a path's cost or gain."""

    def __init__(self, kind: str, k: int) -> None:
        self.states = reachable_states(kind, k)
        self.size = len(self.states)
        steps = path_steps(kind, self.states)
        self.step_count = len(steps)
        nodes = {START: 0, END: 1}
        self._source = np.array([nodes.setdefault(step.source, len(nodes)) for step in steps])
        self._target = np.array([nodes.setdefault(step.target, len(nodes)) for step in steps])
        self._nodes = len(nodes)
        # Two more columns stand for no state, and for the states that only a blocked path would reach.
        self._columns = {state: column for column, state in enumerate([*self.states, ()])}
        self._old, self._new = self._numbered(steps)
        self._known: set[bytes] = set()
        self.costs = self.gains = np.zeros((0, self.size), np.float64)
        self.blocked = np.zeros(0, bool)

    def _numbered(self, steps: list[Step]) -> tuple[np.ndarray, np.ndarray]:
        old = [self._columns[step.old] for step in steps]
        new = [self._columns.get(step.new, self.size + 1) for step in steps]
        return np.array(old), np.array(new)

    def faults(self, prices: np.ndarray, delta: float) -> np.ndarray:
        """How far each path is from being dear, or else from being unblocked with a gain within delta."""
        return np.minimum(1 - self.costs @ prices, np.where(self.blocked, 1, self.gains @ prices - delta))

    def add_chains(self, chains: Iterable[list[Step]]) -> int:
        return self._add(map(self._numbered, chains))

    def _add(self, paths: Iterable[tuple[np.ndarray, np.ndarray]]) -> int:
        """Takes each path as its old and its new states. Returns how many were not known."""
        costs, gains, blocked = [], [], []
        for old, new in paths:
            before, after = (np.bincount(states, minlength=self.size + 2) for states in (old, new))
            key = np.sort(old).tobytes() + np.sort(new).tobytes()
            if key not in self._known:
                self._known.add(key)
                costs.append(before[: self.size])
                gains.append((after - before)[: self.size])
                blocked.append(after[-1] > 0)
        if costs:
            self.costs, self.gains = np.vstack([self.costs, *costs]), np.vstack([self.gains, *gains])
            self.blocked = np.append(self.blocked, blocked)
        return len(costs)

    def add_failing(self, prices: np.ndarray, delta: float) -> int:
        """Adds cheap paths that are blocked, or that gain over delta. It may miss a few."""
        padded = np.append(prices, [0, 0])
        cost, blocked = padded[self._old], self._new > self.size
        gain = np.where(blocked, -np.inf, padded[self._new] - cost)
        for bands in BANDS:
            chains = self._knapsack(cost, blocked * 1.0, bands, allowed=0.5, enough=1)
            chains += self._knapsack(cost, gain, bands, allowed=delta + TOLERANCE, enough=np.inf)
            if found := self._add(chains):
                return found
            if bands * self._nodes > CELLS:
                break
        return 0

    def _knapsack(
        self, cost: np.ndarray, gain: np.ndarray, bands: int, allowed: float, enough: float
    ) -> list[tuple[np.ndarray, np.ndarray]]:
        """Extends all chains by a step at a time, and keeps the best for each node and band of costs."""
        order = np.lexsort((cost, self._source))
        keys = 2 * self._source[order] + cost[order]
        best = np.full((self._nodes, bands), -np.inf)
        node, spent, gained = np.zeros(1, int), np.zeros(1), np.zeros(1)
        rounds: list[tuple[np.ndarray, np.ndarray]] = []  # of each chain kept: its parent and its last step
        ends = []
        while len(node):
            first = np.searchsorted(keys, 2 * node)
            counts = np.searchsorted(keys, 2 * node + 1 - spent - TOLERANCE) - first
            parent = np.repeat(np.arange(len(node)), counts)
            step = order[np.arange(len(parent)) + (first + counts - np.cumsum(counts))[parent]]
            node, spent = self._target[step], spent[parent] + cost[step]
            gained = np.minimum(gained[parent] + gain[step], enough)
            cell = node * bands + (spent * bands).astype(int)
            score = gained - spent * 1e-3  # of two chains that gain alike, the cheaper
            kept = np.flatnonzero(score > best.ravel()[cell] + 1e-12)
            np.maximum.at(best.ravel(), cell[kept], score[kept])
            best = np.maximum.accumulate(best, axis=1)
            kept = kept[score[kept] == best.ravel()[cell[kept]]]
            kept = kept[np.unique(cell[kept], return_index=True)[1]]
            failing = np.flatnonzero((node == 1) & (gained > allowed))
            faults = np.minimum(1 - spent[failing], gained[failing] - allowed)
            for at in failing[np.argsort(-faults)[: self.size]]:
                ends.append((len(rounds), parent[at], step[at]))
            rounds.append((parent[kept], step[kept]))
            node, spent, gained = node[kept], spent[kept], gained[kept]
        chains = []
        for length, at, last in ends:
            steps = [last]
            for parents, taken in reversed(rounds[:length]):
                steps.append(taken[at])
                at = parents[at]
            chains.append((self._old[steps], self._new[steps]))
        return chains
