"""What the tests of the readers share."""

import warnings

import pytest

from cliquecolor.api.files import read_input
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import decode


def document(content, name="in"):
    return decode(content.encode() if isinstance(content, str) else content, name)


def read(content, name="in", format=None):
    """The graph in a file with this content, and the warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph, _ = read_input(document(content, name), format)
    return graph, "\n".join(str(warning.message) for warning in caught)


def shape(graph):
    """The edges and the isolated vertices of a graph, as sets of names written as text."""
    graph = graph.to_networkx() if hasattr(graph, "to_networkx") else graph
    isolated = {frozenset([str(v)]) for v, degree in graph.degree() if not degree}
    return isolated | {frozenset(map(str, edge)) for edge in graph.edges()}


def check(content, expected, warning="", **options):
    """`expected` is like "a-b b-c d", with _ for a space. Only the named warning may come."""
    graph, warned = read(content, **options)
    assert shape(graph) == {frozenset(part.replace("_", " ").split("-")) for part in expected.split()}
    assert warning in warned if warning else not warned
    return graph


def refuse(content, line, cause, **options):
    with pytest.raises(InputError, match=cause) as caught:
        read(content, **options)
    assert (caught.value.source, caught.value.line) == (options.get("name", "in"), line)
