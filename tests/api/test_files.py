import networkx as nx
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from cliquecolor.api import files
from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.conversions import branch_to_expression, tree_to_branch
from cliquecolor.decompositions.tree import TreeDecomposition
from tests import brute
from tests.formats.reading import shape

pytestmark = pytest.mark.filterwarnings("ignore:.*two different vertices")

AWKWARD = ["source", "target", "p", "c", "e", "graph", "node", "{", "01", "1", "2", "3", "--", "a:", "color"]
NAMES = (
    st.sampled_from(AWKWARD)
    | st.text("a1 \t\n\"'\\#%,;|(){}[]<>&*/-:é", max_size=4)
    | st.text(st.characters(exclude_categories=["C"]), max_size=3)
)


@st.composite
def named_graphs(draw, names=NAMES):
    graph = draw(brute.graphs(5))
    labels = draw(st.lists(names, min_size=len(graph), max_size=len(graph), unique=True))
    return nx.relabel_nodes(graph, dict(zip(graph, labels, strict=True)))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@pytest.mark.parametrize("format", ["edgelist", "graphml", "dot"])
@given(graph=named_graphs() | named_graphs(st.integers(-1, 6)))
@example(graph=nx.Graph([((0, 1), 2), (2, "2 3")]))
@example(graph=nx.Graph([("source", "target")]))
def test_names_and_edges_survive_a_round_trip(folder, format, graph):
    files.write_graph(graph, folder / "graph", format)
    again = files.read_graph(folder / "graph")
    assert (shape(again), again.format) == (shape(graph), format)


@pytest.mark.parametrize(("name", "base"), [("g.gr", 1), ("g.col.gz", 1), ("g.g6", 0)])
@given(graph=named_graphs(st.text("abc")))
@settings(max_examples=30)
def test_formats_without_names_number_the_vertices_in_order(folder, name, base, graph):
    files.write_graph(graph, folder / name)
    assert shape(files.read_graph(folder / name)) == shape(nx.convert_node_labels_to_integers(graph, base))


@pytest.mark.parametrize("name", ["c.txt", "c.json", "c.csv", "c.tsv", "c.graphml", "c.dot"])
@given(graph=named_graphs())
def test_a_coloring_survives_a_round_trip(folder, name, graph):
    assume(not name.endswith("sv") or not any("\n" in v for v in graph))
    coloring = {v: 1 + i % 3 for i, v in enumerate(graph)}
    files.write_coloring(coloring, folder / name, graph)
    assert files.read_coloring(folder / name, graph) == coloring


@pytest.mark.parametrize("name", ["lists.txt", "lists.json"])
@given(graph=named_graphs(NAMES | st.text(max_size=2)))
def test_lists_survive_a_round_trip(folder, name, graph):
    lists = {v: list(range(1, i)) for i, v in enumerate(graph)}
    files.write_lists(lists, folder / name, graph)
    assert files.read_lists(folder / name, graph) == lists


def test_networkx_reads_our_graphml_with_its_colors(tmp_path):
    graph = nx.Graph([('a "<b>"', "c\t&")])
    files.write_graph(graph, tmp_path / "g.graphml", coloring={'a "<b>"': 1, "c\t&": 2})
    assert dict(nx.read_graphml(tmp_path / "g.graphml").nodes(data="color")) == {'a "<b>"': 1, "c\t&": 2}


def test_each_kind_of_decomposition_is_known_by_its_content(tmp_path):
    graph = as_graph(nx.path_graph(["c", "b 1", "s"]))
    tree = TreeDecomposition.from_bags([["c", "b 1"], ["b 1", "s"]])
    files.write_decomposition(tree, tmp_path / "d", graph)
    tree = files.read_decomposition(tmp_path / "d", graph)
    assert tree.bags == [["c", "b 1"], ["b 1", "s"]]
    branch = tree_to_branch(graph, tree)
    for decomposition in (branch, branch_to_expression(graph, branch)):
        files.write_decomposition(decomposition, tmp_path / "d", graph)
        assert type(files.read_decomposition(tmp_path / "d", graph)) is type(decomposition)
    again, expression = files.read_input(tmp_path / "d")
    assert shape(again) == shape(expression.evaluate()) == shape(graph)


@pytest.mark.parametrize(
    ("graph", "name", "options", "cause"),
    [
        (nx.Graph([(1, "1")]), "g.edges", {}, "both be written as '1'"),
        (nx.Graph([("a\x01", "b")]), "g.graphml", {}, "cannot hold"),
        (nx.path_graph(2), "g.gml", {}, "choose from .gr"),
        (nx.path_graph(2), "g.gr", {"coloring": {0: 1}}, "choose from .graphml, .dot"),
        (nx.path_graph(2), "g.dot", {"coloring": {0: "red"}}, "whole number"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(tmp_path, graph, name, options, cause):
    with pytest.raises(InputError, match=cause):
        files.write_graph(graph, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_one_warning_counts_what_a_networkx_graph_loses():
    graph = nx.MultiDiGraph([((0, 1), "a"), ("a", (0, 1)), ("a", 3), ("a", 3), (3, 3)])
    with pytest.warns(InputWarning) as caught:
        assert as_graph(graph).m == 2
    assert [str(w.message) for w in caught] == [
        "dropped the direction of 5 edges, 2 repeated edges and 1 loop"
    ]
