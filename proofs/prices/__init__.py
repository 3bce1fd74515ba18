"""The upper bounds of the algorithm `priced`: see docs/prices.md."""
