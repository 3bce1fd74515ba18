"""The search for the worst game of one algorithm."""
