"""Strategies as data: the file format, and playing a file. docs/strategies.md describes the format."""

from strings_game.strategy.loader import builtin_strategies, load_rules, load_strategy, parse_strategy
from strings_game.strategy.model import Strategy

__all__ = ["Strategy", "builtin_strategies", "load_rules", "load_strategy", "parse_strategy"]
