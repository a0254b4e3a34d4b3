"""Why a graph needs its colors: a few vertices that need them too, or an induced subgraph that needs more."""
