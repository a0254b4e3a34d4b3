"""The step on counts: join multiplies, the oracle zeroes, and forget adds.

An entry counts the colorings of the vertices forgotten below its step, which bounds its length in
advance. So the many small subtrees of a graph pay for one limb, and only the last steps for all.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import stopped
from cliquecolor.core.jit import bare_kernel
from cliquecolor.treewidth.blocks import ORACLE, Scratch, Step, locate
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import Tables
from cliquecolor.treewidth.limbs import LIMB, add_multiple, add_product, clear, significant
from cliquecolor.treewidth.plan import JOIN, Plan, subtree_sums


class Numbers(NamedTuple):
    """What a thread needs beyond its `Scratch` in order to count."""

    limbs: Int64s  # the length of each step's entries
    registers: Array  # rows as long as the longest entry


def entry_limbs(plan: Plan, domains: Domains) -> Int64s:
    bits = subtree_sums(plan, np.where(plan.vertex == JOIN, 0, np.log2(domains.radix[plan.vertex])))
    limbs: Int64s = (bits * (1 + 1e-6) // 32).astype(np.int64) + 1
    return limbs


def make_numbers(limbs: Int64s) -> Numbers:
    return Numbers(limbs, np.zeros((4, limbs.max(initial=1)), np.uint32))


@bare_kernel
def sweep_counts(
    plan: Plan,
    tables: Tables,
    numbers: Numbers,
    oracle: Int64s,
    step: Step,
    scratch: Scratch,
    first: int,
    last: int,
    flag: Int64s,
) -> None:
    """Compute blocks first..last-1 of a step."""
    children = plan.children[plan.child_starts[step.t] : plan.child_starts[step.t + 1]]
    length, entries = numbers.limbs[step.t], scratch.spare
    for block in range(first, last):
        for d in range(step.terms):
            out = tables.arena[tables.where[step.t] + locate(step, scratch, block, d) * length :]
            if step.digit == 0 and not (step.folded and d):
                clear(out[: step.block * length])
            swaps = scratch.swaps[d] if step.folded and d and step.block > 1 else scratch.swaps[0, :0]
            forbidden, where = oracle[scratch.base[ORACLE] :], scratch.indexes[ORACLE, : step.block]
            if len(children) == 1:
                theirs = numbers.limbs[children[0]]
                source = tables.arena[tables.where[children[0]] + scratch.base[0] * theirs :]
                _add_only_child(out, length, swaps, source, theirs, scratch.indexes[0], forbidden, where)
            else:
                for i in range(step.block):
                    if not forbidden[where[i]]:
                        for f in range(len(children)):
                            entries[f] = scratch.base[f] + scratch.indexes[f, i]
                        start = (np.int64(swaps[i]) if len(swaps) else i) * length
                        add_joined(out[start : start + length], tables, numbers, children, entries)
            if stopped(flag):
                return


@bare_kernel
def _add_only_child(
    out: Array,
    length: int,
    swaps: Array,
    source: Array,
    theirs: int,
    index: Array,
    forbidden: Int64s,
    where: Array,
) -> None:
    """The common step, which multiplies nothing. It does not branch on the oracle, which is unpredictable."""
    for i in range(len(where)):
        mask, carry = LIMB * np.int64(forbidden[where[i]] == 0), np.int64(0)
        start, origin = (
            np.uint64((np.int64(swaps[i]) if len(swaps) else i) * length),
            np.uint64(np.int64(index[i]) * theirs),
        )
        for limb in range(length):
            if limb < theirs:
                carry += source[origin + np.uint64(limb)] & mask
            carry += out[start + np.uint64(limb)]
            out[start + np.uint64(limb)] = carry & LIMB
            carry >>= 32


@bare_kernel
def add_joined(total: Array, tables: Tables, numbers: Numbers, children: Array, entries: Int64s) -> None:
    """Add to `total` the product of one entry of each child. Uses registers 0 and 1."""
    product = numbers.registers[0, :1]
    product[0] = 1
    for f in range(len(children) - 1, -1, -1):  # the longest numbers come last
        length = numbers.limbs[children[f]]
        start = tables.where[children[f]] + entries[f] * length
        factor = tables.arena[start : start + length]
        if f == 0:
            add_product(total, factor, product)
            return
        factor = factor[: significant(factor)]
        larger = numbers.registers[(len(children) - f) & 1, : min(len(product) + len(factor), len(total))]
        clear(larger)
        add_product(larger, factor, product)
        product = larger[: significant(larger)]
    add_multiple(total, product, 1)
