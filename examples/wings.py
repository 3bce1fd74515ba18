"""An adversary as a function: adversary play examples/wings.py:wings -k 4"""


def wings(game):
    """Appends an edge at both ends of a path for as long as the algorithm augments it."""
    left, right = game.new_vertex(), game.new_vertex()
    game.arrive(left, right)
    while game.alg == game.opt:
        inner = left, right
        left, right = game.new_vertex(), game.new_vertex()
        game.arrive(left, inner[0])
        game.arrive(inner[1], right)
    return "the algorithm fell behind"
