import itertools
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.modular import LEAF, PARALLEL, PRIME, SERIES, modular_decomposition
from tests import brute


def strong_modules(graph):
    subsets = (set(s) for size in range(1, len(graph) + 1) for s in itertools.combinations(graph, size))
    modules = [s for s in subsets if len({frozenset(set(graph[v]) - s) for v in s}) == 1]
    return {frozenset(s) for s in modules if all(s <= t or t <= s or not s & t for t in modules)}


def kind_of(graph, module):
    inside = graph.subgraph(module)
    if len(module) == 1:
        return LEAF
    if not nx.is_connected(inside):
        return PARALLEL
    return PRIME if nx.is_connected(nx.complement(inside)) else SERIES


def found_modules(graph):
    tree = modular_decomposition(as_graph(graph), Limits())
    modules = [frozenset(tree.vertices(t).tolist()) for t in range(len(tree.kind))]
    assert modules[: len(graph)] == [{v} for v in graph]
    for t in range(len(graph), len(modules)):
        children = tree.children(t)
        assert children.max() < t
        assert sorted(v for child in children for v in modules[child]) == sorted(modules[t])
    assert len(set(modules)) == len(modules)
    return dict(zip(modules, tree.kind.tolist(), strict=True))


def test_the_tree_holds_the_strong_modules_of_every_small_graph():
    for graph in brute.atlas()[:209] + brute.atlas()[209::5]:
        assert found_modules(graph) == {m: kind_of(graph, m) for m in strong_modules(graph)}


@given(st.integers(0, 2**32))
def test_nested_substitutions_are_taken_apart(seed):
    rng = random.Random(seed)
    names = rng.sample(range(40), 40)
    graph, parts, expected = nx.empty_graph(40), [{v} for v in names], {}
    while len(parts) >= 5:
        base = rng.choice([nx.path_graph(4), nx.cycle_graph(5), nx.bull_graph(), nx.house_graph()])
        blocks = [parts.pop(rng.randrange(len(parts))) for _ in base]
        graph.add_edges_from(edge for i, j in base.edges for edge in itertools.product(blocks[i], blocks[j]))
        parts.append(set().union(*blocks))
        expected[frozenset(parts[-1])] = PRIME
    expected.setdefault(frozenset(graph), PARALLEL)
    assert {m: kind for m, kind in found_modules(graph).items() if kind != LEAF} == expected


def test_long_paths_and_large_stars_are_decomposed():
    n = 100_000
    path = Graph.from_edges(n, np.stack((np.arange(n - 1), np.arange(1, n)), axis=1))
    star = Graph.from_edges(n, np.stack((np.zeros(n - 1, int), np.arange(1, n)), axis=1))
    assert modular_decomposition(path, Limits()).kind[n:].tolist() == [PRIME]
    assert modular_decomposition(star, Limits()).kind[n:].tolist() == [PARALLEL, SERIES]


def test_the_memory_limit_holds():
    with pytest.raises(MemoryLimitError):
        modular_decomposition(as_graph(nx.complete_graph(100)), Limits(memory="10K"))
