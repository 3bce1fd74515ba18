"""Referee, realizer, algorithms, readers and the command line."""
