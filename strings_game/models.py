"""The three models, by what may depart: nothing, an unmatched edge, or any edge."""

ARRIVAL = "arrival"
LIMITED = "limited-departure"
FULL = "full-departure"
MODELS = (ARRIVAL, LIMITED, FULL)
