"""Where each coloring of a scope lies in its table.

A table is a row of *cells*. A cell is a word of up to 64 colorings when deciding, and the number of one
coloring when counting. The last vertices of the scope share a cell, as many as fit; each earlier vertex
is a more significant digit. A coloring's *position* is `capacity * cell + bit`, the sum of its digits
times their strides.

The first vertex, which is forgotten next, never shares a cell, so each of its colors has a contiguous
slice. With interchangeable colors only the slice of digit 0 is stored: the entry for digit d is found
there by swapping 0 and d throughout the coloring.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.plan import Plan


class Tables(NamedTuple):
    """All the tables, in one allocation."""

    arena: Array
    where: Int64s  # each step's table starts here
    capacity: int  # colorings in a cell: 64 or 1


def table_cells(plan: Plan, domains: Domains, capacity: int) -> Array:
    """The size of each table, in floating point since it can be astronomical."""
    cells = np.empty(len(plan.vertex))
    fast(_measure, 2 * len(plan.scopes))(plan, domains, capacity, cells)
    return cells


@bare_kernel
def _measure(plan: Plan, domains: Domains, capacity: int, cells: Array) -> None:
    for t in range(len(cells)):
        scope = plan.scopes[plan.scope_starts[t] : plan.scope_starts[t + 1]]
        cells[t] = 1.0
        for j in range(1 if domains.symmetric else 0, packed_from(scope, domains.radix, capacity)):
            cells[t] = min(cells[t] * domains.radix[scope[j]], 1e200)


@bare_kernel
def packed_from(scope: Int32s, radix: Int64s, capacity: int) -> int:
    """The place in the scope from which on the vertices share a cell."""
    j, size = len(scope), 1
    while j > 1 and size * radix[scope[j - 1]] <= capacity:
        j -= 1
        size *= radix[scope[j]]
    return j


@bare_kernel
def fill_strides(scope: Int32s, radix: Int64s, capacity: int, strides: Int64s) -> None:
    packed, stride = packed_from(scope, radix, capacity), 1
    for j in range(len(scope) - 1, -1, -1):
        if j == packed - 1:
            stride = capacity
        strides[j] = stride
        stride *= radix[scope[j]]


@bare_kernel
def swapped(digit: int, d: int) -> int:
    """The digit after 0 and d have changed places."""
    return d if digit == 0 else 0 if digit == d else digit


@bare_kernel
def position(plan: Plan, domains: Domains, capacity: int, t: int, digits: Int32s, strides: Int64s) -> int:
    """Where the table of step t keeps the coloring that gives each vertex v the digit `digits[v]`."""
    scope = plan.scopes[plan.scope_starts[t] : plan.scope_starts[t + 1]]
    fill_strides(scope, domains.radix, capacity, strides)
    d, total = digits[scope[0]] if domains.symmetric else 0, 0
    for j in range(len(scope)):
        total += swapped(digits[scope[j]], d) * strides[j]
    return total
