"""Graphs with the structure that the rules look for. Random ones have none, and need few colors."""

import networkx as nx

from benchmarks.proofs import cone
from tests.search.instances import glued, substituted

_POINT = nx.empty_graph(1)


def composed(rng, colors, depth=3):
    """One that needs about so many colors, on 0..n-1."""
    if depth == 0 or rng.random() < 0.2:
        return nx.convert_node_labels_to_integers(_plain(rng, colors))
    step = rng.choices(list(_STEPS), _STEPS.values())[0]
    return nx.convert_node_labels_to_integers(step(rng, colors, depth - 1))


def shuffled(rng, graph):
    return glued([graph], rng.random())


def _plain(rng, colors):
    if colors >= 4:
        return rng.choice([nx.mycielski_graph(colors)] * 4 + [nx.chvatal_graph(), _circulant(rng)])
    if colors == 3 and rng.random() < 0.5:
        return rng.choice([nx.cycle_graph(rng.choice([5, 7, 9])), nx.petersen_graph(), _line(rng)])
    if colors <= 1:
        return rng.choice([nx.empty_graph, nx.complete_graph, nx.path_graph])(rng.randint(1, 3))
    return rng.choice([_random, _random, _random, _circulant, _clique])(rng)


def _random(rng):
    return nx.gnp_random_graph(
        rng.randint(2, 24), rng.choice([0.15, 0.25, 0.35, 0.5, 0.7]), rng.getrandbits(32)
    )


def _clique(rng):
    return nx.complete_graph(rng.randint(3, 7))


def _circulant(rng):
    n = rng.randint(7, 19)
    return nx.circulant_graph(n, rng.sample(range(1, n // 2 + 1), rng.randint(2, 3)))


def _line(rng):
    return nx.line_graph(nx.complete_graph(rng.randint(5, 7)))


def _cone(rng, colors, depth):
    return cone(composed(rng, colors - 1, depth), rng.choice([2, 2, 3]))


def _module(rng, colors, depth):
    """One that splits only just, or not at all, makes the quotient depend on k."""
    outer = composed(rng, colors, depth // 2)
    inner = [_POINT] * len(outer)
    for _ in range(rng.choice([1, 1, 2])):
        inner[rng.randrange(len(outer))] = composed(rng, colors - rng.choice([0, 1, 1, 1, 2]), depth // 2)
    return substituted(outer, inner)


def _twins(rng, colors, depth):
    outer, share = composed(rng, colors, depth), rng.choice([0.1, 0.3, 1])
    return substituted(outer, [_plain(rng, 1) if rng.random() < share else _POINT for _ in outer])


def _join(rng, colors, depth):
    return substituted(nx.path_graph(2), [composed(rng, colors - 1, depth), _plain(rng, 1)])


def _glue(rng, colors, depth):
    parts = [composed(rng, colors - rng.choice([0, 1, 2]) * i, depth) for i in range(rng.randint(2, 3))]
    return glued(parts, rng.random())


def _mirror(rng, colors, depth):
    """Two copies, joined along a few pairs, have a symmetry."""
    half = composed(rng, colors, depth)
    graph, n = nx.disjoint_union(half, half), len(half)
    for u, v in (rng.choices(range(n), k=2) for _ in range(rng.randint(1, n))):
        graph.add_edges_from([(u, v + n), (u + n, v)])
    return graph


def _damage(rng, colors, depth):
    """A near miss, which a careless search would take for the real thing."""
    graph = composed(rng, colors, depth)
    graph.remove_edges_from(rng.sample(list(graph.edges), min(len(graph.edges), rng.randint(0, 2))))
    graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(rng.randint(0, 2) * (len(graph) > 1)))
    return graph


_STEPS = {_cone: 2, _module: 5, _twins: 2, _join: 1, _glue: 3, _mirror: 1, _damage: 3}
