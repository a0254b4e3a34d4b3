"""Passes over the tree of steps, for `plan` and `schedule`."""

import numpy as np

from cliquecolor.core.arrays import doubled

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from cliquecolor.treewidth.layout cimport FAN_IN, JOIN


def subtree_sums(const int[::1] parent, values):
    """For each node, the sum of the values in its subtree. Parents come later, and a root is its own."""
    cdef double[::1] sums = np.array(values, float)
    cdef int i
    with nogil:
        for i in range(parent.shape[0]):
            if parent[i] != i:
                sums[parent[i]] += sums[i]
    return sums.base


def postorder(elimination, const int64_t[::1] below_starts, const int[::1] below):
    """The first four arrays of a `Plan`, with vertices as places in the order.

    `below` lists the children of each place, heaviest first, and then the roots as those of place n.
    """
    cdef const int64_t[::1] starts = elimination.starts
    cdef const int[::1] scopes = elimination.scopes
    cdef int n = below.shape[0], room = n + n // (FAN_IN - 2) + 1, depth = 0, top = 0, t = 0, inputs, i, w
    cdef int[::1] vertex = np.empty(room, np.int32), consumer = np.arange(room, dtype=np.int32)
    cdef int64_t[::1] step_starts = np.zeros(room + 1, np.int64)
    cdef int[::1] step_scopes = np.empty(scopes.shape[0] + 128, np.int32), seen_by = np.full(n, -1, np.int32)
    cdef int[::1] path, visited
    cdef int[::1] waiting, waiting_for  # the steps whose tables nothing has read yet, and how many by place
    path, visited, waiting, waiting_for = np.zeros((4, n + 1), np.int32)
    cdef int64_t end, j
    cdef bint finished
    path[0] = n
    with nogil:
        while True:
            i = path[depth]
            finished = below_starts[i] + visited[i] == below_starts[i + 1]
            if i == n and finished:
                break
            if not finished and (i == n or waiting_for[i] < FAN_IN):
                depth += 1
                path[depth] = below[below_starts[i] + visited[i]]
                visited[i] += 1
                continue

            end = step_starts[t]
            if end + 64 > step_scopes.shape[0]:
                with gil:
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
    return vertex.base[:t], consumer.base[:t], step_starts.base[: t + 1], step_scopes.base[: step_starts[t]]


def cut_into_pieces(const double[::1] cells, const int64_t[::1] choices, const int64_t[::1] cliques):
    """Where each piece starts, such that trying all its colorings is no dearer than its largest step."""
    cdef unsigned char[::1] is_start = np.ones(cells.shape[0] + 1, np.uint8)
    cdef double colorings = INFINITY, largest = 0, check = 0, cost
    cdef int t
    with nogil:
        for t in range(cells.shape[0]):
            cost = 16 + cliques[t] / 4.0  # of testing one coloring at this step, in cells
            colorings *= max(choices[t], 2)
            largest, check = max(largest, cells[t]), max(check, cost)
            is_start[t] = colorings * check > largest
            if is_start[t]:
                colorings, largest, check = max(choices[t], 2), cells[t], cost
    return np.flatnonzero(is_start)


def stack_slots(const int[::1] consumer, const double[::1] sizes):
    """A place for each table from its step until it is read, and the room that all those take.

    Tables at even and at odd depths of the tree form one stack each, so a step writes to one stack
    while it reads the top of the other.
    """
    cdef unsigned char[::1] odd = np.zeros(sizes.shape[0], np.uint8)
    cdef double[::1] slots = np.full(sizes.shape[0], INFINITY)
    cdef double[2] tops = [0, 0], peaks = [0, 0]
    cdef int t, side
    with nogil:
        for t in reversed(range(sizes.shape[0])):
            odd[t] = consumer[t] != t and not odd[consumer[t]]
        for t in range(sizes.shape[0]):
            side = odd[t]
            tops[1 - side] = min(tops[1 - side], slots[t])  # until now, slots[t] was that of t's first child
            slots[t] = tops[side]
            tops[side] += sizes[t]
            peaks[side] = max(peaks[side], tops[side])
            slots[consumer[t]] = min(slots[consumer[t]], slots[t])
    return slots.base + odd.base * peaks[0], peaks[0] + peaks[1]
