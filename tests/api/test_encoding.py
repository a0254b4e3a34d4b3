"""The formula of `encode` before Kissat, and the sets of `forbidden_sets`."""

from collections import Counter
from itertools import islice, product
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.formula import CNF
from pysat.solvers import Kissat404

import cliquecolor as cc
from cliquecolor.api.encoding import dimacs
from cliquecolor.api.inputs import make_problem
from cliquecolor.cli.app import run
from cliquecolor.core.limits import Limits
from cliquecolor.formats.text.words import split
from tests import brute

pytestmark = pytest.mark.usefixtures("scratch_folder")


def solved(text):
    """The coloring that Kissat finds, read by the comments alone; or None."""
    lines, formula = text.split("\n"), CNF(from_string=text)
    [header] = [line.split() for line in lines if line.startswith("p")]
    assert int(header[2]) >= formula.nv and int(header[3]) == len(formula.clauses)
    with Kissat404(formula.clauses) as kissat:
        if not kissat.solve():
            return None
        model = set(kissat.get_model())
    rows = [split(line, "", 0, 4)[1:] for line in lines[1:] if line.startswith("c")]
    true = [row for row in rows if int(row[0]) in model or -int(row[0]) not in model]
    return {vertex: int(color) for _, vertex, color in true}


@settings(max_examples=150)
@given(
    brute.graphs(6),
    st.integers(0, 3),
    st.sampled_from(["maximal", "maximum", 2, 3]),
    st.dictionaries(st.integers(0, 5), st.sets(st.integers(1, 4)), max_size=2),
    st.booleans(),
)
def test_the_formula_is_satisfiable_just_if_the_colors_suffice(g, k, cliques, lists, break_symmetry):
    lists, sets = {v: colors for v, colors in lists.items() if v in g}, brute.forbidden(g, cliques)
    domains = [[c for c in range(1, k + 1) if c in lists.get(v, [c])] for v in range(len(g))]
    valid = [row for row in product(*domains) if all(len({row[v] for v in c}) > 1 for c in sets)]
    pieces = dimacs(make_problem(g, k, lists, cliques=cliques), k, break_symmetry, Limits())
    coloring = solved(b"".join(pieces).decode())
    assert not valid if coloring is None else tuple(coloring[str(v)] for v in range(len(g))) in valid


@pytest.mark.parametrize("k", [2, 3, 4])
def test_the_command_keeps_names_in_their_comments(k, capfd):
    g = nx.relabel_nodes(nx.mycielski_graph(4), {0: "two\nlines 0", 1: "p cnf", 2: "%", 3: "é"})
    cc.write_graph(g, "g.graphml")
    assert run(["encode", "g.graphml", "-k", str(k), "--break-symmetry", "-o", "g.cnf"]) == 0
    assert run(["encode", "g.graphml", "-k", str(k)]) == 0
    broken, whole = Path("g.cnf").read_text("utf-8"), capfd.readouterr().out
    assert len(cc.read_cnf("g.cnf").clauses) > len(CNF(from_string=whole).clauses)
    for coloring in map(solved, (broken, whole)):
        assert cc.is_clique_coloring(g, coloring) if k == 4 else coloring is None


@pytest.mark.parametrize(("sets", "colorable"), [([[1, 2, 3], [3, 4]], True), ([[1, 2], [3]], False)])
def test_a_hypergraph_has_its_own_sets(sets, colorable):
    assert sorted(map(sorted, cc.forbidden_sets(cc.Hypergraph(sets)))) == sets
    for k in (2, 3):
        pieces = dimacs(make_problem(cc.Hypergraph(sets), k), k, True, Limits())
        assert (solved(b"".join(pieces).decode()) is not None) == colorable


@pytest.mark.parametrize(("options", "code"), [("-k 10000000000", 2), ("-k 100000 --memory 1M", 3)])
def test_a_formula_that_is_too_large_leaves_no_file(options, code):
    assert run(["encode", "examples/petersen.gr", *options.split(), "-o", "g.cnf"]) == code
    assert not Path("g.cnf").exists()


@pytest.mark.parametrize(("n", "p"), [(0, 0), (5, 0), (12, 0.6), (70, 0.5), (600, 0.03)])
@pytest.mark.parametrize("cliques", ["maximal", 3])
def test_each_set_comes_once_across_the_batches(n, p, cliques):
    g = nx.relabel_nodes(nx.gnp_random_graph(n, p, 1), lambda v: (v, "x"))
    triangles = {frozenset((u, v, w)) for u, v in g.edges for w in nx.common_neighbors(g, u, v)}
    expected = triangles if cliques == 3 else (frozenset(c) for c in nx.find_cliques(g) if len(c) > 1)
    assert Counter(map(frozenset, cc.forbidden_sets(g, cliques=cliques))) == Counter(expected)


def test_the_first_sets_come_though_all_would_never_fit():
    sets = list(islice(cc.forbidden_sets(nx.complete_multipartite_graph(*[3] * 40)), 20_000))
    assert len(set(map(frozenset, sets))) == 20_000 and set(map(len, sets)) == {40}
