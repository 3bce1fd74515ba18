"""One game from its first event to its result, for every part above the engine."""
