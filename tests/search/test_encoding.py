import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Solver

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.domains import Domains
from cliquecolor.search.sat.encoding import Encoding
from tests import brute
from tests.search.instances import random_lists, split


@settings(max_examples=300)
@given(brute.graphs(7, 1), st.integers(0, 3), st.sampled_from([0, 0, 0.5, 1]), st.integers(0, 999))
def test_the_formula_has_a_model_exactly_when_there_is_a_coloring(graph, k, listed, seed):
    rng = random.Random(seed)
    lists = random_lists(graph, listed, seed, empty=True)
    encoding = Encoding(Domains.of(len(graph), k, lists))
    cliques = Cliques.from_lists(brute.maximal_cliques(graph))
    symmetry = encoding.symmetry_clauses(rng.sample(list(graph), len(graph)))
    with Solver() as solver:
        for clause in split(
            np.concatenate((encoding.vertex_clauses(), encoding.clique_clauses(cliques), symmetry))
        ):
            solver.add_clause(clause)
        assert solver.solve() == brute.colorable(graph, k, lists)
        if model := solver.get_model():
            colors = encoding.decode(np.isin(np.arange(1, encoding.variables + 1), model))
            assert brute.is_valid(graph, colors)
            assert all(1 <= colors[v] <= k and colors[v] in lists.get(v, colors) for v in graph)


def test_huge_colors_cost_no_variables():
    domains = Domains.of(3, 2**31 - 1, {0: (5, 2**31 - 1), 2: ()}, 3)
    assert domains.colors.tolist() == [5, 2**31 - 1, 1, 2, 3]
    assert domains.sizes.tolist() == [2, 3, 0]
    assert Domains.of(3, 2**31 - 1, None, np.array([2, 3, 2])).sizes.tolist() == [2, 3, 2]
