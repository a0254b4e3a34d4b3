"""Color refinement, which tells vertices apart by their surroundings and never by their numbers.

The colors are 0, 1, 2, ..., and each is in use. They are stable once a round adds none.
"""

from collections.abc import Callable

import numpy as np

from cliquecolor.core.arrays import Array, Bools, Int64s


def refined(colors: Int64s, words: Array, around: Callable[[Array], Array]) -> tuple[Int64s, int]:
    """The colors after one round, and a hash of all that it saw.

    `words` has a random one for each color. Given a word for each vertex, `around` sums up those near each.
    """
    own = words[colors]
    seen = 3 * around(own) + (own >> 1)
    return np.unique(seen, return_inverse=True)[1], int(seen.sum())


def tied(colors: Int64s) -> Bools:
    """For each vertex, whether another has its color."""
    return np.greater(np.bincount(colors)[colors], 1)


def individualized(colors: Int64s, v: int) -> Int64s:
    """With a new color for a tied vertex."""
    return np.where(np.arange(len(colors)) == v, colors.max() + 1, colors)
