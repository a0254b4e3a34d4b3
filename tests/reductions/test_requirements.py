import itertools

import networkx as nx
import pytest
from hypothesis import given

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.reductions.requirements import require_triangle_free
from tests import brute


@given(brute.graphs(10))
def test_a_triangle_is_named_if_there_is_one(g):
    if not any(nx.triangles(g).values()):
        require_triangle_free(as_graph(g))
        return
    with pytest.raises(InputError, match="has the triangle") as caught:
        require_triangle_free(as_graph(g))
    a, b, c = map(int, str(caught.value).rpartition("triangle ")[2].split(", "))
    assert all(g.has_edge(*pair) for pair in itertools.combinations((a, b, c), 2))
