"""Figures of games, rules and bounds, in the format that the file's extension names."""

from adversary.figures.game import GameFigures, add_figure_options, requested_figures
from adversary.figures.output import save_bounds_figure

__all__ = [
    "GameFigures",
    "add_figure_options",
    "requested_figures",
    "save_bounds_figure",
]
