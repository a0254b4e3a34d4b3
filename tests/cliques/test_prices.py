import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cliquecolor.cliques.prices import Pricer, bit_matrix
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from tests import brute


def assert_right_prices(graph, k, seed, with_matrix, size=0):
    numbered, rng = as_graph(graph), random.Random(seed)
    pricer = Pricer(numbered, bit_matrix(numbered) if with_matrix else None, Limits().flag, size)
    colors = np.array([rng.randint(0, k) for _ in graph], np.int32)
    expected = np.zeros((len(graph), k + 1), int)
    for clique in brute.forbidden(graph, size or "maximal"):
        for v in clique:
            if len(others := {colors[u] for u in clique if u != v}) == 1:
                expected[v, others.pop()] += 1
    assert [[pricer.price(colors, v, c) for c in range(1, k + 1)] for v in graph] == expected[:, 1:].tolist()


@given(
    brute.graphs(16, 2),
    st.integers(1, 3),
    st.integers(0, 99),
    st.booleans(),
    st.sampled_from([0, 0, 2, 3, 4, 5]),
)
def test_a_price_counts_the_cliques_that_a_color_would_complete(graph, k, seed, with_matrix, size):
    assume(graph.edges)
    assert_right_prices(graph, k, seed, with_matrix, size)


@pytest.mark.parametrize("with_matrix", [False, True])
def test_prices_hold_in_long_rows_and_beside_a_hub(with_matrix):
    graph = nx.gnp_random_graph(300, 0.04, seed=1)
    graph.add_edges_from((299, v) for v in range(290) if v % 9)
    assert_right_prices(graph, 2, 0, with_matrix)
