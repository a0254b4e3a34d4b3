"""Random tree decompositions, valid by construction."""

import random

import networkx as nx

from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition


def in_order(graph, order):
    """The bags and the tree edges that eliminating in this order gives."""
    filled, place = nx.Graph(graph), {v: i for i, v in enumerate(order)}
    bags, edges = [], []
    for v in order:
        later = list(filled[v])
        filled.add_edges_from((a, b) for a in later for b in later if a != b)
        filled.remove_node(v)
        edges.append((len(bags), min((place[u] for u in later), default=len(order))))
        bags.append([v, *later])
    return [*bags, []], edges


def random_decomposition(graph, numbered, seed):
    """One with repeated and empty bags, and a random root."""
    rng = random.Random(seed)
    bags, edges = in_order(graph, rng.sample(list(graph), len(graph)))
    for _ in range(rng.randrange(3)):
        t = rng.randrange(len(bags))
        edges.append((t, len(bags)))
        bags.append(rng.choice([bags[t], []]))
    shuffle = rng.sample(range(len(bags)), len(bags))
    place = {t: i for i, t in enumerate(shuffle)}
    decomposition = TreeDecomposition.from_bags(
        [bags[t] for t in shuffle], [(place[s], place[t]) for s, t in edges]
    )
    return validate_tree_decomposition(decomposition, numbered)
