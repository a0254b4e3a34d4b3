import random

import networkx as nx
import pytest

from cliquecolor import families
from cliquecolor.core.arrays import scrambled
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition, annealing, module_width
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.branch.neighborhoods import peel
from tests import brute
from tests.branch_samples import random_branch


def found_width(graph, **options):
    found = find_branch_decomposition(as_graph(graph), Limits(), **options)
    return found and module_width(graph, BranchDecomposition.from_merges(found.names, found.merges))


def distance_hereditary(n, seed):
    rng, graph = random.Random(seed), nx.path_graph(2)
    for v in range(2, n):
        u = rng.randrange(v)
        graph.add_edges_from((v, x) for x in rng.choice([[u], [*graph[u]], [u, *graph[u]]]))
    return graph


def test_cographs_get_width_1():
    assert [found_width(nx.empty_graph(n)) for n in range(3)] == [0, 1, 1]
    assert {found_width(families.shuffled(families.cograph(80, seed=s), s).graph) for s in range(5)} == {1}


@pytest.mark.parametrize("seed", range(5))
def test_trees_and_distance_hereditary_graphs_get_width_2(seed):
    assert found_width(nx.random_labeled_tree(3000, seed=seed)) == 2
    assert found_width(distance_hereditary(200, seed)) == 2


def test_peeling_leaves_one_vertex_of_a_distance_hereditary_graph_and_all_of_a_cycle():
    assert {len(peel(as_graph(distance_hereditary(60, seed)), scrambled(60, 0))) for seed in range(10)} == {
        59
    }
    assert len(peel(as_graph(nx.cycle_graph(5)), scrambled(5, 0))) == 0


@pytest.mark.parametrize("base", [nx.mycielski_graph(4), nx.mycielski_graph(5), nx.dodecahedral_graph()])
def test_a_substitution_gets_the_width_of_its_base_graph(base):
    widths = {found_width(families.shuffled(families.substitution(base, 2), s).graph) for s in range(2)}
    assert widths == {found_width(base)}


def test_no_random_tree_beats_what_a_tiny_graph_gets():
    for original in brute.atlas()[::20]:
        graph = as_graph(original)
        assert found_width(graph) <= min(module_width(graph, random_branch(graph, s)) for s in range(5))


@pytest.mark.parametrize("seed", range(3))
def test_the_planted_width_of_shuffled_labeled_joins_is_reached(seed):
    graph, planted = families.shuffled(families.labeled_joins(120, 6, 0.4, seed), seed)
    assert found_width(graph) <= module_width(graph, planted)


def test_a_long_thin_graph_stays_narrow():
    assert found_width(nx.grid_2d_graph(3, 1000)) <= 5


def test_it_gives_up_above_the_maximum_width():
    assert found_width(families.gnp(300, 0.5).graph, max_width=16) is None
    assert found_width(nx.path_graph(4), max_width=1) is None
    assert found_width(nx.petersen_graph(), max_width=2) is None
    assert found_width(nx.cycle_graph(20), max_width=3) == 3


def test_annealing_narrows_a_random_tree():
    graph = as_graph(nx.grid_2d_graph(4, 17))
    start = random_branch(graph, 0)
    width = module_width(graph, start)
    improved = annealing.anneal(graph, start.merges, width, width - 2, Limits(), seed=1)
    assert module_width(graph, BranchDecomposition.from_merges(graph.names, improved)) < width
