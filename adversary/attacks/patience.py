"""A game for an algorithm that refuses a path at first and applies it later, as one with phases does."""

from itertools import pairwise

from adversary.engine.dealer import Dealer
from adversary.engine.events import Event


def outwait(dealer: Dealer, edges: int, max_events: int) -> None:
    """Wears out a path of so many matched edges. While it is refused, disjoint edges pass the time."""
    referee = dealer.referee

    def wait() -> bool:
        """Whether the algorithm came back to older edges before OPT had tripled."""
        for _ in range(2 * referee.opt + 4):
            if referee.events >= max_events:
                break
            u, v = dealer.vertex(), dealer.vertex()
            if any(u not in flip for flip in referee.play(Event("arrive", u, v)).flips):
                return True
        return False

    path = [dealer.vertex() for _ in range(2 * edges)]
    links = list(pairwise(path))
    dealer.send([Event("arrive", u, v) for u, v in links[::2]])
    if referee.alg < referee.opt and not wait():
        return
    dealer.send([Event("arrive", u, v) for u, v in links[1::2]])
    left, right = path[0], path[-1]
    for _ in range(referee.k + 2):
        ends = dealer.vertex(), dealer.vertex()
        dealer.send([Event("arrive", ends[0], left), Event("arrive", right, ends[1])])
        left, right = ends
        if referee.alg < referee.opt and not wait():
            return
