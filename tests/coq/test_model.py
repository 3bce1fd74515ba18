"""The Coq model and the referee judge games alike. A game is (k, model, [(event, flips), ...])."""

import json
import random
from collections import Counter

import networkx as nx

from adversary.engine.events import Event
from adversary.engine.referee import Referee
from adversary.errors import AlgorithmError, InputError
from proofs.coq.translate import MODELS
from strings_game.models import ARRIVAL, LIMITED

PREAMBLE = "From Recourse Require Import Model Referee."


def arrive(u, v, *flips):
    return Event("arrive", u, v), list(flips)


def depart(u, v, *flips):
    return Event("depart", u, v), list(flips)


def refereed(k, model, moves):
    """The referee after the game, and its verdicts in Coq's words."""
    replies = iter(flips for _, flips in moves)
    referee = Referee(k, model, lambda board, event: next(replies))
    verdicts = []
    for event, _ in moves:
        try:
            verdicts += ["Legal", str(referee.play(event).alg)]
        except InputError:
            return referee, [*verdicts, "IllegalEvent"]
        except AlgorithmError:
            return referee, [*verdicts, "IllegalReply"]
    return referee, verdicts


def listed(items):
    return "[" + "; ".join(map(str, items)) + "]"


def in_coq(moves):
    """The events, the algorithm, and each edge's name: the way round in which it last arrived."""
    names, events, replies = {}, [], []
    for (kind, u, v), flips in moves:
        if kind == "arrive":
            names[u, v] = names[v, u] = u, v
        events.append(f"{kind.title()} {names.get((u, v), (u, v))}")
        replies.append(listed(names.get(edge, edge) for edge in flips))
    return listed(events), f"(scripted {listed(replies)})", names


def judged(k, model, moves):
    events, algorithm, _ = in_coq(moves)
    return f"judge {MODELS[model]} {k} {algorithm} [] {events}"


MATCHED = arrive(1, 2, (1, 2))
UNMATCHED_AGAIN = [MATCHED, arrive(2, 3, (2, 1))]
RULES = {
    "a loop": ("IllegalEvent", 2, LIMITED, [arrive(1, 1)]),
    "an edge twice": ("IllegalEvent", 2, LIMITED, [arrive(1, 2), arrive(1, 2)]),
    "an edge twice, turned round": ("IllegalEvent", 2, ARRIVAL, [arrive(1, 2), arrive(2, 1)]),
    "a departure with arrivals alone": ("IllegalEvent", 2, ARRIVAL, [arrive(1, 2), depart(1, 2)]),
    "an absent edge departs": ("IllegalEvent", 2, LIMITED, [arrive(1, 2), depart(1, 3)]),
    "a matched edge departs": ("IllegalEvent", 2, LIMITED, [MATCHED, depart(2, 1)]),
    "an absent edge flips": ("IllegalReply", 2, LIMITED, [arrive(1, 2, (1, 3))]),
    "a departed edge flips": ("IllegalReply", 2, LIMITED, [arrive(1, 2), depart(1, 2, (1, 2))]),
    "two flips of one edge": ("IllegalReply", 4, LIMITED, [arrive(1, 2, (1, 2), (2, 1))]),
    "a blocked matched edge flips": ("IllegalReply", 1, LIMITED, UNMATCHED_AGAIN),
    "a blocked unmatched edge flips": ("IllegalReply", 2, LIMITED, [*UNMATCHED_AGAIN, arrive(3, 4, (1, 2))]),
    "no matching": ("IllegalReply", 2, LIMITED, [MATCHED, arrive(3, 2, (2, 3))]),
    "the last flip of the budget": ("1", 3, ARRIVAL, [*UNMATCHED_AGAIN, arrive(3, 4, (1, 2))]),
    "a reply to a departure": ("1", 1, LIMITED, [arrive(1, 2), arrive(2, 3), depart(3, 2, (1, 2))]),
    "a new budget on return": ("1", 2, LIMITED, [*UNMATCHED_AGAIN, depart(1, 2), MATCHED]),
}


def test_each_rule_is_the_referees(compute):
    found = compute(PREAMBLE, [judged(*game) for _, *game in RULES.values()])
    for (name, (ending, *game)), verdicts in zip(RULES.items(), found, strict=True):
        assert verdicts == refereed(*game)[1], name
        assert verdicts[-1] == ending and verdicts.count("Legal") >= len(game[2]) - 1, name


def random_game(rng):
    """Legal moves on five vertices, until one is left to chance."""
    k, model, moves = rng.randint(1, 3), rng.choice([ARRIVAL, LIMITED, LIMITED]), []
    while len(moves) < 12:
        pairs = [(rng.randrange(5), rng.randrange(5)) for _ in range(rng.randint(1, 3))]
        known = [(event.v, event.u) for event, _ in moves] + pairs
        move = rng.choice([arrive, depart])(*pairs[0], *(rng.choice(known) for _ in pairs[1:]))
        if refereed(k, model, [*moves, move])[1][-1].isdecimal():
            moves.append(move)
        elif rng.random() < 0.02:
            return k, model, [*moves, move]
    return k, model, moves


def test_random_games_get_the_referees_verdicts(compute):
    games = [random_game(random.Random(seed)) for seed in range(150)]
    found = compute(PREAMBLE, [judged(*game) for game in games])
    assert found == [refereed(*game)[1] for game in games]
    endings = Counter("Legal" if verdicts[-1].isdecimal() else verdicts[-1] for verdicts in found)
    assert len(endings) == 3 and min(endings.values()) >= 10


def test_played_traces_are_legal_and_end_in_the_referees_graph(cli, compute, tmp_path):
    terms, expected = [], []
    for command in "theorem4 -a greedy", "theorem4 -a spiteful", "theorem3 -k 5 -a random", "record -k 6":
        trace = tmp_path / "trace.jsonl"
        assert cli("play", *command.split(), "--epsilon", "1/10", "--trace", trace).status == 0
        header, *lines = map(json.loads, trace.read_text().splitlines())
        lines = [line for line in lines if "event" in line][:80]
        moves = [
            (Event(line["event"], line["u"], line["v"]), list(map(tuple, line["flip"]))) for line in lines
        ]
        referee, _ = refereed(header["k"], header["model"], moves)
        events, algorithm, names = in_coq(moves)
        graph = f"(play {algorithm} (rev {events}))"
        edges = [names[u, v] for u, v, _ in referee.edges()]
        optimum = [names[edge] for edge in nx.max_weight_matching(nx.Graph(edges))]
        assert len(optimum) == lines[-1]["opt"]
        others = [[*optimum, edge] for edge in [*edges, (1000, 1001)]]
        terms += [
            judged(header["k"], header["model"], moves),
            f"let g := {graph} in map (fun e => (e, type g e)) (rev (edges g))",
            f"map (is_matching_in {graph}) {listed(map(listed, [optimum, *others[-4:]]))}",
        ]
        expected += [
            [word for line in lines for word in ("Legal", str(line["alg"]))],
            [str(number) for edge in edges for number in (*edge, referee.type(*edge))],
            ["true"] + ["false"] * len(others[-4:]),
        ]
    assert compute(PREAMBLE, terms) == expected
