"""Improving a branch decomposition by simulated annealing.

A rotation exchanges a node with its uncle, and changes the classes of just one node, its parent. A move
walks a subtree up the tree and down again by rotations, and keeps the walk as far as its best stop. Classes
are told apart by a hash of their outside neighbors alone: a mistake could cost width but not correctness.
"""

import math
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.bits import random_state, random_word, shift_right, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import unnest
from cliquecolor.decompositions.branch.greedy_merging import adjacency_words

_LONGEST_WALK = 24
_SLACK = 4  # how much wider than at the start a node may become
_VERTEX, _WEIGHT, _OUTSIDE = range(3)
# In each phase a node costs its width to some power, at some temperature. Low powers free misplaced subtrees.
_PHASES = ((1, 0.3), (2, 4), (3, 10), (4, 10))
_MOST_MOVES = 20_000  # in a phase
_PATIENCE = 3  # rounds of all phases that may pass without a better tree
_MOST_ROUNDS = 16


class _Tree(NamedTuple):
    parent: Int32s
    children: Int32s
    widths: Int32s
    # For each class of each node: a member, the XOR of its members' random words, and the XOR of its outside
    # neighbors' words.
    classes: Int64s
    adjacent: Int64s


def annealing_bytes(n: int, width: int) -> int:
    return n * (n // 8 + 96 * (width + _SLACK) + 400)


def anneal(graph: Graph, merges: Int32s, width: int, enough: int, limits: Limits, seed: int) -> Int32s:
    """Merges no wider than the given ones, which have this width. The search ends at width `enough`."""
    n, state, cap = graph.n, random_state(seed), width + _SLACK
    parent = np.full(2 * n - 1, -1, np.int32)
    parent[merges] = np.arange(n, 2 * n - 1)[:, None]
    children = np.concatenate((np.full((n, 2), -1, np.int32), merges))
    classes = np.zeros((2 * n - 1, 2 * cap, 3), np.int64)
    tree = _Tree(parent, children, np.ones(2 * n - 1, np.int32), classes, adjacency_words(graph))
    moves = min(3000 + 30 * n, _MOST_MOVES)
    work = 100 * moves
    fast(_start, work)(tree, state)

    def quality() -> tuple[int, int]:
        return int(tree.widths.max()), int(np.count_nonzero(tree.widths == tree.widths.max()))

    best, best_children, last_gain = quality(), children.copy(), -1
    for round_ in range(_MOST_ROUNDS):
        if best[0] <= enough or round_ - last_gain > _PATIENCE:
            break
        for power, temperature in _PHASES:
            cost = np.arange(2.0 * cap + 1) ** power / temperature
            fast(_anneal, work)(tree, cost, moves, state, limits.flag)
            limits.report("improving the branch decomposition", round_, _MOST_ROUNDS)
            if quality() < best:
                best, best_children, last_gain = quality(), children.copy(), round_
    return unnest(2 * n - 2, dict(enumerate(best_children[n:].tolist(), n)), range(n))


@kernel
def _start(tree: _Tree, state: Int64s) -> None:
    n = len(tree.adjacent) - 1
    for v in range(n):
        tree.classes[v, 0, _VERTEX], tree.classes[v, 0, _WEIGHT] = v, random_word(state)
        for u in range(v):
            if _adjacent(tree, v, u):
                tree.classes[v, 0, _OUTSIDE] ^= tree.classes[u, 0, _WEIGHT]
                tree.classes[u, 0, _OUTSIDE] ^= tree.classes[v, 0, _WEIGHT]
    for t in range(n, 2 * n - 1):
        _find_classes(tree, t)


@kernel
def _anneal(tree: _Tree, cost: Array, moves: int, state: Int64s, flag: Int64s) -> None:
    undo = np.empty(_LONGEST_WALK, np.int32)
    for _ in range(moves):
        allowed = -math.log((shift_right(random_word(state), 11) + 1) / 2.0**53)  # the Metropolis rule
        _walk(tree, _pick(tree, state), cost, allowed, random_word(state), undo)
        if stopped(flag):
            return


@inline_kernel
def _pick(tree: _Tree, state: Int64s) -> int:
    """Half the time any node but the root; otherwise one a little below the widest of a sample."""
    n, choices = len(tree.adjacent) - 1, random_word(state)
    x = 2 * n - 2
    if choices >> 20 & 1:
        return int(shift_right(random_word(state), 1) % x)
    for _ in range(1 + (n >> 3 >> (choices & 3))):
        t = n + shift_right(random_word(state), 1) % (n - 1)
        if tree.widths[t] >= tree.widths[x]:
            x = t
    for depth in range(1 + (choices >> 2 & 7)):
        if x >= n:
            x = tree.children[x, choices >> (5 + depth) & 1]
    return x


@bare_kernel
def _walk(tree: _Tree, x: int, cost: Array, allowed: float, choices: int, undo: Int32s) -> None:
    """Walk x, and keep the best stop that raises the cost by no more than is allowed."""
    n, root, cap = len(tree.adjacent) - 1, len(tree.parent) - 1, tree.classes.shape[1] // 2
    climb = ((choices & 15) >> (choices >> 4 & 3)) - 1  # how many steps up come before the one across
    change, steps, kept = 0.0, 0, 0
    while steps < _LONGEST_WALK:
        sibling = _sibling(tree, x)
        if steps <= climb and tree.parent[x] != root:
            moved = x if steps < climb else sibling
        elif sibling >= n and (steps == 0 or steps > climb):
            moved, climb = tree.children[sibling, choices >> (6 + steps) & 1], -1
        else:
            break
        changed = tree.parent[moved]
        undo[steps] = _sibling(tree, changed)
        steps += 1
        change -= cost[tree.widths[changed]]
        _rotate(tree, moved)
        change += cost[tree.widths[changed]]
        if tree.widths[changed] > cap:
            break
        if change <= allowed:
            allowed, kept = change, steps
    for i in range(steps - 1, kept - 1, -1):
        _rotate(tree, undo[i])


@bare_kernel
def _rotate(tree: _Tree, x: int) -> None:
    """Exchange x with its uncle."""
    parent = tree.parent[x]
    grandparent, uncle, sibling = tree.parent[parent], _sibling(tree, parent), _sibling(tree, x)
    tree.children[parent, 0], tree.children[parent, 1], tree.parent[uncle] = sibling, uncle, parent
    tree.children[grandparent, 0], tree.children[grandparent, 1], tree.parent[x] = parent, x, grandparent
    _find_classes(tree, parent)


@bare_kernel
def _find_classes(tree: _Tree, t: int) -> None:
    classes, width = tree.classes, 0
    for side in range(2):
        own, other = tree.children[t, side], tree.children[t, 1 - side]
        for i in range(tree.widths[own]):
            v, outside = classes[own, i, _VERTEX], classes[own, i, _OUTSIDE]
            for j in range(tree.widths[other]):
                outside ^= classes[other, j, _WEIGHT] * _adjacent(tree, v, classes[other, j, _VERTEX])
            j = 0
            while j < width and classes[t, j, _OUTSIDE] != outside:
                j += 1
            if j == width:
                classes[t, j, _VERTEX], classes[t, j, _WEIGHT], classes[t, j, _OUTSIDE] = v, 0, outside
                width += 1
            classes[t, j, _WEIGHT] ^= classes[own, i, _WEIGHT]
    tree.widths[t] = width


@inline_kernel
def _adjacent(tree: _Tree, u: int, v: int) -> int:
    return int(tree.adjacent[u, v >> 6] >> (v & 63) & 1)


@inline_kernel
def _sibling(tree: _Tree, x: int) -> int:
    return int(tree.children[tree.parent[x], 0] + tree.children[tree.parent[x], 1] - x)
