import networkx as nx
import pytest

from cliquecolor.core.graph import as_graph
from cliquecolor.formats.graphs.graph6 import decode_line, encode
from tests.formats.reading import check, read, refuse, shape


def test_both_encodings_agree_with_networkx():
    larger = [
        nx.gnp_random_graph(n, p, seed=n) for n in (8, 16, 28, 60, 62, 63, 64, 130) for p in (0.02, 0.5)
    ]
    for graph in [*nx.graph_atlas_g()[1:209], *larger]:
        line = nx.to_graph6_bytes(graph, header=False)
        assert encode(as_graph(graph)) == line.strip()
        assert shape(read(line)[0]) == shape(decode_line(nx.to_sparse6_bytes(graph))) == shape(graph)


@pytest.mark.parametrize(
    ("text", "edges"),
    [("?", ""), ("@", "0"), (":An", "0-1"), (">>graph6<<A_\n", "0-1"), (">>sparse6<<\n:An", "0-1")],
)
def test_the_smallest_graphs_are_read(text, edges):
    check(text, edges)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("IheA@GUA", 1, "cut short"),
        ("IheA@GUAo?", 1, "too long"),
        ("~?", 1, "cut short"),
        ("A~", 1, "past the last pair"),
        (":~?@c_", 1, "cut short"),
        (":~~~~~~~~", 1, "over the limit"),
        (">>graph6<<A_\n>>graph6<<A?\nA_\n", 2, "3 graphs.*census"),
    ],
)
def test_what_is_not_one_whole_graph_is_refused(text, line, cause):
    refuse(text, line, cause)
