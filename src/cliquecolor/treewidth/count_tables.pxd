"""The step on counts: join multiplies, the oracle zeroes, and forget adds.

An entry counts the colorings of the vertices forgotten below its step, which bounds its length in
advance. So the many small subtrees of a graph pay for one limb, and only the last steps for all.
"""

from libc.stdint cimport int64_t, uint32_t

from cliquecolor.core.bits cimport Word, stopped
from cliquecolor.treewidth.blocks cimport Source, Step, locate, swaps_for
from cliquecolor.treewidth.layout cimport FAN_IN, Tables, count_at
from cliquecolor.core.limbs cimport Limb, Number, add_product_of, clear


cdef inline void sweep_counts(
    Tables tables, Step* step, const Word* oracle, int64_t first, int64_t last, Limb* room
) noexcept nogil:
    """Compute blocks first..last-1 of a step."""
    cdef Number factors[FAN_IN]
    cdef Number out, total
    cdef const Source* child = step.child
    cdef const Word* forbidden
    cdef const uint32_t* swaps
    cdef int64_t block, d, i
    cdef int f
    for block in range(first, last):
        for d in range(step.terms):
            out = count_at(tables, step.t, locate(step, block, d))
            forbidden, swaps = oracle + step.oracle.base, swaps_for(step, d)
            if step.digit == 0 and not (step.folded and d):
                clear(Number(out.limbs, step.cells * out.length))
            if step.children == 1:
                add_only_child(out, count_at(tables, child.t, child.base), step, forbidden, swaps)
            else:
                for i in range(step.cells):
                    if not forbidden[step.oracle.index[i]]:
                        for f in range(step.children):
                            factors[f] = count_at(tables, child[f].t, child[f].base + child[f].index[i])
                        total = Number(out.limbs + swaps[i] * out.length, out.length)
                        add_product_of(total, factors, step.children, room)
            if stopped(tables.flag):
                return


cdef inline void add_only_child(
    Number out, Number source, const Step* step, const Word* forbidden, const uint32_t* swaps
) noexcept nogil:
    """The common step, which multiplies nothing. It does not branch on the oracle, which is unpredictable."""
    cdef Limb* total
    cdef const Limb* term
    cdef Limb mask
    cdef Word carry
    cdef int64_t i, limb
    for i in range(step.cells):
        total, term = out.limbs + swaps[i] * out.length, source.limbs + step.child[0].index[i] * source.length
        mask, carry = -<Limb>(forbidden[step.oracle.index[i]] == 0), 0
        for limb in range(out.length):
            if limb < source.length:
                carry += term[limb] & mask
            carry += total[limb]
            total[limb] = <Limb>carry
            carry >>= 32
