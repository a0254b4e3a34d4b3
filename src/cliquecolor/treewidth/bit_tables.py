"""The step on packed bits: join is AND, the oracle clears, and forget is OR, all in one pass over memory."""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import Word, bit, low_bits, popcount, reverse, shift_right, stopped
from cliquecolor.core.jit import bare_kernel
from cliquecolor.treewidth.blocks import BLOCK, ORACLE, Scratch, Step, locate
from cliquecolor.treewidth.layout import Tables
from cliquecolor.treewidth.oracle import cell_bits, digit_mask
from cliquecolor.treewidth.plan import FAN_IN, Plan

# A recipe is six masks for `_spread`, and then these.
_TARGETS = 6  # the bits of our word where the vertices that the child lacks have digit 0
_COPIES = 7  # the factor that copies those bits to their other digits
_RUN = 8  # the bits from one cell's source to the next one's, if that is constant; else 0


class Words(NamedTuple):
    """What a thread needs beyond its `Scratch` in order to decide."""

    cells: Int64s  # two blocks to work in
    recipes: Int64s  # for each child, how to spread its bits over a word


def make_words() -> Words:
    return Words(np.zeros((2, BLOCK), np.int64), np.zeros((FAN_IN, _RUN + 1), np.int64))


@bare_kernel
def sweep_bits(
    plan: Plan,
    tables: Tables,
    words: Words,
    oracle: Int64s,
    step: Step,
    scratch: Scratch,
    first: int,
    last: int,
    flag: Int64s,
) -> bool:
    """Compute blocks first..last-1 of a step. Returns whether any coloring in them survives."""
    for f in range(step.children):
        _write_recipe(step, scratch, f, words.recipes[f])
    cells, gathered = words.cells[0, : step.block], words.cells[1, : step.block]
    used, survivors = low_bits(cell_bits(step, scratch)), np.int64(0)
    for block in range(first, last):
        for d in range(step.terms):
            out = tables.arena[tables.where[step.t] + locate(step, scratch, block, d) :]
            _consult(cells, oracle[scratch.base[ORACLE] :], scratch.indexes[ORACLE], used)
            for f in range(step.children):
                child = plan.children[plan.child_starts[step.t] + f]
                source = tables.arena[tables.where[child] + (scratch.base[f] >> 6) :]
                _join(cells, source, scratch.base[f] & 63, scratch.indexes[f], words.recipes[f], gathered)
            if step.folded and d:
                survivors |= _add_swapped(out, cells, step, scratch, d)
            else:
                survivors |= _add(out, cells, step.digit == 0)
        if stopped(flag):
            break
    return bool(survivors != 0)


@bare_kernel
def _write_recipe(step: Step, scratch: Scratch, f: int, recipe: Int64s) -> None:
    index = scratch.indexes[f]
    targets, copies = low_bits(cell_bits(step, scratch)), np.int64(1)
    for j in range(step.packed, step.size):
        if not scratch.strides[f, j]:
            targets &= digit_mask(step, scratch, j, 0)
            comb = np.int64(0)
            for digit in range(scratch.radix[j]):
                comb |= bit(digit * scratch.own[j])
            copies *= comb
    recipe[_TARGETS], recipe[_COPIES] = targets, copies

    run = np.int64(index[1]) if step.block > 1 else 0
    irregular = 0
    for i in range(step.block):
        irregular |= index[i] ^ i * run
    recipe[_RUN] = 0 if irregular else run

    # Source bit r moves up to target r in hops of 32, 16, ..., 1. Mask h is where the hops of 2^h land.
    for hop in range(6):
        recipe[hop] = 0
    while targets and copies != 1:
        target = popcount((targets & -targets) - 1)
        distance = target - popcount(recipe[_TARGETS] & low_bits(target))
        for hop in range(6):
            if distance >> hop & 1:
                recipe[hop] |= bit(target - (distance & low_bits(hop)))
        targets &= targets - 1


@bare_kernel
def _consult(cells: Int64s, oracle: Int64s, index: Array, used: Word) -> None:
    for i in range(len(cells)):
        cells[i] = used & ~oracle[index[i]]


@bare_kernel
def _join(cells: Int64s, source: Int64s, shift: int, index: Array, recipe: Int64s, gathered: Int64s) -> None:
    """AND a child's entries into the block, repeating them along the vertices that the child lacks."""
    if recipe[_RUN] == 64:  # a run of whole or half words starts on a word
        words = source
    elif recipe[_RUN] == 32:
        words = gathered
        for i in range(len(cells) >> 1):
            words[2 * i], words[2 * i + 1] = source[i], source[i] >> 32
    else:
        words = gathered
        for i in range(len(cells)):
            place = index[i] + (shift & 63)
            words[i] = source[place >> 6] >> (place & 63)
    if recipe[_COPIES] == 1:
        for i in range(len(cells)):
            cells[i] &= words[i]
    else:
        _spread(cells, words, recipe)


@bare_kernel
def _spread(cells: Int64s, words: Int64s, recipe: Int64s) -> None:
    """A parallel bit deposit, in shifts and masks so that it vectorizes on any processor."""
    by1, by2, by4, by8, by16, by32 = recipe[0], recipe[1], recipe[2], recipe[3], recipe[4], recipe[5]
    targets, copies = recipe[_TARGETS], recipe[_COPIES]
    for i in range(len(cells)):
        word = words[i]
        word ^= (word ^ word << 32) & by32
        word ^= (word ^ word << 16) & by16
        word ^= (word ^ word << 8) & by8
        word ^= (word ^ word << 4) & by4
        word ^= (word ^ word << 2) & by2
        word ^= (word ^ word << 1) & by1
        cells[i] &= (word & targets) * copies


@bare_kernel
def _add(out: Int64s, cells: Int64s, overwrite: bool) -> Word:
    survivors = np.int64(0)
    for i in range(len(cells)):
        out[i] = cells[i] if overwrite else out[i] | cells[i]
        survivors |= cells[i]
    return survivors


@bare_kernel
def _add_swapped(out: Int64s, cells: Int64s, step: Step, scratch: Scratch, d: int) -> Word:
    """OR the block into the table with digits 0 and d swapped throughout."""
    survivors = np.int64(0)
    if step.terms == 2:  # swapping two colors reverses the table
        padding, last = 64 - cell_bits(step, scratch), len(cells) - 1
        for i in range(len(cells)):
            word = cells[np.uint64(last - i)]
            out[i] |= shift_right(reverse(word), padding)
            survivors |= word
        return survivors
    for j in range(step.packed, step.size):
        zeros, distance = digit_mask(step, scratch, j, 0), d * scratch.own[j]
        for i in range(len(cells)):
            differ = (cells[i] ^ cells[i] >> distance) & zeros
            cells[i] ^= differ | differ << distance
    swaps = scratch.swaps[d if step.block > 1 else 0]
    for i in range(len(cells)):
        out[i] |= cells[swaps[i]]
        survivors |= cells[i]
    return survivors
