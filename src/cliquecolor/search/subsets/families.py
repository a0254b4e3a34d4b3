"""A color class is a *free* set: one that contains no maximal clique. A family has one bit for each set."""

import numpy as np

from cliquecolor.cliques.oracle import oracle_words
from cliquecolor.core.arrays import Words
from cliquecolor.core.builds import fastest
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.search.subsets import transforms


def free_sets(graph: Graph, limits: Limits) -> Words:
    words = oracle_words(graph, limits)
    return np.invert(words, out=words)


def splits(first: Words, second: Words, whole: int, limits: Limits) -> tuple[int, int]:
    """How many subsets of `whole` are in `first` with their complement in `second`, and one of them."""
    found = fastest(transforms.splits)(first, second, whole, limits.flag)
    limits.check()
    return found
