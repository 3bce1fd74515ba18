"""From an arena's games to its rows: the worst game for each k, model, measure and algorithm."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from adversary.algorithms import parse_builtin
from adversary.arenas.bouts import Bout, Failure, Outcome, play_bout
from adversary.engine.events import Ratio
from adversary.games.result import GameResult
from adversary.values import jsonable
from proofs import overview
from proofs.bounds import Bound, lower_bound, upper_bound
from strings_game.models import ARRIVAL, FULL, MODELS

MEASURES = ("strict", "asymptotic")

Played = tuple[Bout, GameResult]


@dataclass(frozen=True, kw_only=True)
class Row:
    """An algorithm's worst game, or the one in which it failed: then `error` is set and `ratio` is None."""

    k: int
    model: str
    measure: str
    algorithm: str
    ratio: Ratio | None
    construction: str
    copies: int
    events: int | None
    flips: int | None
    lower_bound: Bound
    upper_bound: Bound | None
    above_upper_bound: bool
    command: str | None = None
    error: str | None
    within_epsilon: bool  # below the lower bound, but only since a game that tends to it had to end

    bout: Bout = field(repr=False, compare=False)
    failure: Failure | None = field(repr=False, compare=False)
    excess: Played | None = field(repr=False, compare=False)  # a game above the upper bound

    def play(self) -> GameResult:
        """Plays the game again in this process, for its graph, steps and figures."""
        return play_bout(self.bout)

    def json(self) -> dict[str, Any]:
        shown = {name: getattr(self, name) for name, each in self.__dataclass_fields__.items() if each.repr}
        return {
            name: str(value) if isinstance(value, Bound) else jsonable(value) for name, value in shown.items()
        }


def forced(bout: Bout, result: GameResult) -> Ratio:
    """The strict ratio counts every event. The asymptotic one must not count the small graphs on the way."""
    return result.worst_ratio if bout.measure == "strict" else result.ratio


def standings(bouts: Sequence[Bout], outcomes: Mapping[Bout, Outcome], names: Sequence[str]) -> list[Row]:
    """The rows, with the algorithms in the order of `names`."""
    groups = defaultdict(list)
    for bout in bouts:
        groups[bout.group].append(bout)
    rows = [_row(group, outcomes, measure) for group in groups.values() for measure in MEASURES]
    return sorted(
        rows,
        key=lambda row: (
            row.k,
            MODELS.index(row.model),
            MEASURES.index(row.measure),
            names.index(row.algorithm),
        ),
    )


def _row(group: Sequence[Bout], outcomes: Mapping[Bout, Outcome], measure: str) -> Row:
    k, model, algorithm = group[0].group
    lower, upper = _lower(k, model), _upper(group[0])
    played: list[Played] = []
    failures: list[tuple[Bout, Failure]] = []
    for bout in group:
        outcome = outcomes[bout]
        if isinstance(outcome, Failure):
            failures.append((bout, outcome))
        elif outcome is not None and bout.measure == measure:
            played.append((bout, outcome))
    excess = next((game for game in played if upper and upper < game[1].worst_ratio), None)
    result, failure, value, within_epsilon = None, None, None, False
    if failures:
        bout, failure = failures[0]
    else:
        # The attacks' games come last, so a tie goes to a construction, which says more.
        bout, result = max(played, key=lambda game: forced(*game))
        value = forced(bout, result)
        within_epsilon = lower > value and any(_tends_to(lower, game) for _, game in played)
    return Row(
        k=k,
        model=model,
        measure=measure,
        algorithm=algorithm,
        ratio=value,
        construction=bout.opponent.name,
        copies=bout.all_copies,
        events=result.events if result else None,
        flips=result.flips if result else None,
        lower_bound=lower,
        upper_bound=upper,
        above_upper_bound=excess is not None,
        error=failure.message if failure else None,
        within_epsilon=within_epsilon,
        bout=bout,
        failure=failure,
        excess=excess,
    )


def _tends_to(lower: Bound, game: GameResult) -> bool:
    """Whether the game has met its target, and would come as close to the bound as a smaller epsilon asks."""
    if game.bound is None or game.target is None or game.bound_status != "proved":
        return False
    return game.ratio >= game.target and (lower == game.bound or lower.source == game.construction)


@cache
def _lower(k: int, model: str) -> Bound:
    if model == FULL:
        return lower_bound(k, model)
    return overview.row(k).best_arrival if model == ARRIVAL else overview.row(k).best_limited


def _upper(bout: Bout) -> Bound | None:
    spec = bout.entrant.packed
    builtin = parse_builtin(spec) if isinstance(spec, str) else None
    return upper_bound(builtin[0], bout.k, bout.model, **builtin[1]) if builtin else None
