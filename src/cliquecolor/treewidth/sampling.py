"""Exactly uniform colorings: each vertex draws its color in proportion to the number of completions."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.bits import random_word, stopped
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.treewidth.cliques import Cliques
from cliquecolor.treewidth.count_tables import Numbers, add_joined
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import Tables, position
from cliquecolor.treewidth.limbs import LIMB, clear, is_less, significant
from cliquecolor.treewidth.plan import JOIN, Plan
from cliquecolor.treewidth.traceback import is_monochromatic
from cliquecolor.treewidth.walk import Walk

_BATCH = 1 << 22  # digits


def random_colorings(walk: Walk, samples: int, seed: int) -> Iterator[Int32s]:
    """Run a counting walk, and yield the samples in batches of rows; none if there is no coloring."""
    n, numbers = len(walk.domains.radix), walk.numbers[0]
    assert numbers is not None
    seeds = np.random.default_rng([abs(seed), seed < 0])
    spare = np.zeros((2, 64), np.int64)
    while samples and walk.alive:
        rows = min(samples, _BATCH // n + 1)
        digits = np.zeros((rows, n), np.int32)
        # A generator for each sample, so that the samples do not depend on where the stretches end.
        states = seeds.integers(-(1 << 63), 1 << 63, (rows, 1))
        for first, last in walk.stretches():
            walk.alive = fast(_draw, 300 * rows * (last - first))(
                walk.plan,
                walk.domains,
                walk.cliques,
                walk.tables,
                numbers,
                first,
                last,
                digits,
                states,
                spare,
                walk.limits.flag,
            )
            walk.limits.check()
            if not walk.alive:
                return
        if walk.alive:
            yield walk.domains.colors(digits)
        samples -= rows


@bare_kernel
def _draw(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    numbers: Numbers,
    first: int,
    last: int,
    digits: Int32s,
    states: Int64s,
    spare: Int64s,
    flag: Int64s,
) -> bool:
    """Color steps first..last-1 in each row. Returns False if a root has no coloring at all."""
    for t in range(last - 1, first - 1, -1):
        if plan.vertex[t] == JOIN:
            continue
        total, ticket = numbers.registers[2, : numbers.limbs[t]], numbers.registers[3, : numbers.limbs[t]]
        for row in range(len(digits)):
            _add_up(plan, domains, cliques, tables, numbers, t, digits[row], spare, total, ticket[:0])
            if not significant(total) or stopped(flag):
                return False
            _draw_below(ticket, total, states[row])
            _add_up(plan, domains, cliques, tables, numbers, t, digits[row], spare, total, ticket)
    return True


@bare_kernel
def _add_up(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    numbers: Numbers,
    t: int,
    digits: Int32s,
    spare: Int64s,
    total: Array,
    ticket: Array,
) -> None:
    """Sum the completions of the vertex's digits, stopping at the one that passes a nonempty ticket."""
    v, children = plan.vertex[t], plan.children[plan.child_starts[t] : plan.child_starts[t + 1]]
    clear(total)
    for digit in range(domains.radix[v]):
        digits[v] = digit
        if not is_monochromatic(plan, domains, cliques, t, digits):
            for f in range(len(children)):
                spare[0, f] = position(plan, domains, tables.capacity, children[f], digits, spare[1])
            add_joined(total, tables, numbers, children, spare[0])
            if is_less(ticket, total):
                return


@bare_kernel
def _draw_below(ticket: Array, total: Array, state: Int64s) -> None:
    """A uniform number below `total`, by rejection from the next power of two."""
    length, top = significant(total), np.int64(1)
    while top < total[length - 1]:
        top = 2 * top + 1
    clear(ticket)
    while True:
        for i in range(length):
            ticket[i] = random_word(state) & (top if i == length - 1 else LIMB)
        if is_less(ticket, total):
            return
