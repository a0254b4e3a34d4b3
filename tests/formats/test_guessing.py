"""Text that does not announce its format gives its graph or a true refusal, and no other graph."""

import io
import random
import re

import networkx as nx
import pytest

import cliquecolor as cc
from cliquecolor import Hypergraph
from cliquecolor.core.errors import InputError
from tests.formats.reading import check, read, refuse, shape
from tests.formats.writing import write, write_sets

PAW = "1-2 1-3 2-3 3-4"
EDGES = "[[1, 2], [1, 3], [2, 3], [3, 4]]"


def content(graph):
    if isinstance(graph, list):
        return "sets", {frozenset(map(str, row)) for row in graph}
    return content(Hypergraph._of(graph).sets()) if getattr(graph, "is_primal", False) else shape(graph)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("writer", "least"), [(write, 200), (write_sets, 80)])
def test_a_known_graph_in_any_layout_is_read_rightly_or_refused(seed, writer, least):
    rng, right = random.Random(seed), 0
    for text, name, graph, ambiguity in (writer(rng) for _ in range(300)):
        try:
            is_right = content(read(text, name)[0]) == content(graph)
        except InputError as error:
            assert "cut short" not in error.cause, text
            for format in re.findall(r'format="(\w+)"', error.cause):
                assert read(text, name, format)[0].n, text
        else:
            assert is_right or ambiguity, text
            right += is_right
    assert right > least


@pytest.mark.parametrize("graph", [nx.cycle_graph(30), nx.star_graph(30), nx.gnm_random_graph(40, 90, 0)])
@pytest.mark.parametrize(
    "weights", [[1], [1, 2, 3], [0.5, 2], range(1000, 9000), ["red", "blue"], ["1 99999"]]
)
def test_weights_that_are_unlike_the_vertices_are_weights(graph, weights):
    rng = random.Random(0)
    text = "".join(f"{u} {v} {rng.choice(weights)}\n" for u, v in graph.edges)
    assert shape(read(text)[0]) == shape(nx.Graph(graph.edges))


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        (f'{{"graph": {{"n": 4, "edges": {EDGES}}}}}', PAW, ""),
        ('{"v": 2, "graphs": [{"nodes": {"1": {}, "2": {}, "3": {}}, "edges": [[1, 2]]}]}', "1-2 3", ""),
        ('{"paw": {"1": [2, 3], "2": [1, 3], "3": [1, 2, 4], "4": [3]}}', PAW, ""),
        ('{"from": {"0": 1, "1": 1, "2": 2, "3": 3}, "to": {"0": 2, "1": 3, "2": 3, "3": 4}}', PAW, ""),
        ('{"a": {"b": 1, "c": 0}, "b": {"a": 1, "c": 2}, "c": {"a": 0, "b": 2}}', "a-b b-c", "weights"),
        ('{"a": {"b": 1, "c": null}, "b": {"a": 1, "c": 1}, "c": {"a": null, "b": 1}}', "a-b b-c", ""),
        ("  from to\n0  1  2\n1  1  3\n", "1-2 1-3", ""),
        ('{"Ann": ["Up"], "Bo": ["Up"]}', "Ann-Up Bo-Up", ""),
        ("vertex neighbors\n1 2 3\n2 3\n3 4\n4\n", PAW, ""),
        ("Name: Friends\nAnn: Bo Cy\nBo: Cy\nCy:\n", "Ann-Bo Ann-Cy Bo-Cy", ""),
        ("1:2:3\n2:3\n3:4\n4\n", PAW, ""),
        ("#x\n# GMT\n# \nAnn Lee\tBo\tCy\nBo\nCy\n", "Ann_Lee-Bo Ann_Lee-Cy", ""),
        ("1 2;\n1 3;\n2 3;\n3 4\n", PAW, ""),
        ("| from | to |\n|:--|--:|\n| 1 | 2 |\n| 2 | 3 |\n", "1-2 2-3", ""),
        ("#Actor\tFilm\nAnn\tTop Hat\nBo\tTop Hat\n", "Ann-Top_Hat Bo-Top_Hat", ""),
        ("from|to\nAnn|Bo\nBo|Cy\n", "Ann-Bo Bo-Cy", ""),
        ("```\n1 2\n2 3\n```\n", "1-2 2-3", ""),
        ('# Nodes: 3 Edges: 2\n"(a" b:\nb: "<c"\n', "(a-b: b:-<c", ""),
        ("N=5\n1: 2 3\n2: 3\n3: 4\n", PAW + " 5", ""),
        ("e 1 2\ne 1 3\ne 2 3\ne 3 4\n", PAW, ""),
        ("e 0 1\ne 1 3\n", "0-1 1-3 2", ""),
        ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 2 2\n", "1-2 2-3", "1 loop"),
        ("4 4 3\n1 2\n1 3\n2 3\n3 4\n", PAW, "announces 3"),
        ("5 4 3\n1 2\n1 3\n2 3\n3 4\n", PAW + " 5", ""),
        ("5,6\n0,1\n1,2\n2,3\n3,4\n4,0\n0,2\n", "0-1 1-2 2-3 3-4 0-4 0-2", ""),
        ("4 4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n", PAW, ""),
        ("[0 1 1 0; 1 0 1 0; 1 1 0 1; 0 0 1 0]", "0-1 0-2 1-2 2-3", ""),
        ("0 5 2 inf\n5 0 1 inf\n2 1 0 1\ninf inf 1 0\n", PAW, "weights"),
        ("0 5 2 -\n5 0 1 -\n2 1 0 1\n- - 1 0\n", PAW, "weights"),
        ("Ann\tAnn (band)\nAnn\tBo (band)\nBo\tAnn\n", "Ann-Ann_(band) Ann-Bo_(band) Bo-Ann", ""),
    ],
)
def test_each_kind_is_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f'{{"g": {{"edges": {EDGES}}}, "h": {{"edges": {EDGES}}}}}', 1, "keys may be vertices"),
        ('{"u": {"0": 1, "1": 2}, "v": {"0": 2, "1": 3}}', 1, "keys may be vertices"),
        ('{"a": [["b", 5]], "b": [["a", 5]]}', 1, "keys may be vertices"),
        ('{"a": [0, 1, 0], "b": [1, 0, 1], "c": [0, 1, 0]}', 1, "rows of a matrix"),
        ('{"edges": []}\n{"edges": []}\n', 2, "not valid JSON"),
        ("a: b(5) c(7)\nb: a(5)\nc: a(7)\n", 1, "holds punctuation"),
        ("1: 3 2 0\n2: 1 0\n3: 1 0\n", 3, "'0' is a neighbor, but has no list, though"),
        ("1: 2 2 3\n2: 1 1\n3: 2 1 4\n4: 1 3\n", 1, "degree"),
        ("4\n1 2\n2 2\n3 3\n4 1\n1 2\n1 3\n2 3\n3 4\n", 2, "degrees"),
        ("Name,Friend 1,Friend 2\nAl,Bo,Cy\nBo,Cy,Di\nCy,Di,Al\nDi,Al,Bo\n", 2, "weights, or vertices"),
        ("edge 1 2\nedge 2 3\nedge 3 1\n", 1, "beside row numbers"),
        ("1 1 2 3 4\n2 3 3 4 5\n", 1, "one long line"),
        ("0 1 1 2\n1 0 1 2\n1 1 0 2\n2 2 2 6\n", 4, "totals"),
        ("0 1 1 2\n1 0 1 2\n1 1 0 2\n", 3, "totals"),
        ("011\n101\n110\n\n010\n101\n010\n", 7, "several graphs"),
        ("1 1 0 0 1\n1 0 1 0 0\n0 1 1 1 0\n0 0 0 1 1\n", 4, "incidence matrix"),
        ("0 1 2 4\n1 2 3 4\n2 3 4 0\n3 4 0 1\n4 0 1 2\n", 1, "weights, or vertices"),
        (
            '{"labels": ["a", "b", "c"], "matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}',
            1,
            "keys may be vertices",
        ),
        ('{"1": [2], "2": [1], "meta": {"by": "me"}}', 1, "keys may be vertices"),
        ("[({3: 1}, [2])]", 1, "must be hashable"),
        ("<1,2>\n<2,3>\n", 1, "holds punctuation"),
        ("Vertex 1: 2 3\nVertex 2: 1\nVertex 3: 1\n", 1, "more than the name"),
        ("2020-01-01,1,2\n2020-01-02,2,3\n2020-01-02,3,1\n", 1, "beside row numbers"),
        ("  (0, 1)\t1\n  (1, 0)\t1\n", 1, "SciPy"),
        ("Vertices\nAnn\nBo\nEdges\nAnn Bo\n", 2, "needs two vertices"),
        ("e 1 2\ne 2 3\ne 3", 3, "needs two vertices"),
        ("0 2\n1 {}\n2 {}\n1 0\n2 0\n", 2, "holds punctuation"),
        ("20 1 2\n40 2 3\n40 1 3\n60 3 4\n", 1, "beside row numbers, times"),
        ("p htd 3 2\n1 1 2\n2 2 3\n", 1, "another format; save it as PACE or hMETIS$"),
        ("Digraph([[2], [1]])", 1, "GAP"),
        ("Hello", 1, "if this is graph6, "),
        ("Dl\nn = 2\ndata:\n0 1\n1 0\n", 1, "UCINET"),
        ("# by GRAPE\nrec( isGraph := true, order := 2 )", 1, "GAP"),
        ('[["from", "to"], [1, 2]]', 1, "a header or an edge"),
        ('{"0": [1, 2], "1": [2, 3], "2": [3, 0]}', 1, "keys may be vertices"),
        ("1 2 1\n1 3 0\n2 3 1\n", 1, "may be edges, or none"),
        ("3 edges\na b\nb c\nc a\n", 1, "unlike the other"),
        ("5\n1 2\n1 3\n2 3\n3 4\n1 4\n", 1, "may count the vertices"),
        ("5 4\n1 2\n1 3\n2 3\n3 4\n1 4\n", 1, "may hold counts"),
        ("1 1 0\n1 0 1\n0 1 1\n", 1, "incidence matrix"),
        ("#a,2\n2,3\n3,4\n4,5\n", 1, "unlike the other"),
        ("0 5 999\n5 0 2\n999 2 0\n", 1, "may be a weight or mean no edge"),
        ("1 4\n0 2\n1 3\n2 4\n0 3\n", 1, "several graphs"),
        ("1 2\n2 3\n0 0\n", 3, "mark the end"),
    ],
)
def test_each_kind_is_refused_with_its_cause(text, line, cause):
    refuse(text, line, cause)


def test_edges_are_advised_only_if_they_take_the_whole_file():
    refuse("1 2\n2 3\n", 1, 'no header .*format="edgelist"', name="g.col")
    check("1 2\n2 3\n", "1-2 2-3", name="g.col", format="edgelist")
    refuse("a 1 2\na 2 3\n", 1, "no header such as `p edge 5 4`$", name="g.col")


@pytest.mark.parametrize("mark", ["-1", "999"])
@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Matrix\n0 2 X\n2 0 3\nX 3 0\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n2\nX\n2\n0\n3\nX\n3\n0\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\nX\n0\n3\n0\n",
    ],
)
def test_a_mark_for_no_edge_is_refused_in_every_full_matrix(text, mark):
    with pytest.raises(cc.InputError, match=f"{mark} may be a weight or mean no edge"):
        cc.read_graph(io.StringIO(text.replace("X", mark)))
    with pytest.warns(cc.InputWarning, match="weights"):
        assert cc.read_graph(io.StringIO(text.replace("X", "0"))).m == 2
