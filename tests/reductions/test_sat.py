import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.reductions import Formula, sat, sat_to_list_coloring
from cliquecolor.reductions.sat_to_lists import Plan
from tests import brute
from tests.reductions.sources import (
    assignments,
    find_coloring,
    formulas,
    is_caterpillar_forest,
    is_linear_forest,
    is_triangle_free,
    remainder,
    satisfies,
    with_role,
)

GROUP_SIZES = st.sampled_from([None, 1, 2, 3, 5])


def assert_equivalent(formula, reduction):
    graph = reduction.graph.to_networkx()
    solutions = [assignment for assignment in assignments(formula) if satisfies(formula, assignment)]
    permuted = {x: [i % reduction.k + 1] for i, x in enumerate(with_role(reduction, "selector"), 1)}
    found = find_coloring(graph, reduction.k, reduction.lists or permuted)
    assert (found is not None) == bool(solutions)
    if solutions:
        assert reduction.to_solution(found) in solutions
    for solution in solutions[:1] + solutions[-1:]:
        coloring = reduction.to_coloring(solution)
        assert brute.is_valid(graph, coloring)
        assert all(coloring[v] in colors for v, colors in (reduction.lists or {}).items())
        assert reduction.to_solution(coloring) == solution


@given(formulas(max_clauses=10))
def test_two_colors_suffice_exactly_for_satisfiable_formulas(formula):
    reduction = sat(formula, 2)
    assert_equivalent(formula, reduction)
    assert reduction.deletion_set == with_role(reduction, "variable") + with_role(reduction, "reference")
    assert len(reduction.deletion_set) == formula.variables + 1


@given(formulas(max_variables=5, max_clauses=10), st.integers(3, 6), GROUP_SIZES)
def test_the_lists_can_be_followed_exactly_for_satisfiable_formulas(formula, q, size):
    assert_equivalent(formula, sat_to_list_coloring(formula, q, group_size=size))


@settings(max_examples=60)
@given(formulas(max_clauses=8), st.sampled_from([3, 4]), GROUP_SIZES)
def test_q_colors_suffice_exactly_for_satisfiable_formulas(formula, q, size):
    assert_equivalent(formula, sat(formula, q, group_size=size))


@pytest.mark.parametrize("q", [2, 3, 4, 5])
@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1]], [[1, -1]], [[2, 2], [-1]], [[1, 2], []]], ids=str)
def test_degenerate_formulas_get_the_right_answer(q, clauses):
    assert_equivalent(Formula(clauses), (sat if q < 5 else sat_to_list_coloring)(clauses, q))


@given(formulas(), st.integers(3, 5), GROUP_SIZES)
def test_paths_hang_by_matchings_from_independent_vertices_and_make_no_triangle(formula, q, size):
    reduction = sat_to_list_coloring(formula, q, group_size=size)
    graph, paths = reduction.graph.to_networkx(), remainder(reduction)
    assert reduction.deletion_set == with_role(reduction, "variable")
    assert not graph.subgraph(reduction.deletion_set).edges
    assert is_linear_forest(paths)
    for path in nx.connected_components(paths):
        attached = list(nx.edge_boundary(graph, path))
        assert len({end for edge in attached for end in edge}) == 2 * len(attached)
    assert is_triangle_free(graph)


@settings(max_examples=30)
@given(formulas(), st.integers(3, 5), st.sampled_from([1, 2]))
def test_the_chain_ends_triangle_free_and_close_to_a_caterpillar_forest(formula, q, size):
    reduction = sat(formula, q, group_size=size)
    assert is_triangle_free(reduction.graph.to_networkx())
    assert is_caterpillar_forest(remainder(reduction))
    decomposition = validate_tree_decomposition(reduction.decomposition, reduction.graph)
    assert decomposition.width <= len(reduction.deletion_set) + 1


@pytest.mark.parametrize(("q", "size"), [(3, 1), (3, 3), (3, 11), (4, 2), (5, 9), (8, 3)])
def test_a_group_takes_the_fewest_vertices_that_can_encode_it(q, size):
    reduction = sat_to_list_coloring(Formula([], 2 * size), q, group_size=size)
    assert len(reduction.deletion_set) == 2 * math.ceil(size / math.log2(q))


def test_by_default_a_vertex_is_filled_unless_a_clause_is_long():
    assert len(sat_to_list_coloring(Formula([[1, 3, 5, 7]], 8), 4).deletion_set) == 4
    assert len(sat_to_list_coloring(Formula([[1, 3, 5, 7, 8]], 8), 4).deletion_set) == 8


@given(formulas(max_variables=6), st.integers(3, 6), GROUP_SIZES)
def test_the_size_that_is_computed_first_is_a_close_upper_bound(formula, q, size):
    plan = Plan(formula, q, size)
    built = sat_to_list_coloring(formula, q, group_size=size)
    missing = sum(q - len(colors) for colors in built.lists.values())
    sizes = (built.graph.n, plan.vertices), (built.graph.m, plan.edges), (missing, plan.missing_colors)
    assert all(actual <= bound <= 2 * actual for actual, bound in sizes)


@pytest.mark.parametrize(
    ("formula", "k", "size", "message"),
    [
        ([range(1, 3000, 3)], 3, 3, "over the limit of 10,000,000; lower the group size"),
        (Formula([], 10**15), 3, None, "over the limit"),
        ([[1]], 20, None, "the gadget H_20 could have"),
        ([[1]], 1, None, "k must be"),
        ([[1]], 3, 0, "the group size must be"),
        ([[1]], 2, 2, "groups of variables need k of at least 3"),
    ],
)
def test_what_cannot_be_built_is_refused(formula, k, size, message):
    with pytest.raises(InputError, match=message):
        sat(formula, k, group_size=size)
