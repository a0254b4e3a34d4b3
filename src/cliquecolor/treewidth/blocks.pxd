"""A step computes its table block by block, so that all its passes over a block stay in the first cache.

The scope falls into four parts: the first vertex; the *outer* vertices, whose digits number the blocks;
the *middle* ones, whose digits number the cells of a block; and those packed in a cell. The step's
*sources* are its children's tables and its oracle. Each cell of a block reads a source at a base, which
depends on the block, plus an index, which is the same for all blocks.
"""

from libc.stdint cimport int64_t, uint32_t

from cliquecolor.core.bits cimport Word
from cliquecolor.treewidth.layout cimport FAN_IN, JOIN, Shape, Tables, find_shape, swapped

cdef enum:
    BLOCK = 1024  # cells
    KEPT = 17  # answers of the oracle for whole blocks; a prime, as their bases are sums of powers of 2


cdef struct Source:
    int t  # the child
    int64_t stride[64]  # for each scope vertex; 0 where the source lacks it
    int64_t origin  # the position of the slice that is read
    int64_t base
    uint32_t index[BLOCK]


cdef struct Step:  # for one color of its vertex
    int t
    int64_t digit  # of its vertex
    Shape shape
    int middle  # the place in the scope where the middle vertices start
    int64_t cells  # in a block
    int64_t blocks  # in a slice
    int64_t terms  # how many digits of the first scope vertex there are to go through
    bint folded  # whether these all land in the one stored slice
    int children
    Source child[FAN_IN]
    int64_t match[64]  # the digit that gives a scope vertex the color of the step's vertex, or -1
    Source oracle  # its strides count where the digit matches
    uint32_t* swaps  # row d: the cell of a block that each cell becomes when 0 and d are swapped
    Word allowed[KEPT][BLOCK]  # what the oracle leaves of a block, by its base modulo KEPT


cdef inline void prepare(Tables tables, int t, int64_t digit, Step* step) noexcept nogil:
    """Work out the shape of a step, and how its sources line up with it."""
    cdef Shape* shape = &step.shape
    cdef int v = tables.vertex[t], f, j
    cdef int most = BLOCK if tables.capacity > 1 else BLOCK // 2  # threads share small tables of long counts
    find_shape(tables, t, shape)
    step.t, step.digit, step.middle, step.cells, step.blocks = t, digit, shape.packed, 1, 1
    while step.middle > 1 and step.cells * shape.radix[step.middle - 1] <= most:
        step.middle -= 1
        step.cells *= shape.radix[step.middle]
    for j in range(1, step.middle):
        step.blocks *= shape.radix[j]
    step.folded = tables.symmetric and v != JOIN
    if tables.symmetric:
        step.terms = tables.radix[v] if step.folded else 1
    else:
        step.terms = shape.radix[0] if shape.size else 1
    step.children = tables.child_starts[t + 1] - tables.child_starts[t]
    for f in range(step.children):
        align_child(tables, tables.children[tables.child_starts[t] + f], step, &step.child[f])
    align_oracle(tables, step)
    if step.folded and step.cells > 1:
        fill_swaps(step)


cdef inline void align_child(Tables tables, int child, Step* step, Source* source) noexcept nogil:
    cdef Shape theirs
    cdef int i = tables.vertex[step.t] != JOIN, j
    find_shape(tables, child, &theirs)
    source.t, source.origin = child, step.digit * theirs.stride[0]
    for j in range(step.shape.size):
        source.stride[j] = 0
        if i < theirs.size and theirs.vertex[i] == step.shape.vertex[j]:
            source.stride[j] = theirs.stride[i]
            i += 1
    fill_index(step, source)


cdef inline void align_oracle(Tables tables, Step* step) noexcept nogil:
    """Give each neighbor of the step's vertex that is not packed in a cell one bit of the oracle's index."""
    cdef int64_t stride = 1, a
    cdef int color, j
    step.oracle.origin = 0
    for j in reversed(range(step.shape.size)):
        step.match[j], step.oracle.stride[j] = -1, 0
        if tables.near[step.t] >> j & 1:
            color = tables.palette[tables.first[tables.vertex[step.t]] + step.digit]
            for a in range(1 if tables.symmetric else step.shape.radix[j]):
                if tables.palette[tables.first[step.shape.vertex[j]] + a] == color:
                    step.match[j] = a
            if j < step.shape.packed and step.match[j] >= 0:
                step.oracle.stride[j] = stride
                stride *= 2
    fill_index(step, &step.oracle)


cdef inline int64_t offset(const Step* step, const Source* source, int j, int64_t digit) noexcept nogil:
    """What one digit adds to a position in a source."""
    return source.stride[j] * (<int64_t>(digit == step.match[j]) if source == &step.oracle else digit)


cdef inline void repeat(uint32_t* index, int64_t filled, int64_t copy, uint32_t shift) noexcept nogil:
    cdef int64_t i
    for i in range(filled):
        index[copy * filled + i] = index[i] + shift


cdef inline void fill_index(const Step* step, Source* source) noexcept nogil:
    cdef int64_t filled = 1, a
    cdef int j
    source.index[0] = 0
    for j in reversed(range(step.middle, step.shape.packed)):
        for a in reversed(range(step.shape.radix[j])):
            repeat(source.index, filled, a, offset(step, source, j, a))
        filled *= step.shape.radix[j]


cdef inline void fill_swaps(Step* step) noexcept nogil:
    cdef int64_t filled, a, d
    for d in range(1, step.terms):
        step.swaps[d * BLOCK], filled = 0, 1
        while filled < step.cells:
            for a in reversed(range(step.terms)):
                repeat(step.swaps + d * BLOCK, filled, a, swapped(a, d) * filled)
            filled *= step.terms


cdef inline const uint32_t* swaps_for(const Step* step, int64_t d) noexcept nogil:
    """Row 0 leaves every cell where it is."""
    return step.swaps + (d * BLOCK if step.folded and step.cells > 1 else 0)


cdef inline int64_t locate(Step* step, int64_t block, int64_t d) noexcept nogil:
    """Set the sources' bases for term d of a block. Returns the first cell that the term lands in.

    In a folded step the sources are known only where the step's vertex has digit 0. An entry where it has
    digit d, and the first scope vertex 0, is the entry with the two swapped.
    """
    cdef int64_t cell = (block if step.folded else d * step.blocks + block) * step.cells, digit
    cdef int f, j
    for f in range(step.children):
        step.child[f].base = step.child[f].origin
    step.oracle.base = 0
    for j in reversed(range(step.middle)):
        if j == 0:
            digit = d
        elif step.shape.radix[j] == 2:
            block, digit = block >> 1, block & 1
        else:
            block, digit = block // step.shape.radix[j], block % step.shape.radix[j]
        if j and step.folded:
            digit = swapped(digit, d)
        for f in range(step.children):
            step.child[f].base += step.child[f].stride[j] * digit
        step.oracle.base += offset(step, &step.oracle, j, digit)
    return cell
