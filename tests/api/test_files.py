import networkx as nx
import pytest

from cliquecolor.api import files
from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.conversions import branch_to_expression, tree_to_branch
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.formats.text import archive, output
from tests.formats.reading import shape

pytestmark = pytest.mark.filterwarnings("ignore:.*two different vertices")


@pytest.mark.parametrize("format", ["edgelist", "graphml", "dot"])
def test_the_format_of_a_written_graph_is_known_by_its_content(tmp_path, format):
    graph = nx.Graph([((0, 1), 2), (2, "2 3"), ("source", "target")])
    files.write_graph(graph, tmp_path / "g", format)
    again = files.read_graph(tmp_path / "g")
    assert (shape(again), again.format) == (shape(graph), format)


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


def test_no_decomposition_of_another_graph_is_written(tmp_path):
    graph = as_graph(nx.path_graph("abc"))
    tree = TreeDecomposition.from_bags(["ab", "bc"])
    files.write_decomposition(tree, tmp_path / "d", graph)
    branch = tree_to_branch(graph, files.read_decomposition(tmp_path / "d", graph))
    for decomposition in (tree, branch, branch_to_expression(graph, branch), "(a,(b,c));"):
        with pytest.raises(InputError):
            files.write_decomposition(decomposition, tmp_path / "other", nx.path_graph("abd"))
    assert not (tmp_path / "other").exists()


@pytest.mark.parametrize(
    ("graph", "name", "options", "cause"),
    [
        (nx.Graph([(1, "1")]), "g.edges", {}, "both be written as '1'"),
        (nx.Graph([("a\x01", "b")]), "g.graphml", {}, "cannot hold"),
        (nx.path_graph(2), "g.gml", {}, "choose from .gr"),
        (nx.path_graph(2), "g.gr", {"coloring": {0: 1}}, "choose from .graphml, .dot"),
        (nx.path_graph(2), "g.dot", {"coloring": {0: "a\nb"}}, "cannot be written"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(tmp_path, graph, name, options, cause):
    with pytest.raises(InputError, match=cause):
        files.write_graph(graph, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_what_would_be_refused_as_too_large_or_too_packed_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "RATIO_FREE_BYTES", 1000)
    with pytest.raises(InputError, match="leave it unpacked"):
        files.write_graph(nx.empty_graph(2000), tmp_path / "g.g6.xz")
    monkeypatch.setattr(output, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="could not be read back"):
        files.write_graph(nx.empty_graph(2000), tmp_path / "g.g6")
    assert not list(tmp_path.iterdir())


def test_one_warning_counts_what_a_networkx_graph_loses():
    graph = nx.MultiDiGraph([((0, 1), "a"), ("a", (0, 1)), ("a", 3), ("a", 3), (3, 3)])
    with pytest.warns(InputWarning) as caught:
        assert as_graph(graph).m == 2
    assert [str(w.message) for w in caught] == [
        "dropped the direction of 5 edges, 2 repeated edges and 1 loop"
    ]
