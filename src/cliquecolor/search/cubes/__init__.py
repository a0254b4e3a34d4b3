"""Cube-and-conquer: the top of a search tree is cut into cubes, which workers decide apart."""
