"""Graphs as other programs print them: lists of neighbors, bracketed text, pairs and compact matrices."""

import contextlib
import gzip
import io
import json
import random
import shutil
import subprocess
import tarfile
import warnings
import zipfile

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor.formats.text import archive
from tests.formats.reading import check, read, refuse, shape

PAW = "1-2 1-3 2-3 3-4"
GRAPHS = st.builds(nx.gnp_random_graph, st.integers(7, 90), st.sampled_from([0.3, 0.6]), st.integers(0, 999))


def lists(form, between, below=""):
    return lambda g: "".join(form.format(v, between.join(map(str, g[v]))) + "\n" for v in g) + below


def bits(g):
    return nx.to_numpy_array(g, dtype=int).tolist()


def rows(cut, between):
    return lambda g: "".join(between.join(map(str, cut(row, i))) + "\n" for i, row in enumerate(bits(g)))


def mathematica(value):
    return str(value).replace("[", "{").replace("]", "}")


NAMED = {
    "colon": lists("{}: {}", " "),
    "invariants": lists("{}: {}", " ", "\nAcyclic: No\nGirth: 3\n"),
    "tight colon": lists("{}:{}", ","),
    "tab and commas": lists("{}\t{}", ","),
    "blanks": lists("{} {}", " "),
    "gephi": lists("{};{}", ";"),
    "arrow": lists("{} -> {}", ", "),
    "brackets": lists("{} [{}]", ", "),
    "column": lambda g: "id,neighbors\n" + lists('{},"{}"', ", ")(g),
    "title": lambda g: f"My graph\n{len(g)}\n" + lists("{} {}", " ")(g),
    "adjlist": lambda g: "\n".join(nx.generate_adjlist(g)),
    "bare": lists("{1}", " "),
    "lad": lambda g: f"{len(g)}\n" + "".join(" ".join(map(str, [len(g[v]), *g[v]])) + "\n" for v in g),
    "dict": lambda g: f"G = {nx.to_dict_of_lists(g)}",
    "dict of dicts": lambda g: str(nx.to_dict_of_dicts(g)),
    "json dict": lambda g: json.dumps(nx.to_dict_of_lists(g), indent=1),
    "json pairs": lambda g: json.dumps(list(g.edges)),
    "json adjacency": lambda g: json.dumps(nx.adjacency_data(g)),
    "json order": lambda g: json.dumps({"n": len(g), "edges": list(g.edges)}),
    "view": lambda g: repr(g.edges),
    "tuple lines": lambda g: "\n".join(map(str, g.edges)),
    "numpy pairs": lambda g: np.array2string(np.array(g.edges), threshold=10**6),
    "numpy scalars": lambda g: str([tuple(edge) for edge in np.array(g.edges)]),
    "sage": lambda g: str([(u, v, None) for u, v in g.edges]),
    "mathematica": lambda g: "{" + ", ".join(f"{u} <-> {v}" for u, v in g.edges) + "}",
    "mathematica graph": lambda g: (
        mathematica(list(g)).join(["Graph[", ", {"])
        + ", ".join(f"UndirectedEdge[{u}, {v}]" for u, v in g.edges)
        + "}]"
    ),
    "facts": lambda g: "".join(f"edge({u},{v}).\n" for u, v in g.edges),
    "dashes": lambda g: "".join(f"{u}-{v}\n" for u, v in g.edges),
    "dashes in a line": lambda g: ", ".join(f"{u}-{v}" for u, v in g.edges),
    "pairs in a line": lambda g: "; ".join(f"{u} {v}" for u, v in g.edges),
    "count": lambda g: f"{len(g)}\n" + "".join(f"{u} {v}\n" for u, v in g.edges),
    "two counts": lambda g: f"{len(g)}\n{len(g.edges)}\n" + "".join(f"{u} {v}\n" for u, v in g.edges),
    "marks": lambda g: (
        ",".join(["", *map(str, g)])
        + "".join(f"\n{v}," + ",".join("x" * x for x in row) for v, row in enumerate(bits(g)))
    ),
    "numpy matrix": lambda g: np.array2string(nx.to_numpy_array(g), threshold=10**6),
    "mathematica matrix": lambda g: mathematica(bits(g)),
    "sage matrix": lambda g: "\n".join(str(row).replace(",", "") for row in bits(g)),
}
FROM_ONE = {
    "packed": rows(lambda row, i: row, ""),
    "counted": lambda g: f"{len(g)}\n" + rows(lambda row, i: row, " ")(g),
    "lower": rows(lambda row, i: row[: i + 1], " "),
    "upper": rows(lambda row, i: row[i:], ""),
    "strictly lower": lambda g: f"{len(g)}\n" + rows(lambda row, i: row[:i], ",")(g),
}


@pytest.mark.parametrize("form", [*NAMED, *FROM_ONE])
@settings(max_examples=15)
@given(
    GRAPHS.filter(nx.is_connected),
    st.sampled_from([("\n", "utf-8"), ("\r\n", "utf-16"), ("\n\n", "utf-8-sig")]),
)
def test_each_form_gives_the_graph_back(form, graph, style):
    found, _ = read((NAMED | FROM_ONE)[form](graph).replace("\n", style[0]).encode(style[1]))
    assert shape(found) == shape(nx.convert_node_labels_to_integers(graph, int(form in FROM_ONE)))


@pytest.mark.parametrize("form", ["blanks", "bare", "gephi", "tab and commas"])
@pytest.mark.parametrize(("degree", "n"), [(3, 10), (3, 200), (3, 9000), (4, 5), (5, 70)])
def test_the_lists_of_a_regular_graph_are_not_taken_for_columns(form, degree, n):
    graph = nx.empty_graph(n)
    graph.add_edges_from(nx.random_regular_graph(degree, n, seed=0).edges)
    assert shape(read(NAMED[form](graph))[0]) == shape(graph)


@pytest.mark.skipif(not shutil.which("nauty-showg"), reason="nauty is not installed")
@pytest.mark.parametrize("form", ["", "-a", "-A", "-d", "-c", "-e"])
@pytest.mark.parametrize("options", ["", "-q", "-t", "-qt", "-o1", "-l20", "-l0"])
def test_every_form_of_showg_is_read(form, options):
    for seed, (n, p) in enumerate([(5, 0.5), (6, 0.6), (9, 0.2), (12, 0.5), (30, 0.9), (80, 0.1), (70, 0.5)]):
        graph = nx.gnp_random_graph(n, p, seed)
        text = subprocess.check_output(
            ["nauty-showg", *f"{form} {options}".split()], input=nx.to_graph6_bytes(graph)
        )
        found, _ = read(text)
        assert found.n == n and found.edges().tolist() == sorted(map(list, graph.edges)), text


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("a: b, c\nb: c\nc: d\nd:\ne:\n", "a-b a-c b-c c-d e", ""),
        ("Ann Lee\tBo,Cy\nBo\tCy\nCy\t\n", "Ann_Lee-Bo Ann_Lee-Cy Bo-Cy", ""),
        ("1: 2 3\n2: 1 3\n3: 4\n4:\n", PAW, "one end only"),
        ("5\n1 2\n1 3\n2 3\n3 4\n", PAW + " 5", ""),
        ("{1 -> {2, 3}, 2 -> {3}, 3 -> {4}}", PAW, ""),
        ("[((0, 0), (0, 1))]", "(0,_0)-(0,_1)", ""),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "(0,_0)-(0,_1) (0,_1)-(1,_1)", ""),
        ("a-b c-d\nc-d e-f\n".replace("-", "+"), "a+b-c+d c+d-e+f", ""),
        ("'Cx'\n", "0-1 0-2 1-2 2-3", ""),
        ("p edge 4 8\ne 1 2\ne 1 3\ne 2 3\ne 3 4\nf 1 2\n", PAW, "twice the 4"),
        ("p edge 2 4\ne 1 2\ne 2 1\ne 2 2\n", "1-2", "1 loop"),
        ("p edge 3\ne 0 1\n", "0-1 2", ""),
    ],
)
def test_small_cases(text, expected, warning):
    check(text, expected, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1: 2 3\n2: 1\n3: 1\n\n1: 2\n2: 1\n", 5, "second list"),
        ("Graph 1, order 2.\n01\n10\nGraph 2, order 2.\n00\n00\n", 4, "second graph"),
        ("Graph 1, order 4.\n4 3\n0 1  0 2\n", 3, "cut short"),
        ("0111\n1010\n1100\n", 3, "cut short"),
        ("[(1, 2), (2, 3),\n(3, 4", 2, "cut short"),
        ("[[0 1 ... 0]\n [1 0 ... 1]]", 1, "left out"),
        ("[(1, 2), __import__('os')]", 1, "cannot tell what"),
        ("{1: [2], 1: [3]}", 1, "key twice"),
        ("[" * 200 + "1", 1, "nesting"),
        ("[[0, 1], [1, 0]]", 1, "2 x 2"),
        ("[[1, 2], [3, 4, 5, 6]]", 1, "neither pairs"),
        ('{"tags": [1, 2], "sizes": [3]}', 1, "keys may be vertices"),
        (",Ann,Bo,Cy,Di\n", 1, "one long line"),
        ("1 2 65536\n0 2 65536\n0 1 3\n2 65536 65536\n", 1, "padded"),
        ("1 a\n2 b\n#\n1 2\n", 1, "TGF"),
        ("a pp b\nb pp c\n", 1, "SIF"),
        ("g := Graph<2|[{2},{}]>;", 1, "Magma"),
        ("4 bcd,acd,abd,abc\n", 1, "plantri"),
        ("a b\n#c a\nb d\n", 2, "a comment or an edge"),
        ("0,1\n1,2\n1,3\n2,3\n", 1, "a header or an edge"),
        ("0,5,6\n1,5,7\n2,6,7\n3,7,8\n", 1, "beside row numbers"),
    ],
)
def test_what_would_be_another_graph_is_refused(text, line, cause):
    refuse(text, line, cause)


def test_the_format_settles_it():
    check("1 2 3\n2 1 3\n3 1 2\n", "1-2 1-3", "weights", format="edgelist")
    check("1 2 3\n2 1 3 4\n4 5\n", "1-2 4-5", "weights", format="edgelist")
    check("1 2 3\n2 3\n3 4\n", PAW, format="neighbors")
    check("1 2 1 3\n2 3 3 4\n", PAW, format="pairs")


def packed(kind, members):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED)
        if kind == "zip"
        else tarfile.open(None, "w:gz", file) as out
    ):
        for name, data in members.items():
            if kind == "zip":
                out.writestr(name, data)
            else:
                (entry := tarfile.TarInfo(name)).size = len(data)
                out.addfile(entry, io.BytesIO(data))
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("kind", ["zip", "tar"])
def test_an_archive_with_one_graph_is_read(monkeypatch, kind):
    edges = b"1 2\n2 3\n"
    for members in [
        {"g/out.g": edges, "g/README.g": b"Hello", "g/meta.g": b"x: y"},
        {"a.gr.gz": gzip.compress(b"p tw 3 2\n" + edges), "__MACOSX/._a": b"\0"},
        {"a.edges": edges, "a.notes": b"Hello"},
    ]:
        assert cc.read_graph(packed(kind, members)).m == 2
    with pytest.raises(cc.InputError, match=r"must hold one graph, but has 'a\.gr', 'b\.gr'"):
        cc.read_graph(packed(kind, {"a.gr": edges, "b.gr": edges}))
    whole = packed(kind, {"a": edges * 50}).getvalue()
    chance = random.Random(0)
    for _ in range(300):
        damaged = bytearray(whole[: chance.choice([len(whole), chance.randrange(len(whole))])] + b"\1")
        damaged[chance.randrange(len(damaged))] ^= 1 << chance.randrange(8)
        with contextlib.suppress(cc.InputError), warnings.catch_warnings(action="ignore"):
            assert cc.read_graph(io.BytesIO(damaged)).m == 2 or len(damaged) < 30
    monkeypatch.setattr(archive, "RATIO_FREE_BYTES", 1000)
    with pytest.raises(cc.InputError, match="times its size"):
        cc.read_graph(packed(kind, {"a": edges * 10**5}))


@pytest.mark.parametrize("n", [7, 8, 9, 25])
def test_binary_dimacs_is_read(n):
    graph = nx.gnp_random_graph(n, 0.5, 0)
    text = f"c binary\np edge {n} {len(graph.edges)}\n".encode()
    data = (
        b"%d\n" % len(text)
        + text
        + b"".join(np.packbits(row[: i + 1]).tobytes() for i, row in enumerate(bits(graph)))
    )
    assert cc.read_graph(io.BytesIO(data)).edges().tolist() == sorted(map(list, graph.edges))
    with pytest.raises(cc.InputError, match="length"):
        cc.read_graph(io.BytesIO(data[:-1]))
