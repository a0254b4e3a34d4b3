"""Families of vertex sets that are closed under taking subsets, as one bit a set.

A color class is a *free* set: one that contains no maximal clique. Set S is bit S % 64 of word S // 64.
"""

import numpy as np

from cliquecolor.cliques.oracle import IN_WORD, oracle_words
from cliquecolor.cliques.zeta import zeta
from cliquecolor.core.arrays import Int64s
from cliquecolor.core.bits import Word, lowest, popcount, shift_right, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits

# For each of the first six vertices, the word of the sets without it.
_WITHOUT = (
    0x5555555555555555,
    0x3333333333333333,
    0x0F0F0F0F0F0F0F0F,
    0x00FF00FF00FF00FF,
    0x0000FFFF0000FFFF,
    0x00000000FFFFFFFF,
)


def free_sets(graph: Graph, limits: Limits) -> Int64s:
    words = oracle_words(graph, limits)
    return np.invert(words, out=words)


@kernel
def sum_over_subsets(values: Int64s, dimensions: int) -> None:
    """The zeta transform, modulo 2**64."""
    zeta(values, dimensions, True)


@inline_kernel
def add_members(family: Int64s, block: int, dimensions: int, counts: Int64s) -> None:
    """Add one to counts[S] for each member S + block * 2**dimensions of the family."""
    width = min(1 << dimensions, 64)
    for start in range(0, 1 << dimensions, width):
        first = (block << dimensions) + start
        word = family[first >> IN_WORD] >> (first & 63)
        if word:
            for i in range(width):
                counts[np.uint64(start + i)] += word >> i & 1


@inline_kernel
def _complements(word: Word, whole: int) -> Word:
    """Among the first six vertices: the subsets of `whole` whose complement in it is in `word`."""
    for v in range(IN_WORD):
        without = word & _WITHOUT[v]
        word = without << (1 << v) | shift_right(word ^ without, 1 << v) if whole >> v & 1 else without
    return word


@kernel
def _splits(first: Int64s, second: Int64s, whole: int, flag: Int64s) -> tuple[int, int]:
    count = example = 0
    high = whole >> IN_WORD
    part = high
    while not stopped(flag):
        both = first[part] and first[part] & _complements(second[high ^ part], whole)
        if both:
            count += popcount(both)
            example = part << IN_WORD | lowest(both)
        if part == 0:
            break
        part = (part - 1) & high
    return count, example


def splits(first: Int64s, second: Int64s, whole: int, limits: Limits) -> tuple[int, int]:
    """How many subsets of `whole` are in `first` with their complement in `second`, and one of them."""
    count, example = fast(_splits, 10 << (whole >> IN_WORD).bit_count())(first, second, whole, limits.flag)
    limits.check()
    return int(count), int(example)
