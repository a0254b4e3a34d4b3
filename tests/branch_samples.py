"""Random branch decompositions, and their classes from the definition, on networkx graphs on 0..n-1."""

import random

from hypothesis import strategies as st

from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.branch import Merges
from tests import brute


def random_branch(graph, seed):
    rng = random.Random(seed)
    merges, parts = Merges(graph.n), list(range(graph.n))
    while len(parts) > 1:
        parts.append(merges.add(*(parts.pop(rng.randrange(len(parts))) for _ in range(2))))
    return merges.finish(graph.names)


@st.composite
def decomposed_graphs(draw, max_vertices=8, min_vertices=0):
    """A networkx graph, the same as a `Graph`, and a branch decomposition of it."""
    original = draw(brute.graphs(max_vertices, min_vertices))
    graph = as_graph(original)
    return original, graph, random_branch(graph, draw(st.integers(0, 2**32)))


def vertex_sets(branch):
    """The leaves below each node."""
    sets = [{v} for v in range(len(branch.names))]
    for r, s in branch.merges:
        sets.append(sets[r] | sets[s])
    return sets


def classes_of(graph, inside):
    classes = {}
    for v in inside:
        classes.setdefault(frozenset(set(graph[v]) - inside), set()).add(v)
    return {frozenset(part) for part in classes.values()}


def caterpillar_text(n):
    return "(" * (n - 1) + "1" + "".join(f",{v})" for v in range(2, n + 1)) + ";\n"
