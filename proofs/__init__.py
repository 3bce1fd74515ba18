"""Symbolic proofs and the certificate checker. Everything here returns results and prints nothing."""
