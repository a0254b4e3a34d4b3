"""The step on packed bits: join is AND, the oracle clears, and forget is OR, all in one pass over memory."""

from libc.stdint cimport int64_t, uint32_t

from cliquecolor.core.bits cimport (
    CAN_DEPOSIT, Word, bit, deposit, low_bits, lowest, popcount, reverse, stopped
)
from cliquecolor.treewidth.blocks cimport BLOCK, Source, Step, locate, swaps_for
from cliquecolor.treewidth.layout cimport FAN_IN, Shape, Tables
from cliquecolor.treewidth.oracle cimport cell_bits, digit_mask


cdef struct Recipe:  # for spreading a child's bits over a word
    Word targets  # the bits of our word where the vertices that the child lacks have digit 0
    Word copies  # the factor that copies those bits to their other digits
    Word hops[6]  # source bit r moves up to target r in hops of 32, 16, ..., 1; here those of 2^h land
    int64_t run  # the bits from one cell's source to the next one's, if that is constant; else 0


cdef inline bint sweep_bits(
    Tables tables, Step* step, const Word* oracle, int64_t first, int64_t last
) noexcept nogil:
    """Compute blocks first..last-1 of a step. Returns whether any coloring in them survives."""
    cdef Recipe recipes[FAN_IN]
    cdef Word cells[BLOCK]
    cdef Word used = low_bits(cell_bits(&step.shape)), survivors = 0
    cdef Word* out
    cdef const Word* forbidden
    cdef const Source* child
    cdef int64_t size = step.cells, block, d, i
    cdef int f
    for f in range(step.children):
        write_recipe(step, &step.child[f], &recipes[f])
    for block in range(first, last):
        for d in range(step.terms):
            out = &tables.bits[tables.where[step.t] + locate(step, block, d)]
            forbidden = oracle + step.oracle.base
            for i in range(size):
                cells[i] = used & ~forbidden[step.oracle.index[i]]
            for f in range(step.children):
                child = &step.child[f]
                join(cells, size, &tables.bits[tables.where[child.t] + (child.base >> 6)], child, &recipes[f])
            if step.folded and d:
                survivors |= add_swapped(out, cells, step, d)
            else:
                survivors |= add(out, cells, size, step.digit == 0)
        if stopped(tables.flag):
            break
    return survivors != 0


cdef inline void write_recipe(const Step* step, const Source* child, Recipe* recipe) noexcept nogil:
    cdef const Shape* shape = &step.shape
    cdef Word comb, left
    cdef int64_t irregular = 0, i
    cdef int distance, hop, j
    recipe.targets, recipe.copies = low_bits(cell_bits(shape)), 1
    for j in range(shape.packed, shape.size):
        if not child.stride[j]:
            comb = 0
            for i in range(shape.radix[j]):
                comb |= bit(i * shape.stride[j])
            recipe.targets &= digit_mask(shape, j, 0)
            recipe.copies *= comb

    recipe.run = child.index[1] if step.cells > 1 else 0
    for i in range(step.cells):
        irregular |= child.index[i] ^ i * recipe.run
    if irregular:
        recipe.run = 0

    for hop in range(6):
        recipe.hops[hop] = 0
    left = recipe.targets if recipe.copies != 1 else 0
    while left:
        distance = lowest(left) - popcount(recipe.targets ^ left)
        for hop in range(6):
            if distance >> hop & 1:
                recipe.hops[hop] |= bit(lowest(left) - (distance & low_bits(hop)))
        left &= left - 1


cdef inline void join(
    Word* cells, int64_t size, const Word* table, const Source* child, const Recipe* recipe
) noexcept nogil:
    """AND a child's entries into the block, repeating them along the vertices that the child lacks."""
    cdef Word gathered[BLOCK]
    cdef const Word* words = gathered
    cdef Word shift = child.base & 63, targets = recipe.targets, copies = recipe.copies, place
    cdef int64_t i
    if CAN_DEPOSIT and copies != 1 and recipe.run == 32:
        for i in range(size >> 1):
            cells[2 * i] &= deposit(table[i], targets) * copies
            cells[2 * i + 1] &= deposit(table[i] >> 32, targets) * copies
        return
    if CAN_DEPOSIT and copies != 1:
        for i in range(size):
            place = child.index[i] + shift
            cells[i] &= deposit(table[place >> 6] >> (place & 63), targets) * copies
        return
    if recipe.run == 64:  # a run of whole or half words starts on a word
        words = table
    elif recipe.run == 32:
        for i in range(size >> 1):
            gathered[2 * i], gathered[2 * i + 1] = table[i], table[i] >> 32
    else:
        for i in range(size):
            place = child.index[i] + shift
            gathered[i] = table[place >> 6] >> (place & 63)
    if copies == 1:
        for i in range(size):
            cells[i] &= words[i]
    else:
        spread(cells, size, words, recipe[0])


cdef inline void spread(Word* cells, int64_t size, const Word* words, Recipe recipe) noexcept nogil:
    """A parallel bit deposit, in shifts and masks so that it vectorizes on any processor."""
    cdef Word word
    cdef int64_t i
    cdef int hop
    for i in range(size):
        word = words[i]
        for hop in reversed(range(6)):
            word ^= (word ^ word << (1 << hop)) & recipe.hops[hop]
        cells[i] &= (word & recipe.targets) * recipe.copies


cdef inline Word add(Word* out, const Word* cells, int64_t size, bint overwrite) noexcept nogil:
    cdef Word survivors = 0
    cdef int64_t i
    for i in range(size):
        out[i] = cells[i] if overwrite else out[i] | cells[i]
        survivors |= cells[i]
    return survivors


cdef inline Word add_swapped(Word* out, Word* cells, const Step* step, int64_t d) noexcept nogil:
    """OR the block into the table with digits 0 and d swapped throughout."""
    cdef const uint32_t* swaps = swaps_for(step, d)
    cdef Word survivors = 0, padding = 64 - cell_bits(&step.shape), zeros, differ, distance
    cdef int64_t size = step.cells, i
    cdef int j
    if step.terms == 2:  # swapping two colors reverses the table
        for i in range(size):
            out[i] |= reverse(cells[size - 1 - i]) >> padding
            survivors |= cells[size - 1 - i]
        return survivors
    for j in range(step.shape.packed, step.shape.size):
        zeros, distance = digit_mask(&step.shape, j, 0), d * step.shape.stride[j]
        for i in range(size):
            differ = (cells[i] ^ cells[i] >> distance) & zeros
            cells[i] ^= differ | differ << distance
    for i in range(size):
        out[i] |= cells[swaps[i]]
        survivors |= cells[i]
    return survivors
