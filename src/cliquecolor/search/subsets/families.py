"""A color class is a *free* set: it contains no forbidden one. Each set of vertices has a bit."""

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.oracle import oracle_words
from cliquecolor.core.arrays import Words
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.search.subsets import transforms


def free_sets(family: Family, limits: Limits) -> Words:
    words = oracle_words(family, limits)
    return np.invert(words, out=words)


def splits(first: Words, second: Words, whole: int, limits: Limits) -> tuple[int, int]:
    """How many subsets of `whole` are in `first` with their complement in `second`, and one of them."""
    found = fastest(transforms.splits)(first, second, whole, limits.flag)
    limits.check()
    return found
