"""Pictures of colorings, decompositions and reductions. Matplotlib is imported once one is drawn."""

from cliquecolor.drawing.pictures import draw

__all__ = ["draw"]
