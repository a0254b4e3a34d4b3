import random

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.cliquewidth.profiles import VERTEX, Profile, lift_profile, merge_profile, merge_type
from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.branch.operators import Operator, Side, operators
from tests.branch_samples import decomposed_graphs, vertex_sets
from tests.cliquewidth.definitions import potentially_bad_profile, type_of


@settings(max_examples=300)
@given(decomposed_graphs(9, 2), st.integers(0, 2**32))
def test_the_type_of_a_union_is_the_merge_type(instance, seed):
    _, graph, branch = instance
    rng = random.Random(seed)
    color_class = {v for v in range(graph.n) if rng.random() < 0.75}
    classes = [[{v}] for v in range(graph.n)] + [list(map(set, node.classes)) for node in branch.nodes(graph)]
    types = [type_of(graph, c, color_class & s) for c, s in zip(classes, vertex_sets(branch), strict=True)]
    every_operator = operators(graph, branch.merges)
    for (r, s), t, expected in zip(branch.merges, every_operator, types[graph.n :], strict=True):
        assert merge_type(t, types[r], types[s]) == expected


def test_a_potentially_bad_clique_is_maximal_within_its_own_classes():
    triangle = as_graph(nx.complete_graph(3))
    assert potentially_bad_profile(triangle, [{0, 1}, {2}], {0, 1}) == Profile(0b01, 0b10)
    assert potentially_bad_profile(triangle, [{0, 1}, {2}], {0, 2}) is None
    assert potentially_bad_profile(as_graph(nx.empty_graph(2)), [{0, 1}], {0, 1}) is None


def test_a_vertex_is_not_liftable_past_a_neighbor_in_its_own_bubble():
    def two_leaves(adjacent, same_bubble):
        return Operator(Side((int(adjacent),), (0,)), Side((int(adjacent),), (0 if same_bubble else 1,)))

    assert not lift_profile(two_leaves(True, True), VERTEX)
    assert lift_profile(two_leaves(True, False), VERTEX)
    assert lift_profile(two_leaves(False, True), VERTEX)
    assert merge_profile(two_leaves(True, True), VERTEX, VERTEX)
    assert not merge_profile(two_leaves(False, True), VERTEX, VERTEX)
