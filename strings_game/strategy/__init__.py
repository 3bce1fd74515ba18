"""Strategies as data: the file format, and playing a file. docs/strategies.md describes the format."""

from strings_game.strategy.loader import builtin_strategies, load_rules, load_strategy, parse_strategy
from strings_game.strategy.model import Strategy
from strings_game.strategy.rulebook import rule_table
from strings_game.strategy.strategy_plan import StrategyPlan

__all__ = [
    "Strategy",
    "StrategyPlan",
    "builtin_strategies",
    "load_rules",
    "load_strategy",
    "parse_strategy",
    "rule_table",
]
