"""The way back down the tables of a count, to all the colorings or to exactly uniform samples."""

import math
import random
from collections.abc import Container, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np

from cliquecolor.cliquewidth.counting import Counts
from cliquecolor.cliquewidth.merging import read_origin
from cliquecolor.cliquewidth.rows import Rows
from cliquecolor.cliquewidth.tables import Edge, Origin, Palette, deal
from cliquecolor.core.arrays import Int32s

# Up to renaming, the colors that nothing has told apart so far are runs. These are their first colors.
_Firsts: TypeAlias = frozenset[int] | None
_Choices: TypeAlias = Iterator[tuple[Any, _Firsts]]

_BATCH = 1 << 18  # colors


def random_colorings(counts: Counts, number: int, seed: int) -> Iterator[Int32s]:
    """A batch goes through the tables once more. Each sample takes origins in proportion to their weights."""
    n, rng = counts.n, random.Random(str(seed))
    any_colors = iter(lambda: rng.randint(1, counts.k), 0)
    while number and counts.total:
        colors = np.empty((min(number, _BATCH // n + 1), n), np.int32)
        pending: list[tuple[int, Sequence[tuple[int, Palette]]]] = [(2 * n - 2, [(0, {})] * len(colors))]
        while pending:
            t, states = pending.pop()
            counts.meter.limits.check()
            if t < n:
                colors[:, t] = [palette[1][0] if palette else next(any_colors) for _, palette in states]
                continue
            below = []
            for (_, palette), (*signatures, edges) in zip(states, _draw(counts, t, states, rng), strict=True):
                below.append(zip(signatures, deal(palette, edges, any_colors, rng.shuffle), strict=True))
            pending += zip(counts.plan.merges[t - n], zip(*below, strict=True), strict=True)
        yield colors
        number -= len(colors)


def _draw(counts: Counts, t: int, states: Sequence[tuple[int, Palette]], rng: random.Random) -> list[Origin]:
    types, signatures, shares = counts.tables[t]
    draws = sorted((z, rng.randrange(shares[z]), i) for i, (z, _) in enumerate(states))
    wanted, tickets, samples = zip(*draws, strict=True)
    rows = Rows.of(counts.meter, 1, wanted), Rows.of(counts.meter, shares.words, tickets)
    origins = counts.counter(t, types).draw(signatures, *rows)
    return [read_origin(origins, place) for place in np.argsort(samples).tolist()]


def all_colorings(counts: Counts, up_to_renaming: bool) -> Iterator[Int32s]:
    """Every coloring once, in batches of rows. No branch of the search is a dead end."""
    colorings, rows = _Lister(counts).colorings(up_to_renaming), 1
    while counts.total and (batch := list(islice(colorings, rows))):
        yield np.array(batch, np.int32)
        rows = min(4 * rows, _BATCH // 16 // counts.n + 1)


class _Lister:
    """Backtracking. A step yields, for each of its choices, the step that comes `after` it, or None."""

    def __init__(self, counts: Counts) -> None:
        self._counts, self._colors, self._all = counts, [0] * counts.n, range(1, counts.k + 1)
        self._some_origins = lru_cache(4 * counts.n + 1000)(self._find_origins)

    def colorings(self, up_to_renaming: bool) -> Iterator[list[int]]:
        stack = [self._color(2 * self._counts.n - 2, 0, {}, None, frozenset([1]) if up_to_renaming else None)]
        while stack:
            if (choice := next(stack[-1], None)) is None:
                stack.pop()
            elif choice[0] is None:
                yield self._colors.copy()
            else:
                stack.append(choice[0](choice[1]))

    def _color(self, t: int, signature: int, palette: Palette, after: Any, firsts: _Firsts) -> _Choices:
        if t < self._counts.n:
            for [color], rest in _choices(palette.get(1) or self._all, 1, firsts):
                self._colors[t] = color
                yield after, rest
            return
        row: int | None = 0
        while row is not None:
            origins, row = self._some_origins(t, signature, row)
            for i in range(len(origins)):
                x, y, edges = read_origin(origins, i)
                edges = [edge for edge in edges if edge[0] or edge[1]]
                yield from self._deal(t, (x, y, edges), palette, [], after, firsts)

    def _deal(
        self, t: int, origin: Origin, palette: Palette, dealt: list[list[int]], after: Any, firsts: _Firsts
    ) -> _Choices:
        """Give the next edge as many colors of its merge type as its label says. Then color the children."""
        (r, s), (x, y, edges) = self._counts.plan.merges[t - self._counts.n], origin
        if len(dealt) == len(edges):
            left, right = (_palette(edges, dealt, side) for side in range(2))
            yield partial(self._color, r, x, left, partial(self._color, s, y, right, after)), firsts
            return
        _, _, z, classes = edges[len(dealt)]
        gone = set(chain(*dealt, *() if z else palette.values()))
        for chosen, rest in _choices(palette[z] if z else self._all, classes, firsts, gone):
            yield partial(self._deal, t, origin, palette, [*dealt, chosen], after), rest

    def _find_origins(self, t: int, signature: int, row: int) -> tuple[Rows, int | None]:
        types, signatures, _ = self._counts.tables[t]
        return self._counts.counter(t, types).origins_of(signatures, signature, row)


def _palette(edges: list[Edge], dealt: list[list[int]], side: int) -> Palette:
    palette: Palette = {}
    for edge, colors in zip(edges, dealt, strict=True):
        if edge[side]:
            palette[edge[side]] = sorted(palette.get(edge[side], []) + colors)
    return palette


def _choices(
    pool: Sequence[int], size: int, firsts: _Firsts, gone: Container[int] = ()
) -> Iterator[tuple[list[int], _Firsts]]:
    """Each set of so many colors from a sorted pool, which may be huge. Of a run, it takes the first ones."""
    places = [-1]
    end = math.inf if firsts is None else max(firsts)
    while places:
        places[-1] += 1
        follows = len(places) > 1 and places[-1] < len(pool) and pool[places[-1]] == pool[places[-2]] + 1
        if places[-1] + size - len(places) >= len(pool) or (pool[places[-1]] > end and not follows):
            places.pop()
        elif pool[places[-1]] not in gone and (firsts is None or follows or pool[places[-1]] in firsts):
            if len(places) < size:
                places.append(places[-1])
            else:
                chosen = [pool[place] for place in places]
                yield chosen, firsts and firsts.union({color + 1 for color in chosen}.difference(chosen))
