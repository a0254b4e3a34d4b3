"""The cliques that each forget step answers for: those maximal in G whose first forgotten vertex is its own.

Such a clique lies in the step's bag, but a vertex forgotten earlier can extend it, so the bag alone does
not tell whether it is maximal. Every vertex has few *later* neighbors, and only those lists are scanned:
a hub costs time in proportion to its degree.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, doubled
from cliquecolor.core.bits import Word, bit, lowest, popcount, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.treewidth.plan import JOIN, Plan


class Cliques(NamedTuple):
    """Sets of scope vertices, as words: bit j stands for the j-th vertex of the scope."""

    near: Int64s  # for each step, its vertex's neighbors
    starts: Int64s
    masks: Int64s  # the cliques, less the step's own vertex


def find_cliques(graph: Graph, plan: Plan, limits: Limits) -> Cliques:
    steps = len(plan.vertex)
    near, starts = np.zeros(steps, np.int64), np.zeros(steps + 1, np.int64)
    work = 40 * graph.m + float((1.2 ** np.diff(plan.scope_starts)).sum()) * 10
    masks = fast(_list_cliques, work)(
        graph.indptr, graph.indices, plan, near, starts, max(limits.memory // 16, 1 << 16), limits.flag
    )
    limits.check()
    if starts[-1] < 0:
        limits.require(max(2 * masks.nbytes, limits.memory + 1), "the cliques need over {}", graph.source)
    return Cliques(near, starts, masks[: starts[-1]])


@kernel
def _list_cliques(
    indptr: Int64s, indices: Int32s, plan: Plan, near: Int64s, starts: Int64s, most: int, flag: Int64s
) -> Int64s:
    """Fill in `near` and `starts`, and return the masks. With more than `most`, starts[-1] is -1."""
    n = len(indptr) - 1
    step_of, member = np.zeros(n, np.int64), np.zeros(n, np.int64)
    for t in range(len(near)):
        v = plan.vertex[t]
        if v != JOIN:
            step_of[v] = t
            _mark_scope(plan, t, member, True)
            for i in range(indptr[v], indptr[v + 1]):
                near[t] |= member[indices[i]]
            _mark_scope(plan, t, member, False)

    masks, earlier = np.empty(64, np.int64), np.empty(n, np.int64)
    rows, stack = np.zeros(64, np.int64), np.empty((64, 5), np.int64)
    t = 0
    while t < len(near) and not stopped(flag):
        end = starts[t]
        if near[t]:
            count = _neighborhood(indptr, indices, plan, t, near, step_of, member, rows, earlier)
            end = _maximal_cliques(rows, near[t], earlier, count, stack, masks, end, flag)
        if end >= 0:
            t += 1
            starts[t] = end
        elif len(masks) > most:
            starts[-1] = -1
            break
        else:
            masks = doubled(masks)
    return masks


@bare_kernel
def _mark_scope(plan: Plan, t: int, member: Int64s, on: bool) -> None:
    for i in range(plan.scope_starts[t], plan.scope_starts[t + 1]):
        member[plan.scopes[i]] = bit(i - plan.scope_starts[t]) if on else 0


@bare_kernel
def _neighborhood(
    indptr: Int64s,
    indices: Int32s,
    plan: Plan,
    t: int,
    near: Int64s,
    step_of: Int64s,
    member: Int64s,
    rows: Int64s,
    earlier: Int64s,
) -> int:
    """Which later neighbors of v each neighbor of v sees: in `rows` for later ones, else in `earlier`."""
    v, count = plan.vertex[t], 0
    _mark_scope(plan, t, member, True)
    for j in range(plan.scope_starts[t + 1] - plan.scope_starts[t]):
        rows[j] = 0
    for i in range(indptr[v], indptr[v + 1]):
        u = indices[i]
        seen, later = np.int64(0), near[step_of[u]]
        while later:
            seen |= member[plan.scopes[plan.scope_starts[step_of[u]] + lowest(later)]]
            later &= later - 1
        seen &= near[t]
        if member[u]:
            rows[lowest(member[u])] |= seen
            while seen:
                rows[lowest(seen)] |= member[u]
                seen &= seen - 1
        elif seen:
            earlier[count] = seen
            count += 1
    _mark_scope(plan, t, member, False)
    return count


@bare_kernel
def _maximal_cliques(
    rows: Int64s,
    near: Word,
    earlier: Int64s,
    count: int,
    stack: Int64s,
    masks: Int64s,
    end: int,
    flag: Int64s,
) -> int:
    """Bron-Kerbosch with pivots. Appends to `masks[:end]`; returns the new end, or -1 if out of room.

    The earlier vertices that are complete to the growing clique are `earlier[:count]`.
    """
    clique, candidates, excluded, depth = np.int64(0), near, np.int64(0), 0
    while not stopped(flag):
        branches = _branches(rows, candidates, excluded, earlier, count)
        if not (candidates or excluded or count):
            if end == len(masks):
                return -1
            masks[end] = clique
            end += 1
        while not branches:
            if not depth:
                return end
            depth -= 1
            frame = stack[depth]
            clique, candidates, excluded, branches, count = frame[0], frame[1], frame[2], frame[3], frame[4]
        j = lowest(branches)
        frame = stack[depth]
        frame[0], frame[1], frame[2] = clique, candidates ^ bit(j), excluded | bit(j)
        frame[3], frame[4] = branches ^ bit(j), count
        depth += 1
        clique, candidates, excluded = clique | bit(j), candidates & rows[j], excluded & rows[j]
        complete = 0
        for i in range(count):
            if earlier[i] & bit(j):
                earlier[i], earlier[complete] = earlier[complete], earlier[i]
                complete += 1
        count = complete
    return end


@bare_kernel
def _branches(rows: Int64s, candidates: Word, excluded: Word, earlier: Int64s, count: int) -> Word:
    """The candidates that the best pivot does not see."""
    best = candidates
    for i in range(count):
        if popcount(candidates & ~earlier[i]) < popcount(best):
            best = candidates & ~earlier[i]
    pivots = candidates | excluded
    while pivots:
        if popcount(candidates & ~rows[lowest(pivots)]) < popcount(best):
            best = candidates & ~rows[lowest(pivots)]
        pivots &= pivots - 1
    return best
