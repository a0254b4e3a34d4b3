"""Where each coloring of a scope lies in its table.

A table is a row of *cells*. A cell is a word of up to 64 colorings when deciding, and the number of one
coloring when counting. The last vertices of the scope share a cell, as many as fit; each earlier vertex
is a more significant digit. A coloring's *position* is `capacity * cell + bit`, the sum of its digits
times their strides.

The first vertex, which is forgotten next, never shares a cell, so each of its colors has a contiguous
slice. With interchangeable colors only the slice of digit 0 is stored: the entry for digit d is found
there by swapping 0 and d throughout the coloring.
"""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word
from cliquecolor.core.bitsets cimport has
from cliquecolor.core.limbs cimport Limb, Number

cdef enum:
    JOIN = -1  # as in plan.py
    FAN_IN = 8  # the most children of a step


cdef struct Shape:  # of one table; the arrays follow its scope
    int size
    int packed  # from this place on, the vertices share a cell
    int vertex[64]
    int64_t radix[64]
    int64_t stride[64]


cdef class Layout:
    cdef const int[::1] vertex, scopes, children  # these and the next are a `Plan`
    cdef const int64_t[::1] scope_starts, child_starts
    cdef const int64_t[::1] radix, first  # these and the next two are `Domains`
    cdef const int[::1] palette
    cdef bint symmetric
    cdef int capacity  # colorings in a cell: 64 or 1


cdef class Tables(Layout):
    cdef const Word[::1] near, masks  # these and the next are from `find_cliques`
    cdef const int64_t[::1] clique_starts
    cdef Word[::1] bits  # all the tables when deciding
    cdef Limb[::1] counts  # and when counting
    cdef const int64_t[::1] where  # each step's table starts in those
    cdef const int64_t[::1] limbs  # the length of each step's counts
    cdef Flag flag


cdef inline void find_shape(Layout layout, int t, Shape* shape) noexcept nogil:
    cdef int64_t start = layout.scope_starts[t], stride = 1
    cdef int j
    shape.size = shape.packed = layout.scope_starts[t + 1] - start
    for j in reversed(range(shape.size)):
        shape.vertex[j] = layout.scopes[start + j]
        shape.radix[j] = layout.radix[shape.vertex[j]]
        if shape.packed == j + 1:
            if j and stride * shape.radix[j] <= layout.capacity:
                shape.packed = j
            else:
                stride = layout.capacity
        shape.stride[j] = stride
        stride = <Word>stride * shape.radix[j]  # it wraps around only for tables that are refused


cdef inline int64_t swapped(int64_t digit, int64_t d) noexcept nogil:
    """The digit after 0 and d have changed places."""
    return d if digit == 0 else 0 if digit == d else digit


cdef inline int64_t position(Layout layout, int t, const int* digits) noexcept nogil:
    """Where the table of step t keeps the coloring that gives each vertex v the digit `digits[v]`."""
    cdef Shape shape
    cdef int64_t total = 0
    cdef int j
    find_shape(layout, t, &shape)
    cdef int d = digits[shape.vertex[0]] if layout.symmetric else 0
    for j in range(shape.size):
        total += swapped(digits[shape.vertex[j]], d) * shape.stride[j]
    return total


cdef inline bint allows(Tables tables, int t, const int* digits) noexcept nogil:
    """Whether the bit table of step t has that coloring."""
    return has(&tables.bits[tables.where[t]], position(tables, t, digits))


cdef inline const Word* monochromatic(Tables tables, int t, const int* digits) noexcept nogil:
    """The mask of a clique of forget step t that has one color, or NULL."""
    cdef int v = tables.vertex[t], color = tables.palette[tables.first[v] + digits[v]], u
    cdef int64_t start = tables.scope_starts[t], i
    cdef Word others = 0
    for i in range(tables.scope_starts[t + 1] - start):
        u = tables.scopes[start + i]
        others |= <Word>(tables.palette[tables.first[u] + digits[u]] != color) << i
    for i in range(tables.clique_starts[t], tables.clique_starts[t + 1]):
        if not tables.masks[i] & others:
            return &tables.masks[i]
    return NULL


cdef inline Number count_at(Tables tables, int t, int64_t position) noexcept nogil:
    return Number(&tables.counts[tables.where[t] + position * tables.limbs[t]], tables.limbs[t])
