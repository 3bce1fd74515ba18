"""The game on type strings: strings, moves, strategies and the search. No graphs, no printing."""
