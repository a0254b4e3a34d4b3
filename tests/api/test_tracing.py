"""The numbers of a trace are those of the definitions."""

import json
import math
from collections import Counter
from itertools import product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor.cli.app import run
from cliquecolor.cliquewidth.search import merge_tables
from cliquecolor.cliquewidth.tables import leaf_tables
from cliquecolor.core import tuning
from cliquecolor.core.graph import as_graph
from tests import brute
from tests.branch_samples import decomposed_graphs, vertex_sets
from tests.cliquewidth.definitions import type_of
from tests.cliquewidth.packing import meter, plan_of
from tests.treewidth.random_decompositions import random_decomposition

pytestmark = pytest.mark.usefixtures("scratch_folder")
FORMS = list(product(["treewidth", "cliquewidth"], [False, True]))


def below(nodes, kind):
    """For each node, the vertices of the nodes of this kind in its subtree."""
    sets = []
    for node in nodes:
        sets.append({node["vertex"]} if node["kind"] == kind else set())
        sets[-1].update(*(sets[child] for child in node["children"]))
    return sets


def extendable(g, forgotten, bag, k):
    """How many colorings of the bag extend so that no maximal clique of a forgotten vertex has one color."""
    cliques, order = [c for c in brute.maximal_cliques(g) if forgotten & set(c)], [*bag, *forgotten]
    colorings = (dict(zip(order, row, strict=True)) for row in product(range(k), repeat=len(order)))
    valid = (color for color in colorings if all(len({color[v] for v in c}) > 1 for c in cliques))
    return len({tuple(color[v] for v in bag) for color in valid})


@settings(max_examples=40)
@given(brute.graphs(6), st.integers(1, 3), st.integers())
def test_the_tables_over_a_tree_decomposition_hold_the_colorings_that_extend(g, k, seed):
    graph = as_graph(g)
    tree = random_decomposition(g, graph, seed)
    plain, tuned = (cc.trace(graph, k, decomposition=tree, plain=plain) for plain in (True, False))
    assert plain.colorable == tuned.colorable == brute.colorable(g, k)
    for node, gone, met in zip(plain.nodes, *(below(plain.nodes, x) for x in ("forget", "introduce"))):  # noqa: B905
        bag = met - gone
        assert (node["width"], node["entries"]) == (len(bag) - 1, k ** len(bag))
        assert node["true"] == extendable(g, gone, bag, k)
    assert len(tuned.nodes) == len(g)
    for node, gone in zip(tuned.nodes, below(tuned.nodes, "forget"), strict=True):
        scope = nx.node_boundary(g, gone)
        renamings = k if scope else 1
        assert (node["width"], node["entries"] * renamings) == (len(scope), k ** len(scope))
        assert node["true"] * renamings == extendable(g, gone, scope, k)


@pytest.mark.parametrize(("k", "width"), [(2, 13), (3, 9), (5, 6), (70, 3)])
def test_tables_of_many_words_are_counted_too(k, width, both_builds, monkeypatch):
    """The center of a star has a color left unless its leaves use them all."""
    monkeypatch.setattr(tuning, "THREADED_CELLS", 1)
    g = nx.star_graph(width)
    bags = [list(g), *[range(1, width + 1)] * 4]
    first = cc.trace(g, k, decomposition=cc.TreeDecomposition.from_bags(bags), threads=2).nodes[0]
    onto = sum((-1) ** i * math.comb(k, i) * (k - i) ** width for i in range(k + 1))
    assert (first["vertex"], first["entries"] * k, first["true"] * k) == (0, k**width, k**width - onto)


def test_a_vertex_with_many_children_has_join_steps():
    nodes = cc.trace(nx.star_graph(30), 2).nodes
    assert {(node["vertex"], node["width"]) for node in nodes if node["kind"] == "join"} == {(None, 0)}
    assert sorted(child for node in nodes for child in node["children"]) == list(range(len(nodes) - 1))


@settings(max_examples=40)
@given(decomposed_graphs(6, 2), st.integers(1, 3))
def test_the_tables_over_a_branch_decomposition_hold_the_signatures_that_occur(instance, k):
    g, graph, branch = instance
    plain, tuned = (
        cc.trace(graph, k, method="cliquewidth", decomposition=branch, plain=plain) for plain in (True, False)
    )
    assert plain.colorable == tuned.colorable == brute.colorable(g, k)
    assert len(plain.nodes) == len(tuned.nodes) == 2 * graph.n - 1
    inner = zip(branch.nodes(graph), *(x[graph.n :] for x in (vertex_sets(branch), plain.nodes, tuned.nodes)))  # noqa: B905
    for node, inside, row, pruned in inner:
        classes, inside, signatures = list(map(set, node.classes)), [v for v in inside if g[v]], set()
        for colors in product(range(k), repeat=len(inside)):
            parts = ({v for v, c in zip(inside, colors, strict=True) if c == i} for i in range(k))
            signatures.add(frozenset(Counter(type_of(graph, classes, part) for part in parts).items()))
        types = {frozenset()} | {own for signature in signatures for own, _ in signature}
        counted = len(classes), len(frozenset().union(*types)), len(types), len(signatures)
        assert (row["classes"], row["profiles"], row["types"], row["true"]) == counted
        assert pruned["true"] <= min(row["true"], pruned["entries"]) and row["true"] <= row["entries"]


def test_no_beam_cuts_the_tuned_tables_short():
    graph, branch = cc.families.labeled_joins(60, 12, 0.4, 1)
    plan = plan_of(graph, branch)
    tables = list(leaf_tables(plan.leaves, 2, meter()).values())
    for (r, s), skeleton in zip(plan.merges, plan.skeletons, strict=True):
        table, truncated = merge_tables(skeleton, tables[r], tables[s], 10**6, 2, meter())
        assert not truncated
        tables.append(table)
    sizes = [node["true"] for node in cc.trace(graph, 2, method="cliquewidth", decomposition=branch).nodes]
    assert sizes == [len(table.signatures) for table in tables] and max(sizes) > 100


@pytest.mark.parametrize("seed", range(6))
def test_whole_tables_agree_with_solve_on_larger_graphs(seed):
    g = nx.gnp_random_graph(16, 0.25, seed)
    for k, method in product((2, 3, 12), ("treewidth", "cliquewidth")):
        assert cc.trace(g, k, method=method).colorable == bool(cc.solve(g, k))


@pytest.mark.parametrize(("method", "plain"), FORMS)
def test_the_graph_without_vertices_has_no_rows(method, plain):
    found = cc.trace(nx.Graph(), 1, method=method, plain=plain)
    assert (found.colorable, found.nodes) == (True, [])


@pytest.mark.parametrize(("method", "plain"), FORMS)
def test_a_limit_leaves_the_rows_so_far_and_no_verdict(method, plain):
    graph, tree = cc.families.band(60, 30, 0.5)
    with pytest.raises(cc.MemoryLimitError) as caught:
        cc.trace(graph, 3, method=method, decomposition=tree, plain=plain, memory="1M")
    assert caught.value.result.colorable is None
    assert caught.value.result.nodes or (method, plain) != ("cliquewidth", True)


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (cc.Hypergraph([[1, 2, 3]]), {}, "not a hypergraph"),
        ("Dhc", {"k": 0}, "at least 1"),
        ("Dhc", {"k": 10**9}, "over the limit"),
        ("Dhc", {"method": "sat"}, "choose from treewidth, cliquewidth"),
        ("Dhc", {"decomposition": cc.decompose("Dhc", "branch")}, "needs a tree decomposition"),
    ],
)
def test_what_the_paper_does_not_cover_is_refused(graph, options, message):
    with pytest.raises(cc.InputError, match=message):
        cc.trace(graph, **{"k": 2} | options)


@pytest.mark.parametrize(("method", "plain"), FORMS)
@pytest.mark.parametrize(("k", "code"), [(2, 1), (3, 0)])
def test_the_command_prints_the_same_rows_as_text_and_as_json(method, plain, k, code, capfd):
    command = ["trace", "examples/petersen.gr", "-k", str(k), "--method", method, *["--plain"] * plain]
    assert run([*command, "--json"]) == code
    found = json.loads(capfd.readouterr().out)
    assert list(found) == ["colorable", "width", "seconds", "nodes"] and found["colorable"] == (not code)
    assert found["width"] == max(node["width"] for node in found["nodes"])
    assert {node["vertex"] for node in found["nodes"]} - {None} == set(map(str, range(1, 11)))
    assert run(command) == code
    header, *rows, summary = (line.split("\t") for line in capfd.readouterr().out.splitlines())
    assert header == list(found["nodes"][0]) and summary[0].startswith("# not" if code else "# colorable")
    assert [int(row[-1]) for row in rows] == [node["true"] for node in found["nodes"]]


def test_at_a_limit_the_command_prints_no_verdict(capfd):
    assert run(["trace", "examples/petersen.gr", "-k", "4", "--plain", "--memory", "700K", "--json"]) == 3
    found = json.loads(capfd.readouterr().out)
    assert found["colorable"] is None and found["nodes"]
