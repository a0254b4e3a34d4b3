"""Certificates of lower bounds: some forbidden sets, their formula, and a refutation of it; or cones.

Trust rests on `checker` alone. All else puts evidence in order, or finds the hints that it follows.
"""
