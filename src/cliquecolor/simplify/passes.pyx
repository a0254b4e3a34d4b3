"""The loops of the rules: the blocks, stripping, and the way back from each."""

import numpy as np

from libc.stdint cimport int64_t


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


def find_blocks(const int64_t[::1] indptr, const int[::1] indices, bint at_cut_vertices):
    """The vertices in preorder; for each, the block of the edge to its parent, and the head of that block.

    The head is its highest vertex, and a root is its own. Blocks, or else components, are numbered so that
    each follows the one above it. This is Hopcroft and Tarjan's search, in which `low[v]` is the least rank
    that is adjacent to the subtree of v.
    """
    cdef int n = indptr.shape[0] - 1, seen = 0, root, i, u, v
    cdef int64_t[::1] arc = np.array(indptr)
    forest = np.empty((3, n), np.int32)
    cdef int[::1] order, block, head, rank, parent, low
    order, block, head = forest
    rank, parent, low = np.full((3, n), -1, np.int32)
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
            if u < 0 or (at_cut_vertices and low[v] >= rank[u]):
                block[v], head[v] = i, v if u < 0 else u
            else:
                block[v], head[v] = block[u], head[u]
    return tuple(forest)


def glue(const int[::1] order, const int[::1] head, const int[::1] given, int[::1] colors):
    """Add the nonzero colors of some blocks, each with two swapped so that it agrees with its head."""
    cdef int has, needs, i, v
    with nogil:
        for i in range(order.shape[0]):
            v = order[i]
            if given[v] and not colors[v]:
                has, needs = given[head[v]], colors[head[v]] or given[head[v]]
                colors[v] = needs if given[v] == has else has if given[v] == needs else given[v]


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
