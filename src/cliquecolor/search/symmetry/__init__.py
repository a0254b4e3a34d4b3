"""Automorphisms, and the colorings that they spare a search."""
