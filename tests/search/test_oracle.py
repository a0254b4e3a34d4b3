import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from cliquecolor.core import tuning
from cliquecolor.core.builds import fastest
from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.search.subsets.oracle import CliqueOracle
from cliquecolor.search.subsets.transforms import zeta_or
from tests import brute


def subsets(graph):
    return (set(chosen) for size in range(len(graph) + 1) for chosen in itertools.combinations(graph, size))


@pytest.mark.parametrize("dimensions", [0, 1, 2, 3, 4, 7, 11, 12, 13])
def test_the_zeta_transform_ors_each_word_into_its_supersets(both_builds, dimensions):
    size = 1 << dimensions
    random = np.random.default_rng(dimensions)
    words = np.zeros(size + 3, np.int64)
    marked = random.integers(size, size=64)
    np.bitwise_or.at(words, marked, np.int64(1) << np.arange(64))
    expected = np.zeros_like(words)
    for position, subset in enumerate(marked):
        expected[:size][np.arange(size) & subset == subset] |= np.int64(1) << position
    fastest(zeta_or)(words[:size].view(np.uint64))
    assert words.tolist() == expected.tolist()


@settings(max_examples=30)
@given(graph=brute.graphs(10))
def test_the_oracle_knows_which_sets_contain_a_maximal_clique(both_builds, graph):
    ask, cliques = CliqueOracle(graph), brute.maximal_cliques(graph)
    for chosen in subsets(graph):
        assert ask(chosen) == any(chosen.issuperset(clique) for clique in cliques)


def test_an_oracle_built_in_slices_is_the_same(monkeypatch):
    graph = nx.gnp_random_graph(11, 0.5, seed=1)
    whole = CliqueOracle(graph)
    monkeypatch.setattr(tuning, "ORACLE_SLICE", 2)
    sliced = CliqueOracle(graph)
    assert all(whole(chosen) == sliced(chosen) for chosen in subsets(graph))


def test_an_isolated_vertex_is_a_clique_only_on_request():
    graph = nx.Graph({"a": ["b"], "c": []})
    assert not CliqueOracle(graph)("ac")
    assert CliqueOracle(graph, singletons=True)("ac")
    assert not CliqueOracle(graph, singletons=True)("a")


def test_a_stranger_is_refused():
    with pytest.raises(InputError, match="9 is in the set, but is not a vertex"):
        CliqueOracle(nx.path_graph(3))([0, 9])


@pytest.mark.parametrize(("n", "cause"), [(30, "needs 128 MiB for 30 vertices"), (5000, "at most 40")])
def test_memory_is_checked_first(n, cause):
    with pytest.raises(MemoryLimitError, match=cause):
        CliqueOracle(nx.path_graph(n), memory="1M")
