import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import clique_coloring_polynomial
from cliquecolor.core.errors import MemoryLimitError, TimeLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.tables import Subsets
from cliquecolor.search.subsets import counting as subsets_count
from cliquecolor.search.subsets.oracle import MAX_VERTICES
from tests import brute


def count(graph, k, limits=None):
    return Subsets(Problem(as_graph(graph), k), limits or Limits()).count(k)


def polynomial(graph):
    return clique_coloring_polynomial(graph, method="subsets")


@settings(max_examples=60)
@given(graph=brute.graphs(7), k=st.integers(0, 4))
def test_counts_agree_with_brute_force(both_builds, graph, k):
    assert count(graph, k) == brute.count(graph, k)


@settings(max_examples=30)
@given(graph=brute.graphs(6))
def test_the_polynomial_takes_the_counts_as_values(graph):
    coefficients = polynomial(graph)
    assert len(coefficients) == len(graph) + 1
    for k in range(6):
        assert np.polyval(coefficients[::-1], k) == brute.count(graph, k)


@pytest.mark.parametrize(("n", "k"), [(2, 3), (13, 5), (20, 3), (20, 10**30), (28, 2)])
def test_a_complete_graph_lacks_only_the_constant_colorings(n, k):
    assert count(nx.complete_graph(n), k) == k**n - k


def test_a_cycle_has_its_chromatic_polynomial():
    expected = [math.comb(21, i) * (-1) ** (21 - i) for i in range(22)]  # (k - 1)^21 - (k - 1)
    expected[0] += 1
    expected[1] -= 1
    assert polynomial(nx.cycle_graph(21)) == expected


def test_small_blocks_and_every_prime_give_the_same_count(both_builds, monkeypatch):
    monkeypatch.setattr(subsets_count, "_dimensions", lambda n: 6)
    monkeypatch.setattr(subsets_count, "_moduli", lambda n, most: list(subsets_count._PRIMES))
    graph = nx.gnp_random_graph(8, 0.5, seed=3)
    assert count(graph, 3) == brute.count(graph, 3)


def test_the_moduli_suffice_for_the_largest_graph():
    moduli = subsets_count._moduli(MAX_VERTICES, MAX_VERTICES)
    assert math.lcm(*moduli) == math.prod(moduli) > math.factorial(MAX_VERTICES)


def test_the_cost_is_what_is_asked_of_the_memory():
    graph = nx.cycle_graph(15)
    size = subsets_count.cost(len(graph), 3)[1]
    assert count(graph, 3, Limits(memory=size)) == 2**15 - 2
    with pytest.raises(MemoryLimitError):
        count(graph, 3, Limits(memory=size - 1))
    assert subsets_count.cost(2000, 3) == (math.inf, math.inf)


def test_stopped_work_gives_no_count():
    limits = Limits(progress=lambda *_: limits.stop())
    with pytest.raises(TimeLimitError):
        count(nx.cycle_graph(15), 3, limits)
