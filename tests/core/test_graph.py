import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5))))
def test_neighbors_are_ascending_and_distinct(pairs):
    graph = Graph.from_edges(6, pairs)
    for v in range(6):
        assert graph.neighbors(v).tolist() == sorted({u for pair in pairs if v in pair for u in pair} - {v})


def test_a_vertex_is_found_by_its_name_before_its_spelling():
    graph = Graph.from_edges(4, [], ["7", 7, 8, "\u00e9"])
    assert [graph.find(name) for name in ("7", 7, "8", "e\u0301", 9)] == [0, 1, 2, 3, None]


@pytest.mark.parametrize("arguments", [(), ([(0, 1)],), ([0, 1, 1], [1])])
def test_no_graph_gets_past_the_door_by_the_constructor(arguments):
    with pytest.raises(InputError, match="read_graph"):
        Graph(*arguments)
