"""What Python users call: one module for each function that `adversary` exports."""
