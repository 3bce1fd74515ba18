"""The string game against one algorithm, of which only the replies so far are known.

A string that it refuses counts in full and one that it augments is played on, so no cap applies and the
best game is a matter of dynamic programming. Floats and guesses only steer: the result is to be played.
"""
