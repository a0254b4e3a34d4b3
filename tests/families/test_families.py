import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.branch import module_width
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from tests import brute
from tests.reductions.sources import find_coloring

SIZES, WIDTHS, SEEDS = st.integers(1, 30), st.integers(0, 6), st.integers(-5, 10**20)
CHANCES = st.sampled_from([0, 0.2, 0.5, 1])
SEEDED = [
    (families.band, (40, 4, 0.5)),
    (families.partial_k_tree, (40, 4, 0.5)),
    (families.parity_grid, (3, 5)),
    (families.labeled_joins, (40, 3, 0.5)),
    (families.cograph, (40,)),
    (families.gnp, (40, 0.5)),
]


def width(instance):
    """The width of the decomposition, once it is checked."""
    graph, decomposition = instance
    assert list(graph.names) == list(range(1, graph.n + 1))
    if isinstance(decomposition, TreeDecomposition):
        return validate_tree_decomposition(decomposition, graph).width
    return module_width(graph, decomposition)


@given(SIZES, WIDTHS, CHANCES, SEEDS)
def test_a_band_joins_only_vertices_that_are_near(n, w, p, seed):
    instance = families.band(n, w, p, seed)
    near = {(u, v) for v in range(n) for u in range(max(v - w, 0), v)}
    edges = set(map(tuple, instance.graph.edges().tolist()))
    assert edges <= near
    assert p not in (0, 1) or len(edges) == p * len(near)
    assert width(instance) == min(w, n - 1)


@pytest.mark.parametrize("p", [0.1, 0.5, 0.9])
def test_each_pair_is_an_edge_with_probability_p(p):
    seen = sum(nx.to_numpy_array(families.gnp(5, p, seed).graph.to_networkx()) for seed in range(1000))
    assert seen[np.triu_indices(5, 1)] / 1000 == pytest.approx(p, abs=0.06)


def test_a_sparse_random_graph_costs_its_edges_and_not_its_pairs():
    assert families.gnp(10**6, 1e-8).graph.m == pytest.approx(5000, rel=0.1)
    assert families.gnp(10**6, 1e-300).graph.m == 0


def test_a_band_of_several_batches_has_every_pair():
    assert families.band(300_000, 4, 1).graph.m == 4 * 300_000 - 10


@given(SIZES, WIDTHS, CHANCES, SEEDS)
def test_a_partial_k_tree_is_part_of_a_chordal_graph_of_width_k(n, k, p, seed):
    instance, whole = families.partial_k_tree(n, k, p, seed), families.partial_k_tree(n, k, 1, seed)
    k = min(k, n - 1)
    assert width(instance) == k
    assert whole.graph.m == k * n - k * (k + 1) // 2
    assert nx.is_chordal(whole.graph.to_networkx())
    assert instance.graph.to_networkx().edges <= whole.graph.to_networkx().edges


@pytest.mark.parametrize(
    ("r", "c", "vertices"), [(5, 20, 2049), (6, 30, 3898), (10, 30, 6978), (20, 5, 2049)]
)
def test_the_odd_parity_grids_have_their_known_sizes(r, c, vertices):
    instance = families.parity_grid(r, c)
    assert instance.graph.n == vertices
    assert width(instance) <= min(r, c) + 7


@given(st.integers(1, 3), st.integers(1, 4), st.booleans(), st.integers(0, 100))
def test_two_colors_suffice_for_a_parity_grid_exactly_if_it_is_even(r, c, odd, seed):
    instance = families.parity_grid(r, c, odd, seed)
    assert (find_coloring(instance.graph.to_networkx(), 2) is None) == odd
    assert width(instance) <= min(r, c) + 7


@given(SIZES, st.integers(1, 5), CHANCES, SEEDS)
def test_labeled_joins_have_module_width_at_most_w(n, w, p, seed):
    instance = families.labeled_joins(n, w, p, seed)
    assert width(instance) <= w
    assert p not in (0, 1) or instance.graph.m == p * n * (n - 1) / 2


def test_labeled_joins_use_all_their_labels():
    assert width(families.labeled_joins(200, 4, 0.5)) == 4


@given(st.integers(1, 12), SEEDS)
def test_a_cograph_has_no_induced_path_on_four_vertices(n, seed):
    graph = families.cograph(n, seed=seed).graph.to_networkx()
    assert not nx.isomorphism.GraphMatcher(graph, nx.path_graph(4)).subgraph_is_isomorphic()


@pytest.mark.parametrize(("host", "colors", "most"), [(nx.cycle_graph(5), 3, 3), (nx.path_graph(4), 2, 2)])
@pytest.mark.parametrize("m", [1, 2, 3])
def test_a_substitution_has_many_cliques_and_needs_the_colors_of_its_host(host, colors, most, m):
    instance = families.substitution(host, m)
    graph = instance.graph.to_networkx()
    assert len(graph) == len(host) * (2 * m + 1)
    assert len(brute.maximal_cliques(graph)) == host.size() * (2**m + 1) ** 2
    assert find_coloring(graph, colors - 1) is None
    assert find_coloring(graph, colors) is not None
    assert width(instance) <= most


def test_a_substitution_in_a_wide_graph_has_a_decomposition_too():
    host = families.mycielski(8).graph
    assert width(families.substitution(host, 1)) <= host.n


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (families.mycielski(4), nx.mycielski_graph(4)),
        (families.gadget(2), nx.path_graph(10)),
        (families.line_of_complete(2), nx.empty_graph(1)),
        (families.line_of_complete(6), nx.line_graph(nx.complete_graph(6))),
        (families.complete_bipartite(4, 2), nx.complete_bipartite_graph(2, 4)),
        (families.gnp(0, 0.5), nx.empty_graph(0)),
    ],
)
def test_the_named_graphs_are_those_of_networkx(instance, expected):
    assert nx.is_isomorphic(instance.graph.to_networkx(), expected)


@pytest.mark.parametrize(("a", "b"), [(1, 1), (3, 7), (7, 3)])
def test_a_complete_bipartite_graph_is_as_wide_as_its_smaller_side(a, b):
    assert width(families.complete_bipartite(a, b)) == min(a, b)


@pytest.mark.parametrize(("family", "parameters"), SEEDED)
def test_the_seed_alone_decides_the_graph(family, parameters):
    first, again, other = (family(*parameters, seed=seed).graph.edges().tolist() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(("family", "parameters"), SEEDED)
def test_shuffling_renames_the_graph_and_its_decomposition_alike(family, parameters):
    instance = family(*parameters)
    renamed = families.shuffled(instance, 3)
    assert renamed.graph.edges().tolist() != instance.graph.edges().tolist()
    assert nx.faster_could_be_isomorphic(renamed.graph.to_networkx(), instance.graph.to_networkx())
    assert instance.decomposition is None or width(renamed) == width(instance)


@pytest.mark.parametrize(
    ("family", "parameters", "message"),
    [
        (families.band, (10**12, 2, 0.5), "over the limit"),
        (families.band, (10**7, 1000, 0), "entries in its bags, over the limit"),
        (families.partial_k_tree, (10**6, 1000, 0.5), "over the limit"),
        (families.complete_bipartite, (np.int32(10**5), np.int32(10**5)), "over the limit"),
        (families.parity_grid, (10**4, 10**4), "over the limit"),
        (families.labeled_joins, (10**5, 3, 0.5), "over the limit"),
        (families.substitution, (nx.path_graph(2), 10**5), "over the limit"),
        (families.mycielski, (10**12,), "over the limit"),
        (families.gadget, (14,), "over the limit"),
        (families.line_of_complete, (1000,), "over the limit"),
        (families.gnp, (10**5, 0.5), "over the limit"),
        (families.gnp, (5, float("nan")), "p must be a probability"),
        (families.gnp, (2.5, 0.5), "n must be a whole number"),
        (families.mycielski, (1,), "at least 2"),
        (families.substitution, (nx.complete_graph(3), 1), "has the triangle 0, 1, 2"),
        (families.substitution, (nx.empty_graph(2), 1), "an edge at every vertex"),
    ],
)
def test_parameters_that_are_wrong_or_past_a_limit_are_refused(family, parameters, message):
    with pytest.raises(InputError, match=message):
        family(*parameters)
