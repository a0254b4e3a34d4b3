import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InvalidDecompositionError
from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from tests import brute
from tests.treewidth.random_decompositions import in_order


@pytest.mark.parametrize(
    ("bags", "edges", "message"),
    [
        (["ab", "bc"], None, r"vertex d is in no bag \(axiom T1"),
        ([], None, r"vertex a is in no bag \(axiom T1"),
        (["ab", "bc", "d"], None, r"edge c-d of the graph is in no bag \(axiom T2"),
        (
            ["ab", "cd", "bc"],
            None,
            r"vertex b is in bags 1 and 3, but not in every bag between them \(axiom T3",
        ),
        (["ab", "bc", "cd"], [(0, 1)], "no path joins bag 1 and bag 3"),
        (["ab", "bc", "cd"], [(0, 1), (1, 2), (0, 2)], "bags 1 and 2 closes a cycle"),
        (["abc", "cd"], [(0, 1), (1, 0)], "bags 1 and 2 closes a cycle"),
        (["abcd"], [(0, 0)], "bags 1 and 1 closes a cycle"),
        (["abc", "cd"], [(0, 2)], "ends at bag 3, but there are 2 bags"),
        (["abc", "cde"], None, "e is not a vertex"),
    ],
)
def test_the_broken_axiom_is_named_with_a_witness(bags, edges, message):
    with pytest.raises(InvalidDecompositionError, match=message):
        validate_tree_decomposition(TreeDecomposition.from_bags(bags, edges), as_graph(nx.path_graph("abcd")))


@given(g=brute.graphs(7, 1), rng=st.randoms(use_true_random=True))
def test_the_validator_agrees_with_the_axioms_on_damaged_decompositions(g, rng):
    bags, edges = in_order(g, rng.sample(list(g), len(g)))
    for _ in range(rng.randrange(3)):
        t = rng.randrange(len(bags))
        bags[t] = set(bags[t]) ^ {rng.randrange(len(g))}
    tree = nx.Graph(edges)
    holders = {v: {t for t, bag in enumerate(bags) if v in bag} for v in g}
    valid = all(held and nx.is_connected(tree.subgraph(held)) for held in holders.values())
    valid = valid and all(holders[u] & holders[v] for u, v in g.edges)
    try:
        numbered = validate_tree_decomposition(TreeDecomposition.from_bags(bags, edges), as_graph(g))
    except InvalidDecompositionError:
        assert not valid
    else:
        assert valid
        assert list(map(set, numbered.bags)) == list(map(set, bags))
