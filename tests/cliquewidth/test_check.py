import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.cliquewidth.check import Checker, monochromatic_clique
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.core.errors import OverBudgetError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from tests import brute
from tests.branch_samples import decomposed_graphs, random_branch


@settings(max_examples=400)
@given(decomposed_graphs(11), st.integers(1, 4), st.integers(0, 2**32))
def test_the_witness_is_a_monochromatic_maximal_clique_whenever_there_is_one(instance, k, seed):
    original, graph, branch = instance
    colors = np.random.default_rng(seed).integers(1, k + 1, graph.n)
    bad = [sorted(c) for c in brute.maximal_cliques(original) if len(set(colors[c])) == 1]
    assert monochromatic_clique(graph, branch, colors, Limits()) in (bad or [None])


def test_one_bad_edge_of_the_base_graph_is_found_among_too_many_cliques_to_list():
    graph, branch = families.substitution(nx.cycle_graph(5), 40)
    clique = monochromatic_clique(graph, branch, np.repeat([1, 2, 1, 2, 1], 81), Limits())
    assert brute.is_maximal_clique(graph.to_networkx(), [graph.names[v] for v in clique]) and {
        v // 81 for v in clique
    } == {0, 4}
    assert monochromatic_clique(graph, branch, np.repeat([1, 2, 1, 2, 3], 81), Limits()) is None


def test_a_wide_decomposition_runs_over_its_budget():
    graph = as_graph(nx.cycle_graph(2000))
    branch, meter = random_branch(graph, 0), Meter(Limits(), 0.05)
    with pytest.raises(OverBudgetError):
        checker = Checker(graph, branch, find_nodes(graph, branch, meter)[0], meter)
        checker.monochromatic_clique(np.arange(2000) % 2)
