import itertools

import networkx as nx
import pytest
from hypothesis import given

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.reductions import Formula, nae_sat
from tests import brute
from tests.reductions.sources import (
    assignments,
    find_coloring,
    formulas,
    is_linear_forest,
    nae_satisfies,
    remainder,
    with_role,
)


def clause_paths(reduction):
    ends = with_role(reduction, "clause-end")
    return [list(range(a, b + 1)) for a, b in zip(ends[::2], ends[1::2], strict=True)]


@given(formulas())
def test_an_assignment_extends_to_a_clique_coloring_exactly_if_it_is_not_all_equal(formula):
    reduction = nae_sat(formula)
    graph = reduction.graph.to_networkx()
    for assignment in assignments(formula):
        coloring = find_coloring(graph, 2, {x: [1 + value] for x, value in assignment.items()})
        assert (coloring is not None) == nae_satisfies(formula, assignment)
        if coloring:
            assert reduction.to_solution(coloring) == assignment
            assert brute.is_valid(graph, reduction.to_coloring(assignment))
            assert reduction.to_solution(reduction.to_coloring(assignment)) == assignment


@given(formulas())
def test_u_and_v_are_in_every_maximal_clique_among_the_variables(formula):
    reduction = nae_sat(formula)
    cover = with_role(reduction, "cover")
    core = reduction.graph.to_networkx().subgraph(cover + with_role(reduction, "variable"))
    assert len(cover) == 2
    assert all(set(cover) <= set(clique) for clique in nx.find_cliques(core))


@given(formulas(max_variables=3, max_clauses=2))
def test_the_ends_of_a_clause_path_differ_exactly_if_the_clause_is_monotone(formula):
    reduction = nae_sat(formula)
    graph = reduction.graph.to_networkx()
    cliques = set(map(frozenset, nx.find_cliques(graph)))
    colorings = list(brute.colorings(graph, 2))
    for clause, path in zip(formula.clauses, clause_paths(reduction), strict=True):
        monotone = len({literal > 0 for literal in clause}) < 2
        assert len(path) == (4 if monotone else 3)
        assert all(frozenset(edge) in cliques for edge in itertools.pairwise(path))
        assert all((f[path[0]] != f[path[-1]]) == monotone for f in colorings)


@given(formulas())
def test_without_the_variables_paths_of_at_most_four_vertices_are_left(formula):
    reduction = nae_sat(formula)
    rest = remainder(reduction)
    assert reduction.deletion_set == with_role(reduction, "variable")
    assert is_linear_forest(rest)
    assert max(map(len, nx.connected_components(rest))) <= 4


@given(formulas())
def test_the_path_decomposition_is_one_wider_than_the_deletion_set(formula):
    reduction = nae_sat(formula)
    decomposition = validate_tree_decomposition(reduction.decomposition, reduction.graph)
    assert decomposition.width == len(reduction.deletion_set) + 1
    assert all(set(reduction.deletion_set) <= set(bag) for bag in decomposition.bags)


def test_the_graph_of_the_papers_figure():
    reduction = nae_sat([[-1, -2, -3, -4], [4, 5, -6, -7]])
    graph = reduction.graph.to_networkx()
    assert clause_paths(reduction) == [[10, 11, 12, 13], [14, 15, 16]]
    assert [sorted(graph[end]) for end in (10, 13, 14, 16)] == [
        [1, 2, 3, 4, 11],
        [1, 2, 3, 4, 12],
        [4, 5, 15],
        [6, 7, 15],
    ]


def test_the_papers_gadget_for_an_empty_clause_can_be_colored_and_ours_cannot():
    as_printed = nx.disjoint_union(nx.path_graph(4), nx.complete_graph(2))  # a bare path, and uv
    assert brute.colorable(as_printed, 2)
    assert not brute.colorable(nae_sat([[]]).graph.to_networkx(), 2)


def test_the_closed_neighborhood_of_a_clause_end_is_no_clique_though_the_paper_calls_it_one():
    graph = nae_sat([[1, 2]]).graph.to_networkx()
    assert sorted(map(sorted, nx.find_cliques(graph, [5]))) == [[1, 2, 5], [5, 6]]


@pytest.mark.parametrize(
    ("clause", "colorable"),
    [([1], False), ([-1, -1], False), ([1, -1], True), ([1, 1, 2], True), ([1, -1, 2], True)],
)
def test_unit_repeated_and_tautological_clauses_need_no_repair(clause, colorable):
    assert brute.colorable(nae_sat([clause]).graph.to_networkx(), 2) == colorable


def test_the_maps_refuse_what_is_no_solution():
    reduction = nae_sat([[1, 2]])
    with pytest.raises(InputError, match="does not satisfy clause 1"):
        reduction.to_coloring({1: True, 2: True})
    with pytest.raises(InputError, match="no value for the variable 2"):
        reduction.to_coloring({1: True})
    with pytest.raises(InputError, match="does not satisfy clause 1"):
        reduction.to_solution(dict.fromkeys(reduction.graph.names, 1))
    with pytest.raises(InputError, match=r"the vertex 1 has no color among 1\.\.2"):
        reduction.to_solution(dict.fromkeys(reduction.graph.names, 3))


@pytest.mark.parametrize("clauses", [[[0]], [["1"]], [[1.5]], [1, 2], None])
def test_what_is_no_formula_is_refused(clauses):
    with pytest.raises(InputError):
        nae_sat(clauses)


@pytest.mark.parametrize("formula", [Formula([], 10**12), Formula([range(1, 20_000)])], ids=["n", "m"])
def test_a_graph_past_the_limits_is_refused(formula):
    with pytest.raises(InputError, match="over the limit"):
        nae_sat(formula)


def test_a_decomposition_past_the_limit_is_refused_but_not_its_graph():
    reduction = nae_sat([[x, -x - 1] for x in range(1, 10_000)])
    with pytest.raises(InputError, match="the path decomposition could have"):
        _ = reduction.decomposition
