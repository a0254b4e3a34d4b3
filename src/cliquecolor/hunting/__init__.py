"""Annealing toward a small graph that needs many colors."""
