"""An algorithm as a program: adversary play theorem4 -a "exec:python3 examples/program.py"

Any language will do. This one keeps its own graph and applies augmenting paths of one or three edges.
"""

import json
import sys
from collections import defaultdict

k = json.loads(sys.stdin.readline())["k"]
types = defaultdict(dict)


def mate(v):
    return next((w for w, t in types[v].items() if t % 2), None)


def short_path(start, v):
    if mate(start) is not None or types[start][v] == k:
        return []
    w = mate(v)
    if w is None:
        return [(start, v)]
    ends = [x for x, t in types[w].items() if t < k and x != start and mate(x) is None]
    return [(start, v), (v, w), (w, ends[0])] if ends and types[v][w] < k else []


for line in sys.stdin:
    event = json.loads(line)
    u, v, flips = event["u"], event["v"], []
    if event["event"] == "depart":
        del types[u][v], types[v][u]
    else:
        types[u][v] = types[v][u] = 0
        flips = short_path(u, v) or short_path(v, u)
    for a, b in flips:
        types[a][b] = types[b][a] = types[a][b] + 1
    print(json.dumps({"flip": flips}), flush=True)
