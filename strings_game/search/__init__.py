"""The search for certificates. docs/search.md describes the method.

All of it measures a string by its *worth*, K(s) + delta * matched(s), in which lengths cancel. A blocked
string is worth 1, and no string is worth more. An unblocked one starts at -delta, and a rule gives it the
worth of its results less delta. A ratio 1 + delta is *beaten* if the string 0 reaches a worth above 0.
For delta = p/q, the kernel scales worths by q.

`driver.search`, `arrival.search_arrival` and `from_rules.search_rules` are the ways in.
"""
