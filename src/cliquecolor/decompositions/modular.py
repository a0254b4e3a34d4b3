"""Modular decomposition, in time O(n + m log n).

A module is a set of vertices that have the same neighbors outside it. The strong modules, which overlap no
other, form a tree. To decompose a module, take a vertex of it as the center, and refine the rest into the
maximal modules that avoid the center; those are decomposed in their turn. The parts are kept in an order
in which every module around the center is an interval, so these can be read off from the center outward.
This is the ordered vertex partitioning of McConnell and Spinrad.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, offsets
from cliquecolor.core.bits import stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits

# The kinds of node. The children of a parallel node are pairwise nonadjacent, those of a series node
# pairwise adjacent, and those of a prime node form a graph without a module of its own.
LEAF, PARALLEL, SERIES, PRIME = range(4)


class ModularDecomposition(NamedTuple):
    """The tree of strong modules. Nodes 0..n-1 are the vertices; children come before their parent."""

    kind: Int32s
    parent: Int32s  # -1 for the root, which is the last node
    order: Int32s  # the module of node t is order[start[t]:end[t]]
    start: Int32s
    end: Int32s

    def vertices(self, t: int) -> Int32s:
        return self.order[self.start[t] : self.end[t]]

    def children(self) -> tuple[Int64s, Int64s]:
        """Arrays `starts, nodes` such that the children of t are nodes[starts[t]:starts[t + 1]]."""
        below = self.parent[:-1]
        return offsets(np.bincount(below, minlength=len(self.parent))), np.argsort(below, kind="stable")


class _Partition(NamedTuple):
    order: Int32s  # part p is order[start[p]:end[p]]
    place: Int32s  # the inverse of `order`
    part: Int32s  # of each vertex
    start: Int32s
    end: Int32s
    marked: Int32s  # how many vertices of each part are gathered at one of its ends
    touched: Int32s  # the parts with a marked vertex
    splits: Int32s  # rows (first, middle, end): the two halves of a split that have yet to refine each other
    counts: Int64s  # of the parts, the touched parts and the splits


_PARTS, _TOUCHED, _SPLITS = range(3)


class _Buckets(NamedTuple):
    """A linked list of vertices for each vertex."""

    head: Int32s
    cells: Int32s  # rows (vertex, next cell)
    filled: Int32s  # the vertices whose list is not empty


def modular_decomposition(graph: Graph, limits: Limits) -> ModularDecomposition:
    n = graph.n
    limits.require(120 * n + 8 * graph.m, "the modular decomposition needs {}", graph.source)

    def zeros(*shape: int) -> Int32s:
        return np.zeros(shape, np.int32)

    order = np.arange(n, dtype=np.int32)
    partition = _Partition(
        order,
        order.copy(),
        zeros(n),
        zeros(n),
        zeros(n),
        zeros(n),
        zeros(n),
        zeros(n, 3),
        np.array([1, 0, 0]),
    )
    tree = ModularDecomposition(zeros(2 * n), zeros(2 * n), order, zeros(2 * n), zeros(2 * n))
    if not n:
        return tree
    buckets = _Buckets(np.full(n, -1, np.int32), zeros(graph.m, 2), zeros(n))
    work = 40 * n + 4 * graph.m * n.bit_length()
    nodes = fast(_decompose, work)(graph.indptr, graph.indices, partition, buckets, tree, limits.flag)
    limits.check()
    by_size = np.argsort((tree.end - tree.start)[:nodes], kind="stable")
    number = np.append(np.argsort(by_size), -1).astype(np.int32)
    return ModularDecomposition(
        tree.kind[by_size], number[tree.parent[by_size]], order, tree.start[by_size], tree.end[by_size]
    )


@kernel
def _decompose(
    indptr: Int64s,
    indices: Int32s,
    p: _Partition,
    buckets: _Buckets,
    tree: ModularDecomposition,
    flag: Int64s,
) -> int:
    """Fill in the tree, and return the number of its nodes."""
    n = nodes = len(p.order)
    pending = np.empty((n, 3), np.int32)  # rows (first, end, parent) of the modules still to decompose
    reach = np.empty((n, 2), np.int32)
    seen_by = np.full(n, -1, np.int32)
    p.end[0] = n
    pending[0, 0], pending[0, 1], pending[0, 2] = 0, n, -1
    waiting = 1
    while waiting and not stopped(flag):
        waiting -= 1
        first, end, parent = pending[waiting, 0], pending[waiting, 1], pending[waiting, 2]
        inner = p.order[first]
        if end - first > 1:
            _refine_around(indptr, indices, p, buckets, inner, first, end, flag)
        center = p.place[inner]
        tree.start[inner], tree.end[inner] = center, center + 1
        _find_reach(indptr, indices, p, first, center, end, seen_by, reach)
        while tree.end[inner] - tree.start[inner] < end - first:
            kind, left, right = _next_module(p, reach, first, end, tree.start[inner], tree.end[inner])
            outer = nodes
            if right - left == end - first and parent >= 0 and kind != PRIME and kind == tree.kind[parent]:
                outer = parent
            else:
                tree.kind[outer], tree.start[outer], tree.end[outer] = kind, left, right
                nodes += 1
            i = left
            while i < right:
                after = tree.end[inner] if i == tree.start[inner] else p.end[p.part[p.order[i]]]
                if i != tree.start[inner]:
                    pending[waiting, 0], pending[waiting, 1], pending[waiting, 2] = i, after, outer
                    waiting += 1
                i = after
            tree.parent[inner], inner = outer, outer
        if inner != parent:
            tree.parent[inner] = parent
    return nodes


@bare_kernel
def _refine_around(
    indptr: Int64s,
    indices: Int32s,
    p: _Partition,
    buckets: _Buckets,
    v: int,
    first: int,
    end: int,
    flag: Int64s,
) -> None:
    """Refine the part first..end-1 into v and the maximal modules without v. Neighbors go to v's right."""
    most_parts = p.counts[_PARTS] + end - first - 1
    for j in range(indptr[v], indptr[v + 1]):
        if first <= p.place[indices[j]] < end:
            _mark(p, indices[j], first, first)
    _split_marked(p, first, first)
    _mark(p, v, first, first)
    _split_marked(p, first, first)
    while p.counts[_SPLITS] and p.counts[_PARTS] < most_parts and not stopped(flag):
        p.counts[_SPLITS] -= 1
        row = p.counts[_SPLITS]
        a, b, c = p.splits[row, 0], p.splits[row, 1], p.splits[row, 2]
        smaller, larger = ((a, b), (b, c)) if b - a <= c - b else ((b, c), (a, b))
        _refine_halves(indptr, indices, p, buckets, smaller, larger, p.place[v])
    p.counts[_SPLITS] = 0


@bare_kernel
def _refine_halves(
    indptr: Int64s,
    indices: Int32s,
    p: _Partition,
    buckets: _Buckets,
    smaller: tuple[int, int],
    larger: tuple[int, int],
    center: int,
) -> None:
    """Split the parts in each range by the vertices in the other, reading only the smaller one's edges."""
    cells = filled = 0
    for pivot in range(smaller[0], smaller[1]):
        u = p.order[pivot]
        for j in range(indptr[u], indptr[u + 1]):
            v = indices[j]
            if larger[0] <= p.place[v] < larger[1]:
                _mark(p, v, pivot, center)
                if buckets.head[v] < 0:
                    buckets.filled[filled] = v
                    filled += 1
                buckets.cells[cells, 0], buckets.cells[cells, 1], buckets.head[v] = u, buckets.head[v], cells
                cells += 1
        _split_marked(p, pivot, center)
    for i in range(filled):
        v = buckets.filled[i]
        while buckets.head[v] >= 0:
            _mark(p, buckets.cells[buckets.head[v], 0], p.place[v], center)
            buckets.head[v] = buckets.cells[buckets.head[v], 1]
        _split_marked(p, p.place[v], center)


@inline_kernel
def _goes_left(start: int, pivot: int, center: int) -> bool:
    """Whether a pivot's neighbors go to the left of their part: the rule that keeps modules intervals."""
    return bool(pivot < start < center or center < start < pivot)


@inline_kernel
def _mark(p: _Partition, v: int, pivot: int, center: int) -> None:
    part = p.part[v]
    if not p.marked[part]:
        p.touched[p.counts[_TOUCHED]] = part
        p.counts[_TOUCHED] += 1
    left = _goes_left(p.start[part], pivot, center)
    target = p.start[part] + p.marked[part] if left else p.end[part] - 1 - p.marked[part]
    other = p.order[target]
    p.order[p.place[v]], p.place[other] = other, p.place[v]
    p.order[target], p.place[v] = v, target
    p.marked[part] += 1


@inline_kernel
def _split_marked(p: _Partition, pivot: int, center: int) -> None:
    for i in range(p.counts[_TOUCHED]):
        part, new = p.touched[i], p.counts[_PARTS]
        first, end, marked = p.start[part], p.end[part], p.marked[part]
        p.marked[part] = 0
        if marked == end - first:
            continue
        if _goes_left(first, pivot, center):
            middle = first + marked
            p.start[new], p.end[new], p.start[part] = first, middle, middle
        else:
            middle = end - marked
            p.start[new], p.end[new], p.end[part] = middle, end, middle
        for j in range(p.start[new], p.end[new]):
            p.part[p.order[j]] = new
        row = p.counts[_SPLITS]
        p.splits[row, 0], p.splits[row, 1], p.splits[row, 2] = first, middle, end
        p.counts[_PARTS] += 1
        p.counts[_SPLITS] += 1
    p.counts[_TOUCHED] = 0


@bare_kernel
def _find_reach(
    indptr: Int64s,
    indices: Int32s,
    p: _Partition,
    first: int,
    center: int,
    end: int,
    seen_by: Int32s,
    reach: Int32s,
) -> None:
    """For each part, the interval that it spans with the parts that tell it apart from the center."""
    i = first
    while i < end:
        v = p.order[i]
        left, after = i, p.end[p.part[v]]
        if i != center:
            for j in range(indptr[v], indptr[v + 1]):
                seen_by[indices[j]] = v
                if first <= p.place[indices[j]] < center:
                    left = min(left, p.start[p.part[indices[j]]])
            right = end
            while right > max(after, center + 1) and seen_by[p.order[right - 1]] == v:
                right = p.start[p.part[p.order[right - 1]]]
            reach[p.part[v], 0], reach[p.part[v], 1] = left, right
        i = after


@bare_kernel
def _next_module(
    p: _Partition, reach: Int32s, first: int, end: int, left: int, right: int
) -> tuple[int, int, int]:
    """The kind and the interval of the least module around the module left..right-1."""
    if left > first:
        part = p.part[p.order[left - 1]]
        if reach[part, 0] == p.start[part] and reach[part, 1] <= right:
            return PARALLEL, p.start[part], right
    if right < end:
        part = p.part[p.order[right]]
        if reach[part, 0] >= left and reach[part, 1] == p.end[part]:
            return SERIES, left, p.end[part]
    low, high = max(left - 1, first), min(right + 1, end)
    while low < left or right < high:
        part = p.part[p.order[left - 1 if low < left else right]]
        left, right = min(left, p.start[part]), max(right, p.end[part])
        low, high = min(low, reach[part, 0]), max(high, reach[part, 1])
    return PRIME, left, right
