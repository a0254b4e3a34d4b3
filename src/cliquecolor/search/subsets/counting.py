"""Counting clique colorings in O*(2^n) time, whatever the number of colors.

Let a_X(z) be the sum of z^|S| over the nonempty free subsets S of X. By Bjorklund, Husfeldt and Koivisto,
the number of colorings that use each of j colors is

    the sum over all sets X of (-1)^(n - |X|) times the coefficient of z^n in a_X(z)^j.

These numbers are found modulo 2^64, and modulo as many primes as it takes to be sure of them. The sets X
are taken in blocks that agree on the last vertices, so little memory is needed beside the oracle.
"""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.core import costs
from cliquecolor.core.arrays import Words
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.search.subsets.method import splits
from cliquecolor.search.subsets.oracle import MAX_VERTICES, free_sets, oracle_bytes
from cliquecolor.search.subsets.transforms import count_by_size, sum_powers

_WRAPAROUND = 1 << 64
# Below 2^28, so that 41 products add up within a word. With 2^64 they exceed all counts on 40 vertices.
_PRIMES = (268435399, 268435367, 268435361, 268435337, 268435331)
_BLOCK_DIMENSIONS = 12
_MOST_BLOCKS = 9  # as a power of two: gathering a block's subsets takes 1.5 times as long for each doubling


def cost(n: int, k: int) -> tuple[float, float]:
    """About how many seconds and bytes `onto_counts` takes on one thread."""
    if n > MAX_VERTICES:
        return math.inf, math.inf
    most = min(k, n)
    if most <= 2:
        return costs.SUBSET * 2**n, oracle_bytes(n)
    products = sum((n - 2 * j + 3) ** 2 / 2 for j in range(2, (most + 1) // 2 + 1)) + n * most
    seconds = costs.SUBSET_VERTEX * n + costs.SUBSET_PRODUCT * products * len(_moduli(n, most))
    return seconds * 2**n, oracle_bytes(n) + _block_bytes(n)


def _dimensions(n: int) -> int:
    return min(n, max(_BLOCK_DIMENSIONS, min(n - _MOST_BLOCKS, 20)))


def _block_bytes(n: int) -> int:
    return 8 * (n + 2) << _dimensions(n)


def _moduli(n: int, most: int) -> list[int]:
    """Moduli whose product exceeds the number of maps from n vertices onto any j <= `most` colors."""
    bound = max(sum((-1) ** (j - i) * math.comb(j, i) * i**n for i in range(j + 1)) for j in range(most + 1))
    moduli = [_WRAPAROUND]
    while math.prod(moduli) <= bound:
        moduli.append(_PRIMES[len(moduli) - 1])
    return moduli


def onto_counts(family: Family, most: int, limits: Limits) -> list[int]:
    """For j = 0..most, the number of clique colorings that use each of j colors."""
    n = family.graph.n
    trivial = [int(n == 0), int(family.is_empty(limits))]
    if most <= 1:
        return trivial[: most + 1]
    if most == 2:
        free = free_sets(family, limits)
        return [*trivial, splits(free, free, (1 << n) - 1, limits)[0] - 2 * trivial[1]]
    if n <= MAX_VERTICES:
        limits.require(cost(n, most)[1], "the subsets need {}", family.graph.source)
    free = free_sets(family, limits)
    moduli = _moduli(n, most)
    blocks = 1 << (n - _dimensions(n))
    threads = min(limits.threads, blocks, (limits.memory - free.nbytes) // _block_bytes(n))
    sums = np.zeros((len(moduli), most + 1), object)
    part = limits.share()
    with ThreadPoolExecutor(threads) as pool:
        try:
            results = pool.map(lambda block: _block_sums(free, n, block, most, moduli, part), range(blocks))
            for done, result in enumerate(results):
                limits.report("inclusion-exclusion", done, blocks)
                sums += np.array(result, object)
        finally:
            part.stop()
    return [_from_residues(residues, moduli) for residues in zip(*sums, strict=True)]


def _from_residues(residues: tuple[int, ...], moduli: list[int]) -> int:
    """The Chinese remainder theorem."""
    product = math.prod(moduli)
    terms = (r * (product // m) * pow(product // m, -1, m) for r, m in zip(residues, moduli, strict=True))
    return sum(terms) % product


def _block_sums(
    free: Words, n: int, block: int, most: int, moduli: list[int], limits: Limits
) -> list[list[int]]:
    """For each modulus and each j, the block's share of the sum."""
    limits.check()
    ranks = fastest(count_by_size)(free, block, n, _dimensions(n), limits.flag)
    sums = [fastest(sum_powers)(ranks, most, modulus % _WRAPAROUND, limits.flag) for modulus in moduli]
    limits.check()
    sign = (-1) ** (n - block.bit_count())
    return [[sign * total for total in row] for row in sums]
