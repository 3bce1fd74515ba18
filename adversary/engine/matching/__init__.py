"""A maximum matching of a general graph, kept exact while edges arrive and depart."""

from adversary.engine.matching.maximum import MaximumMatching

__all__ = ["MaximumMatching"]
