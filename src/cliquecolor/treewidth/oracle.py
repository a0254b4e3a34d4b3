"""The clique containment oracle of one forget step.

It is indexed by the set of the vertex's neighbors that share its color, leaving out those packed in a
cell. Its answer is a whole cell: the colorings of the packed vertices that complete a monochromatic
maximal clique.
"""

import numpy as np

from cliquecolor.cliques.oracle import zeta_or
from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import Word, bit, low_bits, lowest, popcount
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.treewidth.blocks import ORACLE, Scratch, Step
from cliquecolor.treewidth.cliques import Cliques
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import packed_from
from cliquecolor.treewidth.plan import Plan


def oracle_words(plan: Plan, domains: Domains, capacity: int, near: Int64s) -> int:
    """The size of the largest oracle."""
    return 1 << int(fast(_most_dimensions, len(plan.scopes))(plan, domains.radix, capacity, near))


@bare_kernel
def _most_dimensions(plan: Plan, radix: Int64s, capacity: int, near: Array) -> int:
    most = 0
    for t in range(len(near)):
        scope = plan.scopes[plan.scope_starts[t] : plan.scope_starts[t + 1]]
        most = max(most, popcount(near[t] & low_bits(packed_from(scope, radix, capacity))))
    return most


@bare_kernel
def cell_bits(step: Step, scratch: Scratch) -> int:
    """How many colorings one cell holds."""
    return scratch.own[step.packed] * scratch.radix[step.packed] if step.packed < step.size else 1


@bare_kernel
def digit_mask(step: Step, scratch: Scratch, j: int, digit: int) -> Word:
    """The colorings in a cell in which packed vertex j has this digit."""
    mask, period = low_bits(scratch.own[j]) << digit * scratch.own[j], scratch.own[j] * scratch.radix[j]
    while period < 64:
        mask |= mask << period
        period *= 2
    return mask & low_bits(cell_bits(step, scratch))


@bare_kernel
def build_oracle(cliques: Cliques, step: Step, scratch: Scratch, oracle: Int64s) -> None:
    """Few cliques mark all their supersets directly. Many mark themselves, and a zeta transform follows."""
    everything, matching = np.int64(0), scratch.spare
    for j in range(step.size):
        everything |= scratch.strides[ORACLE, j]
        matching[j] = 0 if scratch.match[j] < 0 else -1
        if j >= step.packed and scratch.match[j] >= 0:
            matching[j] = digit_mask(step, scratch, j, scratch.match[j])
    for i in range(everything + 1):
        oracle[i] = 0

    dimensions = popcount(everything)
    direct_budget = (dimensions << dimensions) // 8  # a transform's words go several to an instruction
    transform = False
    for i in range(cliques.starts[step.t], cliques.starts[step.t + 1]):
        clique, subset, cell = cliques.masks[i], np.int64(0), np.int64(-1)
        while clique:
            subset |= scratch.strides[ORACLE, lowest(clique)]
            cell &= matching[lowest(clique)]
            clique &= clique - 1
        oracle[subset] |= cell
        direct_budget -= bit(dimensions - popcount(subset)) - 1
        transform = transform or direct_budget < 0
        superset = subset
        while not transform and superset != everything:
            superset = (superset + 1) | subset
            oracle[superset] |= cell
    if transform:
        zeta_or(oracle, dimensions)
