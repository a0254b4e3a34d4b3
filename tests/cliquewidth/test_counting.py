import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.cliquewidth.counting import count
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.search.subsets import counting as subsets_count
from tests import brute
from tests.branch_samples import decomposed_graphs, random_branch


def counted(original, k):
    graph = as_graph(original)
    return count(graph, random_branch(graph, 0), k, Limits())


@settings(max_examples=200)
@given(decomposed_graphs(7), st.integers(0, 3))
def test_the_count_equals_brute_force(instance, k):
    original, graph, branch = instance
    assert count(graph, branch, k, Limits()) == brute.count(original, k)


@pytest.mark.parametrize("seed", range(20))
def test_the_count_equals_that_by_subsets_on_larger_graphs(seed):
    graph, branch = families.labeled_joins(13, 5, 0.4 + seed % 3 / 10, seed)
    k = 2 + seed % 4
    assert count(graph, branch, k, Limits()) == subsets_count.count(graph, k, Limits())


@pytest.mark.parametrize("k", [1, 2, 7, 10**30])
def test_known_polynomials_hold_for_any_k(k):
    assert counted(nx.complete_graph(150), k) == k**150 - k
    assert counted(nx.cycle_graph(7), k) == (k - 1) ** 7 - (k - 1)
    assert counted(nx.disjoint_union(nx.path_graph(2), nx.empty_graph(3)), k) == k**4 * (k - 1)


def test_the_budget_and_the_memory_limit_end_the_count():
    graph, branch = families.labeled_joins(100, 10, 0.4)
    assert count(graph, branch, 3, Limits(), budget=200_000) is None
    with pytest.raises(MemoryLimitError):
        count(graph, branch, 3, Limits(memory="4M"))
