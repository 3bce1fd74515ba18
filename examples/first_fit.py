"""An algorithm as a function: adversary play theorem4 -a examples/first_fit.py:first_fit"""


def first_fit(board, event):
    if event.kind == "arrive" and board.mate(event.u) is None and board.mate(event.v) is None:
        return [(event.u, event.v)]
    return None
