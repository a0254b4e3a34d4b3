import logging

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.api.solving import solve
from cliquecolor.core import tuning
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.portfolio import table
from cliquecolor.portfolio.piece import Part, Piece
from cliquecolor.portfolio.race import Race
from cliquecolor.portfolio.runners import Row, Rule, Threaded
from cliquecolor.search.sat import cubes
from cliquecolor.search.sat import solving as sat
from tests import brute
from tests.search.instances import (
    at_once,
    check,
    colorable,
    context,
    finish,
    glued,
    lazy,
    listed,
    lists_within,
    random_lists,
    rows,
    seeds,
    substituted,
    whole,
)

ks = st.integers(2, 3)
shares = st.sampled_from([0, 0, 0.3])
IDLE = Row("idle", Threaded, lambda part: lambda seconds: None, exact=True)


@pytest.mark.parametrize("method", ["auto", "sat"])
@settings(max_examples=150)
@given(brute.graphs(6, 1), st.sampled_from([0.5, 1]), seeds)
def test_with_lists_the_answer_is_the_least_k_whose_colors_suffice(method, graph, share, seed):
    huge = 2**31 - 1
    lists = random_lists(graph, share, seed, (1, 2, 3, huge), empty=True)
    squeezed = {v: [min(c, 7) for c in colors] for v, colors in lists.items()}
    least = (
        next((k for k in range(1, 8) if colorable(graph, k, squeezed)), None)
        if lists
        else brute.clique_chromatic_number(graph)
    )
    least = huge if least == 7 else least
    result = solve(graph, lists=lists, method=method)
    assert result.upper == least
    assert result.status == ("optimal" if least else "not-colorable")
    for k in (1, 2, 3, 1000, huge, 10**20):
        status = solve(graph, k, lists=lists, method=method).status
        assert status == ("colorable" if least and least <= k else "not-colorable")


@settings(max_examples=40)
@given(
    brute.graphs(11, 2).filter(lambda graph: graph.edges), ks, shares, st.sampled_from([listed, lazy]), seeds
)
def test_the_tables_decide_a_part_that_the_searches_cannot(graph, k, share, kind, seed):
    lists = lists_within(graph, k, share, seed)
    part = kind(graph, k, lists)
    if kind is listed:  # a part need not have all the cliques of a graph
        part = part._replace(cliques=part.cliques.select(part.cliques.sizes >= part.cliques.sizes.max()))
    with context([*rows("treewidth"), IDLE], threads=1) as shared:
        verdict = finish(Race(Part(part, shared) if kind is listed else whole(graph, k, shared, lists)))
    assert verdict.by == "treewidth"
    if kind is lazy:
        check(verdict.colors, graph, k, lists)
    elif verdict.colors is None:
        check(None, graph, k, lists)
        assert sat.SatSearch(part, None, shared.limits, 0).step(0.1).colors is None
    else:
        assert len(verdict.colors) == len(graph)
        assert not part.cliques.monochromatic(verdict.colors).any()


@pytest.mark.parametrize(("method", "pairs"), [("subsets", 2), ("cliquewidth", 4)])
@pytest.mark.parametrize("k", [2, 3])
def test_the_other_tables_step_in_where_treewidth_does_not(method, pairs, k):
    graph = nx.convert_node_labels_to_integers(
        families.substitution(nx.cycle_graph(5), pairs).graph.to_networkx()
    )
    with context([*rows(method), IDLE]) as shared:
        verdict = finish(Race(whole(graph, k, shared)))
    assert verdict.by == method
    check(verdict.colors, graph, k)


@pytest.fixture
def by_spots(caplog):
    """What the dense spots make of some sets in a moment. SAT is due only on those."""

    def verdict(constraints):
        table = [*rows("dense spots"), *rows("sat", is_due=lambda part, _: part.context.is_aside)]
        with context(table) as shared, caplog.at_level(logging.INFO):
            found = Race(Part(constraints, shared))(0.5)
        assert "trying a dense part" in caplog.text
        return found

    return verdict


def test_the_rows_below_a_rule_stay_out_when_its_parts_have_no_memory():
    def short_of_memory(seconds):
        raise MemoryLimitError("no room for the parts")

    below = Row(
        "below", Threaded, lambda part: pytest.fail("it would get a part that it cannot take"), exact=True
    )
    with context([Row("rule", Rule, lambda part: short_of_memory), below]) as shared:
        race = Race(Part(listed(nx.cycle_graph(5), 2), shared))
        with pytest.raises(MemoryLimitError, match="no room for the parts"):
            race(1)


def test_a_small_obstruction_is_found_in_a_large_graph(by_spots):
    graph = nx.disjoint_union(nx.mycielski_graph(4), nx.circular_ladder_graph(2000))
    graph.add_edge(0, 11)
    assert by_spots(listed(graph, 3)).colors is None


@pytest.mark.parametrize("whole_obstruction", [True, False])
def test_the_walk_finds_an_obstruction_that_is_sparser_than_the_rest(whole_obstruction):
    graph = nx.disjoint_union(nx.mycielski_graph(4), nx.bipartite.random_graph(400, 400, 0.03, seed=1))
    graph.add_edges_from((v, 11 + v) for v in range(11))
    if not whole_obstruction:
        graph.remove_edge(0, 1)
    with context([*rows("walk"), *rows("sat", is_due=lambda part, _: part.context.is_aside)]) as shared:
        verdict = Race(Part(listed(graph, 3), shared))(2)
    if whole_obstruction:
        assert (verdict.colors, verdict.by) == (None, "sat")
    else:
        check(verdict.colors, graph, 3)


def test_a_dense_spot_keeps_the_lists_of_its_own_vertices(by_spots):
    graph = nx.disjoint_union(nx.path_graph(3000), nx.complete_bipartite_graph(5, 5))
    assert by_spots(listed(graph, 2, {3001: (1,), 3003: (2,)})).colors is None
    assert by_spots(listed(graph, 2, {3001: (1,), 3003: (1,)})) is None


def test_a_subset_that_can_be_colored_says_nothing(by_spots):
    assert by_spots(listed(nx.cycle_graph(3001), 2)) is None


@pytest.mark.parametrize("seed", range(3))
def test_many_hard_blocks_are_raced_and_put_together(seed):
    graph = glued(
        [nx.petersen_graph(), nx.complete_bipartite_graph(3, 4), nx.dodecahedral_graph()] * 20, seed
    )
    with context(rows("blocks of the sets", "sat", is_due=at_once)) as shared:
        check(finish(Race(Part(listed(graph, 3), shared))).colors, graph, 3)


def test_each_block_gets_the_method_that_suits_it():
    grid = families.parity_grid(7, 14).graph.to_networkx()
    result = solve(nx.disjoint_union(grid, nx.gnp_random_graph(120, 0.9, seed=0)))
    assert (result.lower, result.upper, result.lower_by) == (3, 3, "treewidth")


def test_a_block_without_lists_copes_with_a_huge_color_elsewhere():
    graph = nx.disjoint_union(nx.complete_multipartite_graph(*[2] * 30), nx.path_graph(2))
    graph.remove_edges_from([(0, 2), (1, 4), (3, 5)])
    assert solve(graph, lists={60: [2**31 - 1]}).upper == 2**31 - 1


def test_large_numbers_in_the_lists_do_not_put_sat_off():
    graph, million = nx.gnm_random_graph(200, 900, 1), 10**6
    lists = {v: [million * c for c in range(1, 5) if c != v % 4 + 1] for v in graph}
    assert solve(graph, 4 * million, lists=lists, cliques=2).lower_by == "sat"


def test_nested_modules_are_solved_one_quotient_at_a_time(monkeypatch, caplog):
    monkeypatch.setattr(Piece, "peeled", None)
    graph = nx.cycle_graph(5)
    for _ in range(2):
        graph = substituted(nx.cycle_graph(5), [graph] * 5)
    with caplog.at_level(logging.INFO):
        assert solve(graph).upper == 3
    assert "the modules leave at most 10 vertices" in caplog.text


@pytest.mark.parametrize(
    ("instance", "method"),
    [(families.parity_grid(3, 3), "treewidth"), (families.substitution(nx.cycle_graph(5), 2), "cliquewidth")],
)
@pytest.mark.parametrize("cheap", [True, False])
def test_a_given_decomposition_goes_first_if_it_is_cheap_and_else_takes_turns(
    monkeypatch, instance, method, cheap
):
    if not cheap:
        monkeypatch.setattr(tuning, "HEAD_START", 0)
        monkeypatch.setattr(table, "AUTO", [*rows("given decomposition"), IDLE])
    result = solve(instance.graph, decomposition=instance.decomposition)
    assert (result.lower, result.upper, result.lower_by) == (3, 3, method)
    assert result.width is not None


def test_the_race_goes_on_when_the_sat_solver_runs_out_of_memory(monkeypatch):
    def fail(*_):
        raise MemoryLimitError("no room")

    monkeypatch.setattr(sat.SatSearch, "step", fail)
    monkeypatch.setattr(cubes, "conquest", fail)
    monkeypatch.setattr(tuning, "LATE", 0.01)
    with context(rows("walk", "treewidth", "sat", "cubes")) as shared:
        assert finish(Race(Part(listed(nx.mycielski_graph(4), 3), shared))).by == "treewidth"
        with pytest.raises(MemoryLimitError):
            finish(Race(Part(listed(nx.gnp_random_graph(1000, 0.03, seed=0), 4), shared)))


def test_the_coloring_depends_on_neither_the_clock_nor_the_threads():
    graph = nx.gnp_random_graph(215, 0.13, seed=3)
    colorings = [solve(graph, 3, threads=threads, seed=5).coloring for threads in (1, 2, 2)]
    assert colorings[0] is not None
    assert colorings[0] == colorings[1] == colorings[2]


def test_a_limit_leaves_a_checked_coloring_and_true_bounds():
    graph = nx.gnp_random_graph(1000, 0.03, seed=0)
    result = solve(graph, timeout=1.5)
    assert result.status == "unknown"
    assert 3 <= result.lower < result.upper
    check(result.coloring, graph, result.upper)


def test_too_little_memory_for_the_cliques_still_leaves_a_good_coloring():
    graph = nx.circulant_graph(1001, [1, 2, 5])
    result = solve(graph, memory="4K")
    assert (result.status, result.upper_by) == ("unknown", "local-search")
    check(result.coloring, graph, 7)
