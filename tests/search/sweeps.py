"""A plain search over every rule of every string: the second route to the search's ratios."""

from itertools import combinations


def partitions(items):
    """All ways to put some of the items into groups."""
    if not items:
        yield []
        return
    yield from partitions(items[1:])
    for size in range(len(items)):
        for others in combinations(items[1:], size):
            for rest in partitions([item for item in items[1:] if item not in others]):
                yield [(items[0], *others), *rest]


def beaten_by_plain_sweeps(k, most, runs, delta):
    """Whether some finite game gives the string 0 a positive surplus, from every rule of every string."""

    def made(string, group):
        types = [t for p in group for t in (string[p - 1] + 1 if p - 2 in group else 0, string[p] + 1)] + [0]
        return min(tuple(types), tuple(types[::-1]))

    def fits(group):
        return len(group) <= most and sum(p - 2 not in group for p in group) <= runs

    p, q = delta.numerator, delta.denominator
    strings, rules, table = [(0,)], {}, {}
    for string in strings:
        m = len(string) // 2
        if string in table:
            continue
        table[string] = q - p * m if max(string) >= k else -p * (m + 1)
        if max(string) < k:
            rules[string] = {
                (tuple(made(string, group) for group in groups), m + 1 - sum(map(len, groups)))
                for groups in partitions(list(range(0, len(string), 2)))
                if all(map(fits, groups))
            }
            strings += {result for results, _ in rules[string] for result in results} - table.keys()
    before = None
    while table != before and table[(0,)] <= 0:
        before = dict(table)
        for string, choices in reversed(rules.items()):
            best = max(sum(map(table.get, results)) - p * retired for results, retired in choices)
            table[string] = min(best, q - p * (len(string) // 2))
    return table[(0,)] > 0
