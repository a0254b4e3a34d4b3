"""A step computes its table block by block, so that all its passes over a block stay in the first cache.

The scope falls into four parts: the first vertex; the *outer* vertices, whose digits number the blocks;
the *middle* ones, whose digits number the cells of a block; and those packed in a cell. The step's
*sources* are its children's tables and its oracle. Each cell of a block reads a source at a base, which
depends on the block, plus an index, which is the same for all blocks.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.bits import Word
from cliquecolor.core.jit import bare_kernel
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import fill_strides, packed_from, swapped
from cliquecolor.treewidth.plan import FAN_IN, JOIN, Plan

BLOCK = 512  # cells
ORACLE = FAN_IN  # its row among the sources


class Step(NamedTuple):
    """One step, for one color of its vertex."""

    t: int
    digit: int  # of its vertex
    children: int
    middle: int  # the place in the scope where the middle vertices start
    packed: int
    size: int  # the length of the scope
    block: int  # cells in a block
    blocks: int  # in a slice
    terms: int  # how many digits of the first scope vertex there are to go through
    folded: bool  # whether these all land in the one stored slice


class Scratch(NamedTuple):
    """What one thread works out about a step. Rows belong to sources, and columns to scope vertices."""

    radix: Int64s
    own: Int64s  # the strides of the step's own table
    match: Int64s  # the digit that gives a scope vertex the color of the step's vertex, or -1
    strides: Int64s  # 0 where a source lacks the vertex; the oracle's count if the digit matches
    origin: Int64s  # the position of the slice that is read
    base: Int64s
    indexes: Array  # the index of each cell of a block
    swaps: Array  # row d: the cell of a block that each cell becomes when 0 and d are swapped
    spare: Int64s


def make_scratch(domains: Domains) -> Scratch:
    radix, own, match, spare = np.zeros((4, 64), np.int64)
    origin, base = np.zeros((2, FAN_IN + 1), np.int64)
    swaps = min(len(domains.palette), BLOCK) if domains.symmetric else 1
    return Scratch(
        radix,
        own,
        match,
        np.zeros((FAN_IN + 1, 64), np.int64),
        origin,
        base,
        np.zeros((FAN_IN + 1, BLOCK), np.uint32),
        np.zeros((swaps, BLOCK), np.uint32),
        spare,
    )


@bare_kernel
def vertex_digits(plan: Plan, domains: Domains, t: int) -> int:
    """How many colors of its vertex a step goes through."""
    return 1 if domains.symmetric or plan.vertex[t] == JOIN else domains.radix[plan.vertex[t]]


@bare_kernel
def prepare(
    plan: Plan, domains: Domains, near: Int64s, capacity: int, t: int, digit: int, scratch: Scratch
) -> Step:
    """Work out the shape of a step, and how its sources line up with it."""
    scope = plan.scopes[plan.scope_starts[t] : plan.scope_starts[t + 1]]
    v, size, radix = plan.vertex[t], len(scope), scratch.radix
    for j in range(size):
        radix[j] = domains.radix[scope[j]]
    fill_strides(scope, domains.radix, capacity, scratch.own)
    middle = packed = packed_from(scope, domains.radix, capacity)
    block = blocks = 1
    while middle > 1 and block * radix[middle - 1] <= BLOCK:
        middle -= 1
        block *= radix[middle]
    for j in range(1, middle):
        blocks *= radix[j]
    folded = domains.symmetric and v != JOIN
    terms = domains.radix[v] if folded else radix[0] if size and not domains.symmetric else 1
    children = plan.child_starts[t + 1] - plan.child_starts[t]
    step = Step(t, digit, children, middle, packed, size, block, blocks, terms, folded)

    for f in range(children):
        child = plan.children[plan.child_starts[t] + f]
        theirs = plan.scopes[plan.scope_starts[child] : plan.scope_starts[child + 1]]
        fill_strides(theirs, domains.radix, capacity, scratch.spare)
        scratch.origin[f] = digit * scratch.spare[0]
        i = 0 if v == JOIN else 1
        for j in range(size):
            shared = i < len(theirs) and theirs[i] == scope[j]
            scratch.strides[f, j] = scratch.spare[i] if shared else 0
            i += shared
        _fill_index(step, scratch, f)
    _align_oracle(domains, scope, v, near[t], step, scratch)
    _fill_index(step, scratch, ORACLE)
    if folded and block > 1:
        _fill_swaps(step, scratch)
    return step


@bare_kernel
def _align_oracle(domains: Domains, scope: Int32s, v: int, near: int, step: Step, scratch: Scratch) -> None:
    """Give each neighbor of v that is not packed in a cell one bit of the oracle's index."""
    stride = 1
    for j in range(step.size - 1, -1, -1):
        scratch.match[j], scratch.strides[ORACLE, j] = -1, 0
        if near >> j & 1:
            color = domains.palette[domains.first[v] + step.digit]
            for a in range(1 if domains.symmetric else scratch.radix[j]):
                if domains.palette[domains.first[scope[j]] + a] == color:
                    scratch.match[j] = a
            if j < step.packed and scratch.match[j] >= 0:
                scratch.strides[ORACLE, j] = stride
                stride *= 2


@bare_kernel
def _offset(scratch: Scratch, f: int, j: int, digit: int) -> Word:
    """What one digit adds to a position in source f."""
    return scratch.strides[f, j] * (np.int64(digit == scratch.match[j]) if f == ORACLE else digit)


@bare_kernel
def _fill_index(step: Step, scratch: Scratch, f: int) -> None:
    index, filled = scratch.indexes[f], 1
    index[0] = 0
    for j in range(step.packed - 1, step.middle - 1, -1):
        for a in range(scratch.radix[j] - 1, -1, -1):
            offset = _offset(scratch, f, j, a)
            for i in range(filled):
                index[a * filled + i] = index[i] + offset
        filled *= scratch.radix[j]


@bare_kernel
def _fill_swaps(step: Step, scratch: Scratch) -> None:
    for d in range(1, step.terms):
        swaps, filled = scratch.swaps[d], 1
        swaps[0] = 0
        for _ in range(step.middle, step.packed):
            for a in range(step.terms - 1, -1, -1):
                offset = swapped(a, d) * filled
                for i in range(filled):
                    swaps[a * filled + i] = swaps[i] + offset
            filled *= step.terms


@bare_kernel
def locate(step: Step, scratch: Scratch, block: int, d: int) -> int:
    """Set the sources' bases for term d of a block. Returns the first cell that the term lands in.

    In a folded step the sources are known only where the step's vertex has digit 0. An entry where it has
    digit d, and the first scope vertex 0, is the entry with the two swapped.
    """
    cell = (block if step.folded else d * step.blocks + block) * step.block
    for f in range(step.children):
        scratch.base[f] = scratch.origin[f]
    scratch.base[ORACLE] = 0
    for j in range(step.middle - 1, -1, -1):
        digit = d
        if j:
            radix = scratch.radix[j]
            block, digit = (block >> 1, block & 1) if radix == 2 else (block // radix, block % radix)
            digit = swapped(digit, d) if step.folded else digit
        for f in range(step.children):
            scratch.base[f] += _offset(scratch, f, j, digit)
        scratch.base[ORACLE] += _offset(scratch, ORACLE, j, digit)
    return cell
