import gzip
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquecolor as cc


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
    "text", ['a "b c" d\n# no set\nd é # a pair\n', 'a,"b c",d\nd; é\n', "{a, 'b c', d},\n[d, é]\n"]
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
        ("a.sets", "{1, 2}\n{}\n", ":2: the set is empty"),
        ("a.sets", "{1, 2}, {2, 3}\n", ":1: expected one set a line"),
        ("a.sets", 'a "b\n', ":1: the quotes"),
    ],
)
def test_refusals(tmp_path, name, text, cause):
    with pytest.raises(cc.InputError, match=cause):
        read(tmp_path, name, text)


@pytest.mark.parametrize(("header", "format"), [("", "sets"), ("7 7\n", "hmetis")])
def test_the_fano_plane_is_not_quietly_taken_for_weighted_edges(tmp_path, header, format):
    text = header + "1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n"
    assert format in read(tmp_path, "fano.txt", text)[1].lower()
    assert cc.clique_chromatic_number(read(tmp_path, "fano.txt", text, format)[0]) == 3


names = st.text(st.characters(exclude_categories=["Cs"]), max_size=4).map("{}v".format)


@pytest.mark.filterwarnings("ignore:.*two different vertices")
@given(st.sets(st.frozensets(names, min_size=1, max_size=4), min_size=1, max_size=5))
def test_what_is_written_is_read_back(tmp_path, sets):
    hypergraph = cc.Hypergraph(sets)
    cc.write_graph(hypergraph, path := tmp_path / "a.sets")
    assert set(map(frozenset, cc.read_graph(path).sets())) == sets
    for name in ("a.hgr", "a.hs"):
        cc.write_graph(hypergraph, path := tmp_path / name)
        assert [
            [hypergraph.names[v - 1] for v in row] for row in cc.read_graph(path).sets()
        ] == hypergraph.sets()


def test_neither_is_written_as_the_other(tmp_path):
    with pytest.raises(cc.InputError, match=r"cannot write a hypergraph as \.gr"):
        cc.write_graph(cc.Hypergraph(["abc"]), tmp_path / "a.gr")
    with pytest.raises(cc.InputError, match=r"cannot write a graph as \.hgr"):
        cc.write_graph("Dhc", tmp_path / "a.hgr")
