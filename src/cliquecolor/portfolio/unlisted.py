"""Listing and sampling that need only the verifier and `solve`, and so no list of the cliques."""

import logging
import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.branching import Branching
from cliquecolor.portfolio.methods import settle

log = logging.getLogger(__name__)


def solved(problem: Problem, limits: Limits) -> Int32s | None:
    """A coloring with the problem's k, if there is one."""
    settle(problem, "auto", bounds := Bounds(problem, limits), limits)
    return None if bounds.impossible or bounds.lower > (problem.k or 0) else bounds.coloring


def colorings(problem: Problem, renaming: bool, search: Branching | None, limits: Limits) -> Iterator[Int32s]:
    """Backtracking from a coloring, along the vertices by falling degree.

    Any other agrees with it up to some vertex, and not there. Each such cube is listed by the search, or else
    gets a coloring of its own to backtrack from. So no cube without one takes longer than `solve` does.
    """
    log.info("enumerating by %s", "backtracking from a coloring")
    k, family, lists = problem.k or 0, Family.of(problem), problem.lists or {}
    order = np.argsort(-problem.graph.enough, kind="stable")

    def completed(colors: Int32s, fixed: Array) -> Int32s | None:
        near = family.around(colors != valid)
        if near.violation(colors, limits) is None:
            return colors
        apart = -1 - np.arange(len(colors), dtype=np.int32)
        apart[fixed] = colors[fixed]
        if near.violation(apart, limits) is not None:
            return None
        own = {**lists, **dict(zip(fixed.tolist(), zip(colors[fixed].tolist()), strict=True))}
        return solved(problem._replace(lists=own, start=colors.copy()), limits)

    found, depth = solved(problem, limits), 0
    colors, valid, first = np.zeros((3, len(order)), np.int32)  # each vertex's colors go round from its first
    while found is not None or depth:
        if found is not None:
            colors[:] = valid[:] = _renamed(found, order) if renaming else found
            first[order[depth:]], found, depth = colors[order[depth:]], None, len(order)
            yield colors[None].copy()
        v, fixed = order[depth - 1], order[:depth]
        most = min(k, colors[fixed[:-1]].max(initial=0) + 1) if renaming else k
        own = lists.get(v, range(1, most + 1))
        colors[v] = own[bisect_right(own, colors[v]) % bisect_right(own, most)]
        cube = tuple(zip(fixed.tolist(), colors[fixed].tolist(), strict=True)) if search else ()
        if colors[v] == first[v]:
            depth -= 1
        elif search and (batches := search.listed(cube, renaming, tuning.CHEAP_COUNT)):
            yield from batches
        else:
            found = completed(colors, fixed)


def _renamed(colors: Int32s, order: Array) -> Array:
    """So that the colors appear in the order 1, 2, 3, ..."""
    _, firsts, places = np.unique(colors[order], return_index=True, return_inverse=True)
    return (firsts.argsort().argsort()[places] + 1)[order.argsort()]


class Rejection:
    """Random colors until they are valid: exactly uniform, and quick at any size where colorings abound."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits = problem, limits
        self._trials, self._valid, self._draws = 0, 0, self._draw()

    def seconds(self, patience: float) -> float:
        """For each sample, by some trials, whose colorings are not used."""
        each = costs.trial(self._problem.graph.n + self._problem.graph.size)
        for colors in islice(self._draws, int(patience / each)):
            self._trials, self._valid = self._trials + 1, self._valid + (colors is not None)
            if self._valid >= 3:
                break
        return each * self._trials / self._valid if self._valid else math.inf

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        return islice((colors[None] for colors in self._draws if colors is not None), number)

    def _draw(self) -> Iterator[Int32s | None]:
        family, lists = Family.of(self._problem), self._problem.lists or {}
        k, seed = self._problem.k or 0, self._problem.seed
        sizes, rng = np.full(family.graph.n, k), np.random.default_rng([abs(seed), seed < 0, 1])
        sizes[list(lists)] = [bisect_right(own, k) for own in lists.values()]
        while True:
            self._limits.check()
            colors = rng.integers(sizes, dtype=np.int32) + 1
            colors[list(lists)] = [own[colors[v] - 1] for v, own in lists.items()]
            yield colors if family.violation(colors, self._limits) is None else None
