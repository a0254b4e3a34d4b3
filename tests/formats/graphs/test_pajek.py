import networkx as nx
import pytest

from tests.formats.reading import check, read, refuse, shape


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("*Vertices 3\n*Edges\n1 2\n", "1-2 3", ""),
        ('% note\n*Network x\n*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n*Edgeslist\n1 2 3\n2\n', "a_b-c a_b-3", ""),
        ("*Vertices 3\n*Arcslist\n1 2 3\n*Edges\n2 3 1.5 c Red\n", "1-2 1-3 2-3", "2 edges and 1 weight"),
        ('*Vertices 3\n*Arcs :2 "likes"\n1 2\n*Arcs\n2: 2 3\n', "1-2 2-3", "direction of 2 edges"),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1.0\n0 1 0\n", "1-2 2-3", ""),
        ("*Vertices 3 1\n*Matrix\n1 1\n", "1-2 1-3", ""),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1-2", ""),
        ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', "1-2", "named by their ids"),
        ('*Vertices 3\n1 "3"\n2 "1"\n3 "2"\n*Edges\n1 2\n', "3-1 2", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r'"say \"hi\" \\ bye"', r'say "hi" \ bye'),
        ('"say "hi""', 'say "hi"'),
        (r'"C:\data\\x"', r"C:\data\\x"),
        (r'"last\" ic "Red"', "last\\"),
    ],
)
def test_escapes_count_only_where_they_explain_the_whole_label(written, name):
    assert shape(read(f"*Vertices 2\n1 {written}\n2 b\n*Edges\n1 2\n")[0]) == shape(nx.Graph([(name, "b")]))


def test_what_networkx_writes_is_read():
    graph = nx.Graph(nx.davis_southern_women_graph().edges)
    graph.add_edge('say "hi"', 'a"b')
    assert shape(read("\n".join(nx.generate_pajek(graph)))[0]) == shape(graph)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('*Vertices 3\n1 "a"\n', 2, "cut short"),
        ("*Vertices 2\n*Matrix\n0 1\n", 3, "cut short"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "1..2, not '3'"),
        ("*Vertices 2\n*Edges\n1\n", 3, "two vertices"),
        ("*Vertices 2\n*Egdes\n1 2\n", 2, "no section"),
        ("*Vertices 2\n*Edges\n*Vertices 2\n", 3, "second network"),
        ("*Vertices 4000000000\n", 1, "over the limit"),
    ],
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause)
