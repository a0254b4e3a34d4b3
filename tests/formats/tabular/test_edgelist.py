from unittest import mock

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError
from tests.formats.reading import check, read, refuse, shape


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("0 1\n1 2\n", "0-1 1-2", ""),
        ("% sym\n1 2\n# later\n2 30000000000 # far\n", "1-2 2-30000000000", ""),
        ("1 2 0.5 99\n2 3 1e3 99\n", "1-2 2-3", "dropped 2 weights"),
        ("1 2 0,5\n2 3 1,5\n", "1-2 2-3", "dropped 2 weights"),
        ("1 2 0.5\n2 3\n3 4 0.25 7\n", "1-2 2-3 3-4", "dropped 2 weights"),
        ("1 2\n2 1\n3 3\n1 2\n", "1-2 3", "dropped 2 repeated edges and 1 loop"),
        ("# Directed graph\n1 2\n", "1-2", "dropped the direction of 1 edge"),
        ("u v\na b\nb c\n", "a-b b-c", ""),
        ("a\x1b b\nb c\n", "a\x1b-b b-c", ""),
        ("% bip\n1 1\n2 1\n", "1-3 2-3", "numbered separately"),
        ("\"Ann Lee\" O'Hara\n'Bo Li' O'Hara\nC# #tag\n", "Ann_Lee-O'Hara Bo_Li-O'Hara C#-#tag", ""),
        ("Ann Lee\tBo Li\nBo Li\tCy\n", "Ann_Lee-Bo_Li Bo_Li-Cy", ""),
        ("a\tb\nb c\nc\td\n", "a-b b-c c-d", ""),
        ("a -> b\nb -- c\n", "a-b b-c", ""),
        ("1\u00a02\n2\u00a0 3\n", "1-2 2-3", ""),
        ("a b likes\nb c knows\n", "a-b b-c", "dropped"),
        ("FromNodeId ToNodeId\n1 2\n", "1-2", ""),
        ("u v\n1 2\n2 3\n", "1-2 2-3", ""),
        ("node1 node2\nnode3 node4\n", "node1-node2 node3-node4", ""),
        ("go from\nfrom to\nto go\n", "go-from from-to to-go", ""),
        ("a b\na 1\nb 2\n", "a-b a-1 b-2", ""),
        ("1 2 2\n1 3 4\n2 3 3\n", "1-2 1-3 2-3", "dropped 3 weights"),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "1-2 1-3 1-4 2-3 2-4 3-4", ""),
        ("4 2\n0 1\n1 2\n", "0-1 1-2 3", ""),
        ("5 2\n1 2 0.5\n2 3 0.5\n", "1-2 2-3 4 5", "dropped"),
        ("4 3\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4", ""),
        ("5 4\n1 2\n1 3\n1 4\n1 5\n", "1-2 1-3 1-4 1-5", ""),
        ("3 2\n10 20\n20 30\n", "10-20 20-30", ""),
        ("3 4\n1 2\n2 3\n", "1-2 2-3 3-4", ""),
        ("1 2\na b\nb c\n", "1-2 a-b b-c", ""),
        ("3 2\n1 2\n2 1\n2 3\n3 2\n", "1-2 2-3", "2 repeated edges"),
        ("3 3\n1 2\n1 3\n2 3\n", "1-2 1-3 2-3", ""),
        ("3 2\na b\nb c\n", "a-b b-c", ""),
        ("3 2\n1 2\n4 5\n", "3-2 1-2 4-5", ""),
        ("1 2\n2 3\n3 1\n", "1-2 2-3 1-3", ""),
        ("# Nodes: 3 Edges: 3\n3 2\n1 2\n1 3\n", "1-2 2-3 1-3", ""),
    ],
)
def test_a_first_line_is_counts_only_if_the_rest_fits_it(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 2\n2 3\n3\n", 3, "needs two vertices"),
        ("5 9\n1 2\n2 3\n", 1, "cut short"),
        ("5 4\n1 2\n2 3\n3 4\n", 1, "cut short"),
        ("4 4\na b\nb c\nc a\n", 1, "cut short"),
        ("4 3\n1 2\n2 3\n1 3\n", 1, "or be an edge"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", 3, "cut short"),
        ("% sym\n% 3 4 4\n1 2\n2 3\n", 4, "cut short"),
        ("a likes b\nb likes c\n", 1, "beside row numbers"),
        ("3 2\n3 1\n1 2\n", 1, "or be an edge"),
        ("4000000000 1\n1 2\n", 1, "over the limit"),
        ("1 2 3 4\n2 3\n3 4\n", 2, "one edge a line"),
        ("1: 2 3\n2: 1 3\n", 2, "has no list"),
        ("Ann Bo\nAnn Lee Bo\n", 2, "put names in quotes"),
        ('a b\n"b c\n', 2, "quotes"),
        ("a #b\n#b c\n", 2, "a comment or an edge"),
        ("1 2 3\n2 3\n", 1, "may hold counts"),
        ("01 2\n1 2\n", 1, "may be two vertices"),
        ("1 2\n2 3\n3 4\n4 5x\n", 4, "unlike the other"),
    ],
)
def test_what_is_unclear_is_refused(text, line, cause):
    refuse(text, line, cause)


@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(2, 3), nx.florentine_families_graph(), nx.karate_club_graph()]
)
@pytest.mark.parametrize("data", [True, False])
def test_what_networkx_writes_is_read(graph, data):
    assert shape(read("\n".join(nx.generate_edgelist(graph, data=data)))[0]) == shape(graph)


@given(st.lists(st.tuples(*[st.integers(-5, 5) | st.integers(0, 10**20)] * 2), min_size=1))
def test_integer_names_of_any_size_come_in_ascending_order(pairs):
    graph, _ = read(f"# Nodes: 0 Edges: {len(pairs)}\n" + "".join(f"{u} {v}\n" for u, v in pairs))
    expected = nx.Graph(pairs)
    expected.remove_edges_from(list(nx.selfloop_edges(expected)))
    assert list(graph.names) == sorted(expected)
    assert shape(graph) == shape(expected)


FIELDS = st.sampled_from(
    ["1", "2", "30", "01", "a", "é", "0.5", "", '"a b"', "#a", "{}", "-", "from", "to", "a\xa0"]
)


@given(
    st.lists(st.lists(FIELDS, min_size=2, max_size=3), min_size=1, max_size=3),
    st.sampled_from(" ,\t"),
    st.sampled_from(["", "from to\n", "3 2\n"]),
)
@settings(max_examples=400)
def test_scanning_blocks_equals_reading_rows(rows, delimiter, first):
    text = first.replace(" ", delimiter) + "".join(delimiter.join(row) + "\n" for row in rows)

    def outcome():
        try:
            graph, _ = read(text)
        except InputError as error:
            return str(error)
        return list(graph.names), graph.edges().tolist()

    with mock.patch("cliquecolor.formats.tabular.edgelist.scan_ends", return_value=None):
        expected = outcome()
    assert outcome() == expected
