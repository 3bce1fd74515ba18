"""From an arena's games to its rows: the worst game for each k, model, measure and algorithm."""

import csv
import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from adversary.algorithms import parse_builtin
from adversary.arenas.bouts import Bout, Failure, Outcome
from adversary.engine.events import Ratio
from adversary.games.result import GameResult
from adversary.values import jsonable
from proofs.bounds import Bound, halving_bound, lower_bound, upper_bound
from strings_game.models import LIMITED, MODELS
from strings_game.records import record_ratio


class Row(NamedTuple):
    """`bout` is the worst game, or the one that failed. `excess` is a game above the proved upper bound."""

    bout: Bout
    outcome: GameResult | Failure
    measure: str
    lower: Bound
    upper: Bound | None
    excess: tuple[Bout, GameResult] | None = None

    def json(self) -> dict[str, Any]:
        result = self.outcome if isinstance(self.outcome, GameResult) else None
        return {
            "k": self.bout.k,
            "model": self.bout.model,
            "measure": self.measure,
            "algorithm": self.bout.algorithm,
            "ratio": result and jsonable(forced(self.bout, result)),
            "construction": self.bout.construction,
            "copies": self.bout.copies,
            "events": result and result.events,
            "flips": result and result.flips,
            "lower_bound": str(self.lower),
            "upper_bound": self.upper and str(self.upper),
            "above_upper_bound": self.excess is not None,
            "command": self.bout.command,
            "error": self.outcome.message if isinstance(self.outcome, Failure) else None,
        }


def forced(bout: Bout, result: GameResult) -> Ratio:
    """The strict ratio counts every event. The asymptotic one must not count the small graphs on the way."""
    return result.worst_ratio if bout.copies == 1 else result.ratio


def standings(bouts: Sequence[Bout], outcomes: Mapping[Bout, Outcome]) -> list[Row]:
    groups = defaultdict(list)
    for bout in bouts:
        groups[bout.k, bout.model, bout.algorithm].append((bout, outcomes[bout]))
    rows = []
    for (k, model, algorithm), games in groups.items():
        lower, upper = _lower(k, model), _upper(algorithm, k, model)
        failures = [(bout, outcome) for bout, outcome in games if isinstance(outcome, Failure)]
        for measure in "strict", "asymptotic":
            played = [
                (bout, outcome)
                for bout, outcome in games
                if isinstance(outcome, GameResult) and (bout.copies == 1) == (measure == "strict")
            ]
            excess = next((game for game in played if upper and upper < game[1].worst_ratio), None)
            worst = failures[0] if failures else max(played, key=lambda game: forced(*game))
            rows.append(Row(worst[0], worst[1], measure, lower, upper, excess))
    order = list(dict.fromkeys(bout.algorithm for bout in bouts))
    return sorted(
        rows,
        key=lambda row: (
            row.bout.k,
            MODELS.index(row.bout.model),
            row.measure != "strict",
            order.index(row.bout.algorithm),
        ),
    )


def _lower(k: int, model: str) -> Bound:
    record = record_ratio(k)
    ours = [Bound(record, "record") if record else None, halving_bound(k)] if model == LIMITED else []
    return max([lower_bound(k, model), *filter(None, ours)])


def _upper(algorithm: str, k: int, model: str) -> Bound | None:
    builtin = parse_builtin(algorithm)
    parameters: dict[str, Any] = builtin[1] if builtin else {}
    return upper_bound(builtin[0], k, model, **parameters) if builtin else None


def to_csv(rows: Sequence[Row]) -> str:
    """The rows, and each ratio as a decimal too, since a spreadsheet takes 10/7 for a date."""
    records = [
        row.json()
        | {
            "decimal": None
            if isinstance(row.outcome, Failure)
            else f"{float(forced(row.bout, row.outcome)):.6f}"
        }
        for row in rows
    ]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(records[0])
    writer.writerows([_cell(value) for value in record.values()] for record in records)
    return text.getvalue()


def _cell(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a user's text as a formula."""
    return (
        f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value
    )
