"""Figures of games, rules and bounds, in the format that the file's extension names."""
