"""Exact clique coloring: color a graph so that no maximal clique is monochromatic.

>>> import networkx as nx
>>> import cliquecolor as cc
>>> cc.clique_chromatic_number(nx.petersen_graph())
3

What this module exports is the public interface; all else may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each name is imported on first use, so that a command loads only what it runs.
_EXPORTS = {
    "api.counting": "clique_coloring_polynomial count_clique_colorings enumerate_clique_colorings sample_clique_colorings",
    "api.decomposing": "decompose",
    "api.files": "read_coloring read_decomposition read_graph read_lists write_coloring write_decomposition write_graph",
    "api.result": "Result Status",
    "api.solving": "clique_chromatic_number clique_coloring solve",
    "api.verifying": "is_clique_coloring monochromatic_clique",
    "core.errors": "CliqueColorError InputError InputWarning InternalError LimitError MemoryLimitError TimeLimitError",
    "core.graph": "Graph",
    "core.oracle": "CliqueOracle",
    "decompositions.branch": "BranchDecomposition module_width",
    "decompositions.expression": "Expression",
    "decompositions.tree": "TreeDecomposition",
    "census.taking": "take_census",
    "drawing.pictures": "draw",
}
_HOME = {name: module for module, names in _EXPORTS.items() for name in names.split()}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name in ("families", "reductions"):
            return _import_module(f"{__name__}.{name}")
        if name not in _HOME:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f"{__name__}.{_HOME[name]}"), name)
