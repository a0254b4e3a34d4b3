import gzip
import io
import json
import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor.api.files import read_witness


def read(folder, name, text, format=None):
    (path := folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return cc.read_graph(path, format), " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        ("a.hgr", "% two sets\n2 5\n1 2 3\n\n3 4\n", ""),
        ("a.hgr", "c from PACE\np hs 5 2\n3 2 1 1\nc more\n4 3", ""),
        ("a.txt", "p hs 5 2\r\n1 2 3\r\n3 4\r\n".encode("utf-16"), ""),
        ("a.hgr.gz", gzip.compress(b"2 5 0\n1 2 3\n3 4\n"), ""),
        ("a.hgr", "2 5 1\n9 1 2 3\n7 3 4\n", "dropped 2 weights"),
        ("a.hgr", "2 5 10\n1 2 3\n3 4\n5\n5\n5\n5\n5\n", "dropped 5 weights"),
        ("a.hgr", "2 5 11\n9 1 2 3\n7 3 4\n5\n5\n5\n5\n5\n", "dropped 7 weights"),
        ("a.hgr", "3 5\n1 2 3\n3 4\n4 3\n", "dropped 1 repeated set"),
    ],
)
def test_numbered_sets(tmp_path, name, text, warning):
    hypergraph, warned = read(tmp_path, name, text)
    assert (hypergraph.n, hypergraph.m, hypergraph.sets()) == (5, 2, [[1, 2, 3], [3, 4]])
    assert warning in warned
    assert bool(warned) == bool(warning)


@pytest.mark.parametrize(
    "text",
    [
        'a "b c" d\n# no set\nd é # a pair\n',
        'a,"b c",d\n,,\nd, é,\n',
        "sep=;\nMy sets;;\nm1;m2;m3\na;b c;d\nd;é\n",
        "a|b c|d\nd|é\n||\n",
        "{a, 'b c', d},\n[d, é]\n",
        "blocks = [(a, b c, d), (d, é)]",
        '{"one": ["a", "b c", "d"], "two": ["d", "é"]}',
    ],
)
def test_named_sets(tmp_path, text):
    hypergraph, warned = read(tmp_path, "a.txt", text, "sets")
    assert (hypergraph.sets(), hypergraph.format, warned) == ([["a", "b c", "d"], ["d", "é"]], "sets", "")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.hgr", "1 2 3\n3 4 5\n", ":1: expected a header .* use --format sets|format=.sets"),
        ("a.hgr", "2 4\n1 2 5\n3 4\n", ":2: expected a vertex in 1..4, not '5'"),
        ("a.hgr", "2 4\n1 2\n", ":2: the header announces 2 sets, but 1 lines follow"),
        ("a.hgr", "3 4\n1 2\n\n3 4\n", ":3: .* an empty line is no set"),
        ("a.hgr", "1 4\n1 2\n3\n", ":3: all 1 sets have had their line"),
        ("a.hgr", "1 4 1\n7\n", ":2: the set is empty"),
        ("a.hgr", "1 99999999999\n1 2\n", ":1: .* over the limit"),
        ("a.hgr", "p htd 3 2\n1 1 2\n2 2 3\n", ":1: expected a header .*'p htd 3 2'$"),
        ("a.sets", "{1, 2}\n{}\n", "set 2 of the hypergraph is empty"),
        ("a.sets", "a,b,c\nc;d\na,d\n", ":2: 'c;d' may be one name or several"),
        ("a.sets", "2 4\n1 2 3\n3 4\n", ':1: this line may be a set or counts.*format="hmetis"'),
        ("a.sets", "B1: 1 2\nB2: 2 3\nB3: 1 3\n", ":1: .* its label"),
        ("a.sets", "1 2 0\n2 3 0\n1 3 0\n", ":1: .* mark its end"),
        ("a.sets", "123\n145\n", ":1: no line has two vertices"),
        ("a.sets", "{'nodes': [1, 2, 3], 'edges': [[1, 2]]}", ":1: expected just the sets"),
        ("a.sets", "1 1 0\n0 1 1\n", ":1: .* incidence matrix"),
        ("a.sets", "edge,node\n1,5\n1,6\n2,6\n", ":1: this row may not head just vertices"),
        ("a.sets", "p1,p2,Remarks\n1,5,ok\n1,6,ok\n", ":1: this row may not head just vertices"),
        ("a.sets", "Friends\nAnn Bo\nBo Cy\n", ":1: 'Friends' may be a title or a vertex"),
        ("a.txt", "# 3 vertices in 2 sets\n1 2 3\n", ":2: .* cut short"),
        ("a.json", '{"incidences": [{"edge": 1}]}', 'a string or an integer "node"'),
        ("a.json", '{"incidences": [], "edges": [{"edge": "e"}]}', 'the edge "e" is empty'),
        ("a.json", '{"incidences": [{"edge": 1, "node": 1}, {"edge": 1, "node": "1"}]}', "spelled alike"),
        ("a.json", '{"network-type": "asc", "incidences": []}', "subsets may be forbidden"),
        ("a.sets", 'a "b\n', ":1: the quotes"),
    ],
)
def test_refusals(tmp_path, name, text, cause):
    with pytest.raises(cc.InputError, match=cause):
        read(tmp_path, name, text)


@pytest.mark.parametrize(("header", "format"), [("", "sets"), ("7 7\n", "hmetis")])
def test_the_fano_plane_is_not_taken_for_weighted_edges(tmp_path, header, format):
    text = header + "1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n"
    with pytest.raises(cc.InputError) as caught:
        read(tmp_path, "fano.txt", text)
    assert re.findall(r'format="(\w+)"', caught.value.cause) == ["edgelist", format]
    assert cc.clique_chromatic_number(read(tmp_path, "fano.txt", text, format)[0]) == 3


def test_lines_of_numbers_may_differ_in_their_separators(tmp_path):
    assert read(tmp_path, "a.sets", "1 2 3\n4,5,6\n1, 4\n")[0].sets() == [[1, 2, 3], [4, 5, 6], [1, 4]]


def test_hif_is_known_by_its_content(tmp_path):
    incidences = [{"edge": e, "node": v, "direction": "head"} for e, v in [(0, "a"), ("0", "b"), (0, "b")]]
    text = json.dumps({"edges": [], "nodes": [{"node": "c", "weight": 2}], "incidences": incidences})
    found, warned = read(tmp_path, "a.json", text)
    assert (found.format, list(found.names), found.sets()) == ("hif", ["c", "a", "b"], [["a", "b"], ["b"]])
    assert "directions" in warned and "1 weight" in warned


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "why.txt",
            '# 3 vertices in 2 sets need 2 colors; minimal\n# vertices: "a, b" ab AB\n"a, b" ab\nab AB\n',
        ),
        ("old.sets", '"a, b" ab\nab AB\n'),
        (
            "old.hif",
            '{"network-type": "undirected",\n"nodes": [\n'
            '{"node": "a, b"},\n{"node": "ab"},\n{"node": "AB"}],\n'
            '"incidences": [\n{"edge": 0, "node": "a, b"},\n{"edge": 0, "node": "ab"},\n'
            '{"edge": 1, "node": "ab"},\n{"edge": 1, "node": "AB"}]}\n',
        ),
        ("new.txt", '# 3 vertices in 2 sets\n"a, b" ab\nab AB\n'),
    ],
)
def test_the_sets_that_releases_wrote_are_read(tmp_path, name, text):
    assert read(tmp_path, name, text)[0].sets() == [["a, b", "ab"], ["ab", "AB"]]


@pytest.mark.parametrize(
    "rows",
    [
        [["2", "3"], ["1", "3"], ["1", "2"]],
        [["from", "to"]],
        [["id"], ["w1", "w2"]],
        [["01", "1"], ["1", "c", "d"], ["Total", "c"]],
    ],
)
def test_stored_sets_that_may_be_something_else_open_in_braces(tmp_path, rows):
    with pytest.raises(cc.InputError):
        read(tmp_path, "old.sets", "".join(" ".join(row) + "\n" for row in rows))
    found, _ = read(tmp_path, "old.sets", "".join("{" + " ".join(row) + "}\n" for row in rows))
    assert [set(map(str, row)) for row in found.sets()] == [{x.strip('"') for x in row} for row in rows]


def test_a_comma_elsewhere_does_not_join_the_names_in_braces(tmp_path):
    assert read(tmp_path, "a.sets", "# one, two\n{a b}\n{b c}\n")[0].sets() == [["a", "b"], ["b", "c"]]
    with pytest.raises(cc.InputError, match="one name or several"):
        read(tmp_path, "a.sets", "{a, b}\n{b c}\n")


def test_the_witness_that_a_release_printed_as_json_is_read():
    text = '{"witness": ["1", "2"], "cliques": [["1", "2"]], "lower": 2, "minimal": true, "reason": null}'
    assert read_witness(io.StringIO(text)) == (["1", "2"], [["1", "2"]])


def test_the_text_of_a_witness_is_solved_as_its_sets(cli, tmp_path):
    (tmp_path / "why.txt").write_text(cli("witness", "D~{", "--format", "graph6", "--cliques", 3).stdout)
    assert json.loads(cli("solve", "why.txt", "--json").stdout)["upper"] == 3


names = st.text(st.characters(exclude_categories=["Cs"]), max_size=4).map("{}v".format)


@given(
    st.sets(st.frozensets(names, min_size=1, max_size=4), max_size=5),
    st.sampled_from([".txt", ".gr", ".sets"]),
)
def test_what_is_written_is_read_back_whatever_it_is_called(tmp_path, sets, suffix):
    hypergraph, path = cc.Hypergraph(sets, ["alone"]), tmp_path / f"a{suffix}"
    for format in ("sets", "hif", "hmetis", "hs"):
        cc.write_graph(hypergraph, path, format)
        found = cc.read_graph(path)
        rows = [
            [v if format in ("sets", "hif") else hypergraph.names[v - 1] for v in row] for row in found.sets()
        ]
        assert (found.format, found.n, rows) == (format, hypergraph.n, hypergraph.sets())


def test_neither_is_written_as_the_other(tmp_path):
    with pytest.raises(cc.InputError, match=r"cannot write a hypergraph as \.gr"):
        cc.write_graph(cc.Hypergraph([{1, 2, 3}]), tmp_path / "a.gr")
    with pytest.raises(cc.InputError, match=r"cannot write a graph as \.hgr"):
        cc.write_graph("Dhc", tmp_path / "a.hgr")
