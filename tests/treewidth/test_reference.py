from functools import partial

import networkx as nx
import pytest

from cliquecolor.api.tracing import trace
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.treewidth import reference
from cliquecolor.treewidth.method import decide
from cliquecolor.treewidth.planner import Planner
from tests import brute
from tests.treewidth.random_decompositions import in_order


def printed_forget_step(neighbors, v, bag, child, _):
    """Algorithm 1 of the paper: does the color class within N(v) hold a maximal clique of G[B_t]?"""
    cliques = list(nx.find_cliques(nx.Graph({u: neighbors[u] & bag for u in bag})))
    for gamma in child:
        c = dict(gamma)[v]
        if not any(all(u in neighbors[v] and (u, c) in gamma for u in clique) for clique in cliques):
            yield gamma - {(v, c)}


@pytest.mark.parametrize(
    ("edges", "order"), [("01 04 12 23 34", "23401"), ("02 05 12 13 23 34 45", "012453")]
)
def test_the_printed_forget_step_is_wrong_where_ours_is_right(edges, order, both_builds, monkeypatch):
    g = nx.Graph([tuple(edge) for edge in edges.split()])
    graph, colorable = as_graph(g), brute.colorable(g, 2)
    decomposition = validate_tree_decomposition(TreeDecomposition.from_bags(*in_order(g, order)), graph)
    planner = Planner(Problem(graph, decomposition=decomposition), Limits())
    assert (decide(planner, planner.domains(2)) is not None) == colorable
    assert trace(graph, 2, decomposition=decomposition, plain=True).colorable == colorable
    neighbors = [set(graph.neighbors(v).tolist()) for v in range(graph.n)]
    monkeypatch.setattr(reference, "_forget", partial(printed_forget_step, neighbors))
    assert trace(graph, 2, decomposition=decomposition, plain=True).colorable != colorable
