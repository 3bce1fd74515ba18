"""A short attack on each entrant in each model. What it finds is then played like any other game."""

import re
import shlex
import tempfile
from collections.abc import Callable, Container, Sequence
from concurrent.futures import as_completed
from itertools import product
from pathlib import Path

from adversary.arenas.bouts import Bout, Entrant, Failure, Opponent, Outcome
from adversary.arenas.pairings import Pairings
from adversary.attacks.bench import Subject
from adversary.attacks.campaign import Campaign
from adversary.attacks.campaign import Outcome as Findings
from adversary.attacks.crew import Crew
from adversary.attacks.findings import Found
from adversary.attacks.processes import Pool, WorkerLost
from adversary.attacks.recording import refereed
from adversary.constructions.recorded import Recorded
from adversary.errors import AlgorithmError, InputError
from adversary.files import FileName
from adversary.stopping import Stop

NAME = "attack"
DEFAULT_SECONDS = 3.0
EVENTS_A_SECOND = 20_000  # an attack on a fast algorithm ends after so many events for each of its seconds


def _attack(subject: Subject, seconds: float) -> Findings:
    crew = Crew(None, Stop(None), seconds, seconds * EVENTS_A_SECOND)
    return Campaign(crew, subject, constructions=False).run()


class ShortAttacks:
    """`bouts` replay the games found. `lost` has a stand-in for each attack that itself failed."""

    def __init__(self, pairings: Pairings, folder: FileName | None) -> None:
        self.bouts: list[Bout] = []
        self.lost: dict[Bout, Outcome] = {}
        self._pairings, self._folder = pairings, folder
        self._found: dict[Opponent, tuple[Found, Subject]] = {}
        self._saved: dict[Opponent, str] = {}

    def run(
        self,
        field: Sequence[Entrant],
        failed: Container[tuple[int, str, str]],
        seconds: float,
        pool: Pool,
        report: Callable[[int, int], None],
    ) -> None:
        """Spares each k, model and name that has `failed` already."""
        ks, models, settings = self._pairings.ks, self._pairings.models, self._pairings.settings
        attacks = {}
        for k, model, entrant in product(ks, models, field):
            subject = Subject(entrant.packed, k, model, settings.seed, settings.timeout)
            if (k, model, entrant.name) not in failed:
                attacks[pool.submit(_attack, subject, seconds)] = entrant, subject
        for done, _ in enumerate(as_completed(attacks), start=1):
            report(done, len(attacks))
        for future, (entrant, subject) in attacks.items():
            try:
                outcome = future.result()
            except InputError:
                # No reply came in time, or the algorithm cannot be opened, which its other games will tell.
                continue
            except (WorkerLost, AlgorithmError) as error:
                nothing = Opponent(NAME, Recorded(NAME, subject.k, subject.model, []), "attack")
                stand_in = Bout(entrant, nothing, subject.k, subject.model, 1, settings)
                self.lost[stand_in] = Failure(3, str(error))
                continue
            for found in filter(None, (outcome.strict, outcome.asymptotic)):
                self._add(entrant, subject._replace(seed=outcome.seed), found)

    def _add(self, entrant: Entrant, subject: Subject, found: Found) -> None:
        events = found.events if found.fault else [step.event for step in found.steps]
        opponent = Opponent(NAME, Recorded(NAME, subject.k, subject.model, events), "attack", found.copies)
        self._found[opponent] = found, subject
        settings = self._pairings.settings._replace(seed=subject.seed, epsilon=None)
        if len(events) <= settings.max_events:
            for model in self._pairings.models_from(subject.model):
                self.bouts.append(Bout(entrant, opponent, subject.k, model, 1, settings, subject.model))

    def command(self, bout: Bout) -> str | None:
        """Saves the bout's game if a command can replay it, by default in a new temporary folder."""
        algorithm = bout.entrant.packed
        if bout in self.lost:
            options = ["-k", str(bout.k), "--model", bout.model]
            return (
                shlex.join(["adversary", "attack", "-a", algorithm, *options])
                if isinstance(algorithm, str)
                else None
            )
        if not isinstance(algorithm, str) and self._folder is None:
            return None
        if bout.opponent not in self._saved:
            found, subject = self._found[bout.opponent]
            self._folder = self._folder or tempfile.mkdtemp(prefix="adversary-arena-")
            name = re.sub(r"\W+", "-", bout.entrant.name, flags=re.ASCII).strip("-")[-30:]
            path = Path(self._folder, f"attack{len(self._saved) + 1}-{name}-k{bout.k}.jsonl")
            refereed(found, subject, bout.entrant.name, path)
            self._saved[bout.opponent] = str(path)
        return bout.command(self._saved[bout.opponent])
