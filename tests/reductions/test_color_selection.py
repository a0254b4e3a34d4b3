import itertools

import networkx as nx
import pytest

from cliquecolor.reductions.color_selection import (
    color_selection_gadget,
    gadget_size,
    mycielski_graph,
    mycielski_size,
)
from cliquecolor.reductions.reduction import Role
from tests.reductions.sources import find_coloring, is_triangle_free


def as_networkx(built):
    graph = nx.empty_graph(range(1, len(built.colors) + 1))
    graph.add_edges_from((built.edges + 1).tolist())
    return graph


def is_proper(built, k):
    return set(built.colors) <= set(range(1, k + 1)) and all(
        len(set(e)) == 2 for e in built.colors[built.edges]
    )


@pytest.mark.parametrize("p", range(2, 9))
def test_the_mycielski_graph_is_triangle_free_and_has_the_stated_size(p):
    graph = as_networkx(mycielski_graph(p))
    assert len(graph) == 3 * 2 ** (p - 2) - 1
    assert (len(graph), graph.size()) == mycielski_size(p)
    assert nx.utils.edges_equal(graph.edges, ((u + 1, v + 1) for u, v in nx.mycielski_graph(p).edges))
    assert is_triangle_free(graph)


@pytest.mark.parametrize("p", range(2, 6))
def test_the_mycielski_graph_needs_exactly_p_colors(p):
    assert is_proper(mycielski_graph(p), p)
    assert find_coloring(as_networkx(mycielski_graph(p)), p - 1) is None


@pytest.mark.parametrize("p", range(2, 6))
def test_without_any_one_edge_fewer_colors_suffice_and_its_ends_get_the_same(p):
    graph = as_networkx(mycielski_graph(p))
    for edge in graph.edges:
        rest = nx.restricted_view(graph, [], [edge]).copy()
        coloring = find_coloring(rest, p - 1)
        assert coloring[edge[0]] == coloring[edge[1]]


@pytest.mark.parametrize("p", range(2, 9))
def test_the_chosen_edge_is_missing_and_the_rest_is_colored(p):
    whole = mycielski_graph(p)
    built = whole._replace(edges=whole.edges[:-1], colors=whole.colors.clip(max=p - 1))
    n = len(built.colors)
    assert list(nx.difference(as_networkx(mycielski_graph(p)), as_networkx(built)).edges) == [(n - 1, n)]
    assert is_proper(built, p - 1)


@pytest.mark.parametrize("q", range(2, 8))
def test_the_gadget_is_triangle_free_and_q_colorable_and_has_the_stated_size(q):
    gadget = color_selection_gadget(q)
    graph = as_networkx(gadget)
    assert len(graph) == q * (3 * 2 ** (q - 1) + q - 3)
    assert (len(graph), graph.size()) == gadget_size(q)
    assert is_triangle_free(graph)
    assert is_proper(gadget, q)
    assert gadget.colors[gadget.selectors].tolist() == list(range(1, q + 1))


@pytest.mark.parametrize("q", [2, 3, 4])
def test_each_twin_has_the_color_of_its_selector(q):
    gadget = color_selection_gadget(q)
    graph = as_networkx(gadget)
    for x in (gadget.selectors + 1).tolist():
        assert gadget.roles[x : x + q - 1].tolist() == [Role.TWIN] * (q - 1)
        assert all(find_coloring(graph, q, {x: [1]}, [(x, twin)]) is None for twin in range(x + 1, x + q))


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_selectors_are_independent_and_yet_get_different_colors(q):
    gadget = color_selection_gadget(q)
    graph = as_networkx(gadget)
    for x, other in itertools.combinations((gadget.selectors + 1).tolist(), 2):
        assert not graph.has_edge(x, other)
        assert find_coloring(graph, q, {x: [1], other: [1]}) is None
