"""The clique chromatic number of graphs of up to 64 vertices, a batch at a time.

No neighborhood contains a maximal clique, so two colors suffice if the rest of the graph contains none
either. That settles nearly every small graph without listing its cliques. For the others the cliques are
listed, and colored by backtracking with 2, 3, ... colors.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.census.decoding import DECLINED, decode
from cliquecolor.cliques.word_graph import GAVE_UP, WORD, clique_stack, list_cliques
from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import Word, bit, low_bits, lowest, popcount, stopped
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits

UNSETTLED = GAVE_UP

_MOST_CLIQUES = 1 << 15
_PEELING_STEPS = 200
_MOVES = 10
# The work allowed for one graph. The first is little enough to interpret; the second costs about as much
# as a call of the portfolio.
_BUDGETS = (5_000, 50_000_000)
_STEP = 50  # the work of one branch of a search, apart from its pass over the cliques
_WORK_PER_BYTE = 50

_VERTEX, _COLOR, _BANNED = range(3)  # the columns of the trail


class _Search(NamedTuple):
    cliques: Int64s
    weights: Int64s  # of each vertex: high if it is in many small cliques
    members: Int64s  # of each color
    banned: Int64s  # for each color, the vertices that would complete a clique in it
    trail: Int64s  # for each depth: the vertex, its color, and what that color banned before


@inline_kernel
def _peels(adjacent: Int64s, n: int, hub: int, stack: Int64s, cliques: Int64s) -> bool:
    """Whether the neighborhood of `hub` and the rest are a clique coloring, or become one in a few moves."""
    side = low_bits(n) & ~adjacent[hub]
    other_is_free = True
    moved = np.int64(0)
    for _ in range(_MOVES):
        found = list_cliques(adjacent, side, low_bits(n) & ~side, stack, cliques, 1, _PEELING_STEPS)
        if found == GAVE_UP or (found and not cliques[0] & ~moved):
            return False
        if found:
            v = lowest(cliques[0] & ~moved)
            moved |= bit(v)
            side ^= bit(v)
            other_is_free = False
        elif other_is_free:
            return True
        else:
            side, other_is_free = low_bits(n) & ~side, True
    return False


@inline_kernel
def _weigh(cliques: Int64s, count: int, weights: Int64s, n: int) -> None:
    for v in range(n):
        weights[v] = 0
    for i in range(count):
        clique = cliques[i]
        weight = 1 << max(20 - 2 * popcount(clique), 0)
        while clique:
            weights[lowest(clique)] += weight
            clique &= clique - 1


@inline_kernel
def _completing(cliques: Int64s, count: int, members: Word) -> Word:
    """The vertices that are all that some clique has outside `members`."""
    vertices = np.int64(0)
    for i in range(count):
        rest = cliques[i] & ~members
        vertices |= rest if rest & (rest - 1) == 0 else 0
    return vertices


@inline_kernel
def _most_constrained(banned: Int64s, k: int, weights: Int64s, uncolored: Word) -> int:
    """The heaviest vertex among those with the fewest colors left, as in DSATUR."""
    one = two = three = four = np.int64(0)  # the vertices with at least so many
    for color in range(k):
        free = ~banned[color]
        four |= three & free
        three |= two & free
        two |= one & free
        one |= free
    if uncolored & ~two:
        return lowest(uncolored & ~one or uncolored & ~two)
    choices = uncolored & ~three or uncolored & ~four or uncolored
    best = lowest(choices)
    while choices:
        if weights[lowest(choices)] > weights[best]:
            best = lowest(choices)
        choices &= choices - 1
    return best


@kernel
def _colorable(search: _Search, count: int, n: int, k: int, steps: int) -> int:
    """1 if k colors suffice for the first `count` cliques, 0 if not, or GAVE_UP."""
    cliques, weights, members, banned, trail = search
    for color in range(k):
        members[color] = banned[color] = 0
    uncolored = low_bits(n)
    depth = color = 0
    v = _most_constrained(banned, k, weights, uncolored)
    for _ in range(steps):
        while color < k and banned[color] & bit(v):
            color += 1
        if color < k and (color == 0 or members[color - 1]):  # unused colors are all alike
            trail[depth, _VERTEX], trail[depth, _COLOR], trail[depth, _BANNED] = v, color, banned[color]
            depth += 1
            if depth == n:
                return 1
            uncolored ^= bit(v)
            members[color] |= bit(v)
            banned[color] = _completing(cliques, count, members[color])
            v, color = _most_constrained(banned, k, weights, uncolored), 0
        else:
            if depth == 0:
                return 0
            depth -= 1
            v, color = trail[depth, _VERTEX], trail[depth, _COLOR]
            uncolored ^= bit(v)
            members[color] ^= bit(v)
            banned[color] = trail[depth, _BANNED]
            color += 1
    return GAVE_UP


@kernel
def _least_colors(adjacent: Int64s, n: int, stack: Int64s, search: _Search, budget: int) -> int:
    """The clique chromatic number of a graph with an edge, or UNSETTLED."""
    count = list_cliques(adjacent, low_bits(n), 0, stack, search.cliques, _MOST_CLIQUES, budget // _STEP)
    if count in (GAVE_UP, _MOST_CLIQUES):
        return UNSETTLED
    _weigh(search.cliques, count, search.weights, n)
    k, answer = 1, 0
    while answer == 0:
        k += 1
        answer = _colorable(search, count, n, k, budget // (_STEP + count))
    return k if answer == 1 else UNSETTLED


@kernel
def _settle(
    text: Array,
    breaks: Int64s,
    orders: Int64s,
    values: Int64s,
    adjacent: Int64s,
    stack: Int64s,
    search: _Search,
    budget: int,
    flag: Int64s,
) -> None:
    cliques = search.cliques
    for line in range(len(values)):
        if values[line] != UNSETTLED:
            continue
        n = orders[line] = decode(text, breaks[line] + 1, breaks[line + 1], adjacent)
        if n == DECLINED:
            continue
        degree = hub = 0
        for v in range(n):
            if popcount(adjacent[v]) >= degree:
                degree, hub = popcount(adjacent[v]), v
        if degree == 0:
            values[line] = min(n, 1)
        elif _peels(adjacent, n, hub, stack, cliques):
            values[line] = 2
        elif stopped(flag):
            return
        else:
            values[line] = _least_colors(adjacent, n, stack, search, budget)


def settle(text: Array, breaks: Int64s, limits: Limits) -> tuple[Int64s, Int64s]:
    """The order and the clique chromatic number, or UNSETTLED, of each line between two `breaks`."""
    orders = np.empty(len(breaks) - 1, np.int64)
    values = np.full(len(orders), UNSETTLED, np.int64)
    adjacent, weights, members, banned = np.zeros((4, WORD), np.int64)
    search = _Search(
        np.empty(_MOST_CLIQUES, np.int64), weights, members, banned, np.zeros((WORD, 3), np.int64)
    )
    for budget in _BUDGETS:
        fast(_settle, budget + _WORK_PER_BYTE * len(text))(
            text, breaks, orders, values, adjacent, clique_stack(), search, budget, limits.flag
        )
        limits.check()
        if (orders[values == UNSETTLED] == DECLINED).all():
            break
    return orders, values
