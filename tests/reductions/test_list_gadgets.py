import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.reductions import list_coloring
from tests import brute
from tests.reductions.sources import (
    find_coloring,
    is_caterpillar_forest,
    is_linear_forest,
    is_triangle_free,
    remainder,
    with_role,
)


def without_triangles(graph):
    for u, v in list(graph.edges):
        if set(graph[u]) & set(graph[v]):
            graph.remove_edge(u, v)
    return graph


@st.composite
def list_instances(draw, max_vertices=6):
    graph = nx.relabel_nodes(without_triangles(draw(brute.graphs(max_vertices))), "v{}".format)
    q = draw(st.sampled_from([3, 3, 3, 2, 4]))
    sizes = {v: draw(st.sampled_from([2, 1, q] * 5 + [0])) for v in graph if draw(st.integers(0, 5))}
    return graph, {v: draw(st.permutations(range(1, q + 1)))[:size] for v, size in sizes.items()}, q


@given(list_instances())
def test_the_answer_is_that_of_the_list_instance_and_solutions_map_both_ways(instance):
    source, lists, q = instance
    reduction = list_coloring(*instance)
    graph = reduction.graph.to_networkx()
    solutions = list(brute.colorings(source, q, lists))
    coloring = find_coloring(graph, q, {with_role(reduction, "selector")[0]: [q]})
    assert (coloring is not None) == bool(solutions)
    assumed = {v: [color] for v, color in reduction.assumed.items()}
    assert (find_coloring(graph, q, assumed) is not None) == bool(solutions)
    if solutions:
        assert reduction.to_solution(coloring) in solutions
        assert brute.is_valid(graph, reduction.to_coloring(solutions[-1]))
        assert reduction.to_solution(reduction.to_coloring(solutions[-1])) == solutions[-1]


@given(list_instances(max_vertices=12))
def test_the_result_is_triangle_free_and_a_caterpillar_forest_is_left(instance):
    source, _, q = instance
    reduction = list_coloring(*instance)
    kept = [name for v, name in enumerate(source, 1) if v not in reduction.deletion_set]
    assert is_linear_forest(source.subgraph(kept))
    assert len(reduction.deletion_set) == len(source) - len(kept) + q * (3 * 2 ** (q - 1) + q - 3)
    assert is_triangle_free(reduction.graph.to_networkx())
    assert is_caterpillar_forest(remainder(reduction))
    decomposition = validate_tree_decomposition(reduction.decomposition, reduction.graph)
    assert decomposition.width <= len(reduction.deletion_set) + 1


@given(brute.graphs(6).map(without_triangles))
def test_the_clique_colorings_of_a_triangle_free_graph_are_its_proper_colorings(graph):
    everything = (dict(enumerate(colors)) for colors in itertools.product([1, 2, 3], repeat=len(graph)))
    proper = [f for f in everything if all(f[u] != f[v] for u, v in graph.edges)]
    assert list(brute.colorings(graph, 3)) == proper


def test_each_blocker_is_forced_to_the_color_that_it_blocks():
    reduction = list_coloring(nx.empty_graph(["v"]), {"v": [1]}, 3)
    graph = reduction.graph.to_networkx()
    selectors = with_role(reduction, "selector")
    fixed = {x: [i] for i, x in enumerate(selectors, 1)}
    for j, blocker in zip([2, 3], with_role(reduction, "blocker"), strict=True):
        assert set(graph[blocker]) == {1, *selectors} - {selectors[j - 1]}
        assert [c for c in (1, 2, 3) if find_coloring(graph, 3, fixed | {blocker: [c]})] == [j]


def test_an_isolated_vertex_with_a_full_list_stays_a_maximal_clique_that_the_paper_cannot_color():
    graph = list_coloring(nx.empty_graph(1), {0: [1, 2, 3]}, 3).graph.to_networkx()
    assert [1] in nx.find_cliques(graph)
    assert find_coloring(graph, 3) is not None


@pytest.mark.parametrize("colors", [[], [4, 10**30]])
def test_a_list_without_a_usable_color_makes_the_answer_no(colors):
    assert find_coloring(list_coloring(nx.empty_graph(1), {0: colors}, 3).graph.to_networkx(), 3) is None


@given(brute.graphs(8))
def test_a_triangle_is_refused_by_name(graph):
    if is_triangle_free(graph):
        assert list_coloring(graph, {}, 3).graph.n == len(graph) + 36
        return
    with pytest.raises(InputError, match="has the triangle") as refusal:
        list_coloring(graph, {}, 3)
    assert graph.subgraph(map(int, str(refusal.value).split("triangle ")[-1].split(","))).size() == 3


@given(brute.graphs(8).map(without_triangles), st.sets(st.integers(0, 7)))
def test_a_given_deletion_set_is_used_if_it_leaves_a_linear_forest(graph, chosen):
    deleted = chosen & set(graph)
    if is_linear_forest(graph.subgraph(set(graph) - deleted)):
        reduction = list_coloring(graph, {}, 2, deletion_set=deleted)
        assert reduction.deletion_set[:-10] == sorted(v + 1 for v in deleted)
        assert reduction.decomposition.width <= len(reduction.deletion_set) + 1
    else:
        with pytest.raises(InputError, match="leaves no linear forest"):
            list_coloring(graph, {}, 2, deletion_set=deleted)


def test_a_deletion_set_of_lists_is_refused_by_name():
    with pytest.raises(InputError, match=r"\[0\] is in the deletion set, but is not a vertex"):
        list_coloring(nx.path_graph(2), {}, 3, deletion_set=[[0]])


def test_the_chosen_deletion_set_of_a_cycle_is_one_vertex():
    assert len(list_coloring(nx.cycle_graph(9), {}, 3).deletion_set) == 1 + 36


@pytest.mark.parametrize(
    ("lists", "k", "message"),
    [
        ({7: [1]}, 3, "7 is in the lists, but is not a vertex of the graph"),
        ({0: [0]}, 3, "a color of the vertex 0 must be"),
        ({}, 1, "k must be a whole number of at least 2"),
        ({}, 10**9, "over the limit"),
    ],
)
def test_bad_arguments_are_refused(lists, k, message):
    with pytest.raises(InputError, match=message):
        list_coloring(nx.path_graph(2), lists, k)


def test_the_maps_refuse_what_is_no_solution():
    reduction = list_coloring(nx.path_graph(2), {0: [1, 2]}, 3)
    with pytest.raises(InputError, match="the color 3 is not in the list of the vertex 0"):
        reduction.to_coloring({0: 3, 1: 1})
    with pytest.raises(InputError, match="have the same color"):
        reduction.to_coloring({0: 1, 1: 1})
    with pytest.raises(InputError, match="two selectors"):
        reduction.to_solution(dict.fromkeys(reduction.graph.names, 1))
