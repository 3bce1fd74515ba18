"""Fixed sequences of arrivals, each tuned to one algorithm and legal against all."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil

from adversary.algorithms import parse_builtin
from adversary.constructions import Request, WrongBudget
from adversary.engine.dealer import Dealer, PreparedGame
from adversary.engine.events import Event
from proofs.bounds import chain_counts, default_length, greedy_trap_counts, lemma5_counts, upper_bound
from strings_game.models import ARRIVAL

Path = list[int]
OVER = "the trap has no more edges"


def _arrivals(edges: Iterable[tuple[int, int]]) -> list[Event]:
    return [Event("arrive", u, v) for u, v in edges]


def _join(dealer: Dealer, matched: int, copies: int) -> list[Path]:
    """For each copy, a path of `matched` edges that any greedy algorithm takes, and the edges between."""
    paths = [[dealer.vertex() for _ in range(2 * matched)] for _ in range(copies)]
    edges = [list(pairwise(path)) for path in paths]
    dealer.stage(
        f"release {matched} disjoint edge{'s' * (matched > 1)}",
        _arrivals(e for row in edges for e in row[::2]),
    )
    if matched > 1:
        dealer.stage("join them into a path", _arrivals(e for row in edges for e in row[1::2]))
    return paths


def _append(dealer: Dealer, text: str, ends: Iterable[Path]) -> list[Path]:
    """A pendant at the first and last vertex of each path. Returns the new ends."""
    grown = [(path, [dealer.vertex(), dealer.vertex()]) for path in ends]
    dealer.stage(text, _arrivals(e for old, new in grown for e in ((new[0], old[0]), (old[-1], new[1]))))
    return [new for _, new in grown]


def greedy_trap(request: Request) -> PreparedGame:
    """Proposition 4: wear out a long path, then hang pendants on its blocked edges."""
    assert request.k is not None
    k, copies = request.k, request.copies
    proved = upper_bound("greedy", k, ARRIVAL)
    assert proved is not None
    bound = proved.factor
    # The ratio is the bound minus shortfall/(2n+k), with the same shortfall for every n.
    opt, alg = greedy_trap_counts(k, 0, k % 2 == 0)
    shortfall = bound * alg - opt
    n = request.size or max(1, ceil((shortfall / request.epsilon_for(bound) - k) / 2))

    def play(dealer: Dealer) -> str:
        paths = ends = _join(dealer, 2 * n + 1, copies)
        for level in range(2, k + 1):
            ends = _append(dealer, f"append, to raise the released edges to type {level}", ends)
        stride, which = (2, "every") if k % 2 else (4, "every second")
        worn = [path[i : i + 2] for path in paths for i in range(0, len(path), stride)]
        _append(dealer, f"pendants at both ends of {which} released edge", worn)
        return OVER

    builtin = parse_builtin(request.algorithm)
    return PreparedGame(
        k=k,
        model=ARRIVAL,
        bound=bound,
        target=Fraction(*greedy_trap_counts(k, n, k % 2 == 0)),
        max_events=copies * (8 * n + 2 * k + 1),
        play=play,
        tuned_to="greedy",
        promised=builtin is not None and builtin[0] == "greedy",
    )


def _l_greedy_parameters(request: Request) -> tuple[int, int]:
    """k, and the L of the algorithm or else the default."""
    assert request.k is not None
    name, parameters = parse_builtin(request.algorithm) or ("", {})
    default = default_length(request.k)
    L = int(parameters.get("L", default)) if name == "l-greedy" else default
    if request.k % 2 or request.k < 4 or L < 3:
        raise WrongBudget(
            f"{request.name} needs an even k >= 4 and L >= 3, but k = {request.k} and L = {L}. "
            "Take an even k >= 10, or -a l-greedy:L=3"
        )
    return request.k, L


def _against_l_greedy(
    request: Request, ratio: Fraction, events: int, play: Callable[[Dealer], str]
) -> PreparedGame:
    k, L = _l_greedy_parameters(request)
    name, _ = parse_builtin(request.algorithm) or ("", {})
    return PreparedGame(
        k=k,
        model=ARRIVAL,
        bound=ratio,
        target=ratio,
        max_events=events,
        play=play,
        tuned_to=f"l-greedy:L={L}",
        promised=name == "l-greedy",
    )


def _wear_out(dealer: Dealer, k: int, L: int, copies: int) -> tuple[list[Path], list[Path]]:
    """Paths P that read k-1,k,...,k-1, and the spare matched edges, each from its end nearer to P."""
    inner = _join(dealer, L - 2, copies)
    ends = _append(dealer, "append, to make the path P", inner)
    paths = [[left, *middle, right] for middle, (left, right) in zip(inner, ends, strict=True)]
    spares = []
    for level in range(2, k - 1, 2):
        near = _append(dealer, f"append to P, to raise its end edges to type {level}", paths)
        far = _append(dealer, f"append again, to raise them to type {level + 1}", near)
        spares += [[a, b] for pair in zip(near, far, strict=True) for a, b in zip(*pair, strict=True)]
    return paths, spares


def l_greedy_trap(request: Request) -> PreparedGame:
    """Lemma 5: wear out a path that is just short enough, then hang pendants on it."""
    k, L = _l_greedy_parameters(request)

    def play(dealer: Dealer) -> str:
        paths, _ = _wear_out(dealer, k, L, request.copies)
        spots = [path[2 * i + i % 2] for path in paths for i in range(L - 1)]
        pendants = _arrivals((spot, dealer.vertex()) for spot in spots)
        dealer.stage("a pendant on each worn edge of P, left and right in turn", pendants)
        return OVER

    ratio = Fraction(*lemma5_counts(k, L, (L - 1) // 2))
    events = request.copies * (3 * L + 2 * k - 8)
    return _against_l_greedy(request, ratio, events, play)


def l_greedy_chains(request: Request) -> PreparedGame:
    """The witness against Theorem 2: block each worn edge alone, and chain the spare edges."""
    k, L = _l_greedy_parameters(request)
    copies = request.copies
    chains = copies * (k - 2) // (L + 1)

    def play(dealer: Dealer) -> str:
        paths, spares = _wear_out(dealer, k, L, copies)
        for i in range(L - 1):
            ends = _append(
                dealer, f"pendants at worn edge {i + 1} of P", (p[2 * i : 2 * i + 2] for p in paths)
            )
            _append(dealer, "append to them, for a blocked string", ends)
        if chains:
            groups = [spares[i * (L + 1) : (i + 1) * (L + 1)] for i in range(chains)]
            links = _arrivals((a[1], b[0]) for group in groups for a, b in pairwise(group))
            dealer.stage(f"join the spare edges into chains of L+1 = {L + 1}", links)
            _append(
                dealer,
                "append to the chains, which are too long for L-Greedy",
                ([g[0][0], g[-1][1]] for g in groups),
            )
        return OVER

    ratio = Fraction(*chain_counts(k, L, copies, chains))
    events = copies * (6 * L + 2 * k - 11) + chains * (L + 2)
    return _against_l_greedy(request, ratio, events, play)
