"""The clique containment oracle of one forget step.

It is indexed by the set of the vertex's neighbors that share its color, leaving out those packed in a
cell. Its answer is a whole cell: the colorings of the packed vertices that complete a monochromatic
maximal clique.
"""

from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.cliques.yates cimport zeta
from cliquecolor.core.bits cimport Word, low_bits, lowest, popcount
from cliquecolor.treewidth.blocks cimport Step
from cliquecolor.treewidth.layout cimport Shape, Tables


cdef inline int cell_bits(const Shape* shape) noexcept nogil:
    """How many colorings one cell holds."""
    return shape.stride[shape.packed] * shape.radix[shape.packed] if shape.packed < shape.size else 1


cdef inline Word digit_mask(const Shape* shape, int j, int64_t digit) noexcept nogil:
    """The colorings in a cell in which packed vertex j has this digit."""
    cdef Word mask = low_bits(shape.stride[j]) << digit * shape.stride[j]
    cdef int64_t period = shape.stride[j] * shape.radix[j]
    while period < 64:
        mask |= mask << period
        period *= 2
    return mask & low_bits(cell_bits(shape))


cdef inline void build_oracle(Tables tables, const Step* step, Word* oracle) noexcept nogil:
    """Few cliques mark all their supersets directly. Many mark themselves, and a zeta transform follows."""
    cdef Word matching[64]
    cdef Word everything = 0, clique, subset, superset, cell
    cdef int64_t i
    cdef int j
    for j in range(step.shape.size):
        everything |= step.oracle.stride[j]
        if step.match[j] < 0:
            matching[j] = 0
        else:
            matching[j] = ~<Word>0 if j < step.shape.packed else digit_mask(&step.shape, j, step.match[j])
    memset(oracle, 0, (everything + 1) * sizeof(Word))

    cdef int64_t dimensions = popcount(everything)
    cdef int64_t budget = (dimensions << dimensions) // 8  # a transform's words go several to an instruction
    for i in range(tables.clique_starts[step.t], tables.clique_starts[step.t + 1]):
        clique, subset, cell = tables.masks[i], 0, ~<Word>0
        while clique:
            subset |= step.oracle.stride[lowest(clique)]
            cell &= matching[lowest(clique)]
            clique &= clique - 1
        oracle[subset] |= cell
        budget = max(budget - <int64_t>low_bits(dimensions - popcount(subset)), -1)
        superset = subset
        while budget >= 0 and superset != everything:
            superset = (superset + 1) | subset
            oracle[superset] |= cell
    if budget < 0:
        zeta(oracle, dimensions, False)
