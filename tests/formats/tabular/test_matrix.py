import networkx as nx
import pytest

from tests.formats.reading import check, read, refuse, shape

LAYOUTS = {
    "bare": lambda names, rows: rows,
    "above": lambda names, rows: [names, *rows],
    "left": lambda names, rows: [[name, *row] for name, row in zip(names, rows, strict=True)],
    "both": lambda names, rows: [["", *names], *LAYOUTS["left"](names, rows)],
    "corner": lambda names, rows: [["name", *names], *LAYOUTS["left"](names, rows)],
    "no corner": lambda names, rows: [names, *LAYOUTS["left"](names, rows)],
    "titled": lambda names, rows: [["Friends"], *LAYOUTS["both"](names, rows)],
}


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("one", ["1", "2.5"])
def test_every_layout_of_a_matrix_is_read(layout, delimiter, one):
    for n in (3, 4, 5, 9, 63, 64, 70):
        for prefix in {"bare": [""], "left": ["v"]}.get(layout, ["", "v"]):
            graph = nx.relabel_nodes(nx.gnm_random_graph(n, n - 1, seed=n), lambda v, p=prefix: f"{p}{v + 1}")
            rows = [[one if graph.has_edge(u, v) else "0" for v in graph] for u in graph]
            text = "".join(delimiter.join(row) + "\n" for row in LAYOUTS[layout](list(graph), rows))
            assert shape(read(text)[0]) == shape(graph)


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        (",a,b\na,0,1\nb,1,0\n", "a-b", ""),
        (",a,b,c\nc,0,1,0\na,0,0,0\nb,0,0,1\n", "b-c a", ""),
        (",a,b,c\na,,1,\nb,,,1\nc,,,\n", "a-b b-c", ""),
        ("0,1,0,\n1,0,1,\n0,1,0,\n", "1-2 2-3", ""),
        ("0,1,0\n1,0,1\n1,0,1\n", "1-2 2-3 1-3", "dropped the direction of 2 edges and 1 loop"),
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,0\n"3",0,0,0\n', "V1-V2 V3", ""),
        ("0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "1-2 3", ""),
        ("1,0.5,0\n0.5,1,0.2\n0,0.2,1\n", "1-2 2-3", "3 loops"),
        (",a,b\na,FALSE,TRUE\nb,TRUE,FALSE\n", "a-b", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0,1,1,0\n1,0,1,0\n1,1,0,1\n", 3, "cut short"),
        (",a,b,c\na,0,1,1\nb,1,0,1\n", 3, "cut short"),
        ("0 1 1\n1 0 1\n1 1\n", 3, "a row of 3 entries"),
        ("0,1,1\n1,0,1\n1,1,0\n1,0,0\n", 4, "incidence matrix"),
        (",a,b,c\nx,0,1,1\ny,1,0,1\nz,1,1,0\n", 2, "no column has its label"),
        (",a,b,c\na,0,1,1\nb,1,0,q\nc,1,1,0\n", 3, "must be a number"),
        ("0,1,1,0\n1,0,?,0\n1,1,0,1\n0,0,1,0\n", 2, "must be a number"),
        ("0 1 2\n2 0 3\n1 2 0\n", 1, "looks like a matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", 5, "totals"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\nTotal,1,2,1\n", 5, "totals"),
        (",a,b\na,0,1\nb,1,0\nc,0,1\n", 4, "incidence matrix"),
        ("1 2 3 4 9\n" * 5, 1, "looks like a matrix"),
    ],
)
def test_what_is_unclear_is_refused(text, line, cause):
    refuse(text, line, cause)


def test_the_format_settles_a_doubt():
    text = "0,1,1\n1,0,0\n1,0,1\n"
    check(text, "1-2 1-3", "1 loop", format="matrix")
    check(text, "0-1", "repeated", format="edgelist")
