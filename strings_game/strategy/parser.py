"""The parser for the lines of a strategy file that hold patterns: classes and rules."""

import re

from strings_game.errors import InputError
from strings_game.strategy.expression_parser import ExpressionParser
from strings_game.strategy.expressions import (
    Expr,
    node,
    number,
)
from strings_game.strategy.magnitude import Size, check_formula, index_size
from strings_game.strategy.patterns import Member, Pattern, Repeat, Rule, Run, Scope

MAX_RESULTS = 64
MAX_INDICES = 4


class Parser(ExpressionParser):
    def scope(self, patterns: tuple[Pattern, ...]) -> Scope:
        """The end of a line. It must give a value to each name in the line's `patterns`."""
        ranges = self.several(self.range) if self.accept("for") else ()
        conditions = self.several(self.comparison, "and") if self.accept("if") else ()
        scope = self.finish(Scope(ranges, conditions))
        if len(ranges) > MAX_INDICES:
            raise InputError(f"a line may have {MAX_INDICES} indices at most")
        known, sizes = {"k"}, dict[str, Size]()
        for each in ranges:
            check_formula(node("-", each.low, each.high), known)
            if each.name in known:
                raise InputError(f"the index {each.name} has two ranges")
            known.add(each.name)
            sizes[each.name] = index_size(each.low, each.high, sizes)
        for left, _, right in conditions:
            check_formula(node("-", left, right), known)
        for pattern in dict.fromkeys(patterns):
            for expr in pattern.expressions():
                check_formula(expr, known)
        return scope

    def pattern(self) -> Pattern:
        first = self.at
        left_wall = self.accept("|")
        if not self.next:
            self.fail("a string")
        after = self.tokens[self.at + 1]
        bracket = after.text == "(" and after.start == self.tokens[self.at].end
        compact = re.fullmatch("0[0-9]+", self.next) or (self.next == "0" and bracket)
        parts = self.compact() if compact else [self.part()]
        while self.next not in ("", ",", "->", "for", "if", "|"):
            if compact or self.touching():
                self.fail("a pattern with spaces between all its types (0 1..k 0) or between none (01(k)10)")
            parts.append(self.part())
        walls = (left_wall, self.accept("|"))
        return Pattern(
            self.text[self.tokens[first].start : self.tokens[self.at - 1].end], tuple(parts), walls
        )

    def compact(self) -> list[Run | Repeat]:
        types: list[Expr] = []
        while not types or (self.touching() and (self.next.isdigit() or self.next == "(")):
            types += [self.atom()] if self.next == "(" else [number(int(digit)) for digit in self.take()]
        return [Run((each,)) for each in types]

    def part(self) -> Run | Repeat:
        if not self.accept("["):
            return Run(self.several(self.expression, ".."))
        block = [self.expression()]
        while not self.accept("]"):
            if self.touching():
                self.fail("a space or ']'")
            block.append(self.expression())
        self.expect("*")
        return Repeat(tuple(block), self.atom())

    def member(self, place: str, counter: str, index: tuple[str, ...]) -> Member:
        pattern = self.pattern()
        scope = self.scope((pattern,))
        for each in index:
            if all(each != limits.name for limits in scope.ranges):
                raise InputError(f"the class's index needs a range, such as 'for {each} = 1..k'")
        return Member(place, counter, index, pattern, scope)

    def rule(self, place: str) -> Rule:
        head = self.pattern()
        self.expect("->")
        if self.accept("extend"):
            return Rule(place, self.text, head, None, any(head.walls), self.scope((head,)))
        results: list[Pattern] = []
        while not (retire := self.accept("retire")):
            copies = 1
            if self.next.isdigit() and self.tokens[self.at + 1].text == "*":
                copies = self.integer("a number of copies", 1, MAX_RESULTS)
                self.take()
            results += [self.pattern()] * copies
            if not self.accept(","):
                break
        if len(results) > MAX_RESULTS:
            raise InputError(f"a rule may have {MAX_RESULTS} results at most")
        return Rule(place, self.text, head, tuple(results), retire, self.scope((head, *results)))
