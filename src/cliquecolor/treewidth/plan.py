"""The plan of the walk: its steps, in an order that keeps few tables alive.

A *forget step* joins the tables of its children, rejects the colorings in which a clique through its
vertex is monochromatic, and forgets the vertex. Its table ranges over its scope only, so nothing needs
to be introduced. A vertex with very many children gets *join steps*, which merge them as they come.

A scope lists its vertices in the order that they will be forgotten. The vertex of a forget step is
therefore the first in the scope of each child.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s, Int64s, Words, offsets, owners
from cliquecolor.decompositions.tree.elimination import Elimination
from cliquecolor.treewidth.steps import postorder, subtree_sums

MAX_WIDTH = 62  # a set of scope vertices is one word
JOIN = -1
# What a walk holds beside its tables and cliques: the decomposition, the plan and the schedule.
STEP_BYTES, SCOPE_BYTES = 150, 10  # for each vertex, and for each member of a scope


class Plan(NamedTuple):
    vertex: Int32s  # of each step, or JOIN
    consumer: Int32s  # the step that reads this one's table; a root reads its own
    scope_starts: Int64s
    scopes: Int32s
    child_starts: Int64s
    children: Int32s

    @property
    def overhead(self) -> int:
        return STEP_BYTES * len(self.vertex) + SCOPE_BYTES * len(self.scopes)


def make_plan(elimination: Elimination) -> Plan:
    """The steps for an elimination of width at most MAX_WIDTH."""
    order = elimination.order
    vertex, consumer, scope_starts, places = postorder(elimination, *_children(elimination))
    read = np.flatnonzero(consumer != np.arange(len(vertex))).astype(np.int32)
    return Plan(
        np.where(vertex == JOIN, vertex, order[vertex]),
        consumer,
        scope_starts,
        order[places],
        offsets(np.bincount(consumer[read], minlength=len(vertex))),
        read[np.argsort(consumer[read], kind="stable")],
    )


def _children(elimination: Elimination) -> tuple[Int64s, Int32s]:
    """Of each place, heaviest first: a table then waits only for subtrees of less than half the work."""
    parent, n = elimination.parent, len(elimination.order)  # the roots hang from n, which is no step
    weight = subtree_sums(parent, np.append(2.0 ** np.diff(elimination.starts), 0))
    return offsets(np.bincount(parent, minlength=n + 1)), np.lexsort((-weight[:n], parent)).astype(np.int32)


def place_cliques(plan: Plan, cliques: Cliques) -> tuple[Words, Int64s, Words]:
    """Each goes to the step that forgets its first vertex. The arrays are those of `find_cliques`."""
    forgetting = np.flatnonzero(plan.vertex != JOIN)
    step_of = forgetting[np.argsort(plan.vertex[forgetting])]
    steps = np.minimum.reduceat(step_of[cliques.members], cliques.starts[:-1])
    own = np.repeat(steps, cliques.sizes)
    in_scopes = owners(plan.scope_starts).astype(np.int64) << 32 | step_of[plan.scopes]  # ascending
    places = in_scopes.searchsorted(own << 32 | step_of[cliques.members]) - plan.scope_starts[own]
    bits = (step_of[cliques.members] != own).astype(np.uint64) << places.astype(np.uint64)
    masks, near = np.bitwise_or.reduceat(bits, cliques.starts[:-1]), np.zeros(len(plan.vertex), np.uint64)
    np.bitwise_or.at(near, steps, masks)
    return near, offsets(np.bincount(steps, minlength=len(near))), masks[np.argsort(steps, kind="stable")]
