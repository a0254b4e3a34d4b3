"""Removing pendant vertices and twins, each merged with the vertex that makes it one.

What has been merged with a vertex has at most two classes: those who still share its outside neighbors, and
those who have none. A graph is distance-hereditary just if nothing else is left in the end. Twins are told
by a hash of their neighbors alone, since a mistake could cost width but not correctness.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Bools, Int32s, Int64s
from cliquecolor.core.bits import random_state, random_word
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, inline_kernel, kernel


class _Chains(NamedTuple):
    """A hash table of neighborhoods: entry 2v is the open one of v, and entry 2v + 1 the closed one."""

    key: Int64s
    next: Int32s  # the cells after the entries head the buckets; each bucket is a ring
    previous: Int32s


def peel(graph: Graph) -> Int32s:
    """Rows (v, u) in the order of removal: v was then a pendant vertex at u, or a twin of u."""
    rings = np.arange(6 * graph.n, dtype=np.int32)
    chains = _Chains(np.zeros(2 * graph.n, np.int64), rings, rings.copy())
    removed = np.empty((graph.n, 2), np.int32)
    work = 30 * graph.n + 4 * graph.m
    return removed[: fast(_peel, work)(graph.indptr, graph.indices, chains, random_state(0), removed)]


@kernel
def _peel(indptr: Int64s, indices: Int32s, chains: _Chains, state: Int64s, removed: Int32s) -> int:
    n = len(indptr) - 1
    word, degree = np.empty(n, np.int64), np.empty(n, np.int64)
    gone, waiting = np.zeros(n, np.bool_), np.ones(n, np.bool_)  # who waits is not in the table
    queue = np.empty(n, np.int32)
    for v in range(n):
        word[v], degree[v], queue[v] = random_word(state), indptr[v + 1] - indptr[v], v
    for v in range(n):
        for j in range(indptr[v], indptr[v + 1]):
            chains.key[2 * v] ^= word[indices[j]]
    count, head, tail = 0, 0, n
    while head < tail:
        v = queue[head % n]
        head += 1
        waiting[v] = False
        chains.key[2 * v + 1] = chains.key[2 * v] ^ word[v]
        u = _only_neighbor(indices, indptr[v], gone) if degree[v] == 1 else -1
        for entry in range(2 * v, 2 * v + 2):
            u = _find(chains, entry) if u < 0 else u
        if u < 0:
            _insert(chains, 2 * v)
            _insert(chains, 2 * v + 1)
            continue
        removed[count, 0], removed[count, 1], gone[v] = v, u, True
        count += 1
        for j in range(indptr[v], indptr[v + 1]):
            x = indices[j]
            chains.key[2 * x] ^= word[v]
            degree[x] -= 1
            if not gone[x] and not waiting[x]:
                _unlink(chains, 2 * x)
                _unlink(chains, 2 * x + 1)
                queue[tail % n], waiting[x] = x, True
                tail += 1
    return count


@inline_kernel
def _only_neighbor(indices: Int32s, j: int, gone: Bools) -> int:
    while gone[indices[j]]:
        j += 1
    return int(indices[j])


@inline_kernel
def _bucket(chains: _Chains, entry: int) -> int:
    return int(len(chains.key) + chains.key[entry] % (2 * len(chains.key)))


@inline_kernel
def _find(chains: _Chains, entry: int) -> int:
    """The vertex of another entry with the same key, or -1."""
    other = chains.next[_bucket(chains, entry)]
    while other < len(chains.key):
        if chains.key[other] == chains.key[entry]:
            return int(other >> 1)
        other = chains.next[other]
    return -1


@inline_kernel
def _insert(chains: _Chains, entry: int) -> None:
    bucket = _bucket(chains, entry)
    first = chains.next[bucket]
    chains.next[entry], chains.previous[entry] = first, bucket
    chains.next[bucket], chains.previous[first] = entry, entry


@inline_kernel
def _unlink(chains: _Chains, entry: int) -> None:
    chains.next[chains.previous[entry]] = chains.next[entry]
    chains.previous[chains.next[entry]] = chains.previous[entry]
