import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.api.counting import count_problem
from cliquecolor.cliquewidth import counting, traceback
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.core import tuning
from cliquecolor.core.errors import MemoryLimitError, OverBudgetError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from tests import brute
from tests.branch_samples import decomposed_graphs, random_branch
from tests.cliquewidth.packing import plan_of


def count(graph, branch, k, limits):
    return count_problem(Problem(graph, k, decomposition=branch), "cliquewidth", limits)


def counted(original, k):
    graph = as_graph(original)
    return count(graph, random_branch(graph, 0), k, Limits())


@settings(max_examples=200)
@given(decomposed_graphs(7), st.integers(0, 3))
def test_the_count_equals_brute_force(instance, k):
    original, graph, branch = instance
    assert count(graph, branch, k, Limits()) == brute.count(original, k)


@pytest.mark.parametrize("seed", range(20))
def test_the_count_equals_that_by_subsets_on_larger_graphs(seed):
    graph, branch = families.labeled_joins(13, 5, 0.4 + seed % 3 / 10, seed)
    k = 2 + seed % 4
    assert count(graph, branch, k, Limits()) == count_problem(Problem(graph, k), "subsets", Limits())


@pytest.mark.parametrize("k", [1, 2, 7, 2**31 - 1])
def test_known_polynomials_hold_for_any_k(k):
    assert counted(nx.complete_graph(150), k) == k**150 - k
    assert counted(nx.cycle_graph(7), k) == (k - 1) ** 7 - (k - 1)
    assert counted(nx.disjoint_union(nx.path_graph(2), nx.empty_graph(3)), k) == k**4 * (k - 1)


def test_the_budget_and_the_memory_limit_end_the_count():
    graph, branch = families.labeled_joins(100, 10, 0.4)
    with pytest.raises(OverBudgetError):
        counting.Counts(plan_of(graph, branch), 3, Meter(Limits(), 0.1))
    with pytest.raises(MemoryLimitError):
        count(graph, branch, 3, Limits(memory="4M"))


@pytest.mark.parametrize("seed", range(4))
def test_threads_change_neither_the_tables_nor_the_work_nor_the_samples(monkeypatch, seed):
    monkeypatch.setattr(tuning, "THREADED_PAIRS", 1)
    monkeypatch.setattr(tuning, "THREADED_ROWS", 1)
    plan = plan_of(*families.labeled_joins(25, 4, 0.5, seed))
    one, three = (counting.Counts(plan, 3, Meter(Limits(threads=threads)), keep=True) for threads in (1, 3))
    assert one.total and one.tables == three.tables
    assert one.meter.spent == three.meter.spent
    assert (
        next(traceback.random_colorings(one, 5, 0)) == next(traceback.random_colorings(three, 5, 0))
    ).all()


def test_all_memory_is_given_back():
    meter = Meter(Limits())
    assert counting.Counts(plan_of(*families.labeled_joins(25, 4, 0.5)), 3, meter).total
    assert meter.held == 0


@settings(max_examples=150)
@given(decomposed_graphs(7, 2), st.integers(2, 3))
def test_every_coloring_is_listed_once_and_so_is_every_partition(instance, k):
    original, graph, branch = instance
    counts = counting.Counts(plan_of(graph, branch), k, Meter(Limits()), keep=True)
    every, some = (
        [tuple(row) for batch in traceback.all_colorings(counts, renaming) for row in batch.tolist()]
        for renaming in (False, True)
    )
    assert sorted(every) == sorted(tuple(coloring.values()) for coloring in brute.colorings(original, k))
    partitions, expected = ([tuple(map(row.index, row)) for row in rows] for rows in (some, every))
    assert sorted(partitions) == sorted(set(expected))
