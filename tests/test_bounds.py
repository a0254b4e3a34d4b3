import networkx as nx
import pytest

from cliquecolor.bounds import Bounds
from cliquecolor.core.errors import InternalError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem


def bounds_for(**options):
    return Bounds(Problem(as_graph(nx.path_graph(3)), **options), Limits())


@pytest.mark.parametrize(
    ("colors", "lists"), [([1, 1, 2], None), ([1, 2], None), ([1, 2, 1], {0: (2,)}), ([0, 2, 1], {1: (2,)})]
)
def test_a_wrong_coloring_never_becomes_a_bound(colors, lists):
    bounds = bounds_for(lists=lists)
    with pytest.raises(InternalError, match="fails our own check"):
        bounds.offer(colors, "a method")
    assert bounds.coloring is None


def test_colors_are_renumbered_and_only_a_better_coloring_is_kept():
    bounds = bounds_for()
    bounds.offer([9, 5, 7], "first")
    bounds.offer([1, 2, 3], "second")
    assert (bounds.coloring.tolist(), bounds.upper_by, bounds.settled) == ([3, 1, 2], "first", False)
    bounds.offer([4, 2, 4], "third")
    assert (bounds.upper, bounds.decided_by, bounds.settled) == (2, "third", True)


def test_methods_that_contradict_each_other_are_a_fault():
    bounds = bounds_for()
    bounds.offer([1, 2, 1], "one")
    with pytest.raises(InternalError, match="another and one contradict"):
        bounds.refute(2, "another")
