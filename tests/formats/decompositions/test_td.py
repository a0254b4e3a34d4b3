import io

import networkx as nx
import pytest

from cliquecolor.api.files import read_decomposition
from cliquecolor.core.errors import InputError, InputWarning, InvalidDecompositionError


def read(text, names=(1, 2, 3)):
    file = io.StringIO(text)
    file.name = "in"
    return read_decomposition(file, nx.path_graph(names))


def test_lines_may_come_in_any_order():
    decomposition = read("c note\n2 1\nB 2 3 2 3\n\ns td 3 2 3\nb 3\nb 1 1 2\n3 2")
    assert decomposition.bags == [[1, 2], [2, 3], []]
    assert decomposition.edges.tolist() == [[1, 0], [2, 1]]


def test_numbers_are_names_if_the_names_are_1_to_n_and_otherwise_positions():
    assert read("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", "abc").bags == [["a", "b"], ["b", "c"]]
    assert read("s td 2 2 3\nb 1 1 2\nb 2 1 3\n1 2\n", (2, 1, 3)).bags == [[2, 1], [1, 3]]


@pytest.mark.parametrize("header", ["", "s td 2 3 3\n", "s td 1 2 3\n", "s td 1 3 4\n"])
def test_a_wrong_header_gets_a_warning(header):
    with pytest.warns(InputWarning, match="should be `s td 1 3 3`"):
        assert read(header + "b 1 1 2 3\n").width == 2


@pytest.mark.parametrize(
    ("rest", "kind", "line", "cause"),
    [
        ("", InputError, 2, "cut short"),
        ("b 1 2 3\n", InputError, 3, "bag 1 appears twice"),
        ("b\n", InputError, 3, "b BAG VERTEX"),
        ("b 2 2 x\n", InputError, 3, "not 'x'"),
        ("b 2 2 3\n1\n", InputError, 4, "an edge between two bags"),
        ("b 2 2 3\n1 7\n", InputError, 4, "no bag 7"),
        ("b 2 2 3\n0 1\n", InputError, 4, "no bag 0"),
        ("s td 2 2 3\n", InputError, 3, "second header"),
        ("b 2 2 4\n1 2\n", InvalidDecompositionError, 3, "no vertex 4"),
        ("b 2 1 3\n1 2\n", InvalidDecompositionError, None, "in no bag"),
        ("b 2 2 3\n", InvalidDecompositionError, None, "no tree"),
    ],
)
def test_a_malformed_file_and_a_decomposition_that_does_not_fit_are_told_apart(rest, kind, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read("s td 2 2 3\nb 1 1 2\n" + rest)
    assert (type(caught.value), caught.value.line) == (kind, line)
