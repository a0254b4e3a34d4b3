"""The moves of the local search. See `cliquecolor.search.local`."""

from typing import NamedTuple

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.bits import random_word, shift_right, stopped
from cliquecolor.core.jit import bare_kernel

VIOLATED, MOVES, BUMPS = range(3)  # the entries of `State.tally`
WEIGHT = 10  # of a clique that has given no trouble
BARRED = 1 << 60  # the cost of a color outside a vertex's domain

_SAMPLE = 10  # violated cliques among which a move is chosen
_TENURE = 10  # a move may be undone after at most so many others


class State(NamedTuple):
    """Colors are 0..k-1 here, and tables have a row of k entries for each vertex or clique."""

    k: int
    starts: Int64s  # this and the next three are an `Incidence`
    members: Int32s
    first: Int64s
    through: Int32s
    weight: Int32s  # of each clique
    color: Int32s  # of each vertex
    missing: Int32s  # how many vertices of the clique lack the color
    cost: Int64s  # the weight of the cliques through the vertex whose other vertices all have the color
    free_at: Int64s  # the move from which the vertex may take the color again
    violated: Int32s  # the monochromatic cliques
    place: Int32s  # of each clique among those
    tally: Int64s
    random: Int64s


@bare_kernel
def _below(s: State, bound: int) -> int:
    drawn: int = shift_right(shift_right(random_word(s.random), 33) * bound, 31)
    return drawn


@bare_kernel
def _charge(s: State, clique: int, c: int, v: int, amount: int) -> None:
    """Add to the cost of c for the vertices besides v that would complete the clique, or do so now."""
    whole = s.missing[clique * s.k + c] == 0
    for i in range(s.starts[clique], s.starts[clique + 1]):
        u = s.members[i]
        if u != v and (whole or s.color[u] != c):
            s.cost[u * s.k + c] += amount


@bare_kernel
def _mark_violated(s: State, clique: int) -> None:
    s.violated[s.tally[VIOLATED]], s.place[clique] = clique, s.tally[VIOLATED]
    s.tally[VIOLATED] += 1


@bare_kernel
def _mark_satisfied(s: State, clique: int) -> None:
    s.tally[VIOLATED] -= 1
    last = s.violated[s.tally[VIOLATED]]
    s.violated[s.place[clique]], s.place[last] = last, s.place[clique]


@bare_kernel
def _leave(s: State, v: int) -> None:
    k, c, through, missing = s.k, s.color[v], s.through, s.missing
    for i in range(s.first[v], s.first[v + 1]):
        clique = through[i]
        lacking = missing[clique * k + c]
        if lacking <= 1:
            _charge(s, clique, c, v, -s.weight[clique])
            if lacking == 0:
                _mark_satisfied(s, clique)
        missing[clique * k + c] = lacking + 1


@bare_kernel
def _join(s: State, v: int, c: int) -> None:
    k, through, missing = s.k, s.through, s.missing
    s.color[v] = c
    for i in range(s.first[v], s.first[v + 1]):
        clique = through[i]
        lacking = missing[clique * k + c] - 1
        missing[clique * k + c] = lacking
        if lacking <= 1:
            _charge(s, clique, c, v, s.weight[clique])
            if lacking == 0:
                _mark_violated(s, clique)


@bare_kernel
def _cheapest_color(s: State, v: int) -> int:
    best = offset = _below(s, s.k)
    for i in range(1, s.k):
        c = (offset + i) % s.k
        if s.cost[v * s.k + c] < s.cost[v * s.k + best]:
            best = c
    return best


@bare_kernel
def start(s: State, wanted: Int32s, order: Int32s) -> None:
    """Color the vertices in this order, and fill in the tables. A vertex that wants -1 gets its cheapest."""
    for clique in range(len(s.weight)):
        for c in range(s.k):
            s.missing[clique * s.k + c] = s.starts[clique + 1] - s.starts[clique]
    for v in order:
        _join(s, v, _cheapest_color(s, v) if wanted[v] < 0 else wanted[v])


@bare_kernel
def _best_move(s: State, first: int, count: int) -> tuple[int, int, int]:
    """The vertex, color and change in cost of the best move in some violated cliques. Ties go by chance."""
    vertex, color, best, ties = -1, -1, BARRED // 2, 0
    for j in range(first, first + count):
        clique = s.violated[j % s.tally[VIOLATED]]
        for i in range(s.starts[clique], s.starts[clique + 1]):
            v = s.members[i]
            row = v * s.k
            for c in range(s.k):
                change = s.cost[row + c] - s.cost[row + s.color[v]]
                if change <= best and c != s.color[v] and s.free_at[row + c] <= s.tally[MOVES]:
                    ties = ties + 1 if change == best else 1
                    if ties == 1 or _below(s, ties) == 0:
                        vertex, color, best = v, c, change
    return vertex, color, best


@bare_kernel
def _reweigh(s: State, clique: int, amount: int) -> None:
    s.weight[clique] += amount
    for c in range(s.k):
        if s.missing[clique * s.k + c] <= 1:
            _charge(s, clique, c, -1, amount)


@bare_kernel
def _forget(s: State) -> None:
    """Halve the extra weights, so that they tell of recent trouble."""
    for clique in range(len(s.weight)):
        if s.weight[clique] > WEIGHT:
            _reweigh(s, clique, -((s.weight[clique] - WEIGHT + 1) // 2))


@bare_kernel
def walk(s: State, steps: int, flag: Int64s) -> int:
    """Move until no clique is violated or the steps are spent. Returns the steps that are left."""
    while s.tally[VIOLATED] and steps > 0 and not stopped(flag):
        first, count = _below(s, s.tally[VIOLATED]), min(s.tally[VIOLATED], _SAMPLE)
        v, c, change = _best_move(s, first, count)
        steps -= 10 + 4 * count * s.k
        if change >= 0:
            _reweigh(s, s.violated[first], 1)
            s.tally[BUMPS] += 1
            if s.tally[BUMPS] > len(s.color):
                _forget(s)
                s.tally[BUMPS] = 0
                steps -= len(s.weight) // 4
        s.tally[MOVES] += 1
        if v >= 0:
            s.free_at[v * s.k + s.color[v]] = s.tally[MOVES] + 1 + _below(s, _TENURE)
            _leave(s, v)
            _join(s, v, c)
            steps -= 2 * (s.first[v + 1] - s.first[v])
    return steps
