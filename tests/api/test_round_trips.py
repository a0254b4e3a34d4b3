"""Whatever we write, we read back the same, or we refuse to write it."""

import warnings

import networkx as nx
import pytest
from hypothesis import example, given, note, settings
from hypothesis import strategies as st

from cliquecolor.api import files
from cliquecolor.api.decomposing import decompose
from cliquecolor.api.proofs import check_proof, write_proof
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from tests import brute
from tests.formats.reading import shape

WORDS = (
    "vertex node name id color colors list coloring source target p c e b s td graph { 0 01 1 2 -1 1.0 -- a:"
)
PIECES = [
    *WORDS.split(),
    *" \t\n\r\0\x0b\x1a\x1c\x85\xa0\u2028\ufeff\ud800\udc00\"'\\#%,;|()[]{}<>&*/=+@_é",
    "e\u0301",
]
PIECES += ["BZh91AY", "PK\x03\x04", "clique-width expression", "# isolated vertex: ", "\\u0041", "ustar "]
NAMES = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=3).map("".join) | st.integers(-1, 3)


@st.composite
def named_graphs(draw):
    graph = draw(brute.graphs(4))
    labels = draw(st.lists(NAMES, min_size=len(graph), max_size=len(graph), unique=True))
    return nx.relabel_nodes(graph, dict(zip(graph, labels, strict=True)))


def graph_file(graph, path, kept):
    files.write_graph(graph, path)
    first = {".gr": 1, ".col": 1, ".g6": 0}.get(path.suffix)
    if first == 1 and sorted(map(str, graph)) == [str(v + 1) for v in range(len(graph))]:
        first = None
    expected = graph if first is None else nx.convert_node_labels_to_integers(graph, first)
    return lambda: shape(files.read_graph(path)) == shape(expected)


def coloring_file(graph, path, kept):
    coloring = {v: 1 + i % 3 for i, v in enumerate(graph) if kept >> i & 1}
    files.write_coloring(coloring, path, graph)
    return lambda: files.read_coloring(path, graph) == coloring


def lists_file(graph, path, kept):
    lists = {v: list(range(1, 1 + (i + kept) % 3)) for i, v in enumerate(graph)}
    files.write_lists(lists.values(), path, as_graph(graph))
    return lambda: files.read_lists(path, graph) == lists


def decomposition_file(graph, path, kept):
    found = decompose(graph, {".td": "tree", ".nwk": "branch", ".cw": "expression"}[path.suffix])
    files.write_decomposition(found, path, graph)

    def content(decomposition):
        if path.suffix == ".td":
            return list(map(set, decomposition.bags)), decomposition.edges.tolist()
        if path.suffix == ".cw":
            return [tuple(map(str, step)) for step in decomposition.steps]
        return {frozenset(v for part in node.classes for v in part) for node in decomposition.nodes(graph)}

    return lambda: content(files.read_decomposition(path, graph)) == content(found)


def certificate_file(graph, path, kept):
    lower = min(brute.clique_chromatic_number(graph), 1 + (kept == 15))
    write_proof(Problem(as_graph(graph)), lower - 1, "sat", path, Limits())
    return lambda: check_proof(Problem(as_graph(graph)), path, Limits()).lower == lower


WRITERS = {
    graph_file: ".gr .col .g6 .edges .graphml .dot",
    coloring_file: ".txt .json .csv .tsv .graphml .dot .txt.gz",
    lists_file: ".txt .json",
    decomposition_file: ".td .nwk .cw",
    certificate_file: ".cert",
}


@pytest.mark.parametrize(
    ("write", "suffix"),
    [(write, suffix) for write, suffixes in WRITERS.items() for suffix in suffixes.split()],
)
@given(graph=named_graphs(), kept=st.just(15) | st.integers(0, 15))
@example(graph=nx.path_graph(["vertex", "color"]), kept=15)
@example(graph=nx.path_graph(["a\rb", "c"]), kept=15)
@example(graph=nx.path_graph([1, "1"]), kept=1)
@settings(max_examples=80)
def test_what_is_written_is_read_back_the_same(tmp_path, write, suffix, graph, kept):
    path = tmp_path / f"file{suffix}"
    path.unlink(missing_ok=True)
    note(ascii([list(graph), list(graph.edges)]))
    try:
        is_read_back = write(graph, path, kept)
    except InputError:
        texts = set(map(str, graph))
        assert len(texts) < len(graph) or not "".join(texts).isprintable(), "there was no need to refuse"
        assert not path.exists()
    else:
        with warnings.catch_warnings(action="ignore"):
            assert is_read_back()
