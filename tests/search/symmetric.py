"""Seeded graphs, most of them symmetric, that two or three colors only just do or do not suffice for."""

import itertools
import random

import networkx as nx
import numpy as np

from tests.search.instances import lists_within


def circulant(rng):
    n = rng.randint(9, 37)
    return nx.circulant_graph(n, rng.sample(range(1, n // 2 + 1), rng.randint(2, min(n // 3, 7))))


def cayley(rng):
    """Of the permutations of four things, or of the maps x -> ax + b modulo 5 or 7."""
    m = rng.choice([4, 5, 7])
    affine = [tuple((a * x + b) % m for x in range(m)) for a in range(1, m) for b in range(m)]
    group = list(itertools.permutations(range(4))) if m == 4 else affine
    steps = rng.sample(group[1:], rng.randint(2, 6))
    return nx.Graph((g, tuple(g[x] for x in step)) for g in group for step in steps)


def line_graph(rng):
    n = rng.randint(5, 9)
    return nx.line_graph(nx.circulant_graph(n, rng.sample(range(1, n // 2 + 1), rng.randint(2, n // 2))))


def product(rng):
    def factor():
        n = rng.randint(3, 6)
        return rng.choice([nx.cycle_graph(n), nx.complete_graph(n), nx.path_graph(n), nx.wheel_graph(n)])

    return rng.choice([nx.cartesian_product, nx.tensor_product, nx.strong_product])(factor(), factor())


def mirrored(rng):
    """A random graph with one symmetry, which leaves some vertices in place."""
    n = rng.randint(16, 40)
    image = [v ^ 1 if v < n // 6 * 4 else v for v in range(n)]
    edges = list(nx.gnp_random_graph(n, rng.uniform(0.08, 0.25), rng).edges)
    return nx.Graph([(0, 1), *edges, *((image[u], image[v]) for u, v in edges)])


def plain(rng):
    return nx.gnp_random_graph(rng.randint(15, 45), rng.uniform(0.15, 0.4), rng)


def shuffled(graph, rng):
    number = dict(zip(rng.sample(list(graph), len(graph)), range(len(graph)), strict=True))
    result = nx.empty_graph(len(graph))
    result.add_edges_from((number[u], number[v]) for u, v in graph.edges)
    return result


def cases(seeds, ks=(2,), with_lists=False):
    """Each is a graph, k and lists. A few lists leave a graph some of its symmetry."""
    for seed in seeds:
        rng = random.Random(seed)
        graph = shuffled(rng.choice([circulant, cayley, line_graph, product, mirrored, plain])(rng), rng)
        k = rng.choice(ks)
        yield graph, k, lists_within(graph, k, rng.choice([0, 0, 0.07]), seed) if with_lists else None


def nearly_uncolorable(seed):
    """A hypergraph with a few symmetries, and just one coloring in two colors up to those and renaming."""
    rng = random.Random(seed)
    while True:
        turns = rng.choice([2, 3, 4])
        n, signs = turns * (14 // turns) + rng.randrange(2), rng.choice([[1], [1, -1]])
        group = {
            tuple(v - v % turns + (sign * v + turn) % turns if v < n - n % turns else v for v in range(n))
            for sign in signs
            for turn in range(turns)
        }
        planted, colorings, sets = rng.getrandbits(n), np.arange(2**n), set()
        subsets = list(itertools.combinations(range(n), rng.choice([3, 4])))
        alike = {sum((planted >> v & 1) << image[v] for v in range(n)) for image in group}
        alike |= {2**n - 1 - coloring for coloring in alike}
        for subset in rng.sample(subsets, len(subsets)):
            orbit = {frozenset(image[v] for v in subset) for image in group}
            masks = [sum(1 << v for v in members) for members in orbit]
            if all(0 < planted & mask < mask for mask in masks):
                sets |= orbit
                for mask in masks:
                    colorings = colorings[(colorings & mask != 0) & (colorings & mask != mask)]
            if len(colorings) == len(alike):
                number = rng.sample(range(n), n)
                return sorted(sorted(number[v] for v in members) for members in sets)
