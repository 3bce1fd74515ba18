"""The referee, who keeps the real graph and the rules, and the realizer, who plays strings on it."""
