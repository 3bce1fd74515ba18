"""Raises the worth of the string 0 to 0, by better answers for the lemmas and by new lemmas in turn."""

import json
import random
from collections import deque
from fractions import Fraction
from itertools import count
from typing import Any

from strings_game.errors import InputError
from strings_game.pool_search.exact import MARGIN, certificate
from strings_game.pool_search.lemmas import Amounts, Lemma, Rule
from strings_game.pool_search.prices import Prices
from strings_game.pool_search.program import LEAST_GAIN, Answer, Program, rises
from strings_game.records import record_path
from strings_game.strings import START, String, augment, canonical, is_blocked

MAX_MATCHED = 4  # in a string that the search adds
PATIENCE = 15  # rounds for which an unused lemma is kept
STEPS = 4  # from the record's ratio to the one asked for

Bundle = tuple[String, Amounts]  # a string and its idle pieces


def search_pool(k: int, ratio: Fraction | str, rounds: int = 60, seed: int = 0) -> dict[str, Any] | None:
    """An unchecked pool certificate for the ratio, or None if a step on the way takes more rounds."""
    if (path := record_path(k)) is None:
        raise InputError(f"the search starts from a record, and there is none for k = {k}")
    ratio, record = Fraction(ratio), json.loads(path.read_bytes())
    rules = [rule for step in record["steps"] for rule in step.get("cycle") or [step["play"]]]
    bundles: list[Bundle] = [(canonical(tuple(rule["string"])), {}) for rule in rules]
    lead, chance = max(0.0, float(ratio - Fraction(record["ratio"]))), random.Random(seed)
    for step in reversed(range(STEPS)):
        delta = float(ratio) - 1 + MARGIN - lead * (step / STEPS) ** 2
        if (start := Search(k, delta, bundles, chance).run(rounds)) is None:
            return None
        bundles = _bundles(start)
    return certificate(_thinned(k, delta, start), k, ratio) if start else None


def _bundles(start: Rule) -> list[Bundle]:
    return [(rule.string, rule.idle) for rule in start.reached()]


def _distinct(bundles: list[Bundle]) -> list[Bundle]:
    return list({(string, frozenset(idle.items())): (string, idle) for string, idle in bundles}.values())


def _thinned(k: int, delta: float, start: Rule) -> Rule:
    """Proves it again from the lemmas that it uses, for as long as that makes the proof shorter."""
    while True:
        again = Search(k, delta, _bundles(start), random.Random(0)).settle(60)
        if again.worth < 0 or len(again.reached()) >= len(start.reached()):
            return start
        start = again


class Search:
    def __init__(self, k: int, delta: float, bundles: list[Bundle], chance: random.Random) -> None:
        self.k, self.delta, self.chance = k, delta, chance
        self.round = 0
        self.stage = count(1).__next__
        self.lemmas = [Lemma(Rule((0, k, 0) if k % 2 else (0, 1, k, 1, 0), {}, worth=1))]
        for string, idle in _distinct(bundles):
            if string != START and not is_blocked(string, k):
                self.lemmas.append(Lemma(Rule(string, idle, worth=-delta)))
        self.program = Program(self.lemmas, delta)
        self.obstacles: dict[Lemma | None, list[Amounts]] = {}  # None stands for the string 0

    def run(self, rounds: int) -> Rule | None:
        """The rule for the string 0, once its worth is at least 0."""
        for self.round in range(1, rounds + 1):
            if (start := self.settle(3)).worth >= 0:
                return start
            self.lemmas += self._new_lemmas()
            self.lemmas[1:] = [each for each in self.lemmas[1:] if self._is_useful(each)]
            self.program = Program(self.lemmas, self.delta)
        return None

    def settle(self, stages: int) -> Rule:
        """The rule for the string 0 after at most so many stages, with no new lemma."""
        for _ in range(stages):
            rise = self._raise_all()
            answer = self.program.answer(START, {}, ())
            self.obstacles[None] = answer.obstacles
            self._mark(answer)
            if answer.worth(self.delta) >= 0 or rise < 1e-5:
                break
        return self._rule(START, {}, answer)

    def _is_useful(self, lemma: Lemma) -> bool:
        return lemma.used > self.round - PATIENCE or (_is_full(lemma) and not lemma.rule.idle)

    def _mark(self, answer: Answer, but: Lemma | None = None) -> None:
        for successor in answer.successors:
            if successor is not but:
                successor.used = self.round

    def _rule(self, string: String, idle: Amounts, answer: Answer) -> Rule:
        successors = {lemma.rule: amount for lemma, amount in answer.successors.items()}
        return Rule(string, idle, min(1, answer.worth(self.delta)), self.stage(), 1, answer.split, successors)

    def _raise_all(self) -> float:
        """One stage, in which each lemma takes its best answer. Returns the largest rise."""
        answers, self.obstacles = {}, {}
        for lemma in self.lemmas:
            if not _is_full(lemma):
                answer = self.program.answer(lemma.rule.string, lemma.rule.idle, lemma.rule.split)
                self.obstacles[lemma] = answer.obstacles
                if answer.worth(self.delta) >= lemma.rule.worth - 2e-6:
                    answers[lemma] = answer
                    self._mark(answer, but=lemma)
        risen, stage = rises(answers, self.delta), self.stage()
        rules = {}
        for lemma, rise in risen.items():
            old = lemma.rule
            rules[lemma] = Rule(old.string, old.idle, old.worth + rise, stage, rise, answers[lemma].split)
        # A rule's mass is its rise. The new rules get as much credit as that allows, the old ones the rest.
        for lemma, rule in rules.items():
            successors = answers[lemma].successors
            mass = sum(amount * risen.get(successor, 0) for successor, amount in successors.items())
            for successor, amount in successors.items():
                share = min(1, rule.mass / mass) if successor in rules else 0
                if share > 0:
                    rule.successors[rules[successor]] = amount * share
                if share < 1:
                    rule.successors[successor.rule] = amount * (1 - share)
        for lemma, rule in rules.items():
            lemma.rule = rule
        self.program = Program(self.lemmas, self.delta)
        return max(risen.values(), default=0)

    def _new_lemmas(self) -> list[Lemma]:
        """Lemmas that refute the obstacles, or the obstacles to refuting those."""
        recent = [each for each in self.obstacles if each and each.used >= self.round - 3]
        self.chance.shuffle(recent)
        queue = deque(prices for each in [None, *recent[:3]] for prices in self.obstacles[each])
        reserve = [prices for each in recent[3:] for prices in self.obstacles[each]]
        seen: set[frozenset[tuple[String, float]]] = set()
        found: list[Lemma] = []
        while (queue or reserve) and len(seen) < (10 if found else 120):
            listed = queue.popleft() if queue else reserve.pop()
            key = frozenset((piece, round(price, 4)) for piece, price in listed.items())
            if key not in seen:
                seen.add(key)
                queue += self._refute(Prices(listed, self.program.catalogue), found)
        return found

    def _refute(self, prices: Prices, found: list[Lemma]) -> list[Amounts]:
        """Adds up to four lemmas to `found`. Returns the obstacles that it met."""
        margins = prices.gaining(self.delta, MAX_MATCHED)
        ranks = {
            string: margin / len(string) * self.chance.uniform(0.5, 1) for string, margin in margins.items()
        }
        obstacles, wanted = [], 4
        for string in sorted(ranks, key=ranks.__getitem__, reverse=True)[:10]:
            answer = self.program.answer(string, {}, prices.dearest_split(augment(string)), prices)
            if answer.value < LEAST_GAIN:
                obstacles += answer.obstacles
                continue
            if not any(_is_like(lemma.rule, string, answer.idle) for lemma in self.lemmas + found):
                found.append(Lemma(self._rule(string, answer.idle, answer), self.round))
                if not (wanted := wanted - 1):
                    break
        return obstacles


def _is_full(lemma: Lemma) -> bool:
    return lemma.rule.worth > 1 - 1e-9


def _is_like(rule: Rule, string: String, idle: Amounts) -> bool:
    if rule.string != string:
        return False
    return all(abs(rule.idle.get(piece, 0) - idle.get(piece, 0)) < 1e-6 for piece in rule.idle | idle)
