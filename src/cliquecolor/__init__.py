"""Exact clique coloring: color a graph so that no maximal clique is monochromatic."""

__version__ = "0.1.0"
