"""Tree decompositions, branch decompositions and expressions, and how to find them."""
