"""Maximal cliques: listing them, pricing a color, and the verifier of colorings."""
