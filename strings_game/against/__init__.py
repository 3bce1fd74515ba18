"""The search for a bad game against one algorithm, whose choices are known.

Such an algorithm must augment every short unblocked string and leaves all others alone, so no cap applies
and the best game is a matter of dynamic programming. Floats only steer: the result is a game to be played.
"""
