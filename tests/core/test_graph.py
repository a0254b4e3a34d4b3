from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core import tuning
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5))), st.sampled_from([1, 2, 3, 100]))
def test_neighbors_are_ascending_and_distinct_wherever_the_blocks_end(pairs, block):
    with mock.patch.object(tuning, "EDGE_BLOCK", block):
        graph = Graph.from_edges(6, pairs)
    for v in range(6):
        assert graph.neighbors(v).tolist() == sorted({u for pair in pairs if v in pair for u in pair} - {v})


def test_a_vertex_is_found_by_its_name_before_its_spelling():
    graph = Graph.from_edges(4, [], ["7", 7, 8, "\u00e9"])
    assert [graph.find(name) for name in ("7", 7, "8", "e\u0301", 9)] == [0, 1, 2, 3, None]


def test_a_matrix_may_have_its_rows_in_any_order():
    graph = Graph([0, 2, 3, 5], [2, 1, 0, 0, 0], "abc")
    assert (graph.edges().tolist(), graph.indices.dtype, graph.indptr.dtype) == ([[0, 1], [0, 2]], "i4", "i8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 1, 1], [1]), "row 0 has 1, but row 1 lacks 0"),
        (([0, 1, 2, 3], [1, 2, 0]), "not symmetric"),
        (([0, 2, 3], [0, 1, 0]), "row 0 of the matrix has a loop"),
        (([0, 1, 2], [2, 0]), "from 0 to 1"),
        (([0, 1, 2], [-1, 0]), "from 0 to 1"),
        (([0, 2, 1, 2], [1, 0]), "must ascend"),
        (([0, 1], [1, 0]), "must ascend"),
        (([], []), "must ascend"),
        (([0, 1, 2], [1.0, 0.0]), "integers"),
        (([[0, 1], [1, 0]], None), "integers"),
        (([0, 1, 2], [1, 0], "a"), "different names"),
        (([0, 1, 2], [1, 0], "aa"), "different names"),
    ],
)
def test_a_matrix_that_is_no_simple_graph_is_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Graph(*arguments)
