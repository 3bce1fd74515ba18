"""Who plays whom: each entrant meets each opponent that fits, in its own model and in the stronger ones."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, product
from typing import Any

from adversary.algorithms import AlgorithmSpec, label, open_algorithm, parse_builtin
from adversary.arenas.bouts import Bout, Entrant, Opponent, Settings, graph_events
from adversary.attacks.packing import pack
from adversary.constructions import CONSTRUCTIONS, ConstructionSpec, WrongBudget, is_function, prepare
from adversary.constructions.recorded import Recorded
from adversary.errors import InputError, WrongModel
from adversary.files import opening
from strings_game.models import ARRIVAL, MODELS

# Unless told otherwise, an asymptotic game has COPIES copies, or fewer if those could pass EVENTS events.
COPIES, EVENTS = 20, 50_000


def entrants(
    algorithms: Iterable[AlgorithmSpec] | Mapping[str, AlgorithmSpec], timeout: float
) -> list[Entrant]:
    """Refuses all that can be refused without running a user's code."""
    if isinstance(algorithms, Mapping):
        named = {str(name): spec for name, spec in algorithms.items()}
    else:
        named = {}
        for spec in algorithms:
            if spec not in named.values():
                named[_unused(label(spec), named)] = spec
    if not named:
        raise InputError("the arena needs at least one algorithm")
    for spec in named.values():
        if spec == "human":
            raise InputError("the arena has no prompt: play `human` with `adversary play`")
        if not callable(spec) and (not isinstance(spec, str) or ":" not in spec or parse_builtin(spec)):
            with open_algorithm(spec, timeout=timeout):
                pass
    return [Entrant(name, pack(spec)) for name, spec in named.items()]


def _unused(name: str, taken: Mapping[str, object]) -> str:
    numbered = (f"{name} #{number}" for number in count(2))
    return next(each for each in numbered if each not in taken) if name in taken else name


def opponent_for(spec: ConstructionSpec) -> Opponent:
    if isinstance(spec, Recorded):
        return Opponent(spec.name, spec)
    if callable(spec):
        return Opponent(label(spec), pack(spec))  # type: ignore[arg-type]
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"a further opponent is a path, a function or a result, not {spec!r:.60}")
    path = os.fspath(spec)
    start = opening(path)
    is_ours = (
        "recourse-" in start or start.lstrip().startswith("{") or path.endswith((".toml", ".json", ".py"))
    )
    is_graph = os.path.isfile(path) and not is_ours and not is_function(path)
    return Opponent(path, path, "graph" if is_graph else "construction")


@dataclass(frozen=True)
class Pairings:
    ks: Sequence[int]
    models: Sequence[str]
    copies: int | None
    settings: Settings

    def of_constructions(self, field: Sequence[Entrant]) -> list[Bout]:
        bouts: list[Bout] = []
        for k, (name, entry) in product(self.ks, CONSTRUCTIONS.items()):
            opponent, models = Opponent(name, name), self.models_from(entry.model)
            # Only a trap depends on the algorithm, and the others can take a while to prepare.
            for alike in [[each] for each in field] if entry.place.startswith("traps.") else [field]:
                bouts += self.bouts(opponent, alike, k, models)
        return bouts

    def of_further(self, opponent: Opponent, field: Sequence[Entrant]) -> list[Bout]:
        """A graph file is played once, as by `adversary run`, so it counts only for the strict ratio."""
        if opponent.kind == "graph":
            departs = any(event.kind == "depart" for event in graph_events(opponent.name).events)
            models = [model for model in self.models if model != ARRIVAL or not departs]
            bouts = [
                Bout(entrant, opponent, k, model, 1, self.settings)
                for k, model, entrant in product(self.ks, models, field)
            ]
        else:
            bouts = [bout for k in self.ks for bout in self.bouts(opponent, field, k, self.models)]
        if not bouts:
            asked = f"k = {', '.join(map(str, self.ks))}"
            asked += f" in the models {', '.join(self.models)}" if len(self.models) < len(MODELS) else ""
            raise InputError(f"{opponent.name} fits none of the budgets {asked}")
        return bouts

    def models_from(self, weakest: str) -> list[str]:
        return [model for model in self.models if MODELS.index(model) >= MODELS.index(weakest)]

    def bouts(
        self, opponent: Opponent, alike: Sequence[Entrant], k: int, models: Sequence[str]
    ) -> Iterator[Bout]:
        """One copy and many, in those of the models that fit. A game past the event limit is refused."""
        source, algorithm = _as_spec(opponent.source), _as_spec(alike[0].packed)
        epsilon, _, _, max_events = self.settings
        for weakest in models:
            try:
                game = prepare(
                    source,
                    algorithm,
                    k=k,
                    model=weakest,
                    epsilon=epsilon,
                    copies=self.copies or 2,
                    max_events=max_events,
                )
            except WrongModel:
                continue
            except WrongBudget:
                return
            except InputError as error:
                raise InputError(f"{opponent.name} at k = {k}: {error}") from None
            fitting = 2 * min(EVENTS, max_events) // max(1, game.max_events)
            many = self.copies or max(2, min(COPIES, fitting))
            own = (game.built_for or game.model) if game.promised or game.tuned_to else None
            for model, entrant, copies in product(self.models_from(weakest), alike, (1, many)):
                yield Bout(entrant, opponent, k, model, copies, self.settings, own)
            return


def _as_spec(source: object) -> Any:
    """Before a game is played all functions are alike, so a packed one need not be unpacked."""
    return (lambda *arguments: None) if isinstance(source, bytes) else source
