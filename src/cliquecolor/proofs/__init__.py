"""Certificates of lower bounds: some maximal cliques, their formula, and a DRAT refutation of it.

Trust rests on `checker` alone. All else finds refutations, or the hints with which it follows them.
"""
