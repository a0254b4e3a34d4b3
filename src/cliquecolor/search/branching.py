"""Two colors by plain branching with unit propagation, for few vertices in very many cliques.

A SAT solver spends most of its time on such formulas walking its watch lists, and what it learns helps
little. Here a bit stands for each clique, so coloring a vertex updates 64 cliques at a stroke. The vertex to
branch on is the one that brings the most cliques close to forcing a color, whichever color it takes.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, owners
from cliquecolor.core.bits import lowest, shift_right, stopped
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Verdict

NAME = "branching"

_MOST_VERTICES = 1024
_CROWDED = 20  # cliques through the average vertex
_LARGEST = 15  # vertices in a clique, as four bits can count; larger ones are left to a check at the end
_SECONDS_PER_STEP = 1.2e-9
_DECAY = 10.0  # of a clique's weight, for each further uncolored vertex
_ENOUGH_SCORED = 60  # cliques; once so many are scored, those further from forcing are passed over

# Each depth has six bit sets over the cliques: the four digits of the number of uncolored vertices, and for
# each color whether all the other vertices have it.
_PLANES, _ALL_HAVE = 6, 3
_OPEN, _COLORED, _REFUTED = range(3)
_DEPTH, _STEPS = range(2)  # the entries of `_State.tally`


class _State(NamedTuple):
    starts: Int64s
    members: Int32s
    through: Int64s  # a bit set of cliques for each vertex
    planes: Int64s  # by depth, plane and word
    colors: Int32s  # by depth and vertex; 0 for none
    vertex: Int32s  # that is branched on at each depth
    untried: Int32s  # its colors that are left, as digits in base 4
    queue: Int32s
    score: Array  # by color and vertex
    tally: Int64s


def suits(constraints: Constraints, limits: Limits) -> bool:
    domains, cliques, graph, _ = constraints
    crowded = len(cliques.members) >= _CROWDED * domains.n
    fits = crowded and domains.n * (len(cliques) + 4 * domains.n) <= limits.memory // 8
    return graph is None and domains.symmetric and domains.k == 2 and domains.n <= _MOST_VERTICES and fits


class Branching:
    """A search that goes on where its last round ended."""

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        self._all, self._limits = constraints.cliques, limits
        n, cliques = constraints.domains.n, self._all.select(self._all.sizes <= _LARGEST)
        words = len(cliques) // 64 + 1
        clique = owners(cliques.starts).astype(np.int64)
        through = np.zeros((n, words), np.int64)
        np.bitwise_or.at(through, (cliques.members, clique >> 6), 1 << (clique & 63))
        sizes = np.pad(cliques.sizes, (0, 64 * words - len(cliques)))
        planes = np.zeros((n + 2, _PLANES, words), np.int64)
        first = [*(sizes >> digit & 1 for digit in range(4)), sizes > 0, sizes > 0]
        planes[0] = np.packbits(np.array(first), axis=1, bitorder="little").view("<i8")
        vertex, untried, queue = np.zeros((3, n + 1), np.int32)
        colors, score, tally = np.zeros((n + 2, n), np.int32), np.zeros((3, n)), np.array([-1, 0])
        self._state = _State(
            cliques.starts, cliques.members, through, planes, colors, vertex, untried, queue, score, tally
        )
        self._given_up = False

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        if self._given_up:
            return None
        state = self._state
        state.tally[_STEPS] = int(seconds / _SECONDS_PER_STEP)
        status = fast(_search, state.tally[_STEPS])(state, self._limits.flag)
        self._limits.check()
        if status == _OPEN:
            return None
        if status == _REFUTED:
            return Verdict(None, NAME)
        colors = np.maximum(state.colors[state.tally[_DEPTH]], 1)
        self._given_up = bool(self._all.monochromatic(colors).any())
        return None if self._given_up else Verdict(colors, NAME)


@bare_kernel
def _assign(s: _State, depth: int, v: int) -> None:
    """Count the vertex off in its cliques, which can no longer have the other color throughout."""
    cliques, planes = s.through[v], s.planes[depth]
    ones, twos, fours, eights = planes[0], planes[1], planes[2], planes[3]
    other = planes[_ALL_HAVE + 3 - s.colors[depth, v]]
    for w in range(len(cliques)):
        a, b, c, borrow = ones[w], twos[w], fours[w], cliques[w]
        other[w] &= ~borrow
        ones[w] = a ^ borrow
        twos[w] = b ^ (borrow & ~a)
        fours[w] = c ^ (borrow & ~(a | b))
        eights[w] ^= borrow & ~(a | b | c)
    s.tally[_STEPS] -= len(cliques) + 10


@bare_kernel
def _force(s: _State, depth: int) -> int:
    """Color and queue each vertex that is the last of a clique in one color. Returns how many, or -1."""
    planes, colors, queued = s.planes[depth], s.colors[depth], 0
    s.tally[_STEPS] -= planes.shape[1]
    for w in range(planes.shape[1]):
        word = (planes[4, w] | planes[5, w]) & ~(planes[1, w] | planes[2, w] | planes[3, w])
        while word:
            at = lowest(word)
            word &= word - 1
            has, free = 2 - (shift_right(planes[4, w], at) & 1), -1
            for i in range(s.starts[64 * w + at], s.starts[64 * w + at + 1]):
                if colors[s.members[i]] != has:
                    free = s.members[i]
            if free < 0:
                return -1
            if not colors[free]:
                colors[free], s.queue[queued] = 3 - has, free
                queued += 1
            s.tally[_STEPS] -= 10
    return queued


@bare_kernel
def _descend(s: _State, depth: int, color: int) -> bool:
    """Make the next depth, where this one's vertex has the color. False if a clique is monochromatic."""
    for plane in range(_PLANES):
        above, below = s.planes[depth, plane], s.planes[depth + 1, plane]
        for w in range(len(above)):
            below[w] = above[w]
    for v in range(s.colors.shape[1]):
        s.colors[depth + 1, v] = s.colors[depth, v]
    s.colors[depth + 1, s.vertex[depth]], s.queue[0], queued = color, s.vertex[depth], 1
    while queued > 0:
        for i in range(queued):
            _assign(s, depth + 1, s.queue[i])
        queued = _force(s, depth + 1)
    return queued == 0


@bare_kernel
def _score(s: _State, depth: int, uncolored: int, weight: float) -> int:
    """Add the weight for each clique in one color with so many uncolored vertices, and count them."""
    planes, count = s.planes[depth], 0
    a, b, c, d = (uncolored & 1) - 1, (uncolored >> 1 & 1) - 1, (uncolored >> 2 & 1) - 1, (uncolored >> 3) - 1
    for w in range(planes.shape[1]):
        matches = (planes[0, w] ^ a) & (planes[1, w] ^ b) & (planes[2, w] ^ c) & (planes[3, w] ^ d)
        for color in range(1, 3):
            word = matches & planes[_ALL_HAVE + color, w]
            while word:
                clique = 64 * w + lowest(word)
                word &= word - 1
                count += 1
                for i in range(s.starts[clique], s.starts[clique + 1]):
                    s.score[color, s.members[i]] += weight
    s.tally[_STEPS] -= 2 * planes.shape[1] + 10 * count
    return count


@bare_kernel
def _choose(s: _State, depth: int) -> bool:
    """Pick the depth's vertex, and its safer color first. False if no clique can become monochromatic."""
    n = s.colors.shape[1]
    for v in range(n):
        s.score[1, v] = s.score[2, v] = 0.0
    seen, weight = 0, 1.0
    for uncolored in range(2, _LARGEST + 1):
        if seen < _ENOUGH_SCORED:
            seen += _score(s, depth, uncolored, weight)
            weight /= _DECAY
    best = 0.0
    for v in range(n):
        one, two = s.score[1, v], s.score[2, v]
        if not s.colors[depth, v] and 1024 * one * two + one + two > best:
            best, s.vertex[depth] = 1024 * one * two + one + two, v
            s.untried[depth] = 1 + 4 * 2 if one <= two else 2 + 4 * 1
    s.tally[_STEPS] -= 4 * n
    return seen > 0


@bare_kernel
def _search(s: _State, flag: Int64s) -> int:
    if s.tally[_DEPTH] < 0:
        s.tally[_DEPTH] = 0
        if not _choose(s, s.tally[_DEPTH]):
            return _COLORED
        s.untried[0] = 1  # the colors are interchangeable
    while s.tally[_STEPS] > 0 and not stopped(flag):
        depth = s.tally[_DEPTH]
        color = s.untried[depth] & 3
        s.untried[depth] >>= 2
        if not color:
            if depth == 0:
                return _REFUTED
            s.tally[_DEPTH] -= 1
        elif _descend(s, depth, color):
            s.tally[_DEPTH] += 1
            if not _choose(s, depth + 1):
                return _COLORED
    return _OPEN
