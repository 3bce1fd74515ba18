"""The best ratio that a strategy's own rules prove, whatever its phases and invariants."""

from collections import defaultdict
from collections.abc import Callable

from strings_game.models import ARRIVAL
from strings_game.moves import Move
from strings_game.placement import find_move
from strings_game.search.certify import Rule, certify
from strings_game.search.task import Found
from strings_game.strategy import Strategy
from strings_game.strategy.error_context import at
from strings_game.strategy.rulebook import Rulebook
from strings_game.strings import START, canonical, is_blocked, spell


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
            place = f"{strategy.source}: {rule.place}"
            with at(f"{place}: a certificate cannot state this rule for {spell(move.string)}"):
                rules[_stated(move, k, strategy.model)] = None
            fresh = [result for result in dict.fromkeys(map(canonical, move.results)) if result not in seen]
            strings += fresh
            seen.update(fresh)
    return Found(certify(k, list(rules), strategy.model, hurry), "optimal", strings=len(strings))


def _stated(move: Move, k: int, model: str) -> Rule:
    """The move as a certificate's rule, in which each group's positions rise."""
    move = find_move(
        move.string, move.results, retire=True, arrival_k=k if model == ARRIVAL else None, in_order=True
    )
    groups = (tuple(p for first, last in path for p in range(first, last + 1, 2)) for path in move.paths)
    return Rule(move.string, tuple(groups), move.results)
