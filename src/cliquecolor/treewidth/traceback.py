"""The way back down the tree: color the vertices in the reverse of the order that they were forgotten."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.bits import bit, stopped
from cliquecolor.core.errors import InternalError
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.treewidth.cliques import Cliques
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import Tables, position
from cliquecolor.treewidth.plan import JOIN, Plan
from cliquecolor.treewidth.walk import Walk

_BATCH = 1 << 16  # digits that one call of the enumerator returns


def trace_coloring(walk: Walk) -> Int32s | None:
    """Run the walk, and return one coloring if there is any."""
    digits = np.zeros(len(walk.domains.radix), np.int32)
    tried, strides = np.full(len(walk.work), -1, np.int64), np.zeros(64, np.int64)
    pieces = walk.schedule.pieces
    for first, last in walk.stretches():
        stretch = pieces[np.searchsorted(pieces, first) : np.searchsorted(pieces, last) + 1]
        found = fast(_trace, float(walk.work[first:last].sum()) / 8)(
            walk.plan,
            walk.domains,
            walk.cliques,
            walk.tables,
            stretch,
            digits,
            tried,
            strides,
            walk.limits.flag,
        )
        walk.limits.check()
        if not found:
            raise InternalError("the tables promise a coloring that the traceback cannot find")
    return walk.domains.colors(digits) if walk.alive else None


def all_colorings(walk: Walk, up_to_renaming: bool) -> Iterator[Int32s]:
    """Run a walk that keeps all its tables, and yield every coloring once, in batches of rows."""
    n, steps = len(walk.domains.radix), len(walk.work)
    digits, strides = np.zeros(n, np.int32), np.zeros(64, np.int64)
    tried = np.full(steps, -1, np.int64)
    # Up to renaming, a vertex may take only the first color that no vertex before it has taken.
    newest = np.full(steps + 1, -1 if up_to_renaming else 1 << 40, np.int64)
    for _ in walk.stretches():
        resume, rows = steps - 1, 1
        while True:
            batch = np.empty((rows, n), np.int32)
            found = fast(_enumerate, 100 * (steps + 4 * rows))(
                walk.plan,
                walk.domains,
                walk.cliques,
                walk.tables,
                resume,
                digits,
                tried,
                newest,
                strides,
                batch,
            )
            yield walk.domains.colors(batch[:found])
            if found < rows:
                break
            resume, rows = 0, min(4 * rows, _BATCH // n + 1)


@bare_kernel
def is_monochromatic(plan: Plan, domains: Domains, cliques: Cliques, t: int, digits: Int32s) -> bool:
    """Whether one of the cliques of forget step t has one color."""
    v, start = plan.vertex[t], plan.scope_starts[t]
    color, others = domains.palette[domains.first[v] + digits[v]], np.int64(0)
    for j in range(plan.scope_starts[t + 1] - start):
        u = plan.scopes[start + j]
        if domains.palette[domains.first[u] + digits[u]] != color:
            others |= bit(j)
    for i in range(cliques.starts[t], cliques.starts[t + 1]):  # noqa: SIM110  (Numba has no generators here)
        if not cliques.masks[i] & others:
            return True
    return False


@bare_kernel
def _next_digit(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    t: int,
    kept_below: int,
    most: int,
    digits: Int32s,
    tried: Int64s,
    strides: Int64s,
) -> bool:
    """Move step t on to its next digit, up to `most`, that its cliques and its kept children allow."""
    v = plan.vertex[t]
    while tried[t] < (0 if v == JOIN else min(most, domains.radix[v] - 1)):
        tried[t] += 1
        allowed = True
        if v != JOIN:
            digits[v] = tried[t]
            allowed = not is_monochromatic(plan, domains, cliques, t, digits)
        for i in range(plan.child_starts[t], plan.child_starts[t + 1]):
            child = plan.children[i]
            if allowed and child < kept_below:
                place = position(plan, domains, tables.capacity, child, digits, strides)
                allowed = tables.arena[tables.where[child] + (place >> 6)] & bit(place) != 0
        if allowed:
            return True
    tried[t] = -1
    return False


@bare_kernel
def _trace(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    pieces: Int64s,
    digits: Int32s,
    tried: Int64s,
    strides: Int64s,
    flag: Int64s,
) -> bool:
    """Color piece after piece, by backtracking within each."""
    for piece in range(len(pieces) - 2, -1, -1):
        first, t = pieces[piece], pieces[piece + 1] - 1
        while t >= first:
            moved = _next_digit(
                plan, domains, cliques, tables, t, first, len(domains.palette), digits, tried, strides
            )
            t += -1 if moved else 1
            if t == pieces[piece + 1] or stopped(flag):
                return False
    return True


@bare_kernel
def _enumerate(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    t: int,
    digits: Int32s,
    tried: Int64s,
    newest: Int64s,
    strides: Int64s,
    batch: Int32s,
) -> int:
    """Go on from step t until the batch is full. Each digit that the tables allow leads to a coloring."""
    found = 0
    while t < len(tried) and found < len(batch):
        if not _next_digit(plan, domains, cliques, tables, t, t, newest[t + 1] + 1, digits, tried, strides):
            t += 1
        elif t:
            newest[t] = max(newest[t + 1], tried[t])
            t -= 1
        else:
            for v in range(len(digits)):
                batch[found, v] = digits[v]
            found += 1
    return found
