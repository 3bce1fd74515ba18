"""Lemma 7: two wings come and go beside one edge, until the algorithm gives up or the edge is blocked."""

from fractions import Fraction

from adversary.constructions.request import Request
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Event
from strings_game.models import FULL


def game(request: Request) -> PreparedGame:
    assert request.k is not None

    def play(dealer: Dealer) -> str:
        mate = dealer.referee.mate
        paths = [[dealer.vertex() for _ in range(4)] for _ in range(request.copies)]
        dealer.answers = lambda vertex: True
        touched: set[int] = set()
        dealer.referee.observers.append(lambda step: touched.update(int(u) // 4 for u, _ in step.flips))
        dealer.stage("the middle edge arrives", [Event("arrive", b, c) for _, b, c, _ in paths])
        # A copy is left alone only while the algorithm has at most half of its optimum.
        while touched:
            a, b, c, d = paths[touched.pop()]
            if not dealer.referee.has_edge(a, b):
                if mate(b) == c:
                    dealer.stage("the wings arrive", [Event("arrive", a, b), Event("arrive", c, d)])
            elif mate(a) == b and mate(c) == d:
                dealer.stage("the wings depart", [Event("depart", a, b), Event("depart", c, d)])
        if all(dealer.referee.type(b, c) == request.k for _, b, c, _ in paths):
            return "the middle edge is blocked"
        return "the algorithm stopped augmenting"

    # Between two stages of a copy, its middle edge has flipped.
    events = request.copies * (1 + 2 * request.k)
    return PreparedGame(
        k=request.k, model=FULL, bound=Fraction(2), target=Fraction(2), max_events=events, play=play
    )
