"""Inclusion-exclusion over all sets of vertices, to decide and to count."""
