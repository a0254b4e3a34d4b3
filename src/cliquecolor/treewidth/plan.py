"""The plan of the walk: its steps, in an order that keeps few tables alive.

A *forget step* joins the tables of its children, rejects the colorings in which a clique through its
vertex is monochromatic, and forgets the vertex. Its table ranges over its scope only, so nothing needs
to be introduced. A vertex with very many children gets *join steps*, which merge them as they come.

A scope lists its vertices in the order that they will be forgotten. The vertex of a forget step is
therefore the first in the scope of each child.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, doubled, offsets
from cliquecolor.core.jit import fast, kernel
from cliquecolor.decompositions.tree.elimination import Elimination

MAX_WIDTH = 62  # a set of scope vertices is one word
FAN_IN = 8  # the most children of a step
JOIN = -1


class Plan(NamedTuple):
    vertex: Int32s  # of each step, or JOIN
    consumer: Int32s  # the step that reads this one's table; a root reads its own
    scope_starts: Int64s
    scopes: Int32s
    child_starts: Int64s
    children: Int32s


def make_plan(elimination: Elimination) -> Plan:
    """The steps for an elimination of width at most MAX_WIDTH."""
    order, _, starts, scopes = elimination
    n, sizes = len(order), np.diff(starts)
    parent = np.full(n, n, np.int32)  # the roots hang from a node that is no step
    parent[sizes > 0] = scopes[starts[:-1][sizes > 0]]
    weight = np.append(2.0**sizes, 0)
    fast(_sum_upward, n)(parent, weight)
    # Heaviest first: a table then waits only for subtrees that are less than half the work.
    below = np.lexsort((-weight[:n], parent)).astype(np.int32)
    below_starts = offsets(np.bincount(parent, minlength=n + 1))

    room = n + n // (FAN_IN - 2) + 1
    vertex, consumer = np.empty(room, np.int32), np.arange(room, dtype=np.int32)
    scope_starts = np.zeros(room + 1, np.int64)
    steps, places = fast(_postorder, 20 * n + len(scopes))(
        starts, scopes, below_starts, below, vertex, consumer, scope_starts
    )
    vertex, consumer = vertex[:steps], consumer[:steps]
    read = np.flatnonzero(consumer != np.arange(steps)).astype(np.int32)
    return Plan(
        np.where(vertex == JOIN, vertex, order[vertex]),
        consumer,
        scope_starts[: steps + 1],
        order[places[: scope_starts[steps]]],
        offsets(np.bincount(consumer[read], minlength=steps)),
        read[np.argsort(consumer[read], kind="stable")],
    )


def subtree_sums(plan: Plan, values: Array) -> Array:
    """For each step, the sum of `values` over it and all the steps below it."""
    sums = values.astype(float)
    fast(_sum_upward, len(sums))(plan.consumer, sums)
    return sums


@kernel
def _sum_upward(parent: Int32s, values: Array) -> None:
    for i in range(len(parent)):
        if parent[i] != i:
            values[parent[i]] += values[i]


@kernel
def _postorder(
    starts: Int64s,
    scopes: Int32s,
    below_starts: Int64s,
    below: Int32s,
    vertex: Int32s,
    consumer: Int32s,
    step_starts: Int64s,
) -> tuple[int, Int32s]:
    """Fill in the steps. Returns their number and their scopes, with vertices as places in the order."""
    n = len(below)
    step_scopes = np.empty(len(scopes) + 128, np.int32)
    seen_by = np.full(n, -1, np.int32)
    path, visited = np.empty(n + 1, np.int32), np.zeros(n + 1, np.int32)
    waiting = np.empty(n, np.int32)  # the steps whose tables nothing has read yet
    waiting_for = np.zeros(n + 1, np.int32)
    path[0], depth, top, t = n, 0, 0, 0
    while True:
        i = path[depth]
        finished = below_starts[i] + visited[i] == below_starts[i + 1]
        if i == n and finished:
            return t, step_scopes
        if not finished and (i == n or waiting_for[i] < FAN_IN):
            depth += 1
            path[depth] = below[below_starts[i] + visited[i]]
            visited[i] += 1
            continue

        end = step_starts[t]
        if end + 64 > len(step_scopes):
            step_scopes = doubled(step_scopes)
        inputs = waiting_for[i] if finished else FAN_IN - 1  # a join leaves out the heaviest child
        for w in range(top - inputs, top):
            consumer[waiting[w]] = t
            for j in range(step_starts[waiting[w]], step_starts[waiting[w] + 1]):
                seen_by[step_scopes[j]] = t
        if finished:
            vertex[t] = i
            depth -= 1
        else:
            vertex[t], step_scopes[end] = JOIN, i
            end += 1
        for j in range(starts[i], starts[i + 1]):
            if finished or seen_by[scopes[j]] == t:
                step_scopes[end] = scopes[j]
                end += 1
        step_starts[t + 1] = end
        top += 1 - inputs
        waiting[top - 1] = t
        waiting_for[i] -= inputs
        waiting_for[path[depth]] += 1
        t += 1
