"""Certificates of lower bounds: some maximal cliques, their formula, and a DRAT refutation of it."""
