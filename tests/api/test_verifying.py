import math

import networkx as nx
import numpy as np
import pytest

import cliquecolor as cc


@pytest.mark.parametrize("check", [cc.is_clique_coloring, cc.monochromatic_clique])
@pytest.mark.parametrize("missing", [None, math.nan, np.float32("nan"), [1]])
def test_a_missing_value_is_no_color(check, missing):
    with pytest.raises(cc.InputError, match="is no color, but 'b' has it"):
        check(nx.path_graph("ab"), {"a": 1, "b": missing})


def test_zero_and_the_empty_string_are_colors():
    assert cc.is_clique_coloring(nx.path_graph("abc"), {"a": 0, "b": "", "c": (None,)})
