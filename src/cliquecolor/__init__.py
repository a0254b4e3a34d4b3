"""Exact clique coloring: color a graph so that no maximal clique is monochromatic.

>>> import networkx as nx
>>> import cliquecolor as cc
>>> cc.clique_chromatic_number(nx.petersen_graph())
3

The public interface is what `__init__.pyi` lists; all else may change. Each name is imported on first
use, so that a command loads only what it runs.
"""

import lazy_loader as _lazy_loader

__version__ = "0.2.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
