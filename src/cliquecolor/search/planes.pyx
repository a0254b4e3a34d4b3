"""The branching search for two colors. See `cliquecolor.search.branching`.

A subtree may drop the large clauses, as a refutation of fewer is a refutation still. Where such a thin layer
can be colored, the search begins again, and keeps larger ones.
"""

import numpy as np

cimport cython
from libc.math cimport sqrtf
from libc.stdint cimport int16_t, int64_t
from libc.string cimport memset

from cliquecolor.core.bits cimport Flag, stopped
from cliquecolor.core.memory cimport Arena
from cliquecolor.search.layers cimport (
    NARROW, NONE, SLOTS, Level, Path, count_clauses, descend, lay_out, narrow, propagate, push
)
from cliquecolor.search.scores cimport Scores, choose, forget_larger, gather_pairs, make_scores

cdef enum:
    KINDS = 256  # of subtrees
    MEMORY = 8  # subtrees in the moving average of a kind
    NODE_STEPS = 4700  # about; they turn a budget into a first guess at the nodes
    CUT_NODES = 30000  # the guess for a cube that is cut; finer scores at the top did not pay
    LEAST_THINNED = 100  # nodes of a subtree that may get a layer of its own
    FIRST_KEPT_SIZE = 5  # no layer drops a clause this small
    LAYER_COST = 60  # of copying a clause, in nodes that carry it along
    SCORED = 12  # clauses at a node, times the root of the nodes that are likely to be below it


cdef struct Subtree:  # of a node on the path
    int64_t first_node
    int kind  # by the number of its pairs, which foretells its size better than its depth does
    float expected  # nodes


@cython.final
cdef class Planes:
    """A cube is a sequence of pairs, each a vertex and its color 1 or 2."""

    cdef Arena arena
    cdef Path path
    cdef Scores scores[2]
    cdef Subtree* subtrees  # by depth
    cdef float usual[KINDS]  # a moving average of the nodes, or 0
    cdef int64_t nodes
    cdef int kept_size
    cdef const int64_t[::1] large_starts  # the cliques that count only once all the others are settled
    cdef const int[::1] large_members
    cdef int16_t* trace
    cdef readonly int64_t traced

    def __init__(self, int n, cliques):
        large = cliques.select(cliques.sizes > SLOTS)
        self.large_starts, self.large_members = large.starts, large.members
        self.arena = Arena()
        lay_out(&self.path, self.arena, n, cliques, False)
        for c in range(2):
            make_scores(&self.scores[c], self.arena, n)
        self.subtrees = <Subtree*>self.arena.take(sizeof(Subtree) * (n + 2))
        self.forget()

    def forget(self):
        """All that earlier cubes have taught it, so that the next is searched as if it were the first."""
        self.kept_size, self.path.steps = FIRST_KEPT_SIZE, 0
        memset(self.usual, 0, sizeof(self.usual))
        for c in range(2):
            forget_larger(&self.scores[c], self.path.n)

    @property
    def steps(self):
        return self.path.steps

    @property
    def colors(self):
        return np.array([max(self.path.color[v], 0) + 1 for v in range(self.path.n)], np.int32)

    def branch(self, cube):
        """The choices that cut a cube: none if it is refuted, and None if it is as good as colored."""
        if not self.enter(cube):
            return []
        gather_pairs(&self.path, self.scores)
        if not self.pick(CUT_NODES):
            return None
        cdef Level level = self.path.levels[1]
        return [(level.vertex, color) for color in (1, 2)] if level.untried else []

    def search(self, cube, int64_t steps, Flag flag, int16_t[::1] trace=None):
        """Whether the cube has a coloring, which is then in `colors`. None if it gives up first.

        It takes a part of the steps, and as it gets on, up to three times as many more. The `trace` gets the
        tree of a refutation as `proofs.replay` takes it, but for its last leaf; `traced` is its length.
        """
        cdef Path* path = &self.path
        cdef bint found = False
        cdef int64_t first = path.steps, last = first, room = 1 if trace is None else trace.shape[0] - 2
        self.subtrees[0].expected = min(steps // NODE_STEPS, CUT_NODES)
        self.trace = NULL if trace is None else &trace[0]
        while True:
            self.traced = 0
            if not self.enter(cube):
                return False
            with nogil:
                found = not self.visit()
                while path.depth and not found and not stopped(flag):
                    if path.steps >= last:
                        last = first + <int64_t>(steps * (0.375 + 3 * self.share_done()))
                    if path.steps >= last or self.traced >= room:
                        break
                    found = self.advance()
            if not found:
                return None if path.depth else False
            if self.is_whole():
                return True
            self.kept_size += 1  # what was dropped does matter

    cdef inline bint advance(self) noexcept nogil:
        """Take the next branch of this depth, or else go up. True if that leaves no clause alive."""
        cdef Path* path = &self.path
        cdef Level* level = &path.levels[path.depth]
        cdef Subtree* subtree = &self.subtrees[path.depth]
        cdef float* usual = &self.usual[subtree.kind]
        if not level.untried:
            usual[0] += (self.nodes - subtree.first_node - usual[0]) / (MEMORY if usual[0] else 1)
            path.depth -= 1
            return False
        level.untried -= 1
        self.note(level.untried * (level.vertex + 1) * (2 * level.color - 1))
        self.nodes += 1
        descend(path)
        push(path, level.vertex, level.color)
        level.color ^= 1
        if propagate(path, level.colored, False):
            path.depth -= 1
            return False
        return not self.visit()

    cdef inline void note(self, int token) noexcept nogil:
        if self.trace:
            self.trace[self.traced] = token
            self.traced += 1

    cdef double share_done(self) noexcept nogil:
        """Of the tree, were all branches alike."""
        cdef double share = 0
        cdef int depth
        for depth in reversed(range(1, self.path.depth)):
            share = (share + (not self.path.levels[depth].untried)) / 2
        return share

    cdef bint enter(self, cube) except -1:
        """Go to depth 1, with the cube's colors. False at a conflict."""
        self.path.depth = 0
        self.nodes += 1
        descend(&self.path)
        for v, color in cube:
            if self.path.color[v] == 2 - color:
                return False
            if self.path.color[v] == NONE:
                push(&self.path, v, color - 1)
        return not propagate(&self.path, 0, False)

    cdef inline bint is_whole(self) noexcept nogil:
        return self.path.levels[self.path.depth].layer == self.path.layers or self.kept_size >= SLOTS

    cdef bint visit(self) noexcept nogil:
        """Get ready to branch. False if no clause of the layer is alive."""
        cdef Path* path = &self.path
        cdef Subtree* subtree = &self.subtrees[path.depth]
        gather_pairs(path, self.scores)
        path.levels[path.depth].colored, subtree.first_node = path.colored, self.nodes
        cdef float pairs = sqrtf(self.scores[0].clauses * self.scores[1].clauses)
        subtree.kind = min(<int>(2 * sqrtf(pairs)), KINDS - 1)
        subtree.expected = self.usual[subtree.kind] or 0.6 * self.subtrees[path.depth - 1].expected
        if subtree.expected >= LEAST_THINNED:
            self.thin(<int64_t>subtree.expected)
        return self.pick(subtree.expected)

    cdef bint pick(self, float nodes) noexcept nogil:
        cdef float enough = 1 + SCORED * sqrtf(nodes)
        return choose(&self.path, self.scores, enough) or (self.is_whole() and self.choose_in_large())

    cdef bint choose_in_large(self) noexcept nogil:
        """Branch in a large clique that may yet be monochromatic, or nowhere if it is. False if none may."""
        cdef Level* level = &self.path.levels[self.path.depth]
        cdef int64_t clique, i
        cdef int seen, v
        for clique in range(self.large_starts.shape[0] - 1):
            seen = level.untried = 0
            for i in range(self.large_starts[clique], self.large_starts[clique + 1]):
                v = self.large_members[i]
                if self.path.color[v] == NONE:
                    level.vertex, level.untried = v, 2
                else:
                    seen |= 1 << self.path.color[v]
            self.path.steps += 30
            if seen != 3:
                level.color = seen == 1
                return True
        return False

    cdef void thin(self, int64_t nodes) noexcept nogil:
        """Go on with just the small living clauses, if a subtree of so many nodes repays a new layer."""
        cdef Level* level = &self.path.levels[self.path.depth]
        cdef int count[2][SLOTS + 1]  # of the clauses up to each size
        cdef double weight[SLOTS + 1]
        cdef int kept = level.layer.width, size, c, found, dropped
        cdef double unit = 1, needed
        count[0][1], count[1][1], weight[1] = 0, 0, 0
        for size in range(2, kept + 1):
            weight[size] = weight[size - 1]
            for c in range(2):
                found = count_clauses(&self.path, c, size)
                count[c][size] = count[c][size - 1] + found
                weight[size] += unit * found
            unit /= 5
        self.path.steps += level.layer.clauses // 4
        needed = weight[kept] * (0.8 if nodes < 1000 else 0.9)  # a large subtree can spare less
        while kept > self.kept_size and weight[kept - 1] >= needed:
            kept -= 1
        found = count[0][kept] + count[1][kept]
        dropped = level.layer.clauses - found
        if 2 * dropped > 3 * found and nodes * dropped >= LAYER_COST * <int64_t>found:
            self.note(NARROW + kept)
            narrow(&self.path, kept, count[0][kept], count[1][kept])
