"""The loops of the rules: hashes for the twins, the blocks, stripping, and the way back from each."""

import numpy as np

from cliquecolor.core.arrays import distinct, offsets
from cliquecolor.core.traversal import transpose

from libc.stdint cimport int64_t, uint64_t


def closed_sums(graph, const int64_t[::1] keys):
    """The sum of the keys of each vertex and its neighbors, which wraps around."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    totals = np.array(keys)
    cdef uint64_t[::1] sums = totals.view(np.uint64)
    cdef int64_t v, arc
    with nogil:
        for v in range(sums.shape[0]):
            for arc in range(indptr[v], indptr[v + 1]):
                sums[v] += <uint64_t>keys[indices[arc]]
    return totals


def cycles(const int64_t[::1] starts, const int[::1] members, int n):
    """The rows of a graph with a cycle through each clique, which holds it together as its edges do."""
    ends = np.zeros(n + 2, np.int64)
    cdef int64_t[::1] first = ends
    cdef int64_t clique, i, size, total = 0
    with nogil:
        for clique in range(starts.shape[0] - 1):
            size = starts[clique + 1] - starts[clique]
            for i in range(starts[clique], starts[clique + 1]):
                first[members[i] + 2] += 1 + (size > 2)
            total += size * (1 + (size > 2))
    np.cumsum(ends, out=ends)
    heads = np.empty(total, np.int32)
    cdef int[::1] indices = heads
    cdef int u, v
    with nogil:
        for clique in range(starts.shape[0] - 1):
            u = members[starts[clique + 1] - 1]
            for i in range(starts[clique], starts[clique + 1]):
                v = members[i]
                indices[first[v + 1]] = u
                first[v + 1] += 1
                if starts[clique + 1] - starts[clique] > 2:
                    indices[first[u + 1]] = v
                    first[u + 1] += 1
                u = v
    return ends[: n + 1], heads


def depth_first_forest(const int64_t[::1] indptr, const int[::1] indices):
    """For each vertex: its component, the block of the edge to its parent, and its depth.

    Components and blocks are numbered so that each follows the one above it. This is Hopcroft and Tarjan's
    search, in which `low[v]` is the least rank that is adjacent to the subtree of v.
    """
    cdef int n = indptr.shape[0] - 1, seen = 0, root, i, u, v
    cdef int64_t[::1] arc = np.array(indptr)
    forest = np.empty((3, n), np.int32)
    cdef int[::1] component, block, depth, order, rank, parent, low
    component, block, depth = forest
    order, rank, parent, low = np.full((4, n), -1, np.int32)
    with nogil:
        for root in range(n):
            v = root if rank[root] < 0 else -1
            while v >= 0:
                if rank[v] < 0:
                    order[seen], rank[v], low[v] = v, seen, seen
                    seen += 1
                if arc[v] == indptr[v + 1]:
                    if parent[v] >= 0:
                        low[parent[v]] = min(low[parent[v]], low[v])
                    v = parent[v]
                    continue
                u = indices[arc[v]]
                arc[v] += 1
                if rank[u] < 0:
                    parent[u], v = v, u
                else:
                    low[v] = min(low[v], rank[u])
        for i in range(n):
            v, u = order[i], parent[order[i]]
            component[v] = i if u < 0 else component[u]
            block[v] = i if u < 0 or low[v] >= rank[u] else block[u]
            depth[v] = 0 if u < 0 else depth[u] + 1
    return tuple(forest)


def lay_out(const int64_t[::1] starts, const int[::1] members, const int[::1] label):
    """The cliques, block after block, on copies of the vertices. A block is the greatest label in a clique.

    Returns the vertex of each slot, the first slot and the first clique of each block, and the new cliques.
    """
    cdef int n = label.shape[0], count = starts.shape[0] - 1, clique, b, v
    cdef int64_t at, i, end = 0
    cdef int[::1] block = np.zeros(count, np.int32), head = np.full(n, -1, np.int32)
    cdef int[::1] own = np.zeros(n, np.int32)  # whether the vertex is in the block of its label
    with nogil:
        for clique in range(count):
            for i in range(starts[clique], starts[clique + 1]):
                block[clique] = max(block[clique], label[members[i]])
            for i in range(starts[clique], starts[clique + 1]):
                if label[members[i]] == block[clique]:
                    own[members[i]] = True
                else:
                    head[block[clique]] = members[i]  # the cut vertex above, or the root
    owned, headed = np.flatnonzero(own), np.flatnonzero(np.asarray(head) >= 0)
    own_keys = np.asarray(label)[owned].astype(np.int64) << 32 | owned
    head_keys = headed << 32 | np.asarray(head)[headed]
    keys = np.sort(np.append(own_keys, head_keys))
    np.asarray(own)[owned] = keys.searchsorted(own_keys)
    np.asarray(head)[headed] = keys.searchsorted(head_keys)
    sizes = np.bincount(keys >> 32)
    first, order = transpose(np.arange(count + 1), block, n)
    arrays = np.zeros(count + 1, np.int64), np.empty(members.shape[0], np.int32)
    cdef const int[::1] cliques = order
    cdef int64_t[::1] new_starts = arrays[0]
    cdef int[::1] slots = arrays[1]
    with nogil:
        for at in range(count):
            clique = cliques[at]
            b = block[clique]
            for i in range(starts[clique], starts[clique + 1]):
                v = members[i]
                slots[end] = own[v] if label[v] == b else head[b]
                end += 1
            new_starts[at + 1] = end
    return keys.astype(np.int32), offsets(sizes[sizes > 0]), distinct(first), *arrays


def glue(const int64_t[::1] starts, const int[::1] vertices, const int[::1] slot_colors, int[::1] colors):
    """Color block after block, swapping two of its colors so that it agrees with the one above it."""
    cdef int64_t b, slot
    cdef int has, needs, c
    with nogil:
        for b in range(starts.shape[0] - 1):
            has = needs = 0
            for slot in range(starts[b], starts[b + 1]):
                if colors[vertices[slot]]:
                    has, needs = slot_colors[slot], colors[vertices[slot]]
            for slot in range(starts[b], starts[b + 1]):
                c = slot_colors[slot]
                colors[vertices[slot]] = needs if c == has else has if c == needs else c


def strip(incidence, int64_t[::1] excess):
    """Take off each vertex with a negative excess of cliques over colors, and its cliques with it.

    Returns those vertices in order, and for each clique the vertex that it went with, or -1.
    """
    cdef const int64_t[::1] starts, first
    cdef const int[::1] members, through
    starts, members, first, through = incidence
    arrays = np.empty(excess.shape[0], np.int32), np.full(starts.shape[0] - 1, -1, np.int32)
    cdef int[::1] order = arrays[0], owner = arrays[1]
    cdef int done = 0, queued = 0, clique, v
    cdef int64_t at, i
    with nogil:
        for v in range(excess.shape[0]):
            if excess[v] < 0:
                order[queued] = v
                queued += 1
        while done < queued:
            v = order[done]
            done += 1
            for at in range(first[v], first[v + 1]):
                clique = through[at]
                if owner[clique] < 0:
                    owner[clique] = v
                    for i in range(starts[clique], starts[clique + 1]):
                        excess[members[i]] -= 1
                        if excess[members[i]] == -1:
                            order[queued] = members[i]
                            queued += 1
    return arrays[0][:done], arrays[1]


def color_last(incidence, domains, const int[::1] order, const int[::1] owner, int[::1] colors):
    """Color what `strip` took off, last first, each with the least color that none of its cliques bars."""
    cdef const int64_t[::1] starts, first, first_color = domains.first, sizes = domains.sizes
    cdef const int[::1] members, through, palette = domains.palette
    starts, members, first, through = incidence
    cdef int[::1] barred_for = np.full(palette.shape[0], -1, np.int32)
    cdef int i, v, clique, color
    cdef int64_t at, place, size
    with nogil:
        for i in reversed(range(order.shape[0])):
            v = order[i]
            for at in range(first[v], first[v + 1]):
                clique = through[at]
                if owner[clique] == v:
                    size = starts[clique + 1] - starts[clique]
                    color = color_of_others(&members[starts[clique]], size, v, colors)
                    place = first_color[v] + last_up_to(&palette[first_color[v]], sizes[v], color)
                    if palette[place] == color:
                        barred_for[place] = v
            place = first_color[v]
            while barred_for[place] == v:
                place += 1
            colors[v] = palette[place]


cdef inline int color_of_others(const int* clique, int64_t size, int v, int[::1] colors) noexcept nogil:
    """The color that the clique's vertices besides v share, or 0."""
    cdef int shared = 0, i
    for i in range(size):
        if clique[i] != v:
            if shared and colors[clique[i]] != shared:
                return 0
            shared = colors[clique[i]]
    return shared


cdef inline int64_t last_up_to(const int* ascending, int64_t size, int value) noexcept nogil:
    """The last place that holds no more than the value, or else the first."""
    cdef int64_t low = 0, middle
    while size - low > 1:
        middle = (low + size) // 2
        if ascending[middle] <= value:
            low = middle
        else:
            size = middle
    return low
