import networkx as nx
import pytest

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.formats.coloring import parse_coloring, parse_lists
from tests.formats.reading import document

GRAPH = as_graph(nx.empty_graph([7, "Ann Lee", "Ann", "#tag", "Lee, A", "Route 66", "coloring"]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('# note\n7 1 # beside\n\n"Ann Lee"\t2  \n7 1', {7: 1, "Ann Lee": 2}),
        ("Ann Lee 2\nAnn 1\nRoute 66 3\n'Lee, A' 1", {"Ann Lee": 2, "Ann": 1, "Route 66": 3, "Lee, A": 1}),
        ("#tag 2\n#other 1\n", {"#tag": 2}),
        ("#tag 2 # beside\n", {"#tag": 2}),
        ('Vertex,Color\n7,1\n"Lee, A",2,\n,\n', {7: 1, "Lee, A": 2}),
        ("My colors\nsize;color;vertex\n5;2;7\n", {7: 2}),
        ("Lee, A;2\n", {"Lee, A": 2}),
        ('{"status": "optimal", "coloring": {"7": 2}}', {7: 2}),
        ('{"7": 2, "coloring": 1}', {7: 2, "coloring": 1}),
    ],
)
def test_the_usual_colorings_are_read(text, expected):
    assert parse_coloring(document(text), GRAPH) == expected


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("7 1\n8 1\n", 2, "no vertex '8'"),
        ("7 1\n7 2\n", 2, "appears again"),
        ("7 None\n", 1, "is no color"),
        ("7\n", 1, "one color, not 0"),
        ("7 1 2\n", 1, "one color, not 2"),
        ("[([7], 1)]", 1, r"\[7\] is in the coloring, but is not a vertex"),
        ("[(7, 1), (7, 2)]", 1, "appears again"),
        ('{"7": 1, "7": 2}', None, "appears again"),
        ('{"status": "unknown", "coloring": null}', None, "no coloring"),
    ],
)
def test_a_bad_coloring_is_refused(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_coloring(document(text), GRAPH)
    assert caught.value.line == line


@pytest.mark.parametrize(("last", "cause"), [("3 1", "no vertex"), ("0 2", "again"), ("2 NA", "is no color")])
def test_numbered_vertices_are_checked_as_well(last, cause):
    graph = Graph.from_edges(3, [], range(3))
    assert parse_coloring(document("0 1\n# note\n1 2\n"), graph) == {0: 1, 1: 2}
    with pytest.raises(InputError, match=f"in:3: .*{cause}"):
        parse_coloring(document("0 1\n1 2\n" + last), graph)


@pytest.mark.parametrize("text", ['{"1": 2, "2": 1, "3": 3}', '{"3": 3, "1": 2, "2": 1}'])
def test_json_may_list_the_vertices_in_any_order(text):
    graph = Graph.from_edges(3, [])
    assert parse_coloring(document(text), graph) == {1: 2, 2: 1, 3: 3}
    with pytest.raises(InputError, match="no vertex '4'"):
        parse_coloring(document(text.replace('"1"', '"4"')), graph)


def test_a_vertex_that_begins_like_a_comment_keeps_its_list():
    assert parse_lists(document("#tag 1,2\n"), GRAPH) == {"#tag": [1, 2]}


def test_lists_are_sorted_and_may_be_empty():
    text = '7 3 1 3\n"Ann Lee"\nAnn 2, 4\n'
    assert parse_lists(document(text), GRAPH) == {7: [1, 3], "Ann Lee": [], "Ann": [2, 4]}
