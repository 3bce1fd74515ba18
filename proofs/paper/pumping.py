"""A game with arrivals only that passes Theorem 2's bound at k = 10, where the chains only meet it.

L-Greedy must augment each unblocked string with at most L matched edges, so the game is known in advance.
"""

from proofs.bounds import chain_witness, default_length
from strings_game.moves import Move, extension
from strings_game.placement import find_move
from strings_game.strings import START, String, canonical, is_blocked, matched

K, L = 10, 3
COPIES = L + 1

# The first path is cut into three strings. The two short ones grow into the same path, and then follow CUTS.
PATH = (0, 1, 2, 3, 2, 1, 0)
FIRST_CUT: list[String] = [(0, 1, 0), (0, 3, 4, 3, 0), (0, 1, 0)]
CUTS: dict[String, list[String]] = {
    PATH: [(0, 3, 4, 3, 0)],
    (0, 1, 4, 5, 4, 1, 0): [(0, 5, 6, 5, 0)],
    (0, 1, 6, 7, 6, 1, 0): [(0, 7, 8, 7, 0)],
    (0, 1, 8, 9, 8, 1, 0): [(0, 9, 0), (0, 9, 0)],
}


def answer(string: String, first: bool) -> Move | None:
    """The adversary's move, or None if L-Greedy leaves the string alone."""
    if is_blocked(string, K) or matched(string) > L:
        return None
    results = FIRST_CUT if first and string == PATH else CUTS.get(canonical(string))
    return extension(string) if results is None else find_move(string, results, retire=True)


def counts() -> tuple[int, int]:
    """OPT and ALG of L + 1 copies. Each retired edge joins its copies in a path too long for L-Greedy."""
    waiting, strings, edges, retired = [(START, True)], 0, 0, 0
    while waiting:
        string, first = waiting.pop()
        if move := answer(string, first):
            waiting += [(result, first and not move.splits) for result in move.results]
            retired += len(move.retired)
        else:
            strings, edges = strings + 1, edges + matched(string)
    alg = COPIES * (edges + retired)
    return alg + COPIES * strings + retired, alg


def witness(budget: int) -> tuple[int, int]:
    """OPT and ALG of L + 1 copies of this game at k = 10, and of the chains for a larger even budget."""
    length = default_length(budget)
    return counts() if budget == K else chain_witness(budget, length, length + 1)
