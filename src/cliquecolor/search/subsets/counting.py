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

from cliquecolor.cliques.oracle import MAX_VERTICES, oracle_bytes
from cliquecolor.core.arrays import Int64s
from cliquecolor.core.bits import Word, popcount, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.search.subsets.families import add_members, free_sets, splits, sum_over_subsets

_WRAPAROUND = 1 << 64
# Below 2^28, so that 41 products add up within a word. With 2^64 they exceed all counts on 40 vertices.
_PRIMES = (268435399, 268435367, 268435361, 268435337, 268435331)
_LANES = 64  # the sets whose polynomials are multiplied side by side, in vectors
_BLOCK_DIMENSIONS = 12
_MOST_BLOCKS = 9  # as a power of two: gathering a block's subsets takes 1.5 times as long for each doubling


def count(graph: Graph, k: int, limits: Limits) -> int:
    """The number of clique colorings with colors 1..k."""
    onto = _onto_counts(graph, min(k, graph.n), limits)
    return sum(math.comb(k, j) * number for j, number in enumerate(onto))


def polynomial(graph: Graph, limits: Limits) -> list[int]:
    """The coefficients of `count` as a polynomial in k, the constant first."""
    total = [0] * (graph.n + 1)
    falling = [1]  # k (k - 1) ... (k - j + 1)
    for j, number in enumerate(_onto_counts(graph, graph.n, limits)):
        for power, coefficient in enumerate(falling):
            total[power] += number // math.factorial(j) * coefficient
        falling = [lower - j * same for lower, same in zip([0, *falling], [*falling, 0], strict=True)]
    return total


def cost(graph: Graph, k: int) -> tuple[float, float]:
    """About how many seconds and bytes `count` takes on one thread."""
    n = graph.n
    if n > MAX_VERTICES:
        return math.inf, math.inf
    most = min(k, n)
    if most <= 2:
        return 2e-10 * 2**n, oracle_bytes(n)
    products = sum((n - 2 * j + 3) ** 2 / 2 for j in range(2, (most + 1) // 2 + 1)) + n * most
    nanoseconds = 8 * n + 0.3 * products * len(_moduli(n, most))
    return 1e-9 * nanoseconds * 2**n, oracle_bytes(n) + _block_bytes(n)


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


def _onto_counts(graph: Graph, most: int, limits: Limits) -> list[int]:
    """For j = 0..most, the number of clique colorings that use each of j colors."""
    n = graph.n
    trivial = [int(n == 0), int(graph.m == 0)]
    if most <= 1:
        return trivial[: most + 1]
    if most == 2:
        free = free_sets(graph, limits)
        return [*trivial, splits(free, free, (1 << n) - 1, limits)[0] - 2 * trivial[1]]
    if n <= MAX_VERTICES:
        limits.require(cost(graph, most)[1], "the subsets need {}", graph.source)
    free = free_sets(graph, limits)
    moduli = _moduli(n, most)
    blocks = 1 << (n - _dimensions(n))
    threads = min(limits.threads, blocks, (limits.memory - free.nbytes) // _block_bytes(n))
    sums = [[0] * (most + 1) for _ in moduli]
    with limits.share() as part, ThreadPoolExecutor(threads) as pool:
        try:
            results = pool.map(lambda block: _block_sums(free, n, block, most, moduli, part), range(blocks))
            for done, result in enumerate(results):
                limits.report("inclusion-exclusion", done, blocks)
                sums = [
                    [x + y for x, y in zip(*rows, strict=True)] for rows in zip(sums, result, strict=True)
                ]
        finally:
            part.stop()
    return [_from_residues(residues, moduli) for residues in zip(*sums, strict=True)]


def _from_residues(residues: tuple[int, ...], moduli: list[int]) -> int:
    """The Chinese remainder theorem."""
    product = math.prod(moduli)
    terms = (r * (product // m) * pow(product // m, -1, m) for r, m in zip(residues, moduli, strict=True))
    return sum(terms) % product


def _block_sums(
    free: Int64s, n: int, block: int, most: int, moduli: list[int], limits: Limits
) -> list[list[int]]:
    """For each modulus and each j, the block's share of the sum."""
    limits.check()
    dimensions = _dimensions(n)
    ranks = np.zeros((n + 1, 1 << dimensions), np.int64)
    fast(_count_by_size, n * n << n)(free, block, dimensions, ranks, np.empty_like(ranks[0]), limits.flag)
    sums = np.zeros((len(moduli), most + 1 + most % 2), np.int64)  # the powers come in pairs
    base, lower, upper = np.zeros((3, n + 1, _LANES), np.int64)
    for modulus, row in zip(moduli, sums, strict=True):
        fast(_sum_powers, n * n * most << n)(
            ranks, modulus % _WRAPAROUND, base, lower, upper, np.empty(_LANES, np.int64), row, limits.flag
        )
    limits.check()
    sign = (-1) ** (n - block.bit_count())
    return [[sign * total for total in row[: most + 1]] for row in sums.tolist()]


@kernel
def _count_by_size(
    free: Int64s, block: int, dimensions: int, ranks: Int64s, counts: Int64s, flag: Int64s
) -> None:
    """Make ranks[r, X] the number of free subsets with r vertices of the block's set X."""
    largest = 0
    for size in range(popcount(block) + 1):
        for subset in range(len(counts)):
            counts[subset] = 0
        for part in range(block + 1):
            if part & block == part and popcount(part) == size and not stopped(flag):
                add_members(free, part, dimensions, counts)
        for subset in range(len(counts)):
            if counts[subset]:
                ranks[size + popcount(subset), subset] = counts[subset]
                largest = max(largest, size + popcount(subset))
    for size in range(1, largest + 1):
        sum_over_subsets(ranks[size], dimensions)


@inline_kernel
def _reduced(value: Word, prime: int, inverse: float) -> Word:
    """A congruent value of about the prime's size at most, without a division. Zero stands for 2^64."""
    return value - np.int64(value * inverse) * prime if prime else value


@inline_kernel
def _coefficient(first: Int64s, second: Int64s, degree: int, low: int, high: int, lanes: Int64s) -> None:
    """One coefficient of the products of two rows of polynomials, from the terms low..high of the first."""
    for lane in range(_LANES):
        lanes[lane] = 0
    for term in range(low, high + 1):
        i, j = np.uint64(term), np.uint64(degree - term)
        for lane in range(_LANES):
            lanes[lane] += first[i, lane] * second[j, lane]


@inline_kernel
def _signed_sum(lanes: Int64s, start: int, prime: int, inverse: float) -> Word:
    total = np.int64(0)
    for lane in range(_LANES):
        total += _reduced(lanes[lane], prime, inverse) * (1 - 2 * (popcount(start + lane) & 1))
    return total


@kernel
def _sum_powers(
    ranks: Int64s,
    prime: int,
    base: Int64s,
    lower: Int64s,
    upper: Int64s,
    lanes: Int64s,
    sums: Int64s,
    flag: Int64s,
) -> None:
    """Add to sums[j], over the block's sets X, (-1)^|X| times the coefficient of z^n in a_X(z)^j.

    The powers 2j - 1 and 2j come from the powers j - 1 and j, in `lower` and `upper`. The power j has no
    terms below z^j, and those above z^(n - j + 1) are of no use.
    """
    n = len(ranks) - 1
    inverse = 1 / max(prime, 1)
    for start in range(0, ranks.shape[1], _LANES):
        if stopped(flag):
            return
        for degree in range(1, n + 1):
            for lane in range(min(_LANES, ranks.shape[1])):
                term = _reduced(ranks[degree, np.uint64(start + lane)], prime, inverse)
                base[degree, lane] = upper[degree, lane] = term
        sums[1] += _signed_sum(base[n], start, prime, inverse)
        for j in range(1, (len(sums) + 1) // 2):
            if j > 1:
                lower, upper = upper, lower
                for degree in range(j, n - j + 2):
                    _coefficient(lower, base, degree, j - 1, degree - 1, lanes)
                    for lane in range(_LANES):
                        upper[degree, lane] = _reduced(lanes[lane], prime, inverse)
                _coefficient(lower, upper, n, j - 1, n - j, lanes)
                sums[2 * j - 1] += _signed_sum(lanes, start, prime, inverse)
            _coefficient(upper, upper, n, j, n - j, lanes)
            sums[2 * j] += _signed_sum(lanes, start, prime, inverse)
