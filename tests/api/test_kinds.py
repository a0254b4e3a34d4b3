"""Graphs and colorings of every kind that users have them in."""

import io
from types import MappingProxyType, SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.approximation import treewidth_min_degree

import cliquecolor as cc
from cliquecolor.core.graph import as_graph
from tests.formats.reading import shape

G = nx.mycielski_graph(4)
EDGES = list(G.edges)


def in_rustworkx():
    graph = pytest.importorskip("rustworkx").PyGraph()
    graph.extend_from_edge_list([*EDGES, (0, 11)])
    graph.remove_node(11)
    return graph


KINDS = {
    "igraph": lambda: pytest.importorskip("igraph").Graph(EDGES),
    "rustworkx": in_rustworkx,
    "sage": lambda: SimpleNamespace(
        vertex_iterator=lambda: iter(G), edge_iterator=lambda labels: iter(EDGES), is_directed=lambda: False
    ),
    "scipy": lambda: pytest.importorskip("scipy.sparse").csr_array(nx.to_numpy_array(G)),
    "scipy triangle": lambda: pytest.importorskip("scipy.sparse").triu(nx.to_scipy_sparse_array(G)),
    "numpy": lambda: nx.to_numpy_array(G, dtype=bool),
    "nested lists": lambda: nx.to_numpy_array(G).tolist(),
    "numpy pairs": lambda: np.array(EDGES),
    "pairs": lambda: EDGES,
    "edge view": lambda: G.edges,
    "generator": lambda: (frozenset(edge) for edge in EDGES),
    "dict": lambda: nx.to_dict_of_lists(G),
    "lists": lambda: [list(G[v]) for v in G],
    "graph6": lambda: nx.to_graph6_bytes(G).decode(),
    "sparse6": lambda: nx.to_sparse6_bytes(G),
    "instance": lambda: cc.families.Instance(as_graph(G), None),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_function_takes_every_kind_of_graph(tmp_path, kind):
    make = KINDS[kind]
    assert shape(as_graph(make())) == shape(G)
    coloring = cc.clique_coloring(make())
    assert max(coloring.values()) == 4 and cc.is_clique_coloring(make(), coloring)
    assert cc.count_clique_colorings(make(), 4) == 12480
    assert cc.decompose(make()).width == 5
    assert cc.take_census([make()], each=True).values == [4]
    cc.write_coloring(coloring, tmp_path / "c", make())
    assert cc.read_coloring(tmp_path / "c", make()) == coloring


def test_names_and_directions_are_taken_from_igraph():
    graph = pytest.importorskip("igraph").Graph.TupleList([("a", "b"), ("b", "c")], directed=True)
    with pytest.warns(cc.InputWarning, match="direction of 2"):
        assert list(cc.clique_coloring(graph)) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.array([[0, 1], [1, 2]]), "2 x 2"),
        ([[0, 1], [1, 0]], "2 x 2"),
        (np.ones((3, 4)), "not square"),
        (np.full((3, 3), np.nan), "NaN"),
        ("graph.gr", "read_graph"),
        ([1, 2], "expected pairs"),
        ({1: 2}, "neighbors of 1"),
        ([([1], [2])], "hashable"),
        (None, "not NoneType"),
    ],
)
def test_what_is_no_graph_is_named(graph, cause):
    with pytest.raises(cc.InputError, match=cause):
        cc.solve(graph)


GREEDY = nx.greedy_color(G)
WORDS = ["red", "dark blue", "=1+1", 'a "b", <c> $\\x$', "5.5"]
COLORINGS = {
    "from 0": GREEDY,
    "negative": {v: -color for v, color in GREEDY.items()},
    "words": {v: WORDS[color] for v, color in GREEDY.items()},
    "sequence": [GREEDY[v] for v in G],
    "array": np.array([GREEDY[v] for v in G]),
    "tuples": [(GREEDY[v], 0, 0) for v in G],
    "classes": [{v for v in G if GREEDY[v] == color} for color in set(GREEDY.values())],
}


def classes(coloring):
    return {frozenset(v for v in coloring if coloring[v] == color) for color in coloring.values()}


@pytest.mark.parametrize("kind", COLORINGS)
def test_every_kind_of_coloring_is_checked_drawn_and_written(tmp_path, kind):
    coloring = COLORINGS[kind]
    assert cc.is_clique_coloring(G, coloring)
    figure = pytest.importorskip("matplotlib.figure").Figure()
    assert cc.draw(G, coloring, ax=figure.subplots()).get_title() == "A clique coloring with 4 colors"
    figure.savefig(io.BytesIO(), format="svg")
    for suffix in ("txt", "json", "csv", "tsv", "graphml", "dot"):
        cc.write_coloring(coloring, tmp_path / f"c.{suffix}", G)
        back = cc.read_coloring(tmp_path / f"c.{suffix}", G)
        assert back == coloring if isinstance(coloring, dict) else classes(back) == classes(GREEDY)


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0 2\n",
        "x\ny\nx\nz\n",
        "[0, 1, 0, 2]",
        "a c\nb\nd\n",
        "[['a', 'c'], ['b'], ['d']]",
        "{'a': 0, 'b': 1, 'c': 0, 'd': 2}",
        "vertex,color\na,red\nb,blue\nc,red\nd,0\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*read as a color")
def test_a_file_may_hold_a_sequence_or_classes(text):
    assert classes(cc.read_coloring(io.StringIO(text), nx.path_graph("abcd"))) == set(
        map(frozenset, ["ac", "b", "d"])
    )


@pytest.mark.parametrize("coloring", [[0, 0, 1], [[0, 1], [2]], ["red", "red", "blue"]])
def test_a_fault_is_found_in_every_kind(coloring):
    assert cc.monochromatic_clique(nx.path_graph(3), coloring) == [0, 1]


@pytest.mark.parametrize(
    ("coloring", "cause"),
    [([1, 2], "lists 2 colors"), ([[0, 1], [1, 2]], "two classes"), ("abc", "not be str")],
)
def test_what_is_no_coloring_is_named(coloring, cause):
    with pytest.raises(cc.InputError, match=cause):
        cc.is_clique_coloring(nx.path_graph(3), coloring)


def test_colors_that_would_be_written_alike_are_refused(tmp_path):
    with pytest.raises(cc.InputError, match="alike"):
        cc.write_coloring([1, "1"], tmp_path / "c", nx.path_graph(2))


def test_verify_counts_other_labels_against_k(cli, tmp_path):
    (tmp_path / "c").write_text("0 0\n1 1\n2 0\n3 1\n4 red\n")
    codes = [cli("verify", "Dhc", "c", "--format", "graph6", "-k", k).returncode for k in (2, 3)]
    assert codes == [1, 0]


def test_the_readers_take_open_files():
    with open("examples/petersen.gr") as text, open("examples/petersen.td", "rb") as binary:
        graph = cc.read_graph(text)
        assert (graph.source, cc.read_decomposition(binary, graph).width) == ("examples/petersen.gr", 4)
    assert cc.read_lists(io.StringIO("1 2 3"), graph) == {1: [2, 3]}
    with pytest.raises(cc.InputError, match="closed file"):
        cc.read_graph(text)


def test_a_limit_names_its_keyword_and_has_the_bounds():
    with pytest.raises(cc.TimeLimitError, match="raise `timeout`") as caught:
        cc.clique_chromatic_number(graph := nx.gnp_random_graph(1000, 0.03, seed=0), timeout=1)
    assert caught.value.lower < caught.value.upper
    assert cc.is_clique_coloring(graph, caught.value.coloring)


def test_no_seed_is_a_fresh_seed():
    assert cc.sample_clique_colorings(G, 9, 3, seed=None) != cc.sample_clique_colorings(G, 9, 3, seed=None)
    assert shape(cc.families.band(50, 5, 0.5, seed=None).graph) != shape(
        cc.families.band(50, 5, 0.5, seed=None).graph
    )


def test_the_result_of_networkx_s_treewidth_is_taken_as_it_is(tmp_path):
    found = treewidth_min_degree(G)
    assert cc.solve(G, method="treewidth", decomposition=found).width == found[0]
    cc.write_decomposition(found, tmp_path / "t.td", G)
    assert cc.read_decomposition(tmp_path / "t.td", G).width == found[0]


RING = [[(v - 1) % 10, (v + 1) % 10] for v in range(10)]
PATH = np.array([[0, 2, np.inf], [2, 0, 1], [np.inf, 1, 0]])


def test_rows_of_two_that_may_be_lists_of_neighbors_are_not_silently_edges():
    for rows in (RING, np.array(RING), list(map(tuple, RING))):
        with pytest.raises(cc.InputError, match="edges, or the neighbors"):
            as_graph(rows)
    assert cc.clique_chromatic_number(dict(enumerate(RING))) == 2
    assert as_graph([[1, 2], [0, 2], [0, 1]]).m == 3  # the same triangle either way


@pytest.mark.parametrize(
    "matrix",
    [
        PATH,
        PATH.tolist(),
        np.ma.masked_equal(np.nan_to_num(PATH, posinf=7), 7),
        {u: dict(enumerate(row)) for u, row in enumerate(PATH.tolist())},
    ],
)
@pytest.mark.filterwarnings("ignore:dropped")
def test_infinite_and_masked_entries_are_no_edges(matrix):
    assert shape(as_graph(matrix)) == shape(nx.path_graph(3))


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ([{1, 2, 3}, {3, 4, 5}], "Hypergraph"),
        ([{1, 2, 3}, {1, 2, 4}, {2, 3, 4}], "Hypergraph"),
        ([frozenset("ab"), frozenset("bcd")], "Hypergraph"),
        ([{"source": 1, "target": 2}], "not dicts"),
        ({"nodes": [1, 2], "edges": [(1, 2)]}, "fields"),
        ({"graph": {"nodes": [1, 2], "edges": [(1, 2)]}}, "fields"),
        ({"adjacency": {0: [1], 1: [0]}}, "fields"),
        ({0: [(1, 2.5)], 1: [(0, 2.5)]}, "with its weight"),
        ({"a": [0, 1, 0], "b": [1, 0, 1], "c": [0, 1, 0]}, "rows of a matrix"),
        (np.ma.masked_equal([[0, 1], [1, 2], [2, 9]], 9), "masked"),
        ({"u": [0, 1, 2], "v": [1, 2, 0]}, "columns"),
        ({"e1": ["a", "b"], "e2": ["b", "c"], "e3": ["a", "c"]}, "Hypergraph"),
        ([("c", "d", "e"), ("a", "b", "c")], "Hypergraph"),
        ([(1, 2, 3), (1, 4, 5), (2, 4, 6), (3, 5, 6)], "weights or vertices"),
        ([("from", "to"), (1, 2)], "a header or an edge"),
        (np.array([[0, 5, 999], [5, 0, 2], [999, 2, 0]]), "999 may be a weight or mean no edge"),
        (np.array([[0, 5, -1], [0, 0, 2], [0, 0, 0]]), "-1 may be a weight or mean no edge"),
    ],
)
def test_what_would_be_another_graph_is_refused(graph, cause):
    with pytest.raises(cc.InputError, match=cause):
        as_graph(graph)


FANO = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]


class OfSage:
    def blocks(self):
        return FANO

    def ground_set(self):
        return list(range(8))

    def __iter__(self):
        return iter(FANO)


class OfXgi:
    add_node_to_edge, nodes, edges = None, range(8), SimpleNamespace(members=lambda: list(map(set, FANO)))


class OfHyperNetX:
    incidence_dict, nodes, edges = dict(enumerate(FANO)), range(8), range(7)


@pytest.mark.parametrize("kind", [OfSage, OfXgi, OfHyperNetX])
def test_the_hypergraphs_of_other_libraries_are_taken(kind):
    assert (cc.Hypergraph(kind()).n, cc.clique_chromatic_number(kind())) == (8, 3)
    assert cc.is_clique_coloring(kind(), cc.clique_coloring(kind()))
    with pytest.raises(cc.InputError, match="hypergraph"):
        cc.take_census([kind()])


def test_any_mapping_labels_its_sets():
    assert cc.Hypergraph(MappingProxyType({"ab": [1, 2], "cd": [2, 3]})).sets() == [[1, 2], [2, 3]]


@pytest.mark.parametrize(
    ("sets", "cause"),
    [
        (["1 2 3", "3 4"], "a str is no set"),
        ([{"a": 1, "b": 0}], "a dict is no set"),
        (np.array([[1, 1, 0], [0, 1, 1]]), "incidence matrix"),
        ([[True, False], [True, True]], "incidence matrix"),
    ],
)
def test_what_would_be_other_sets_is_refused(sets, cause):
    with pytest.raises(cc.InputError, match=cause):
        cc.Hypergraph(sets)


@pytest.mark.parametrize("dimensions", [(3,), (3, 3, 3)])
def test_a_sparse_array_must_have_two_dimensions(dimensions):
    with pytest.raises(cc.InputError, match="sparse array of the shape"):
        as_graph(SimpleNamespace(shape=dimensions, tocoo=None))


def test_integers_of_any_type_may_be_neighbors():
    class Integer:  # as Sage has its own
        def __init__(self, value):
            self.value = value

        def __index__(self):
            return self.value

    for kind in (Integer, np.int64):
        assert shape(as_graph([list(map(kind, G[v])) for v in G])) == shape(G)
