"""Maximal cliques: listing them, the oracle, and the verifier of colorings."""
