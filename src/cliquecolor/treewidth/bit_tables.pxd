"""The step on packed bits: join is AND, the oracle clears, and forget is OR, all in one pass over memory."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcpy

from cliquecolor.core.bits cimport (
    CAN_DEPOSIT, Word, bit, deposit, low_bits, lowest, popcount, reverse, stopped
)
from cliquecolor.treewidth.blocks cimport BLOCK, KEPT, Source, Step, locate, swaps_for
from cliquecolor.treewidth.layout cimport FAN_IN, Shape, Tables
from cliquecolor.treewidth.oracle cimport cell_bits, digit_mask


cdef struct Recipe:  # for spreading a child's bits over a word
    Word targets  # the bits of our word where the vertices that the child lacks have digit 0
    Word copies  # the factor that copies those bits to their other digits
    Word hops[6]  # source bit r moves up to target r in hops of 32, 16, ..., 1; here those of 2^h land
    int served  # if the child's words come in turn, each to so many cells; else 0
    int apart  # the bits from one such cell's source to the next one's


cdef inline bint sweep_bits(
    Tables tables, Step* step, const Word* oracle, int64_t first, int64_t last
) noexcept nogil:
    """Compute blocks first..last-1 of a step. Returns whether any coloring in them survives."""
    cdef Recipe recipes[FAN_IN]
    cdef Word cells[BLOCK]
    cdef int64_t bases[KEPT]
    cdef Word survivors = 0
    cdef Word* out
    cdef Word* joined
    cdef const Word* term
    cdef const Source* child
    cdef int64_t size = step.cells, block, d, i
    cdef int f
    for f in range(step.children):
        write_recipe(step, &step.child[f], &recipes[f])
    for i in range(KEPT):
        bases[i] = -1
    for block in range(first, last):
        for d in range(step.terms):
            out = &tables.bits[tables.where[step.t] + locate(step, block, d)]
            term, joined = ask(step, oracle, bases), &cells[0] if step.digit or (step.folded and d) else out
            if not step.children:
                memcpy(joined, term, size * sizeof(Word))
            for f in range(step.children):
                child = &step.child[f]
                join(joined, term, size, &tables.bits[tables.where[child.t]], child, &recipes[f])
                term = joined
            for i in range(0 if survivors else size):
                survivors |= joined[i]
            if step.folded and d:
                add_swapped(out, cells, step, d)
            elif step.digit:
                for i in range(size):
                    out[i] |= cells[i]
        if stopped(tables.flag):
            break
    return survivors != 0


cdef inline const Word* ask(Step* step, const Word* oracle, int64_t* bases) noexcept nogil:
    """The colorings of a block that complete no clique. Only neighbors matter, so most blocks repeat one."""
    cdef int64_t base = step.oracle.base, i
    cdef Word* allowed = step.allowed[base % KEPT]
    cdef Word used = low_bits(cell_bits(&step.shape))
    if bases[base % KEPT] != base:
        bases[base % KEPT] = base
        for i in range(step.cells):
            allowed[i] = used & ~oracle[base + step.oracle.index[i]]
    return allowed


cdef inline void write_recipe(const Step* step, const Source* child, Recipe* recipe) noexcept nogil:
    cdef const Shape* shape = &step.shape
    cdef Word comb, left
    cdef int64_t irregular = 0, served = 1, i
    cdef int distance, hop, j
    recipe.targets, recipe.copies = low_bits(cell_bits(shape)), 1
    for j in range(shape.packed, shape.size):
        if not child.stride[j]:
            comb = 0
            for i in range(shape.radix[j]):
                comb |= bit(i * shape.stride[j])
            recipe.targets &= digit_mask(shape, j, 0)
            recipe.copies *= comb

    recipe.apart = child.index[step.cells > 1]
    while served < step.cells and child.index[served] == served * recipe.apart < 64:
        served += 1
    for i in range(served, step.cells):
        irregular |= child.index[i] ^ child.index[i - served] + 64
    recipe.served = 0 if irregular or served == step.cells else served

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
    Word* cells, const Word* before, int64_t size, const Word* table, const Source* child, Recipe* recipe
) noexcept nogil:
    """AND a child's entries with what was there `before`, repeating them along the vertices that it lacks."""
    cdef Word gathered[BLOCK]
    cdef const Word* words = gathered
    cdef Word shift = child.base & 63, targets = recipe.targets, copies = recipe.copies, place
    cdef int64_t i
    table += child.base >> 6
    if CAN_DEPOSIT and copies != 1:
        if recipe.served == 2:  # a constant unrolls the inner loop
            deposit_in_turn(cells, before, size, table, recipe[0], 2)
        elif recipe.served == 3:
            deposit_in_turn(cells, before, size, table, recipe[0], 3)
        elif recipe.served == 4:
            deposit_in_turn(cells, before, size, table, recipe[0], 4)
        else:
            for i in range(size):
                place = child.index[i] + shift
                cells[i] = before[i] & deposit(table[place >> 6] >> (place & 63), targets) * copies
        return
    if recipe.served == 1:
        words = table
    elif recipe.served == 2:
        shift = recipe.apart
        for i in range(size >> 1):
            gathered[2 * i], gathered[2 * i + 1] = table[i], table[i] >> shift
    else:
        for i in range(size):
            place = child.index[i] + shift
            gathered[i] = table[place >> 6] >> (place & 63)
    if copies == 1:
        for i in range(size):
            cells[i] = before[i] & words[i]
    else:
        spread(cells, before, size, words, recipe[0])


cdef inline void deposit_in_turn(
    Word* cells, const Word* before, int64_t size, const Word* table, Recipe recipe, int served
) noexcept nogil:
    cdef Word word
    cdef int64_t i, j
    for i in range(size // served):
        word = table[i]
        for j in range(served):
            cells[j] = before[j] & deposit(word >> j * recipe.apart, recipe.targets) * recipe.copies
        cells, before = cells + served, before + served


cdef inline void spread(
    Word* cells, const Word* before, int64_t size, const Word* words, Recipe recipe
) noexcept nogil:
    """A parallel bit deposit, in shifts and masks so that it vectorizes on any processor."""
    cdef Word word
    cdef int64_t i
    cdef int hop
    for i in range(size):
        word = words[i]
        for hop in reversed(range(6)):
            word ^= (word ^ word << (1 << hop)) & recipe.hops[hop]
        cells[i] = before[i] & (word & recipe.targets) * recipe.copies


cdef inline void add_swapped(Word* out, Word* cells, const Step* step, int64_t d) noexcept nogil:
    """OR the block into the table with digits 0 and d swapped throughout."""
    cdef const uint32_t* swaps = swaps_for(step, d)
    cdef Word padding = 64 - cell_bits(&step.shape), zeros, differ, distance
    cdef int64_t size = step.cells, i
    cdef int j
    if d + 1 == step.terms <= 3:  # swapping the first and the last of so few colors reverses the table
        for i in range(size):
            out[i] |= reverse(cells[size - 1 - i]) >> padding
        return
    for j in range(step.shape.packed, step.shape.size):
        zeros, distance = digit_mask(&step.shape, j, 0), d * step.shape.stride[j]
        for i in range(size):
            differ = (cells[i] ^ cells[i] >> distance) & zeros
            cells[i] ^= differ | differ << distance
    for i in range(size):
        out[i] |= cells[swaps[i]]
