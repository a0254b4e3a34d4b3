"""An instance, and its answers from the definition. Nothing here uses the package but to pose it."""

import itertools
import math
from dataclasses import dataclass

import networkx as nx
from pysat.solvers import Solver

import cliquecolor as cc
from tests import brute
from tests.model.graphs import composed, shuffled

_MOST_VERTICES, _MOST_CLIQUES, _MOST_CONFLICTS = 80, 1500, 20_000
_LARGEST_CLIQUE = 9


class TooHardError(Exception):
    pass


@dataclass
class Instance:
    n: int
    subject: object
    options: dict
    sets: list
    lists: dict

    def is_coloring(self, coloring, k):
        allowed = all(
            1 <= coloring[v] <= k and coloring[v] in self.lists.get(v, [coloring[v]]) for v in range(self.n)
        )
        return allowed and all(len({coloring[v] for v in members}) > 1 for members in self.sets)

    def suffice(self, k, vertices=None):
        """With `vertices`, only the sets among those count."""
        return bool(self.colorings(k, 1, vertices))

    def colorings(self, k, most, vertices=None):
        """Up to so many."""
        vertices = set(range(self.n) if vertices is None else vertices)
        colors = {v: [c for c in range(1, k + 1) if c in self.lists.get(v, [c])] for v in vertices}
        if not all(colors.values()):
            return []
        found = []
        with Solver(name="glucose4") as solver:
            for v in vertices:
                solver.add_clause([v * k + c for c in colors[v]])
            for members, c in itertools.product(filter(vertices.issuperset, self.sets), range(1, k + 1)):
                solver.add_clause([-(v * k + c) for v in members])
            while len(found) < most:
                solver.conf_budget(_MOST_CONFLICTS)
                if (answer := solver.solve_limited()) is None:
                    raise TooHardError
                if not answer:
                    break
                model = set(solver.get_model())
                found.append({v: next(c for c in colors[v] if v * k + c in model) for v in vertices})
                solver.add_clause([-(v * k + c) for v, c in found[-1].items()])
        return found

    def value(self):
        """The least k that suffices, or infinity."""
        enough = max(map(max, self.lists.values()), default=0) + self.n
        if not self.suffice(min(enough, 16)):
            return math.inf
        return next(k for k in itertools.count() if self.suffice(k))


def draw(rng):
    """An instance and its value."""
    while True:
        try:
            instance = _instance(rng)
            return instance, instance.value()
        except TooHardError:
            pass


def _instance(rng):
    graph = composed(rng, rng.choice([2, 3, 3, 4, 4, 5, 5]), rng.randint(0, 3))
    cliques = list(itertools.islice(nx.find_cliques(graph), _MOST_CLIQUES))
    if (
        len(graph) > _MOST_VERTICES
        or len(cliques) == _MOST_CLIQUES
        or max(map(len, cliques)) > _LARGEST_CLIQUE
    ):
        raise TooHardError
    graph, kind = (
        shuffled(rng, graph),
        rng.choice(["maximal"] * 7 + ["maximum", 2, 3, 3, 4, "given", "given"]),
    )
    n, options = len(graph), {}
    if kind == "given":
        sets = _sets(rng, graph)
        subject = cc.Hypergraph(sets, range(n))
    else:
        subject, sets, options["cliques"] = graph, brute.forbidden(graph, kind), kind
    if kind == "maximal" and rng.random() < 0.05:
        options["singletons"] = True
        sets += [[v] for v in nx.isolates(graph)]
    share, top = rng.choice([0] * 9 + [0.1, 0.3, 1]), rng.randint(3, 6)
    lists = {
        v: rng.sample(range(1, top + 1), rng.choice([1, 2, 2, 3])) for v in graph if rng.random() < share
    }
    if share == 1 and top > 3:  # so that patterns decide, whose bounds fall into a gap or past the last color
        lists = dict.fromkeys(graph, (*range(1, top - 2), *[top + 2] * (n % 2)))
    return Instance(n, subject, options | ({"lists": lists} if lists else {}), sets, lists)


def _sets(rng, graph):
    """Some of the edges and cliques, so that sets lie within others; and random ones, near the threshold."""
    n, size = len(graph), rng.randint(3, 4)
    sets = [members for members in [*graph.edges, *nx.find_cliques(graph)] if rng.random() < 0.95]
    sets = rng.choice([sets, []]) + [
        rng.choices(range(n), k=size) for _ in range(rng.choice([1, n, 2 * n, 5 * n]))
    ]
    shortest = rng.choice([1] + [2] * 30)
    return sorted({tuple(sorted(set(members))) for members in sets if len(set(members)) >= shortest})
