"""The best ratio that a strategy's own rules prove, whatever its phases and invariants."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from strings_game.errors import InputError
from strings_game.models import LIMITED
from strings_game.moves import MAX_PLACEMENTS, Move, positions
from strings_game.search.certify import Rule, certify
from strings_game.search.task import Found
from strings_game.strategy import Strategy
from strings_game.strategy.rulebook import Rulebook
from strings_game.strings import START, String, augment, canonical, is_blocked, spell

Groups = tuple[tuple[int, ...], ...]


def search_rules(strategy: Strategy, k: int, hurry: Callable[[], bool] = lambda: False) -> Found:
    """Any rule of any phase may answer its string at any time, and a string need have no rule."""
    book = Rulebook(strategy, k)
    heads = defaultdict(list)
    for phase in strategy.phases:
        for rule in phase.rules:
            for string, values in book.instances(rule):
                if not is_blocked(string, k):
                    heads[canonical(string)].append((rule, values))
    strings, seen = [START], {START}
    rules: dict[Rule, None] = {}
    for string in strings:
        for rule, values in heads[string]:
            move = book.move(rule, values)
            stated = _stated(move)
            if stated is None:
                raise InputError(
                    f"{strategy.source}: {rule.place}: a certificate cannot state this rule for "
                    f"{spell(move.string)}, because it cannot reorder or turn the pieces of a result"
                )
            rules[stated] = None
            fresh = [result for result in dict.fromkeys(map(canonical, move.results)) if result not in seen]
            strings += fresh
            seen.update(fresh)
    return Found(certify(k, list(rules), LIMITED, hurry), "optimal", strings=len(strings))


def _stated(move: Move) -> Rule | None:
    """The move as a certificate's rule, in which each group's positions rise. None if there is no way."""
    augmented = augment(move.string)
    # Each result can be laid in either direction. A state holds the results laid so far, with their groups.
    stack: list[tuple[Groups, tuple[String, ...]]] = [((), ())]
    seen: set[tuple[int, frozenset[int]]] = set()
    while stack and len(seen) < MAX_PLACEMENTS:
        groups, results = stack.pop()
        if len(groups) == len(move.results):
            return Rule(move.string, groups, results)
        used = frozenset(position for group in groups for position in group)
        if (len(groups), used) in seen:
            continue
        seen.add((len(groups), used))
        result = move.results[len(groups)]
        own = [p for piece in move.paths[len(groups)] for p in positions(piece) if p % 2 == 0]
        for reading in dict.fromkeys((result, result[::-1])):
            stack += [((*groups, group), (*results, reading)) for group in _groups(augmented, reading, used)]
        # The move's own places nearly always do, so they are tried first.
        for group, reading in (own, result), (own[::-1], result[::-1]):
            if group == sorted(group) and used.isdisjoint(group):
                stack.append(((*groups, tuple(group)), (*results, reading)))
    return None


def _groups(augmented: String, result: String, used: frozenset[int]) -> Iterator[tuple[int, ...]]:
    """The first few lists of rising, unused positions that spell the result."""
    stack: list[tuple[int, ...]] = [()]
    for _ in range(1000):
        if not stack:
            return
        group = stack.pop()
        if len(group) == len(result) // 2:
            yield group
            continue
        link, wanted = result[2 * len(group) : 2 * len(group) + 2]
        after = group[-1] + 2 if group else 0
        for position in range(after, min(after + 1, len(augmented)) if link else len(augmented), 2):
            if (
                augmented[position] == wanted
                and position not in used
                and link in (0, augmented[position - 1])
            ):
                stack.append((*group, position))
