"""The dynamic program over rooted branch decompositions of small module-width."""
